import type { Draft } from "../../../edit/draft.js";
import type { Operand } from "../../../model/binding/conversions/classification.js";
import { isNullable } from "../../../model/binding/conversions/conversions.js";
import { inExpressionTree } from "../../../model/binding/expressions/expression-trees.js";
import { isSubtype } from "../../../model/hierarchy/hierarchy.js";
import type { Reason } from "../../../model/obstacle.js";
import type { Operation } from "../../../model/operations/operation.js";
import { memberLabel } from "../../../model/symbols/symbols.js";
import { isValueType, keywordOf, symbolOf, typeLabel, UNKNOWN } from "../../../model/symbols/types.js";
import { unwrap } from "../../../syntax/tree/queries.js";
import type { Fault } from "../../faults.js";
import {
  CALLER_INFO,
  FOUND_BY_PATTERN,
  OPERATION_CHANGES,
  THIS_CHANGES_TYPE,
  UNREAD_CODE,
  WOULD_NOT_COMPILE,
} from "../../reasons.js";
import { importsFor, pins, type Change } from "../../repair/operation-repairs.js";
import { memberBefore, sameTypeAcross, typeNow } from "../../scope/counterparts.js";
import { faultAt, type Site } from "../../scope/sites.js";
import { gainedCandidates, hasOtherType, lostCandidates, sameTarget } from "./targets.js";
import { type Node } from "../../../syntax/tree/types.js";

interface Verdict {
  readonly reason: Reason;
  readonly message: string;
}

/** What is wrong with an operation, given the one that stood in its place. */
export function operationFault(site: Site, was: Operation, now: Operation): Fault | undefined {
  const { draft } = site;
  const changes = now.operands.flatMap((operand, index): Change[] => {
    const old = was.operands[index]?.type ?? UNKNOWN;
    return hasOtherType(draft, old, operand.type) ? [{ old, operand }] : [];
  });
  // What gave the enumerator or the awaiter runs the same code, so its steps do too.
  if (was.kind === "step" && (changes.length > 0 || now.operands[0]?.type.kind === "unknown"))
    return undefined;
  const lost = lostCandidates(draft, was, now);
  const imports = importsFor(site, lost);
  if (imports) return imports;
  const verdict = verdictOn(site, was, now, changes);
  if (!verdict) return undefined;
  const self = changes.find(({ operand }) => isThis(operand));
  const { reason, message } = self && verdict.reason !== UNREAD_CODE ? thisVerdict(self) : verdict;
  const gained = gainedCandidates(draft, was, now).map(({ member }) => memberBefore(draft, member) ?? member);
  const blamed = [...lost.map(({ member }) => member), ...gained];
  const types = was.operands.map(({ type }) => symbolOf(type));
  return faultAt(site, reason, message, pins(site, was, changes), blamed, types);
}

function verdictOn(
  site: Site,
  was: Operation,
  now: Operation,
  changes: readonly Change[],
): Verdict | undefined {
  const { draft } = site;
  const [change] = changes;
  // In code that compiles, an operation that seems invalid comes from something that was not read.
  if ([was.target.kind, now.target.kind].includes("unknown") || was.target.kind === "invalid") {
    const rival =
      now.target.kind === "invalid"
        ? undefined
        : gainedCandidates(draft, was, now).find(({ member }) => member.declarations.length > 0);
    if (rival && site.isMoved)
      return { reason: UNREAD_CODE, message: `This may come to use ${memberLabel(rival.member)}.` };
    return (
      change && { reason: UNREAD_CODE, message: `${describeChange(change)}, and what takes it is not known.` }
    );
  }
  if (was.kind === "test" || was.kind === "local") {
    const isTelling =
      change && (isNarrowed(draft, change) ? tellsTypes(now, change) : leansOnItsType(site.node));
    return isTelling
      ? { reason: WOULD_NOT_COMPILE, message: `${describeChange(change)}, which the compiler would check.` }
      : undefined;
  }
  if (was.kind === "creation") {
    const [made = UNKNOWN, makes = UNKNOWN] = [was.type, now.type];
    const isOther = change && !sameTypeAcross(draft, made, makes);
    return isOther
      ? {
          reason: OPERATION_CHANGES,
          message: `${describeChange(change)}, so this would make an object of another type.`,
        }
      : undefined;
  }
  if (was.kind === "argument" && !sameTarget(draft, was, now)) {
    const message = `The compiler passes ${was.target.name} for ${was.name}, and would pass ${now.target.name}.`;
    return { reason: CALLER_INFO, message };
  }
  if (was.target.name === "type test" && now.target.kind === "invalid")
    return {
      reason: WOULD_NOT_COMPILE,
      message: "With this type, the compiler could tell that a test never or always succeeds.",
    };
  if (was.name === "new" && now.target.kind === "invalid")
    return (
      change && {
        reason: WOULD_NOT_COMPILE,
        message: "This local would get a constant that is never read (CS0219).",
      }
    );
  if (was.name === "new") {
    const message =
      "An exception of this constructor would no longer be wrapped, as it is for a type parameter.";
    return change && !sameTarget(draft, was, now) ? { reason: OPERATION_CHANGES, message } : undefined;
  }
  if (change && was.name !== now.name && [was.name, now.name].includes("params"))
    return {
      reason: OPERATION_CHANGES,
      message: `${describeChange(change)}, which a params parameter takes in another way.`,
    };
  if (change && isThis(change.operand) && inExpressionTree(draft.model, site.node) === "yes")
    return {
      reason: OPERATION_CHANGES,
      message: `${describeChange(change)}, which this expression tree records.`,
    };
  // Against `default(string)`, the test is a constant, and the code after it unreachable (CS0162).
  if (
    change?.operand.node?.kind === "default_expression" &&
    /^[=!]=$/.test(now.name) &&
    now.target.name === "null"
  )
    return {
      reason: WOULD_NOT_COMPILE,
      message: `${describeChange(change)}, which makes this test a constant.`,
    };
  return sameTarget(draft, was, now) ? undefined : targetVerdict(site, was, now);
}

