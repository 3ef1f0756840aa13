import { bind } from "../../model/binding/bind.js";
import { candidatesOf } from "../../model/binding/bindings.js";
import { unique } from "../../base/collections.js";
import { helpersOf, nodesOf, selfUses, type SelfUse, thisValues } from "../../model/hierarchy/defaults.js";
import { wordsOf } from "../../model/index/file-facts.js";
import { implementersOf } from "../../model/hierarchy/hierarchy.js";
import { bodiesOf, holdsState } from "../../model/symbols/member-syntax.js";
import type { Model } from "../../model/model.js";
import {
  contains,
  enclosing,
  NESTED_FUNCTIONS,
  receiverOf,
  invocationOf,
  wrapped,
} from "../../syntax/tree/queries.js";
import { obstacle, type Obstacle } from "../../model/obstacle.js";
import {
  accessorOf,
  isSourceMember,
  isStatic,
  memberLabel,
  type BoundMember,
  type Member,
  type SourceMember,
  type SourceType,
} from "../../model/symbols/symbols.js";
import { isReferenceType, isValueType, keywordOf, seenThrough } from "../../model/symbols/types.js";
import { usesOf } from "../../model/uses/uses.js";
import { isWrite, valueUseOf, expressionOf, recipientsOf } from "../../model/flow/value-use.js";
import type { Node } from "../../syntax/tree/types.js";
import { castReceiver } from "../../edit/generate/casts.js";
import { dispatchOn } from "../../check/scope/equivalence.js";
import { BOXED_COPY } from "../../check/reasons.js";
import { code, insertBefore, replace, type Patch } from "../../edit/code.js";
import type { Copy } from "./implementers.js";
import { freeName } from "../../edit/generate/names.js";
import { typeCode } from "../../edit/generate/type-code.js";
import { kinds } from "../../syntax/tree/kinds.js";
import { startWith } from "../../edit/generate/statements.js";
import { sitesOfParameter } from "../../model/observers/onward.js";

const CLOSURES = kinds(...NESTED_FUNCTIONS, "query_expression");

function isMutable(type: SourceType): boolean {
  const canChange = (member: SourceMember): boolean =>
    member.kind === "field"
      ? !member.modifiers.has("readonly")
      : member.kind === "event" || !!accessorOf(member, "set");
  return type.members.some((member) => !isStatic(member) && holdsState(member) && canChange(member));
}

/** Whether running a member, of a struct or of its interface, may change the struct. */
function mayChange(model: Model, type: SourceType, member: SourceMember, seen = new Set<Member>()): boolean {
  if (seen.has(member)) return false;
  seen.add(member);
  const changes = ({ site, binding }: SelfUse): boolean => {
    const use = valueUseOf(site);
    if (isWrite(use) || use === "by-reference") return true;
    if (binding.member.kind === "field")
      return isValueType(binding.member.type) && !keywordOf(binding.member.type);
    return dispatchOn(type, binding.member).some(
      (found) =>
        found.kind === "member" && isSourceMember(found.member) && mayChange(model, type, found.member, seen),
    );
  };
  return thisValues(member).length > 0 || selfUses(model, member).some(changes);
}

/**
 * A default runs on a boxed struct: the box itself through the interface, and a copy through a type parameter. The
 * struct's own member changes the variable, and copies it for each cast, closure, iterator and `async` method.
 */
export function structObstacle(model: Model, copy: Copy, hasCasts: boolean): Obstacle | undefined {
  const { type, body, slot } = copy;
  if (type.kind !== "struct") return undefined;
  const members = [body.member, ...helpersOf(model, [body.member], () => true)];
  const label = memberLabel(body.member);
  const identified = identityUseOf(model, members.flatMap(thisValues));
  if (identified)
    return obstacle(
      BOXED_COPY,
      identified,
      `In the struct ${type.name}, ${label} would have another box each time.`,
      KEEP_DEFAULT,
    );
  if (!isMutable(type)) return undefined;
  const isDelegate = ({ site, binding }: SelfUse): boolean =>
    binding.member.kind === "method" && !invocationOf(site) && valueUseOf(site) !== "nameof";
  const runsLater = (member: SourceMember): boolean =>
    capturedUses(model, member).length > 0 ||
    selfUses(model, member).some(isDelegate) ||
    member.modifiers.has("async") ||
    nodesOf(member).some(({ kind }) => kind === "yield_statement");
  const changes = mayChange(model, type, body.member);
  const handsOut = members.some((member) => thisValues(member).length > 0);
  if (members.some(runsLater) || (changes && (hasCasts || handsOut))) {
    return obstacle(
      BOXED_COPY,
      type.nameNode,
      `In the struct ${type.name}, ${label} would work on a copy.`,
      KEEP_DEFAULT,
    );
  }
  const changesItself = (other: SourceType): boolean =>
    other.kind === "struct" &&
    dispatchOn(other, slot.member).some(
      (found) =>
        found.kind === "member" &&
        isSourceMember(found.member) &&
        found.member.owner === other &&
        mayChange(model, other, found.member),
    );
  // A cast at the call would keep this struct's copy boxed, and box that of a struct with its own version too.
  const call = genericCalls(model, copy).find(
    ({ site }) => site.file.generated || implementersOf(model, slot.member.owner).some(changesItself),
  )?.site;
  return (
    call &&
    obstacle(
      BOXED_COPY,
      call,
      `Here ${label} changes a boxed copy of a ${type.name}, and would change the original.`,
      KEEP_DEFAULT,
    )
  );
}

