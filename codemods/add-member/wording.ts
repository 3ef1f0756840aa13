import type { Request } from "../../src/kit/codemod.js";
import { awaits } from "../../src/model/flow/control-flow.js";
import { declaratorsOf, modifiersOf } from "../../src/syntax/tree/queries.js";
import type { MemberKind } from "../../src/model/symbols/symbols.js";
import { code, copy, remove, type Code, type Patch, asNewText } from "../../src/edit/code.js";
import type { NewMember } from "../../src/edit/edits.js";
import { skipSpaceBack } from "../../src/edit/lines.js";
import { changeModifiers } from "../../src/edit/generate/modifiers.js";
import { parseBody, parseSignature, type UserCode } from "../../src/edit/user-code/user-code.js";
import type { Node } from "../../src/syntax/tree/types.js";
import { UserError } from "../../src/base/user-error.js";
import { withSpaceBefore } from "../../src/edit/generate/members.js";
import type { SourceFile } from "../../src/workspace/types.js";

/** The member that the user wrote, as an interface would declare it. */
export interface Wording {
  readonly bare: NewMember;
  /** Nothing without `--body`. */
  readonly withBody: NewMember | undefined;
  /** The same, but a property is a method of no parameters. */
  readonly asMethod: NewMember | undefined;
}

const KINDS: Readonly<Record<string, MemberKind>> = {
  property_declaration: "property",
  indexer_declaration: "indexer",
  event_field_declaration: "event",
  operator_declaration: "operator",
};

/** What a signature may say, beyond what it means anyway. */
const MODIFIERS = ["public", "internal", "static", "abstract", "virtual", "async", "unsafe", "new"];

const PAIRED_OPERATORS = ["==", "!=", "<", ">", "<=", ">=", "true", "false"];

export function wordingOf(request: Request, file: SourceFile): Wording {
  const { node } = parseSignature(request.values("signature")[0] ?? "", file);
  const [bodyText] = request.values("body");
  const body = bodyText === undefined ? undefined : parseBody(bodyText, file);
  if (node.kind === "field_declaration") return constantWording(node, body);
  const kind = KINDS[node.kind] ?? "method";
  const isStatic = modifiersOf(node).includes("static");
  const token = node.get("operator")?.text ?? "";
  if (kind === "operator" && (!isStatic || PAIRED_OPERATORS.includes(token)))
    throw new UserError(
      isStatic
        ? `The operator ${token} cannot be added without its opposite (CS0216).`
        : "An operator must be static.",
      'Write one such as "static abstract T operator +(T left, T right)".',
    );
  const stray = modifiersOf(node).find((word) => !MODIFIERS.includes(word));
  if (stray)
    throw new UserError(`--signature cannot be ${stray}.`, "Write it as in an interface, with no modifiers.");
  const end = skipSpaceBack(node.file.text, node.first(";")?.start ?? node.end);
  const written = (patches: readonly Patch[]): Code =>
    asNewText(copy({ file: node.file, start: node.start, end }, patches));

  const bareWords = { add: isStatic ? ["abstract"] : [], drop: ["public", "async", "virtual", "abstract"] };
  const bare = {
    kind,
    code: code`${written(changeModifiers(node, bareWords))}${node.get("accessors") ? "" : ";"}`,
  };
  if (!body) return { bare, withBody: undefined, asMethod: undefined };
  const add = [
    ...(kind === "method" && awaits([body.node]) ? ["async"] : []),
    ...(isStatic && modifiersOf(node).includes("abstract") ? ["virtual"] : []),
  ];
  const header = written([
    ...changeModifiers(node, { add, drop: ["public", "abstract"] }),
    ...withoutGetter(node, kind),
  ]);
  const withBody = { kind, code: code`${header} => ${body.code};` };
  const asMethod =
    kind === "property" ? { kind: "method" as const, code: code`${header}() => ${body.code};` } : withBody;
  return { bare, withBody, asMethod };
}

/** A constant has its value after its name, or in `--body`. */
function constantWording(declaration: Node, body: UserCode | undefined): Wording {
  const [declarator = declaration] = declaratorsOf(declaration);
  if (!declarator.first("=") === !body)
    throw new UserError(
      "A constant needs one value.",
      'Give it in --signature, as "const int Limit = 5", or in --body.',
    );
  const { file, start } = declaration;
  const header = asNewText(
    copy({ file, start, end: declarator.end }, changeModifiers(declaration, { drop: ["public"] })),
  );
  const constant: NewMember = { kind: "field", code: code`${header}${body ? code` = ${body.code}` : ""};` };
  return { bare: constant, withBody: constant, asMethod: undefined };
}

/** One expression can be the body of a getter, and of no other accessor. */
function withoutGetter(declaration: Node, kind: MemberKind): Patch[] {
  const list = declaration.get("accessors");
  if (kind === "event" || list?.namedChildren.some((accessor) => accessor.get("name")?.text !== "get"))
    throw new UserError(
      "--body fits only a method, or a property or indexer with just a getter.",
      "Leave out --body to get stubs.",
    );
  return list ? [remove(withSpaceBefore(list, list.end))] : [];
}
