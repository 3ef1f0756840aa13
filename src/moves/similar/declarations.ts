import { inExpressionTree } from "../../model/binding/expressions/expression-trees.js";
import { hasFeature } from "../../model/features.js";
import { isInert } from "../../model/flow/initializers.js";
import type { Model } from "../../model/model.js";
import { widest } from "../../model/symbols/access.js";
import {
  bodiesOf,
  initializerOf,
  isConditional,
  sharesDeclaration,
} from "../../model/symbols/member-syntax.js";
import {
  isAbstract,
  isFunctionMember,
  isOverride,
  isStatic,
  type Access,
  type Accessor,
  type Member,
  type SourceMember,
  type SourceType,
  type Type,
} from "../../model/symbols/symbols.js";
import { asDeclared, isValueType, keywordOf, UNKNOWN } from "../../model/symbols/types.js";
import { usesOf } from "../../model/uses/uses.js";
import { contains, enclosing, modifiersOf, NESTED_FUNCTIONS, receiverOf } from "../../syntax/tree/queries.js";
import type { Node } from "../../syntax/tree/types.js";
import { block, code, replace } from "../../edit/code.js";
import { unite, type Edit, type NewMember } from "../../edit/edits.js";
import { changeModifiers } from "../../edit/generate/modifiers.js";
import { canDeclare, declareMember } from "../../edit/generate/signatures.js";
import { commonAccessors, reshapeAccessors } from "../pull-up/overriding.js";
import { signatureOf, type Row } from "../pull-up/rows.js";
import { overrideHeaders } from "../virtuality.js";
import type { Surroundings } from "./alignment/aligner.js";
import { columnsOf, type Alignment } from "./alignment/differences.js";
import { alignDeclarations } from "./alignment/members.js";
import { annotationsIn } from "./alignment/type-parameters.js";
import { mustStayConstant } from "./alignment/whole-expressions.js";
import { protectedAccess } from "./steps/step-members.js";

/** The compiler reads these on the declaration that a call binds to, which would no longer be the one that has them. */
const SEEN_BY_CALLERS = /^(Conditional|Obsolete|DoesNotReturn|\w*Null\w*|OverloadResolutionPriority)\b/;

/** A member that each class has its own of, and that the base declares `abstract` for its code to use. */
export interface Declaration {
  readonly row: Row;
  readonly alignment: Alignment;
  /** Its result and parameters, as the base has them. */
  readonly signature: readonly Type[];
  readonly accessors: readonly Pick<Accessor, "kind" | "access">[];
}

/** Nothing if some class's member could not be an override. A constant can, as a property. */
export function declarationOf(surroundings: Surroundings, row: Row): Declaration | undefined {
  const { model, types } = surroundings;
  const members = row.entries.map(({ member }) => member);
  const accessors = members.every((member) => isFixedValue(model, member))
    ? [{ kind: "get", access: "protected" } as const]
    : members.every(isFunctionMember) && commonAccessors(model, members);
  const alignment =
    accessors &&
    members.every((member) => canBeOverride(model, member)) &&
    alignDeclarations(surroundings, row.entries);
  if (!alignment) return undefined;
  const columns = columnsOf(members.map(signatureOf)) ?? [];
  const signature = columns.flatMap((column) => types.generalize(column) ?? []);
  // An override cannot take fewer nulls than its declaration does (CS8765).
  const isUniform = columns.every((column) => new Set(column.map(annotationsIn)).size === 1);
  const hasOneAccess =
    new Set(members.map(({ access }) => (access === "private" ? "protected" : access))).size === 1;
  return signature.length === columns.length && isUniform && hasOneAccess
    ? { row, alignment, signature, accessors }
    : undefined;
}

/** A constant, or a static field that is as good as one. */
export function isFixedValue(model: Model, member: SourceMember): boolean {
  const value = member.kind === "field" && isStatic(member) ? initializerOf(member) : undefined;
  if (!value || sharesDeclaration(member) || member.attributes.length > 0) return false;
  const hasNoIdentity = isValueType(member.type) || keywordOf(member.type) === "string";
  return (
    member.modifiers.has("const") ||
    (member.modifiers.has("readonly") && hasNoIdentity && isInert(model, value))
  );
}

