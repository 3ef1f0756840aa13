import { analyzerWarns } from "../../src/model/analyzers.js";
import { uniqueBy } from "../../src/base/collections.js";
import { directivesIn, sharesDeclaration } from "../../src/model/symbols/member-syntax.js";
import type { Model } from "../../src/model/model.js";
import { modifiersOf, placeKey, declaratorsOf } from "../../src/syntax/tree/queries.js";
import { obstacle } from "../../src/model/obstacle.js";
import { isStatic, type MemberDeclaration, type SourceMember } from "../../src/model/symbols/symbols.js";
import { commentsIn, docCommentOf, extentOf } from "../../src/syntax/tree/trivia.js";
import { attributeHome } from "../../src/model/variables/field-attributes.js";
import { SPLIT_BY_DIRECTIVE } from "../../src/model/variables/reasons.js";
import {
  code,
  copy,
  insertAfter,
  insertBefore,
  join,
  remove,
  replace,
  standingFor,
  type Code,
  type Fragment,
  type Patch,
} from "../../src/edit/code.js";
import { indentAt, isBlank, lineStart, ownLines } from "../../src/edit/lines.js";
import { changeModifiers, type ModifierChange } from "../../src/edit/generate/modifiers.js";
import { isPatch, type PatchOrObstacle } from "../../src/moves/field/redirect.js";
import type { Node, Place } from "../../src/syntax/tree/types.js";
import { replaceDeclaration } from "../../src/edit/generate/members.js";
import { describeAsProperty } from "../../src/check/tidy/property-verbs.js";

/** How the property differs from the field, apart from its accessors. */
export interface Form {
  readonly name: string;
  readonly modifiers: ModifierChange;
  /** Whether it gets a setter even where the field is `readonly`. */
  readonly needsSetter: boolean;
  /** An attribute to put above it. */
  readonly mark?: string;
  /** Whether it gives out a reference to its backing field, in place of a getter and a setter. */
  readonly returnsReference?: boolean;
}

/** The code that takes the place of one variable: a header such as `public int `, and what follows it. */
export type Rewriter = (declaration: MemberDeclaration) => Code;

/** The attributes, modifiers and type of a field, up to its first name. */
export function headerOf(declaration: Node): Place {
  return {
    file: declaration.file,
    start: declaration.start,
    end: (declaratorsOf(declaration)[0] ?? declaration).start,
  };
}

export function hasSetter({ node }: MemberDeclaration, form: Form): boolean {
  return form.needsSetter || !modifiersOf(node).includes("readonly");
}

/** The mark with what sets it apart from the declaration. */
export function markCode(declaration: Node, { mark }: Form): Fragment {
  return mark ? `[${mark}]${startsLine(declaration) ? "\n" : " "}` : "";
}

function startsLine({ file, start }: Place): boolean {
  return isBlank(file.text, lineStart(file.text, start), start);
}

function onOneLine(lines: Code): Code {
  return lines.flatMap((piece, index) => {
    if (piece.kind === "break") return lines[index - 1]?.kind === "break" ? [] : code` `;
    return piece.kind === "brace" ? code` {` : piece;
  });
}

/** Turns a field into an auto-property where it stands. */
export function toAutoProperty(
  model: Model,
  field: SourceMember,
  form: Form,
  inner: readonly Patch[],
): PatchOrObstacle[] {
  const headerPatches = ({ node }: MemberDeclaration): Patch[] => [
    ...node.all("attribute_list").flatMap((list) => retarget(model, list)),
    ...changeModifiers(node, form.modifiers),
  ];
  const namePatches = (declaration: MemberDeclaration): Patch[] => [
    ...(declaration.name.text === form.name
      ? []
      : [replace(declaration.name, standingFor(declaration.name, form.name))]),
    insertAfter(declaration.name, hasSetter(declaration, form) ? " { get; set; }" : " { get; }"),
  ];
  // An interface's property has no initializer (CS8053).
  const hasInitializer = ({ name }: MemberDeclaration): boolean =>
    !!name.parent?.first("=") && (field.owner.kind !== "interface" || isStatic(field));
  if (sharesDeclaration(field)) {
    return rewriteWhole(field, inner, (declaration) => {
      const header = copy(headerOf(declaration.node), headerPatches(declaration));
      const variable = copy(declaration.name.parent ?? declaration.name, [
        ...namePatches(declaration),
        ...inner,
      ]);
      return code`${docCode(declaration.node)}${markCode(declaration.node, form)}${header}${variable}${hasInitializer(declaration) ? ";" : ""}`;
    });
  }
  const marks = form.mark ? [insertBefore(field.node, markCode(field.node, form))] : [];
  const isStrict = analyzerWarns(model, field.node.file, "SA1623");
  return field.declarations.flatMap((declaration) => [
    ...(isStrict ? describeAsProperty(field, hasSetter(declaration, form)) : []),
    ...marks,
    ...headerPatches(declaration),
    ...namePatches(declaration),
    ...(hasInitializer(declaration) ? [] : declaration.node.all(";").map(remove)),
  ]);
}

