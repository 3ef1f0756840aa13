import { bind } from "../../src/model/binding/bind.js";
import { typeOf } from "../../src/model/binding/expressions/expression-type.js";
import { bindType } from "../../src/model/binding/names/type-names.js";
import { directivesIn } from "../../src/model/symbols/member-syntax.js";
import type { Model } from "../../src/model/model.js";
import { accessorOf, type Type } from "../../src/model/symbols/symbols.js";
import { commentsIn } from "../../src/syntax/tree/trivia.js";
import { sameType } from "../../src/model/symbols/types.js";
import { code, insertAfter, remove, replace, type Patch } from "../../src/edit/code.js";
import { indentAt, skipSpaceBack } from "../../src/edit/lines.js";
import { typeCode } from "../../src/edit/generate/type-code.js";
import type { Node } from "../../src/syntax/tree/types.js";

/** `var x = new C { ... };` */
interface Initialized {
  readonly statement: Node;
  readonly variable: Node;
  readonly creation: Node;
}

/** An entry of a local's object initializer, and those after it, can as well be the next statements. */
export function afterInitializer(model: Model, site: Node, iface: Type): Patch[] | undefined {
  const [entry, list] = [site.parent, site.parent?.parent];
  const local = list && initializedLocal(list);
  const value = entry?.get("right");
  if (!entry || !list || !local || !value || site.kind !== "identifier") return undefined;
  const { statement, variable, creation } = local;
  const later = list.namedChildren.filter(({ start }) => start > entry.start);
  if (commentsIn(list).length + directivesIn(list).length > 0) return undefined;
  if (later.length > 0 && !(hasOwnType(model, local) && later.every((each) => canBeStatement(model, each))))
    return undefined;

  const { file } = site;
  const previous = list.namedChildren.findLast(({ start }) => start < entry.start);
  const removal = previous
    ? remove({ file, start: previous.end, end: (later.at(-1) ?? entry).end })
    : replace(
        { file, start: skipSpaceBack(file.text, list.start), end: list.end },
        creation.first("argument_list") ? "" : "()",
      );
  const writes = [
    ...code`\n((${typeCode(iface)})${variable.text}).${site.text} = ${value};`,
    ...later.flatMap((each) => code`\n${variable.text}.${each};`),
  ];
  return [removal, { ...insertAfter(statement, writes), margin: indentAt(file.text, statement.start) }];
}

/** The local must be the last of its statement, and `using` must not come to dispose a half-made object. */
function initializedLocal(list: Node): Initialized | undefined {
  const creation = list.parent;
  const declarator = creation?.parent;
  const [variable, statement] = [declarator?.get("name"), declarator?.parent?.parent];
  if (!creation?.kind.endsWith("object_creation_expression") || !variable) return undefined;
  const isLast = declarator?.parent?.namedChildren.at(-1) === declarator;
  return statement?.kind === "local_declaration_statement" && isLast && !statement.first("using")
    ? { statement, variable, creation }
    : undefined;
}

function hasOwnType(model: Model, { statement, creation }: Initialized): boolean {
  if (creation.kind === "implicit_object_creation_expression") return true;
  const written = statement.first("variable_declaration")?.get("type");
  return (
    !!written &&
    (written.kind === "implicit_type" || sameType(bindType(model, written), typeOf(model, creation)))
  );
}

function canBeStatement(model: Model, entry: Node): boolean {
  const left = entry.get("left");
  const binding = left?.kind === "identifier" ? bind(model, left) : undefined;
  if (binding?.kind !== "member" || entry.get("right")?.kind === "initializer_expression") return false;
  return !binding.member.modifiers.has("required") && !accessorOf(binding.member, "init");
}
