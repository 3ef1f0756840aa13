import { conditionOf } from "../../model/conditions.js";
import { isCalledOnlyByInitializers, setsOnlyStatics } from "../../model/flow/construction.js";
import { disabledWarningsAt } from "../../model/directive-context.js";
import { overridden } from "../../model/hierarchy/dispatch.js";
import { constructionsOf } from "../../model/hierarchy/hierarchy.js";
import {
  holdsState,
  implementingHalf,
  isConditional,
  isCutByDirectives,
  isRegenerated,
  isWrittenTwice,
} from "../../model/symbols/member-syntax.js";
import type { Model } from "../../model/model.js";
import { contains } from "../../syntax/tree/queries.js";
import { obstacle, type Obstacle } from "../../model/obstacle.js";
import { fingerprintOf, placedTypeKey, type PlacedMember } from "../../model/sameness.js";
import {
  isOverride,
  isRecord,
  isStatic,
  memberLabel,
  type NamedType,
  type SourceMember,
  type SourceType,
  type Type,
  type TypeParameter,
} from "../../model/symbols/symbols.js";
import { commentsIn, extentOf } from "../../syntax/tree/trivia.js";
import { asDeclared, instanceType, isOpenType, seenThrough, typeKey } from "../../model/symbols/types.js";
import type { Node } from "../../syntax/tree/types.js";
import { capturedBy } from "./construction/captured-parameters.js";
import { CONDITIONAL_CODE, DISPATCH_CHANGES, WOULD_NOT_COMPILE } from "../../check/reasons.js";
import { furtherConstrained, leansOnConstraints, openedUse } from "./constraints.js";
import type { Move } from "./plan.js";
import { DEPENDS_ON_CLASS, STATIC_STATE } from "./reasons.js";
import { signatureOf, type Table } from "./rows.js";
import { implies } from "../../syntax/preprocessor/logic.js";
import { isConstant } from "./construction/constant-state.js";
import { valueUseOf } from "../../model/flow/value-use.js";
import { usesOf } from "../../model/uses/uses.js";

/** Where pulled up members go. */
export type Destination =
  | { readonly kind: "existing"; readonly type: SourceType }
  | {
      readonly kind: "new";
      readonly name: string;
      /** The type that it is declared beside. */
      readonly beside: SourceType;
      readonly typeParameters: readonly TypeParameter[];
      /** The class that it derives from, in its own type parameters. */
      readonly base?: NamedType;
    };

function homeOf(destination: Destination): Node {
  return (destination.kind === "existing" ? destination.type : destination.beside).node;
}

/** The class whose members moved code will inherit, in the destination's type parameters. */
export function baseAt(destination: Destination): NamedType | undefined {
  return destination.kind === "existing" ? instanceType(destination.type) : destination.base;
}

export function typeParametersOf(destination: Destination): readonly TypeParameter[] {
  return destination.kind === "existing" ? destination.type.allTypeParameters : destination.typeParameters;
}

function isCompiledAsWidely({ member }: PlacedMember, destination: Destination): boolean {
  return implies(conditionOf(homeOf(destination)), conditionOf(member.node));
}

/** The copy whose text goes up: one that compiles wherever the destination does, with the most comments. */
export function chooseOriginal(
  sharers: readonly PlacedMember[],
  destination: Destination,
): PlacedMember | undefined {
  const merit = (placed: PlacedMember): number =>
    Number(
      isCompiledAsWidely(placed, destination) &&
        !furtherConstrained(placed, typeParametersOf(destination)).length,
    ) *
      1e6 +
    Number(placed.member.owner.project === homeOf(destination).project) * 1e5 +
    commentsIn(extentOf(placed.member.node)).reduce((length, { start, end }) => length + end - start, 0) -
    disabledWarningsAt(placed.member.node.file, placed.member.node.start).size;
  return sharers.reduce<PlacedMember | undefined>(
    (best, each) => (!best || merit(each) > merit(best) ? each : best),
    undefined,
  );
}

