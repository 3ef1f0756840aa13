import { bind } from "../../model/binding/bind.js";
import { candidatesOf } from "../../model/binding/bindings.js";
import { CALLS } from "../../model/binding/calls/calls.js";
import { nodesOf } from "../../model/hierarchy/defaults.js";
import {
  directivesIn,
  holdsState,
  initializerOf,
  isCutByDirectives,
  isRegenerated,
  isWrittenTwice,
  sharesDeclaration,
} from "../../model/symbols/member-syntax.js";
import type { Model } from "../../model/model.js";
import { obstacle, type Reason } from "../../model/obstacle.js";
import {
  accessorOf,
  isAbstract,
  isRecord,
  isSourceMember,
  memberLabel,
  type Member,
  type SourceMember,
  type SourceType,
} from "../../model/symbols/symbols.js";
import { extentOf } from "../../syntax/tree/trivia.js";
import { membersNow } from "../../check/scope/counterparts.js";
import { blaming, type Objection } from "../../check/faults.js";
import { CALLER_INFO, CONDITIONAL_CODE, DISPATCH_CHANGES, NAME_LOST } from "../../check/reasons.js";
import { Draft } from "../../edit/draft.js";
import { variantsOf } from "./copies.js";
import { CONSTRUCTOR_WORK } from "./reasons.js";
import { receivedBy, type Share } from "./shares.js";

/** What keeps a share from being written. */
export function shareObstacles(model: Model, share: Share): Objection[] {
  const { derived, aliases, copies } = share;
  return receivedBy(share).flatMap((member) => {
    const label = memberLabel(member);
    const found = (reason: Reason, message: string): Objection =>
      blaming(obstacle(reason, member.nameNode, message), [member], [derived]);
    if (isCut(member)) return found(CONDITIONAL_CODE, `A directive cuts through ${label}.`);
    if (isRecord(member.owner) && isRegenerated(member))
      return found(
        DISPATCH_CHANGES,
        `${derived.name} has the compiler's own ${member.name}, which a copy would replace.`,
      );
    if (variantsOf(member).length === 0)
      return found(NAME_LOST, `The code of ${label} is not in the source.`);
    if (!aliases.has(member)) return [];
    if (member.kind === "indexer" || member.kind === "finalizer" || isAbstract(member))
      return found(
        NAME_LOST,
        `${derived.name} needs the code of ${label} beside its own, and it cannot take another name.`,
      );
    if (holdsState(member) && copies.includes(member))
      return found(
        NAME_LOST,
        `${derived.name} uses the state of ${label} through base, and a subclass overrides it.`,
      );
    return tellsItsName(model, member)
      ? found(CALLER_INFO, `${label} needs another name in ${derived.name}, and passes its name to a call.`)
      : [];
  });
}

/** An initializer writes a property's `field` itself. As a statement of a constructor it would run the setter. */
export function initializersThroughSetters(draft: Draft, types: readonly SourceType[]): Objection[] {
  const hasSetterCode = (member: Member): boolean => !!accessorOf(member, "set", "init")?.node?.get("body");
  const lostInitializer = (now: Member): boolean =>
    isSourceMember(now) && hasSetterCode(now) && !initializerOf(now);
  return types
    .flatMap(({ members }) => members)
    .filter(
      (member) =>
        hasSetterCode(member) && initializerOf(member) && membersNow(draft, member).some(lostInitializer),
    )
    .map((member) =>
      blaming(
        obstacle(
          CONSTRUCTOR_WORK,
          member.nameNode,
          `The initializer of ${memberLabel(member)} would run its setter.`,
        ),
      ),
    );
}

/** Variants in several branches must each be whole, and not share a body. */
function isCut(member: SourceMember): boolean {
  if (!isWrittenTwice(member)) return isCutByDirectives(member);
  return (
    sharesDeclaration(member) ||
    variantsOf(member).some(({ node }) => directivesIn(extentOf(node)).length > 0)
  );
}

/** Whether the compiler passes a member's name to some `[CallerMemberName]` parameter. */
function tellsItsName(model: Model, member: SourceMember): boolean {
  return nodesOf(member)
    .filter(({ kind }) => CALLS.has(kind))
    .flatMap((call) => candidatesOf(bind(model, call)))
    .some(({ member: called, passed }) =>
      called.parameters.some(
        (parameter) =>
          parameter.attributes.includes("CallerMemberName") &&
          !passed.some((each) => each.parameter === parameter),
      ),
    );
}
