import { uniqueBy } from "../../base/collections.js";
import { bodiesOf, implementingHalf } from "../../model/symbols/member-syntax.js";
import type { Model } from "../../model/model.js";
import { after, placeKey, declaratorsOf } from "../../syntax/tree/queries.js";
import type { SourceMember } from "../../model/symbols/symbols.js";
import { docCommentOf, extentOf, firstFrom } from "../../syntax/tree/trivia.js";
import type { Substitution } from "../../model/symbols/types.js";
import { syntaxOf } from "../../syntax/parse.js";
import type { Node, Place } from "../../syntax/tree/types.js";
import {
  code,
  copy,
  insertAfter,
  insertBefore,
  remove,
  replace,
  type Patch,
  type Fragment,
  type Code,
} from "../code.js";
import type { NewMember } from "../edits.js";
import { ownLines, skipSpace, skipSpaceBack, indentAt, withSpacesAfter } from "../lines.js";
import { changeModifiers, type ModifierChange } from "./modifiers.js";
import { substituteTypeParameters } from "./type-arguments.js";
import type { NullableContext } from "../../model/directive-context.js";
import { allOf } from "../../syntax/preprocessor/logic.js";
import type { Condition } from "../../syntax/preprocessor/conditions.js";

/** Removes a stretch of code: its whole lines if it has them to itself, and else the space after it too. */
export function removeLines(place: Place): Patch {
  const { file } = place;
  const lines = ownLines(file.text, place);
  if (lines) return { kind: "patch", file, start: lines.start, end: lines.end, code: [], lines: "tight" };
  return remove(withSpacesAfter(place));
}

/** Removes a type, member or statement with its comments. */
export function removeDeclaration(declaration: Node): Patch {
  return removeLines(extentOf(withOpeningIf(declaration)));
}

/** A declaration whose first words differ by `#if` starts at that directive. */
function withOpeningIf(declaration: Node): Place {
  const { file, end } = declaration;
  const { directives } = syntaxOf(file);
  let start = declaration.start;
  let unopened = 0;
  for (let index = firstFrom(directives, end) - 1; index >= 0; index--) {
    const directive = directives[index];
    if (!directive || (directive.start < start && unopened <= 0)) break;
    if (directive.keyword === "endif") unopened++;
    if (directive.keyword === "if") unopened--;
    start = Math.min(start, directive.start);
  }
  return { file, start, end };
}

/** Removes members with their comments. Of `int a, b;` only the variables that go are taken out. */
export function removeMembers(members: readonly SourceMember[]): Patch[] {
  const declarations = members.flatMap((member) => member.declarations);
  const names = new Set(declarations.map(({ name }) => name));
  return uniqueBy(declarations, ({ node }) => placeKey(node)).flatMap(({ node }) => {
    const isKept = (declarator: Node): boolean => !names.has(declarator.get("name") ?? declarator);
    return declaratorsOf(node).some(isKept) ? keepDeclarators(node, isKept) : [removeDeclaration(node)];
  });
}

function keepDeclarators(declaration: Node, isKept: (declarator: Node) => boolean): Patch[] {
  return removeAmong(declaratorsOf(declaration), (each) => !isKept(each));
}

/** Takes some items out of a list with commas, of which at least one stays. */
export function removeAmong(items: readonly Node[], goes: (item: Node, index: number) => boolean): Patch[] {
  const last = items.findLast((item, index) => !goes(item, index));
  if (!last) return [];
  const { file } = last;
  const before = items.flatMap((item, index) =>
    item.start < last.start && goes(item, index)
      ? remove({ file, start: item.start, end: items[index + 1]?.start ?? item.end })
      : [],
  );
  const end = items.at(-1)?.end ?? last.end;
  return last.end < end ? [...before, remove({ file, start: last.end, end })] : before;
}

/** A member under an `#if` of some conditions. */
export function underCondition(member: NewMember, conditions: readonly (Condition | undefined)[]): NewMember {
  const condition = allOf(conditions);
  return condition ? { ...member, code: code`#if ${condition.text}\n${member.code}\n#endif` } : member;
}

export interface MemberCopy {
  /** What the type parameters of its type become. */
  readonly substitution?: Substitution;
  readonly modifiers?: ModifierChange;
  readonly patches?: readonly Patch[];
}

