import { nullableContextAt } from "../../src/model/directive-context.js";
import { wordsOf } from "../../src/model/index/file-facts.js";
import { baseChain } from "../../src/model/hierarchy/hierarchy.js";
import { sharesDeclaration, typeNodeOf } from "../../src/model/symbols/member-syntax.js";
import type { Model } from "../../src/model/model.js";
import { attributesOf, isInNameof, modifiersOf, receiverOf } from "../../src/syntax/tree/queries.js";
import {
  isStatic,
  type MemberDeclaration,
  type SourceMember,
  type SourceType,
} from "../../src/model/symbols/symbols.js";
import { extentOf, trailingComment } from "../../src/syntax/tree/trivia.js";
import { instanceType, symbolOf } from "../../src/model/symbols/types.js";
import { isOnThis, valueUseOf } from "../../src/model/flow/value-use.js";
import { attributeHome } from "../../src/model/variables/field-attributes.js";
import type { FieldUse } from "../../src/model/variables/field-uses.js";
import {
  block,
  code,
  copy,
  insertBefore,
  join,
  replace,
  standingFor,
  type Code,
  type Patch,
} from "../../src/edit/code.js";
import { ownLines } from "../../src/edit/lines.js";
import { changeModifiers } from "../../src/edit/generate/modifiers.js";
import { isPatch, type PatchOrObstacle } from "../../src/moves/field/redirect.js";
import { identifier } from "../../src/edit/generate/type-code.js";
import type { Node, Span } from "../../src/syntax/tree/types.js";
import { docCode, hasSetter, headerOf, markCode, rewriteWhole, type Form } from "./declaration.js";
import { memoize } from "../../src/base/memoize.js";
import { hasFeature } from "../../src/model/features.js";
import { needsValue } from "../../src/model/flow/null-values.js";
import { attributeName, isInNullPromise } from "../../src/model/symbols/attributes.js";

const FIELD_MODIFIERS = ["static", "readonly", "unsafe", "volatile"];
const NULLABILITY = /^(AllowNull|DisallowNull|MaybeNull|NotNull)$/;

/** The fields that have been given each backing name, for no two of a run to share one. */
const claimedNames = memoize<SourceType, Map<string, SourceMember>>(() => new Map());

const wordsInType = memoize(
  (type: SourceType) => new Set(type.declarations.flatMap(({ text }) => wordsOf(text))),
);

const hiddenFieldsOf = memoize((type: SourceType) =>
  type.members.filter(
    ({ kind, access, modifiers }) => kind === "field" && access === "private" && !modifiers.has("const"),
  ),
);

/** A name that nothing in the type or its bases uses, in the style of the type's private fields. */
export function backingName(field: SourceMember): string {
  const { owner } = field;
  const sample = hiddenFieldsOf(owner).find((each) => isStatic(each) === isStatic(field))?.name ?? "_";
  const prefix = /^([ms]_|_|(?=[a-z]))/.exec(sample)?.[0] ?? "_";
  const stem = field.name
    .replace(/^([ms]_|_+)(?=.)/, "")
    .replace(/^\p{Lu}+(?!\p{Ll})|^\p{Lu}/u, (head) => head.toLowerCase());
  const isFree = (name: string): boolean =>
    !wordsInType(owner).has(name) &&
    !["value", "field"].includes(name) &&
    identifier(name) === name &&
    (claimedNames(owner).get(name) ?? field) === field &&
    baseChain(instanceType(owner)).every(
      (base) =>
        symbolOf(base)
          ?.membersNamed(name)
          .every(({ access }) => access === "private") ?? true,
    );
  let name = isFree(prefix + stem) ? prefix + stem : `_${stem}`;
  for (let count = 2; !isFree(name); count++) name = `_${stem}${count}`;
  claimedNames(owner).set(name, field);
  return name;
}

/**
 * Whether a use in the field's own type is to name the backing field. All do, so that the compiler follows one
 * variable's null state, except where the name itself matters.
 */
export function takesBackingField(model: Model, { site, need }: FieldUse): boolean {
  if (need) return true;
  if (isInNameof(site)) return isInNullPromise(model, site);
  const isInitializerKey = !receiverOf(site) && !isOnThis(site) && valueUseOf(site) === "write";
  return !isInitializerKey;
}

