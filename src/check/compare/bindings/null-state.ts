import type { MemberBinding } from "../../../model/binding/bindings.js";
import { argumentNodes } from "../../../model/binding/calls/calls.js";
import { nullableContextAt } from "../../../model/directive-context.js";
import { isAnnotating } from "../../../model/diagnostics/nullability.js";
import { resultType } from "../../../model/hierarchy/dispatch.js";
import type { Model } from "../../../model/model.js";
import { valueOf, invocationOf } from "../../../syntax/tree/queries.js";
import { memberLabel, type Member, type Type } from "../../../model/symbols/symbols.js";
import { isInterface, isValueType, symbolOf } from "../../../model/symbols/types.js";
import { expressionOf, valueUseOf } from "../../../model/flow/value-use.js";
import { givesNull, needsNotNull } from "../../../model/flow/null-values.js";
import type { Node } from "../../../syntax/tree/types.js";
import { forgiveNull } from "../../../edit/generate/casts.js";
import {} from "../../../edit/generate/parameters.js";
import { typeNow } from "../../scope/counterparts.js";
import { ownParameters } from "../../scope/equivalence.js";
import { patching, type Fault } from "../../faults.js";
import { WOULD_NOT_COMPILE } from "../../reasons.js";
import { faultAt, type Site } from "../../scope/sites.js";

/** The attributes by which a caller knows that something is not null. */
const PROMISE = /^(NotNull|MemberNotNull|DoesNotReturn)/;

/**
 * A class's member may promise a result that is never null, or take a null, where the declaration that a use now
 * reaches does not (CS8602, CS8604). The same code runs, so a `!` says what the compiler knew before.
 */
export function checkNullState(site: Site, old: MemberBinding, now: MemberBinding): Fault | undefined {
  const { draft, node } = site;
  if (!isAnnotating(now.member) || !nullableContextAt(node.file, node.start).warnings) return undefined;
  const label = memberLabel(now.member);
  // What a member promises of its siblings is known of the interface's, and says nothing of the class's.
  const was = symbolOf(old.receiver);
  const isCast = isInterface(now.receiver) && !site.isMoved && !!was && typeNow(draft, was)?.kind === "class";
  const kept = promisesOf(now.member).filter((each) => !(isCast && each.startsWith("Member")));
  const lost = promisesOf(old.member).find((each) => !kept.includes(each));
  if (lost && valueUseOf(node) !== "nameof")
    return faultAt(
      site,
      WOULD_NOT_COMPILE,
      `This use may rely on [${lost}], which would not hold through ${label}.`,
      [],
      [old.member],
    );
  const values = [
    ...doubtedResult(draft.model, node, old, now),
    ...doubtedInputs(draft.model, node, old, now),
  ];
  const [first] = values.filter((value) => !isForgiven(value));
  if (!first) return undefined;
  const repairs = node.file.generated ? [] : patching(...forgiveNull(first));
  return faultAt(site, WOULD_NOT_COMPILE, `${label} allows null in other places (CS8602).`, repairs, [
    old.member,
  ]);
}

function promisesOf(member: Member): string[] {
  return [member, ...ownParameters(member)]
    .flatMap(({ attributes }) => attributes.filter((text) => PROMISE.test(text)))
    .map((text) => text.replace(/\(.*/s, ""));
}

function isLooser(one: Type, other: Type): boolean {
  const isPutIn = (one.kind === "parameter") !== (other.kind === "parameter");
  return !!one.annotated && !other.annotated && !isValueType(other) && !isPutIn;
}

function isForgiven(value: Node): boolean {
  return [value, value.parent].some((each) => each?.kind === "postfix_unary_expression" && !!each.first("!"));
}

function doubtedResult(model: Model, site: Node, old: MemberBinding, now: MemberBinding): Node[] {
  if (!isLooser(resultType(now), resultType(old)) || valueUseOf(site) !== "read") return [];
  const value = now.member.kind === "method" ? invocationOf(site) : expressionOf(site);
  return value && needsNotNull(model, value) ? [value] : [];
}

function doubtedInputs(model: Model, site: Node, old: MemberBinding, now: MemberBinding): Node[] {
  const isStricter = (index: number): boolean => {
    const [was, is] = [old.passed[index], now.passed[index]];
    return (
      !!was && !!is && !is.parameter.refKind && old.isReduced === now.isReduced && isLooser(was.type, is.type)
    );
  };
  const call = now.passed.some((_, index) => isStricter(index)) ? invocationOf(site) : undefined;
  const args = (call ? argumentNodes(call) : []).filter((_, index) => isStricter(index)).map(valueOf);
  const isAssigned = isLooser(resultType(old), resultType(now)) && valueUseOf(site) === "write";
  const assigned = isAssigned ? expressionOf(site).parent?.get("right") : undefined;
  return [...args, ...(assigned ? [assigned] : [])].filter((value) => givesNull(model, value));
}
