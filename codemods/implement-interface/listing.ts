import { didYouMean } from "../../src/engine/near-names.js";
import { isTypeAccessible } from "../../src/model/access.js";
import { bindType, lookupType, typeInNamespace } from "../../src/model/binding/type-names.js";
import { ownInterfaces } from "../../src/model/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import { lastIdentifier, nameOf, receiverOf, simpleNameOf } from "../../src/model/nodes.js";
import { baseListEntries } from "../../src/model/source-type.js";
import type { SourceType, TypeSymbol } from "../../src/model/symbols.js";
import { instanceType, isInterface, typeKey, UNKNOWN } from "../../src/model/types.js";
import { changeBaseList } from "../../src/rewrite/base-list.js";
import { check } from "../../src/rewrite/checks/check.js";
import { code, join, toCode, type Code } from "../../src/rewrite/code.js";
import { Draft } from "../../src/rewrite/draft.js";
import { angled, nameCode, typeNameOf } from "../../src/rewrite/type-code.js";
import { parseTypeName } from "../../src/rewrite/user-code.js";
import { tokensOf } from "../../src/syntax/tokens.js";
import type { Node } from "../../src/syntax/types.js";
import { UserError } from "../../src/workspace/user-error.js";

/** Where a framework type is looked for when the class's file does not import it. */
const USUAL_NAMESPACES = [
  "System",
  "System.Collections",
  "System.Collections.Generic",
  "System.ComponentModel",
];

/** Adds the interface of `--interface` to a type's base list, with its usings. Nothing if the type lists it already. */
export function listInterface(
  model: Model,
  type: SourceType,
  spelling: string,
): { draft: Draft; name: string } | undefined {
  const written = parseTypeName("interface", spelling, type.node.file);
  const entry = join(
    tokensOf(written).map((token) => tokenCode(model, type, token)),
    "",
  );
  const added = Draft.of(model).apply(changeBaseList(model, type, { add: [entry] }));
  const { draft } = check(added, { changesSupertypes: true });
  const entries = draft.model.typeByKey(type.key)?.declarations.flatMap(baseListEntries) ?? [];
  const isNew = (node: Node): boolean => !draft.originOf(lastIdentifier(node) ?? node);
  const [contract] = entries.filter(isNew).map((node) => bindType(draft.model, node));
  if (contract?.kind !== "named")
    throw new UserError(
      `No interface ${written.text} can be read from ${type.name}.`,
      "If it is in a package, restore the project.",
    );
  if (!isInterface(contract)) throw new UserError(`${written.text} is not an interface.`);
  const isListed = ownInterfaces(instanceType(type)).some((each) => typeKey(each) === typeKey(contract));
  return isListed ? undefined : { draft, name: contract.symbol.name };
}

/** A name that the class does not see becomes one that the check adds a using for. */
function tokenCode(model: Model, type: SourceType, token: Node): Code {
  if (token.kind === ",") return toCode(", ");
  if (token.field === "name" && token.parent?.kind === "tuple_element") return toCode(` ${token.text}`);
  if (token.kind !== "identifier" || receiverOf(token) || isQualifier(token)) return toCode(token.text);
  const name = nameOf(token);
  const arity = simpleNameOf(token).first("type_argument_list")?.namedChildren.length ?? 0;
  const isOwnParameter = arity === 0 && type.allTypeParameters.some((each) => each.name === name);
  const seen = lookupType(
    model,
    type.nameNode,
    name,
    Array.from({ length: arity }, () => UNKNOWN),
  );
  if (isOwnParameter || (seen.kind === "type" && seen.type.kind !== "unread")) return toCode(token.text);
  const found = typeNamed(model, type, name, arity);
  // `IStore` on a `Store<T>` can only mean `IStore<T>`.
  const passedOn = found.arity === arity ? [] : type.typeParameters.map((each) => each.name);
  return code`${nameCode(typeNameOf(found))}${angled(passedOn)}`;
}

function isQualifier(token: Node): boolean {
  return token.field === "qualifier" || token.parent?.kind === "alias_qualified_name";
}

function typeNamed(model: Model, type: SourceType, name: string, arity: number): TypeSymbol {
  const visible = model.typesNamed(name).filter((each) => isTypeAccessible(model, each, type.nameNode));
  const compiled = USUAL_NAMESPACES.flatMap(
    (each) => typeInNamespace(model, type.nameNode, each, name, arity) ?? [],
  );
  const exact = visible.filter((each) => each.arity === arity);
  const alike = visible.filter((each) => arity === 0 && each.arity === type.arity);
  const [only, ...others] = [exact, compiled, alike].find((each) => each.length > 0) ?? [];
  if (only && others.length === 0) return only;
  if (only)
    throw new UserError(
      `Several types are named ${name}.`,
      `Choose from ${[only, ...others].map((each) => each.qualifiedName).join(", ")}.`,
    );
  const [generic] = visible;
  if (generic)
    throw new UserError(
      `${name} takes ${generic.arity} type argument${generic.arity === 1 ? "" : "s"}.`,
      'Write them out, in quotes: --interface "IStore<Order>".',
    );
  throw new UserError(
    `${type.name} cannot see a type named ${name}.`,
    didYouMean(name, model.declaredNames()),
  );
}