const TELLS_IDENTITY =
  /^(Monitor|RuntimeHelpers|ConditionalWeakTable|WeakReference|ReferenceEqualityComparer)$/;

/** The first place where it matters which object one of some values is, in their own code or in what they are passed to. */
function identityUseOf(model: Model, values: readonly Node[]): Node | undefined {
  const reached = new Set(values.map(wrapped));
  for (const value of reached) {
    const { parent = value } = value;
    const isCompared = !!(parent.first("==") ?? parent.first("!=")) && !parent.first("null_literal");
    const isTold = recipientsOf(model, value).some(
      ({ member }) => member.name === "ReferenceEquals" || TELLS_IDENTITY.test(member.owner.name),
    );
    if (isCompared || isTold || parent.kind === "lock_statement") return value;
    for (const site of sitesOfParameter(model, value)) reached.add(expressionOf(site));
  }
  return undefined;
}

/** The calls through a type parameter at which a default changes a boxed copy of a struct. */
function genericCalls(model: Model, { type, body, slot: { member } }: Copy): SelfUse[] {
  if (
    type.kind !== "struct" ||
    !isMutable(type) ||
    !isSourceMember(member) ||
    !mayChange(model, type, body.member)
  )
    return [];
  return usesOf(model, member)
    .certain.flatMap((site) => candidatesOf(bind(model, site)).map((binding) => ({ site, binding })))
    .filter(
      ({ site, binding: { receiver } }) =>
        receiver?.kind === "parameter" && !isReferenceType(receiver) && valueUseOf(site) !== "nameof",
    );
}

/** With a cast, those calls go on boxing the struct once it has the member itself. */
export function boxingCasts(model: Model, copy: Copy): Patch[] {
  return genericCalls(model, copy).flatMap(({ site, binding }) => castReceiver(site, binding.owner));
}

const KEEP_DEFAULT = "Implement the member in the struct by hand, then run again.";

/** The sites in lambdas, local functions and queries that need `this`. */
function capturedUses(model: Model, member: SourceMember): Node[] {
  const written = nodesOf(member).filter(({ kind }) => kind === "this");
  const implied = selfUses(model, member).flatMap(({ site }) => (receiverOf(site) ? [] : site));
  return [...written, ...implied].filter((node) => enclosing(node, CLOSURES));
}

/** Sends some uses of `this` through the interface. A struct's closures cannot capture `this` (CS1673), and get a local. */
export function receiverPatches(
  model: Model,
  type: SourceType,
  body: BoundMember<SourceMember>,
  casted: readonly SelfUse[],
): Patch[] {
  const { member } = body;
  const captured = type.kind === "struct" ? capturedUses(model, member) : [];
  const self = freeName("self", (name) => wordsOf(member.node.text).includes(name));
  const casts = new Map(
    casted.map(({ site, binding }) => [receiverOf(site) ?? site, seenThrough(body.owner, binding.owner)]),
  );
  const values = thisValues(member);
  const receivers = unique([...casts.keys(), ...captured]).map((node) => {
    const value = captured.includes(node) ? self : "this";
    const through = values.includes(node) ? body.owner : casts.get(node);
    const cast = through && code`(${typeCode(through)})${value}`;
    const receiver = !cast ? value : values.includes(node) ? cast : code`(${cast})`;
    return node.kind === "this" ? replace(node, receiver) : insertBefore(node, code`${receiver}.`);
  });
  const holders = bodiesOf(member.node).filter((each) => captured.some((node) => contains(each, node)));
  return [...receivers, ...holders.flatMap((each) => startWith(member, each, `var ${self} = this;`))];
}