export function obstacleToMoving(table: Table, move: Move, destination: Destination): Obstacle | undefined {
  const { original, sharers, staying = [] } = move;
  const { member } = original;
  const label = memberLabel(member);
  const cut = sharers.find((each) => !isInOnePiece(each.member));
  if (cut ?? !isCompiledAsWidely(original, destination))
    return obstacle(
      CONDITIONAL_CODE,
      (cut ?? original).member.nameNode,
      `${label} is not written once, for every configuration.`,
    );
  const [captured] = sharers
    .flatMap((each) => capturedBy(table.model, each.member))
    .filter((site) => !staying.some((node) => contains(node, site)));
  if (captured) {
    const message = `${label} uses ${captured.text}, a parameter of its own class's primary constructor.`;
    return obstacle(
      DEPENDS_ON_CLASS,
      captured,
      message,
      "Store the parameter in a field and use that, then run again.",
    );
  }
  if (isRecord(member.owner) && isRegenerated(member))
    return obstacle(
      DISPATCH_CHANGES,
      member.nameNode,
      `A record that inherits ${member.name} gets the compiler's own in its place.`,
    );
  const raised = destination.kind === "existing" && eventFieldUse(table.model, member, destination.type);
  if (raised)
    return obstacle(
      DISPATCH_CHANGES,
      raised,
      `This uses the base's own field for ${member.name}, and would get the handlers of ${label}.`,
    );
  if (closesSignature(original, destination, move.signature))
    return obstacle(
      DEPENDS_ON_CLASS,
      member.nameNode,
      `${label} has a type in its signature where the base has a type parameter.`,
    );
  // An alignment has judged each value whose type is a parameter in the base.
  const opened = !move.signature && openedUse(table.model, member, baseAt(destination));
  if (opened)
    return obstacle(
      DEPENDS_ON_CLASS,
      opened,
      `In the base, the type of ${opened.text} would have a type parameter.`,
    );
  if (leansOnConstraints(table.model, original, typeParametersOf(destination)))
    return obstacle(
      DEPENDS_ON_CLASS,
      member.nameNode,
      `${label} may rely on a constraint that only its own class has.`,
    );
  if (!fingerprintOf(table.model, original, { without: move.staying }).isPortable)
    return obstacle(
      DEPENDS_ON_CLASS,
      member.nameNode,
      `${label} uses a type parameter that only its own class has.`,
    );
  if (
    member.modifiers.has("required") &&
    destination.kind === "existing" &&
    !isCalledOnlyByInitializers(table.model, destination.type)
  ) {
    return obstacle(
      WOULD_NOT_COMPILE,
      member.nameNode,
      `Code that creates a ${destination.type.name} would have to set ${member.name} (CS9035).`,
    );
  }
  if (
    isStatic(member) &&
    holdsState(member) &&
    !sharers.every((each) => isConstant(table.model, each.member)) &&
    (sharers.length > 1 || !keepsOneCopy(member, destination))
  ) {
    return obstacle(STATIC_STATE, member.nameNode, `Each class has its own ${member.name}.`);
  }
  const started =
    isStatic(member) && !member.modifiers.has("const")
      ? activeStarter(table.model, move, destination)
      : undefined;
  if (started)
    return obstacle(
      STATIC_STATE,
      started.nameNode,
      `Using ${member.name} decides when the static constructor of ${started.owner.name} runs.`,
    );
  return undefined;
}

/** In its own class, the name of a field-like event is that class's field, whatever overrides the event. */
function eventFieldUse(model: Model, { kind, name }: SourceMember, base: SourceType): Node | undefined {
  const events = kind === "event" ? base.membersNamed(name).filter(holdsState) : [];
  return events
    .flatMap((event) => usesOf(model, event).certain)
    .find((site) => !["read-write", "nameof"].includes(valueUseOf(site)));
}

/** An override in `Sub : Base<int>` says `int` where one in the base would have to say `T`. */
function closesSignature(placed: PlacedMember, destination: Destination, merged?: readonly Type[]): boolean {
  const above = isOverride(placed.member) ? overridden(asDeclared(placed.member)) : undefined;
  const home = baseAt(destination);
  const [owner] = above && home ? constructionsOf(home, above.owner.symbol) : [];
  if (!above || !owner) return false;
  const wanted = signatureOf(above.member).map((type) => seenThrough(owner, type));
  const keys = merged?.map(typeKey) ?? signatureOf(placed.member).map((type) => placedTypeKey(placed, type));
  return wanted.some((type, index) => isOpenType(type) && keys[index] !== typeKey(type));
}

/** A static member starts the static constructor of the class that declares it, and of no other. */
function activeStarter(model: Model, { sharers }: Move, destination: Destination): SourceMember | undefined {
  // Only its own class, which has started already, can use a private member.
  const owners = sharers
    .filter(({ member }) => member.access !== "private")
    .map(({ member }) => member.owner);
  return [...owners, ...(destination.kind === "existing" ? [destination.type] : [])]
    .flatMap((type) => type.membersNamed(".cctor"))
    .find((starter) => !setsOnlyStatics(model, starter));
}

/** The two halves of a partial member go as one. Variants under `#if` cannot. */
function isInOnePiece(member: SourceMember): boolean {
  const halves =
    member.modifiers.has("partial") && implementingHalf(member)
      ? member.declarations.map((half) => ({ declarations: [half] }))
      : [member];
  return halves.every(
    (each) =>
      each.declarations.every(({ node }) => !isConditional(node)) &&
      !isWrittenTwice(each) &&
      !isCutByDirectives(each),
  );
}

/** A static member of a generic class is one for each type argument, and a static constructor sets when it starts. */
function keepsOneCopy({ owner }: SourceMember, destination: Destination): boolean {
  return (
    owner.allTypeParameters.length + typeParametersOf(destination).length === 0 &&
    owner.membersNamed(".cctor").length === 0
  );
}
