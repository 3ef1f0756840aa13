import { typeOf } from "../../src/model/binding/expressions/expression-type.js";
import { overridden, sameShape } from "../../src/model/hierarchy/dispatch.js";
import { asAncestor } from "../../src/model/hierarchy/hierarchy.js";
import { bodiesOf, directivesIn, isCutByDirectives } from "../../src/model/symbols/member-syntax.js";
import type { Model } from "../../src/model/model.js";
import { unwrap } from "../../src/syntax/tree/queries.js";
import { type PlacedMember, keyOfBodies } from "../../src/model/sameness.js";
import { overridesOf } from "../../src/model/hierarchy/slots.js";
import type { Member, SourceMember } from "../../src/model/symbols/symbols.js";
import { asDeclared, instanceType, seenThrough, substitutionOf } from "../../src/model/symbols/types.js";
import { descendants, tokensOf } from "../../src/syntax/tree/tokens.js";
import type { Node } from "../../src/syntax/tree/types.js";

/** The overrides that do what a virtual member does, with no different override between it and them. */
export function equalOverrides(model: Model, virtual: SourceMember): SourceMember[] {
  const equal = new Set<Member>([virtual]);
  const overrides = virtual.owner.kind === "class" ? overridesOf(model, virtual) : [];
  return overrides.filter((member) => {
    const above = overridden(asDeclared(member));
    if (!above || !equal.has(above.member) || !addsOnlyCode(member, virtual)) return false;
    if (!sameShape(asDeclared(member), above) || !sameCode(model, member, virtual)) return false;
    equal.add(member);
    return true;
  });
}

/** `sealed`, an attribute, or a result that is never null says something that the base does not. */
function addsOnlyCode(member: SourceMember, virtual: SourceMember): boolean {
  return (
    !member.node.file.generated &&
    !(member.modifiers.has("sealed") && !member.owner.modifiers.has("sealed")) &&
    (!virtual.type.annotated || !!member.type.annotated) &&
    member.attributes.every((each) => virtual.attributes.includes(each)) &&
    directivesIn(member.node).length === 0 &&
    !isCutByDirectives(member)
  );
}

/** Both are read as the subclass sees them, so that a name must bind alike in each. */
function sameCode(model: Model, member: SourceMember, virtual: SourceMember): boolean {
  // `base.M()` means another method one level up.
  if (tokensOf(member.node).some(({ kind }) => kind === "base")) return false;
  if (hasNarrowedOperand(model, virtual, member)) return false;
  const own = instanceType(member.owner);
  const inherited = substitutionOf(asAncestor(member.owner, virtual.owner) ?? own);
  const standIn = {
    ...member,
    node: virtual.node,
    declarations: virtual.declarations,
    modifiers: virtual.modifiers,
  };
  // Parameters count by their place, unless their names could also be words of a string.
  const showsNames = bodiesOf(member.node).some(({ text }) => /["']|\bnameof\b|\bnew\s*\{/.test(text));
  if (showsNames && member.parameters.some(({ name }, index) => name !== virtual.parameters[index]?.name))
    return false;
  const keyOf = (placed: PlacedMember): string => keyOfBodies(model, placed, { ignoresParameterNames: true });
  return (
    keyOf({ member, substitution: substitutionOf(own) }) ===
    keyOf({ member: standIn, substitution: inherited })
  );
}

/** An operator or cast is chosen by its operands' types, and in the subclass `this` and a `T` have sharper ones. */
function hasNarrowedOperand(model: Model, virtual: SourceMember, member: SourceMember): boolean {
  const above = asAncestor(member.owner, virtual.owner);
  const isNarrowed = (operand: Node): boolean => {
    if (unwrap(operand).kind === "this") return true;
    const type = typeOf(model, operand);
    return type.kind === "parameter" && !!above && seenThrough(above, type).kind !== "parameter";
  };
  return descendants(virtual.node)
    .filter(({ kind }) => /^(binary|cast|prefix_unary|is_pattern|switch)_expression$/.test(kind))
    .some((node) => node.namedChildren.some((operand) => operand.field !== "type" && isNarrowed(operand)));
}