/** Turns a field into a private one and a property over it. */
export function toBackedProperty(
  model: Model,
  field: SourceMember,
  form: Form,
  backing: string,
  inner: readonly Patch[],
): PatchOrObstacle[] {
  const linesOf = (node: Node): Span | undefined =>
    sharesDeclaration(field) ? undefined : ownLines(node.file.text, extentOf(node));
  const steps = rewriteWhole(field, inner, (declaration) => {
    const comment = linesOf(declaration.node) && trailingComment(declaration.node);
    const stored = join([backingCode(model, field, declaration, form, backing, inner), comment ?? ""], " ");
    return code`${stored}\n\n${propertyCode(model, field, declaration, form, backing)}`;
  });
  return steps.map((step) => {
    const node = isPatch(step)
      ? field.declarations.find((each) => each.node.end === step.end)?.node
      : undefined;
    const lines = node && linesOf(node);
    if (!isPatch(step) || !node || !lines) return step;
    // As whole lines, the new members are set apart from their neighbours.
    const { file, start } = extentOf(node);
    const above = copy({ file, start: Math.min(start, step.start), end: step.start });
    return { ...step, ...lines, code: [...above, ...step.code], lines: "spaced" };
  });
}

function backingCode(
  model: Model,
  field: SourceMember,
  declaration: MemberDeclaration,
  form: Form,
  backing: string,
  inner: readonly Patch[],
): Code {
  const { node, name } = declaration;
  const attributes = attributesOf(node).filter(
    (each) => attributeHome(model, each) === "field" || NULLABILITY.test(attributeName(model, each)),
  );
  const modifiers = modifiersOf(node).filter(
    (word) => FIELD_MODIFIERS.includes(word) && !(word === "readonly" && form.needsSetter),
  );
  const variable = copy(name.parent ?? name, [replace(name, standingFor(name, backing)), ...inner]);
  // `required` vouches for the property, but not for its field (CS8618).
  const isVouchedFor = field.modifiers.has("required") && needsValue(field.type) && !name.parent?.first("=");
  const initial = isVouchedFor && nullableContextAt(node.file, node.start).annotations ? " = default!" : "";
  return code`${attributeLines(attributes)}${join(["private", ...modifiers, typeNodeOf(node) ?? "", variable], " ")}${initial};`;
}

function propertyCode(
  model: Model,
  field: SourceMember,
  declaration: MemberDeclaration,
  form: Form,
  backing: string,
): Code {
  const { node } = declaration;
  const attributes = attributesOf(node).filter((each) => attributeHome(model, each) !== "field");
  const start = node.children.find(({ kind }) => kind !== "attribute_list")?.start ?? node.start;
  const opening = (patches: readonly Patch[]): Code => {
    const header = copy({ ...headerOf(node), start }, patches);
    return code`${docCode(node)}${markCode(node, form)}${attributeLines(attributes)}${header}${standingFor(declaration.name, form.name)}`;
  };
  const modifiers = changeModifiers(node, form.modifiers);
  if (form.returnsReference)
    return code`${opening([...modifiers, insertBefore(typeNodeOf(node) ?? node, "ref ")])} => ref ${backing};`;
  // A readonly member of a struct that calls any other getter works on a copy, with warning CS8656.
  const { owner } = field;
  const isMarked =
    owner.kind === "struct" &&
    !owner.modifiers.has("readonly") &&
    !isStatic(field) &&
    hasFeature(node, "readonly-members");
  const [getter, setter] = hasFeature(node, "expression-bodied-accessors")
    ? [`${isMarked ? "readonly " : ""}get => ${backing};`, `set => ${backing} = value;`]
    : [`get { return ${backing}; }`, `set { ${backing} = value; }`];
  if (hasSetter(declaration, form)) return code`${opening(modifiers)}${block(`${getter}\n${setter}`)}`;
  if (!hasFeature(node, "expression-bodied-members")) return code`${opening(modifiers)}${block(getter)}`;
  return code`${opening(isMarked ? [] : modifiers)} => ${backing};`;
}

function attributeLines(attributes: readonly Node[]): Code {
  return attributes.flatMap((attribute) => code`[${attribute}]\n`);
}