function canBeOverride(model: Model, member: SourceMember): boolean {
  const isPlain =
    member.kind !== "event" &&
    !isOverride(member) &&
    !isAbstract(member) &&
    !member.explicitInterface &&
    !member.isExtension &&
    !["extern", "partial", "required"].some((word) => member.modifiers.has(word)) &&
    !member.attributes.some((text) => SEEN_BY_CALLERS.test(text)) &&
    !isConditional(member.node) &&
    canDeclare(asDeclared(member));
  if (!isPlain || !isStatic(member)) return isPlain;
  const { certain, possible } = usesOf(model, member);
  return (
    member.access === "private" &&
    possible.length === 0 &&
    certain.every((use) => canBeInstanceUse(model, member, use))
  );
}

/** Whether a use of a static member would do as one of an instance member. The initializers of `waiting` count as bodies. */
export function canBeInstanceUse(
  model: Model,
  member: SourceMember,
  use: Node,
  waiting: readonly SourceMember[] = [],
): boolean {
  const bodies = member.owner.members.flatMap((each) =>
    isStatic(each) ? [] : waiting.includes(each) ? each.node : bodiesOf(each.node),
  );
  return (
    !receiverOf(use) &&
    bodies.some((body) => contains(body, use)) &&
    !isInStaticFunction(use) &&
    inExpressionTree(model, use) === "no" &&
    !(member.modifiers.has("const") && mustStayConstant(model, use))
  );
}

function isInStaticFunction(node: Node): boolean {
  const around = enclosing(node, NESTED_FUNCTIONS);
  return !!around && (modifiersOf(around).includes("static") || isInStaticFunction(around));
}

/** The `abstract` member, no more visible than it must be, and the edits that make each class's own override it. */
export function declarationEdits(
  { row, signature, accessors }: Declaration,
  homes: readonly SourceType[],
): { member: NewMember; edits: Edit[] } {
  const members = row.entries.map(({ member }) => member);
  const [first] = members;
  if (!first) throw new Error("A row has a member.");
  const own = members.map(({ access }) =>
    access === "private" ? protectedAccess(signature, homes) : access,
  );
  const access = widest(...own);
  const shape = accessors.map((each) =>
    each.access === "protected" && first.access === "private" ? { ...each, access } : each,
  );
  const { name, owner, modifiers, refKind, typeParameters, isExtension, explicitInterface, attributes } =
    first;
  const declared: Member = {
    ...{ name, owner, modifiers, refKind, typeParameters, isExtension, explicitInterface, attributes },
    accessors: first.accessors,
    declarations: [],
    kind: first.kind === "field" ? "property" : first.kind,
    access,
    type: signature[0] ?? UNKNOWN,
    parameters: first.parameters.map(
      ({ name, refKind, isParams, defaultValue, attributes, node }, index) => ({
        ...{ name, refKind, isParams, defaultValue, attributes, node },
        type: signature[index + 1] ?? UNKNOWN,
      }),
    ),
  };
  const overrides = members.flatMap((member) =>
    member.kind === "field"
      ? asOverridingProperty(member, access)
      : [
          ...overrideHeaders(member, { access, drop: ["static"] }),
          ...(member.access === "private" ? [] : reshapeAccessors(member, shape)),
        ],
  );
  return {
    member: declareMember(asDeclared(declared), {
      modifiers: [access, "abstract"],
      accessors: shape,
      standsFor: first.nameNode,
    }),
    edits: [...overrides, unite(...members)],
  };
}

function asOverridingProperty(field: SourceMember, access: Access): Edit[] {
  const { node, nameNode } = field;
  const value = initializerOf(field) ?? nameNode;
  const body = hasFeature(node, "expression-bodied-members")
    ? code` => ${value};`
    : block(code`get { return ${value}; }`);
  return [
    ...changeModifiers(node, { access, add: ["override"], drop: ["const", "static", "readonly"] }),
    replace({ file: node.file, start: nameNode.end, end: node.end }, body),
  ];
}