function targetVerdict({ isMoved }: Site, was: Operation, now: Operation): Verdict {
  const isInvalid = now.target.kind === "invalid";
  const message = `This uses ${describe(was)}, and would ${isInvalid ? "find nothing in its place" : `use ${describe(now)}`}.`;
  if (
    !isMoved &&
    was.target.candidates
      .concat(now.target.candidates)
      .some(({ member }) => member.kind !== "operator" || isInvalid)
  )
    return { reason: FOUND_BY_PATTERN, message };
  return { reason: isInvalid ? WOULD_NOT_COMPILE : OPERATION_CHANGES, message };
}

function thisVerdict({ old, operand }: Change): Verdict {
  const message = `Here this would be a ${typeLabel(operand.type)} and no longer a ${typeLabel(old)}.`;
  return { reason: THIS_CHANGES_TYPE, message };
}

function isThis({ node }: Operand): boolean {
  return !!node && unwrap(node).kind === "this";
}

/** Whether the compiler knows more of a value than it did. */
function isNarrowed(draft: Draft, { old, operand: { type } }: Change): boolean {
  const [was, is] = [symbolOf(old), symbolOf(type)];
  if (type.kind === "parameter" || keywordOf(type) === "object") return false;
  if (old.kind === "parameter")
    return !old.parameter.constraints.some((each) => is && symbolOf(each)?.key === is.key);
  const current = was && typeNow(draft, was);
  return !current || !is || current === is || !isSubtype(current, is);
}

/** A test that can never or must always succeed is an error or a warning (CS8121, CS0183, CS0037). */
function tellsTypes({ kind, target }: Operation, { old, operand: { type } }: Change): boolean {
  // A local of a narrower class cannot be given all that it was given before.
  if (kind === "local") return old.kind === "named" && old.symbol.key !== symbolOf(type)?.key;
  return target.name === "null" ? isValueType(type) && !isNullable(type) : target.name !== "any";
}

/** With no arm for all other values, a `switch` expression may be exhaustive only for its operand's type (CS8509). */
function leansOnItsType(choice: Node): boolean {
  const takesAll = (arm: Node): boolean => {
    const [pattern] = arm.namedChildren;
    const isVariable = pattern?.kind === "var_pattern" || pattern?.get("type")?.kind === "implicit_type";
    return (pattern?.kind === "discard" || isVariable) && !arm.first("when_clause");
  };
  return choice.kind === "switch_expression" && !choice.all("switch_expression_arm").some(takesAll);
}

function describeChange({ old, operand }: Change): string {
  return `A value of type ${typeLabel(old)} would have the type ${typeLabel(operand.type)}`;
}

function describe({ kind, name, target }: Operation): string {
  const [first] = target.candidates;
  const noun = kind === "conversion" ? kind : `operator ${name}`;
  if (!first) return `the ${target.name} ${kind === "call" ? name : noun}`;
  const { member } = first;
  if (member.kind !== "operator") return memberLabel(member);
  return `the ${noun} of ${member.owner.name}`;
}
