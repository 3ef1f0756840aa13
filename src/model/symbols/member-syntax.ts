import { syntaxOf } from "../../syntax/parse.js";
import { descendants } from "../../syntax/tree/tokens.js";
import type { Directive, Node, Place } from "../../syntax/tree/types.js";
import { after, enclosing, TYPE_DECLARATIONS, declaratorsOf } from "../../syntax/tree/queries.js";
import { isAbstract, type Member, type SourceMember } from "./symbols.js";
import { docCommentOf, extentOf } from "../../syntax/tree/trivia.js";
import { hasFeature } from "../features.js";
import { conditionOf } from "../conditions.js";
import type { Condition } from "../../syntax/preprocessor/conditions.js";

const CONDITIONAL_KEYWORDS = new Set(["if", "elif", "else", "endif"]);

/** The written type of a field, property or event, or the return type of a method. */
export function typeNodeOf(declaration: Node): Node | undefined {
  return declaration.get("returns") ?? (declaration.first("variable_declaration") ?? declaration).get("type");
}

/** The blocks and arrow clauses of a member and of its accessors. None of them is parsed to tell. */
export function bodiesOf(declaration: Node): Node[] {
  const own = ownBodyOf(declaration);
  const accessors = declaration.get("accessors")?.namedChildren.flatMap((each) => ownBodyOf(each) ?? []);
  return own ? [own, ...(accessors ?? [])] : (accessors ?? []);
}

function ownBodyOf(holder: Node): Node | undefined {
  return holder.first("block") ?? holder.first("arrow_expression_clause");
}

/** The expression of a body that is `=> e`, `{ return e; }` or `{ e; }`. */
export function soleExpression(body: Node): Node | undefined {
  const only = body.namedChildren[0];
  if (body.kind === "arrow_expression_clause") return only;
  if (!only || body.namedChildren.length > 1) return undefined;
  return only.kind === "return_statement" || only.kind === "expression_statement"
    ? only.namedChildren[0]
    : undefined;
}

export function initializerOf(member: SourceMember): Node | undefined {
  if (member.node.kind === "parameter") return undefined;
  return after(member.kind === "property" ? member.node : member.nameNode.parent, "=");
}

export function isPositional({ node }: Pick<SourceMember, "node">): boolean {
  return node.kind === "parameter";
}

export function isAutoProperty(member: SourceMember): boolean {
  if (member.kind !== "property" || isAbstract(member) || member.modifiers.has("extern")) return false;
  return !member.modifiers.has("partial") && bodiesOf(member.node).length === 0;
}

export function isFieldLikeEvent(member: SourceMember): boolean {
  return member.node.kind === "event_field_declaration" && !isAbstract(member);
}

/** Whether a member has storage: a field, a field-like event, or a property with a hidden field. */
export function holdsState(member: SourceMember): boolean {
  if (member.kind === "field") return !member.modifiers.has("const");
  if (isFieldLikeEvent(member) || isAutoProperty(member)) return true;
  if (member.kind !== "property" || isAbstract(member) || !hasFeature(member.node.project, "field-keyword"))
    return false;
  if (member.accessors.some(({ node }) => node && !node.get("body"))) return true;
  const isKeyword = (node: Node): boolean =>
    node.kind === "identifier" && node.text === "field" && !node.field?.includes("name");
  return member.node.text.includes("field") && descendants(member.node).some(isKeyword);
}

/** Whether one declaration declares this field or event along with others: `int a, b;`. */
export function sharesDeclaration(member: SourceMember): boolean {
  return declaratorsOf(member.node).length > 1;
}

/** Whether a member is written more than once: as partial halves, or in several `#if` branches. */
export function isWrittenTwice(member: Pick<Member, "declarations">): boolean {
  const first = member.declarations[0]?.name;
  return member.declarations.some(
    ({ name }) => name.start !== first?.start || name.file.path !== first.file.path,
  );
}

/** The half of a partial member that has the body. A member that is not partial has only the one declaration. */
export function implementingHalf(member: SourceMember): Node | undefined {
  if (!member.modifiers.has("partial")) return member.node;
  return member.declarations.find(({ node }) => bodiesOf(node).length > 0)?.node;
}

export function directivesIn(place: Place): Directive[] {
  const { directives } = syntaxOf(place.file);
  return directives.filter((directive) => place.start <= directive.start && directive.start < place.end);
}

export function isConditionalDirective(directive: Directive): boolean {
  return CONDITIONAL_KEYWORDS.has(directive.keyword);
}

/** Whether a declaration is compiled under a narrower `#if` condition than the type that holds it. */
export function isConditional(declaration: Node): boolean {
  const syntax = syntaxOf(declaration.file);
  const outer = enclosing(declaration, TYPE_DECLARATIONS)?.get("body");
  return syntax.conditionAt(declaration.end - 1) !== (outer && syntax.conditionAt(outer.end - 1));
}

/** Whether a directive keeps a member from being lifted out whole: half of an `#if` or `#region`, or one under its docs. */
export function isCutByDirectives({ declarations }: Pick<Member, "declarations">): boolean {
  const places = declarations.map(({ node }) => ({
    ...extentOf(node),
    start: Math.min(extentOf(node).start, docCommentOf(node)?.start ?? node.start),
  }));
  const [first] = places;
  if (!first || places.some(({ start, end }) => start !== first.start || end !== first.end)) return true;
  const isUnderDocs = directivesIn(first).some(({ start }) => start < (declarations[0]?.node.start ?? 0));
  return isUnderDocs || !isBalanced(first);
}

/** Whether each `#if` and `#region` that a place has a part of lies in it whole. */
export function isBalanced(place: Place): boolean {
  let depth = 0;
  for (const { keyword } of directivesIn(place)) {
    if (keyword === "if" || keyword === "region") depth++;
    if (depth === 0 && /^(el|end)/.test(keyword)) return false;
    if (keyword.startsWith("end")) depth--;
  }
  return depth === 0;
}

/** Every record gets these anew, but for a `ToString` that its base has sealed. */
export function isRegenerated({ name, modifiers }: SourceMember): boolean {
  return (
    /^(PrintMembers|GetHashCode|EqualityContract)$/.test(name) ||
    (name === "ToString" && !modifiers.has("sealed"))
  );
}

/** The `#if` condition that a declaration has beyond that of its type; empty if it has none. */
export function ownConditionOf(declaration: Node): Condition | undefined {
  return isConditional(declaration) ? conditionOf(declaration) : undefined;
}
