import { expressionConverts } from "../../model/binding/conversions/expression-conversions.js";
import { typeOf } from "../../model/binding/expressions/expression-type.js";
import { nullableContextAt } from "../../model/directive-context.js";
import { alwaysAssigns } from "../../model/flow/control-flow.js";
import { bodiesOf } from "../../model/symbols/member-syntax.js";
import type { Model } from "../../model/model.js";
import { declaratorsOf, lastIdentifier, modifiersOf, valueOf } from "../../syntax/tree/queries.js";
import { givesNull } from "../../model/flow/null-values.js";
import { accessorOf, memberLabel, type Member, type Type } from "../../model/symbols/symbols.js";
import { isNamed, isValueType, typeLabel } from "../../model/symbols/types.js";
import { outlineFault, parseFaults, syntaxOf } from "../../syntax/parse.js";
import { descendants } from "../../syntax/tree/tokens.js";
import type { Node, Place } from "../../syntax/tree/types.js";
import type { SourceFile } from "../../workspace/types.js";
import { UserError } from "../../base/user-error.js";
import { copy, type Code } from "../code.js";
import { faultInSignature } from "./signature-faults.js";
import { identifier } from "../generate/type-code.js";

/** C# from the command line. The node lies in a file that is in no model, so it has syntax but no meaning. */
export interface UserCode {
  readonly node: Node;
  /** New text, which the check binds where it is written. */
  readonly code: Code;
}

const SIGNATURES = /^(method|property|indexer|event_field|operator)_declaration$/;
const STATEMENT_EXPRESSIONS = /^(invocation|assignment|await|throw|(implicit_)?object_creation)_expression$/;

/** The one expression that `--body` must be. `like` is any file of the project that it is for. */
export function parseBody(text: string, like: SourceFile): UserCode {
  const hint = 'Give one expression, such as --body "Items.Count > 0".';
  const reject = (why: string): UserError => new UserError(`--body ${why}.`, hint);
  const written = text.trim();
  if (written.endsWith(";")) throw reject("is an expression, and so has no semicolon");
  const declaration = soleMember(written, ["class C { async object M() =>", ";"], like, reject);
  const [body] = bodiesOf(declaration);
  if (!body) throw reject("is not valid C#");
  return { node: valueOf(body), code: newText(valueOf(body)) };
}

/** The one method, property, indexer, event or constant that `--signature` must be. Its code has no closing semicolon. */
export function parseSignature(text: string, like: SourceFile): UserCode {
  const hint = 'Write it as in an interface: "int Count(string key)" or "bool IsBlank { get; }".';
  const reject = (why: string): UserError => new UserError(`--signature ${why}.`, hint);
  const written = text.trim().replace(/\s*;$/, "");
  const node = soleMember(written, ["interface I {", written.endsWith("}") ? "" : ";"], like, reject);
  const isConstant = node.kind === "field_declaration" && modifiersOf(node).includes("const");
  if (!SIGNATURES.test(node.kind) && !isConstant)
    throw reject("is not a method, property, indexer, event, operator or constant");
  if (bodiesOf(node).length > 0 || node.first("=")) throw reject("has a body, which belongs in --body");
  if (node.first("explicit_interface_specifier")) throw reject("names an interface before the member");
  const declarators = declaratorsOf(node);
  if (declarators.length > 1) throw reject("declares more than one member");
  if (declarators[0]?.first("=") && !isConstant) throw reject("has an initializer");
  const fault = faultInSignature(node);
  if (fault) throw reject(fault);
  return { node, code: newText({ file: node.file, start: node.start, end: node.start + written.length }) };
}

/** The one type that an option must name, with any type arguments. */
export function parseTypeName(option: string, text: string, like: SourceFile): Node {
  const hint = "Give a name, with type arguments if it takes any: IComparable<Money>.";
  const reject = (why: string): UserError => new UserError(`--${option} ${why}.`, hint);
  const written = text.trim();
  const type = soleMember(written, ["interface I {", "M();"], like, reject).get("returns");
  if (type?.text !== written || !lastIdentifier(type)) throw reject("is not the name of a type");
  return type;
}

/** Parses text between a prefix that opens a type and a suffix that ends a member. */
function soleMember(
  text: string,
  [prefix, suffix]: readonly [string, string],
  like: SourceFile,
  reject: (why: string) => UserError,
): Node {
  if (!text) throw reject("is empty");
  const file: SourceFile = { ...like, text: `${prefix}\n${text}\n${suffix}\n}` };
  const { comments, directives, views } = syntaxOf(file);
  if (directives.length > 0) throw reject("holds a preprocessor directive");
  if (comments.length > 0) throw reject("holds a comment");
  if (outlineFault(file) || parseFaults(file).length > 0) throw reject("is not valid C#");
  const [type, ...otherTypes] = views[0].namedChildren;
  const [member, ...otherMembers] = type?.get("body")?.namedChildren ?? [];
  if (!member || otherTypes.length + otherMembers.length > 0) throw reject("holds more than was asked for");
  // The grammar takes a keyword for a name wherever that keyword cannot stand.
  const keyword = descendants(member).find(
    (node) => node.kind === "identifier" && identifier(node.text) !== node.text,
  );
  if (keyword) throw reject(`has the keyword ${keyword.text} where a name must stand`);
  return member;
}

function newText(place: Place): Code {
  return copy(place).map((piece) => (piece.kind === "text" ? { kind: "text", text: piece.text } : piece));
}

/** Why an expression that was written into a model as the body of a member cannot be that, if this is sure. */
export function misfitOf(model: Model, member: Member, expression: Node): string | undefined {
  const label = memberLabel(member);
  if (expression.kind === "throw_expression") return undefined;
  const unset = member.parameters.find(
    ({ refKind, name }) => refKind === "out" && !alwaysAssigns([expression], name),
  );
  if (unset) return `The body does not set the out parameter ${unset.name} (CS0177).`;
  const result = resultOfBody(member);
  if (!result)
    return isStatement(expression)
      ? undefined
      : `${label} returns nothing, and the body is no statement (CS0201).`;
  if (member.refKind && expression.kind !== "ref_expression")
    return `${label} returns by reference (CS8150).`;
  if (isNullBarred(model, member, result, expression))
    return `The body may give null, which the ${typeLabel(result)} of ${label} does not allow (CS8603).`;
  return member.refKind || expressionConverts(model, expression, result) !== "no"
    ? undefined
    : `The body does not give the ${typeLabel(result)} that ${label} returns (CS0029).`;
}

function isNullBarred(model: Model, member: Member, result: Type, expression: Node): boolean {
  const { annotations, warnings } = nullableContextAt(expression.file, expression.start);
  const allowsNull =
    result.annotated || isValueType(result) || member.attributes.some((text) => text.includes("MaybeNull"));
  return (
    annotations &&
    warnings &&
    !allowsNull &&
    !isValueType(typeOf(model, expression)) &&
    givesNull(model, expression)
  );
}

/** An `async` method returns what its task holds, and an event or a property with no getter nothing. */
function resultOfBody(member: Member): Type | undefined {
  const { type, modifiers, kind } = member;
  if (isNamed(type, "System.Void") || (kind !== "method" && !accessorOf(member, "get"))) return undefined;
  return modifiers.has("async") && type.kind === "named" ? type.args[0] : type;
}

function isStatement(expression: Node): boolean {
  return STATEMENT_EXPRESSIONS.test(expression.kind) || !!(expression.first("++") ?? expression.first("--"));
}