/** StyleCop lets fields stand on neighbouring lines, but not properties. */
export function needsBlankLines(model: Model, { node }: SourceMember): boolean {
  return analyzerWarns(model, node.file, "SA1516");
}

/** Makes the edits of a declaration into one of whole lines, which a blank line sets apart from each neighbour. */
export function setApart(
  field: SourceMember,
  steps: readonly PatchOrObstacle[],
  inner: readonly Patch[],
): readonly PatchOrObstacle[] {
  const extent = extentOf(field.node);
  const lines = ownLines(extent.file.text, extent);
  if (!lines || field.declarations.length > 1 || !steps.every(isPatch)) return steps;
  return [replaceDeclaration(field.node, copy(extent, [...steps, ...inner]))];
}

/** The doc comment of a declaration, as lines to stand above other code. */
export function docCode(declaration: Node): Code {
  const doc = docCommentOf(declaration);
  return doc ? code`${doc}\n` : [];
}

/**
 * Writes a field's declaration anew, doc comment and all. `int a, b;` becomes one declaration for each variable, in
 * the same order, since initializers run in the order of the text.
 */
export function rewriteWhole(
  field: SourceMember,
  inner: readonly Patch[],
  rewrite: Rewriter,
): PatchOrObstacle[] {
  return uniqueBy(field.declarations, ({ node }) => placeKey(node)).map((declaration) => {
    const { node, name } = declaration;
    const whole = { file: node.file, start: (docCommentOf(node) ?? node).start, end: node.end };
    if (
      directivesIn(whole).length > 0 ||
      field.declarations.some((other) => other.name.start === name.start && other.node.start !== node.start)
    ) {
      return obstacle(
        SPLIT_BY_DIRECTIVE,
        name,
        "A directive cuts through the declaration, which would have to be split.",
      );
    }
    const declarators = declaratorsOf(node);
    const parts = declarators.map((declarator, index) => {
      const own =
        declarator === name.parent
          ? rewrite(declaration)
          : code`${docCode(node)}${headerOf(node)}${copy(declarator, inner)};`;
      return code`${own}${commentsAfter(declarator, declarators[index + 1])}`;
    });
    const between = commentsIn({ ...whole, start: docCommentOf(node)?.end ?? whole.start, end: node.start });
    const lines = join([...between, join(parts, docCommentOf(node) ? "\n\n" : "\n")], "\n");
    const patch = replace(
      whole,
      startsLine(whole) || commentsIn(whole).length > 0 ? lines : onOneLine(lines),
    );
    return { ...patch, margin: indentAt(node.file.text, node.start) };
  });
}

/** The comments between two variables: on the line of the first, or on lines of their own. */
function commentsAfter(declarator: Node, next: Node | undefined): Code {
  const { file, end } = declarator;
  return commentsIn({ file, start: end, end: next?.start ?? declarator.parent?.parent?.end ?? end }).flatMap(
    (comment) => (lineStart(file.text, comment.start) < end ? code` ${comment}` : code`\n${comment}`),
  );
}

/** An attribute that only a field can have goes to the hidden field. */
function retarget(model: Model, list: Node): Patch[] {
  const attributes = list.all("attribute");
  const isForField = (attribute: Node): boolean => attributeHome(model, attribute) === "field";
  const [forField, others] = [attributes.filter(isForField), attributes.filter((each) => !isForField(each))];
  if (forField.length === 0 && !list.first("attribute_target_specifier")) return [];
  const lists = [
    others.length ? code`[${join(others, ", ")}]` : "",
    forField.length ? code`[field: ${join(forField, ", ")}]` : "",
  ];
  return [replace(list, join(lists, " "))];
}