/** A member with its comments, to be written somewhere else. */
export function copyMember(model: Model, member: SourceMember, changes: MemberCopy = {}): NewMember {
  const roots = member.declarations.map(({ node }) => node);
  const node = implementingHalf(member) ?? member.node;
  const other = member.modifiers.has("partial")
    ? roots.find((each) => each !== node && bodiesOf(each).length === 0)
    : undefined;
  const { modifiers = {} } = changes;
  const patches = [
    ...keepDeclarators(node, (declarator) => declarator === member.nameNode.parent),
    ...(other ? joinHalves(other, node) : []),
    ...changeModifiers(
      node,
      other ? { ...modifiers, drop: [...(modifiers.drop ?? []), "partial"] } : modifiers,
    ),
    ...(changes.patches ?? []),
    ...substituteTypeParameters(model, roots, changes.substitution ?? new Map()),
  ];
  return { kind: member.kind, code: copy(extentOf(node), patches) };
}

/** The declaring half of a partial member has its doc comment, its default arguments and some of its attributes. */
function joinHalves(declaring: Node, implementing: Node): Patch[] {
  const parametersOf = (half: Node): Node[] => half.get("parameters")?.all("parameter") ?? [];
  const defaults = parametersOf(implementing).flatMap((parameter, index) => {
    const value = after(parametersOf(declaring)[index], "=");
    return value && !parameter.first("=") ? insertAfter(parameter, code` = ${value}`) : [];
  });
  const docs = docCommentOf(implementing) ? [] : [docCommentOf(declaring) ?? []].flat();
  const lines = [...docs, ...declaring.all("attribute_list")].flatMap((line) => code`${line}\n`);
  return [...(lines.length ? [insertBefore(implementing, lines)] : []), ...defaults];
}

/** Removes the ` = value` of a field or property. */
export function removeInitializer(member: SourceMember): Patch[] {
  const holder = member.kind === "property" ? member.node : member.nameNode.parent;
  const equals = holder?.first("=");
  return holder && equals ? [remove(withSpaceBefore(equals, holder.end))] : [];
}

/** Leaves only the declaration of a member, as an interface or `abstract` needs it. It drops no modifier. */
export function removeBodies(
  member: SourceMember,
  node = member.node,
  accessors = member.accessors,
): Patch[] {
  const { kind } = member;
  if (!node.get("accessors") && bodiesOf(node).length === 0) return [];
  const written = accessors.map(
    ({ kind, access }) => `${access === member.access ? "" : `${access} `}${kind}; `,
  );
  return [replace(tailOf(node), kind === "property" || kind === "indexer" ? ` { ${written.join("")}}` : ";")];
}

/** Removes a node and the space between it and what follows. */
export function removeWithSpace(node: Node): Patch {
  return remove({ file: node.file, start: node.start, end: skipSpace(node.file.text, node.end) });
}

/** A stretch of code with the space before it. */
export function withSpaceBefore({ file, start }: Place, end: number): Place {
  return { file, start: skipSpaceBack(file.text, start), end };
}

/** The body, accessors or `;` of a member, with the space before it. */
export function tailOf(declaration: Node): Place {
  const rest = declaration.get("accessors") ?? bodiesOf(declaration)[0] ?? declaration.children.at(-1);
  return withSpaceBefore(rest ?? declaration, declaration.end);
}

/** Gives a field, event or auto-property its ` = value`. */
export function addInitializer({ kind, node, nameNode }: SourceMember, value: Fragment): Patch {
  return kind === "property"
    ? insertAfter(node, code` = ${value};`)
    : insertAfter(nameNode, code` = ${value}`);
}

/** Replaces a declaration with its comments. As whole lines, a blank line sets it apart from each neighbour. */
export function replaceDeclaration(declaration: Node, written: Code): Patch {
  const extent = extentOf(declaration);
  const lines = ownLines(extent.file.text, extent);
  if (!lines) return replace(extent, written);
  const margin = indentAt(extent.file.text, declaration.start);
  return { ...replace({ file: extent.file, ...lines }, written), lines: "spaced", margin };
}

/** The lines that set a nullable context, whatever it was before. */
export function nullableDirective({ annotations, warnings }: NullableContext): string {
  const action = (isOn: boolean): string => `#nullable ${isOn ? "enable" : "disable"}`;
  return annotations === warnings
    ? action(annotations)
    : `${action(annotations)} annotations\n${action(warnings)} warnings`;
}
