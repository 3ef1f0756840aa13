import { withContainers } from "../../model/symbols/access.js";
import { analyzerWarns } from "../../model/analyzers.js";
import { groupBy } from "../../base/collections.js";
import { diagnose } from "../../model/diagnostics/diagnose.js";
import type { Diagnostic } from "../../model/diagnostics/diagnostic.js";
import { initializerOf, isFieldLikeEvent } from "../../model/symbols/member-syntax.js";
import type { Model } from "../../model/model.js";
import { obstacle } from "../../model/obstacle.js";
import {
  isAbstract,
  isSourceMember,
  isSourceType,
  isStatic,
  isVirtual,
  memberLabel,
  type SourceMember,
  type SourceType,
} from "../../model/symbols/symbols.js";
import { implementedBy } from "../../model/hierarchy/dispatch.js";
import { usesOf } from "../../model/uses/uses.js";
import { expressionOf, valueUseOf } from "../../model/flow/value-use.js";
import type { Node } from "../../syntax/tree/types.js";
import type { Draft } from "../../edit/draft.js";
import { changeModifiers, type ModifierChange } from "../../edit/generate/modifiers.js";
import { memberBefore } from "../scope/counterparts.js";
import { disturbanceOf, type TypePair } from "../scope/disturbance.js";
import { blaming, patching, type Fault, type Repair } from "../faults.js";
import { OTHER_PROJECT_SETTINGS, WOULD_NOT_COMPILE } from "../reasons.js";
import { classChain } from "../../model/hierarchy/hierarchy.js";
import { memoize } from "../../base/memoize.js";
import { wordsOf } from "../../model/index/file-facts.js";

/** The errors and warnings that a draft would add to declarations. */
export function declarationFaults(draft: Draft): Fault[] {
  const { affected, edited } = disturbanceOf(draft);
  const diagnostics = (model: Model, type: SourceType | undefined): readonly Diagnostic[] =>
    type ? diagnose(model, type) : [];
  return [
    ...affected.flatMap((pair) => {
      const nows = diagnostics(draft.model, pair.now);
      const olds = nows.length
        ? [...diagnostics(draft.before, pair.old), ...inheritedGaps(draft.before, pair.old)]
        : [];
      return added(olds, nows).map((each) => faultOf(draft, pair, each));
    }),
    ...edited.flatMap((pair) => idleState(draft, pair).map((each) => faultOf(draft, pair, each))),
    ...edited.flatMap((pair) => openedFields(draft, pair)),
  ];
}

/** The ways to fail to implement a member count as one, since code that does not compile may pass through several. */
function keyOf({ code, member, other }: Diagnostic): string {
  return `${/^CS0(53[45]|73[678])$/.test(code) ? "CS0535" : code} ${(other?.member ?? member)?.name}`;
}

/** A class lacks what its base lacks, though only the base is told so. */
function inheritedGaps(model: Model, type: SourceType | undefined): Diagnostic[] {
  const bases = type ? classChain(type).slice(1).filter(isSourceType) : [];
  return bases.flatMap((base) => diagnose(model, base)).filter(({ code }) => code === "CS0535");
}

function added(olds: readonly Diagnostic[], nows: readonly Diagnostic[]): Diagnostic[] {
  const known = groupBy(olds, keyOf);
  return [...groupBy(nows, keyOf)].flatMap(([key, group]) => group.slice(known.get(key)?.length ?? 0));
}

function faultOf(draft: Draft, { old }: TypePair, diagnostic: Diagnostic): Fault {
  const { type, member, other, code, message } = diagnostic;
  const partners = /^CS06(59|60)$/.test(code) ? (old?.members ?? []).filter(isEquality) : [];
  const blamed = [memberBefore(draft, member), memberBefore(draft, other?.member), ...partners];
  const place =
    draft.placeBefore((member ?? type).nameNode) ??
    blamed[1]?.declarations[0]?.name ??
    old?.nameNode ??
    type.nameNode;
  const finding = blaming(obstacle(WOULD_NOT_COMPILE, place, `${message} (${code}).`), blamed, [old]);
  return { finding, repairs: member && !member.node.file.generated ? repairsOf(diagnostic, member) : [] };
}

/** A class that has one of these must keep the other. */
function isEquality({ name }: SourceMember): boolean {
  return name === "Equals" || name === "GetHashCode";
}

/** Warnings about modifiers that change nothing are put right by changing the modifiers. */
function repairsOf({ code, other }: Diagnostic, member: SourceMember): Repair[] {
  const change = (wanted: ModifierChange): Repair[] =>
    patching(...member.declarations.flatMap(({ node }) => changeModifiers(node, wanted)));
  switch (code) {
    case "CS0108":
      return other && !(isAbstract(other.member) && member.owner.kind === "class")
        ? change({ add: ["new"] })
        : [];
    case "CS0109":
      return change({ drop: ["new"] });
    case "CS0549":
      return change({ drop: ["virtual"] });
    case "CS0628":
      return unprotect(member);
    case "CS0751":
      return patching(
        ...withContainers(member.owner).flatMap(({ node }) => changeModifiers(node, { add: ["partial"] })),
      );
    default:
      return [];
  }
}

function unprotect(member: SourceMember): Repair[] {
  const closed = (access: string): "internal" | "private" =>
    access === "protected internal" ? "internal" : "private";
  if (member.access.includes("protected")) {
    const accessors = member.accessors.flatMap(({ node }) =>
      node ? changeModifiers(node, { access: "none" }) : [],
    );
    return patching(...changeModifiers(member.node, { access: closed(member.access) }), ...accessors);
  }
  const accessors = member.accessors.filter(({ access }) => access.includes("protected"));
  return patching(
    ...accessors.flatMap(({ node, access }) =>
      node ? changeModifiers(node, { access: closed(access) }) : [],
    ),
  );
}

/** StyleCop wants every field private that is not a constant or static and read-only. */
function openedFields(draft: Draft, { now }: TypePair): Fault[] {
  return (now?.members ?? []).flatMap((member) => {
    const isFixed = member.modifiers.has("const") || (isStatic(member) && member.modifiers.has("readonly"));
    const old =
      member.kind === "field" && member.access !== "private" && !isFixed
        ? memberBefore(draft, member)
        : undefined;
    if (
      old?.access !== "private" ||
      !isSourceMember(old) ||
      !analyzerWarns(draft.model, member.node.file, "SA1401")
    )
      return [];
    const message = `${memberLabel(old)} would no longer be private, which StyleCop warns of (SA1401).`;
    return { finding: blaming(obstacle(OTHER_PROJECT_SETTINGS, old.nameNode, message), [old]), repairs: [] };
  });
}

/** A private field that is no longer read or no longer written, and an event that is no longer raised, warn. */
function idleState(draft: Draft, { now }: TypePair): Diagnostic[] {
  return (now?.members ?? []).flatMap((member) => {
    const isWatched =
      (member.kind === "field" && member.access === "private" && !member.modifiers.has("const")) ||
      isFieldLikeEvent(member);
    const old = isWatched ? memberBefore(draft, member) : undefined;
    if (!old || !isSourceMember(old) || mentionCount(old) === mentionCount(member)) return [];
    const code = idleCode(draft.model, member);
    return code && !idleCode(draft.before, old)
      ? { code, type: member.owner, member, message: `${memberLabel(member)} would be left unused` }
      : [];
  });
}

function mentionCount({ owner, name }: SourceMember): string {
  return `${owner.key} ${owner.declarations.map((part) => wordsIn(part).get(name)?.length).join()}`;
}

const wordsIn = memoize(({ text }: Node) => groupBy(wordsOf(text), (word) => word));

function idleCode(model: Model, member: SourceMember): string | undefined {
  const { certain, possible } = usesOf(model, member);
  const uses = [...certain, ...possible].map(valueUseOf);
  if (member.kind === "event")
    return uses.includes("read") ||
      (isVirtual(member) && !implementedBy(member).length && !member.modifiers.has("override"))
      ? undefined
      : "CS0067";
  const initializer = initializerOf(member);
  const isRead = uses.some((use) => use !== "write");
  const isWritten = !!initializer || uses.some((use) => use !== "read") || member.attributes.length > 0;
  // A field that is given anything but a constant counts as used.
  const values = [
    initializer,
    ...certain
      .filter((site) => valueUseOf(site) === "write")
      .map((site) => expressionOf(site).parent?.get("right")),
  ];
  const holdsConstants = values.every((value) => !value || value.kind.endsWith("_literal"));
  return !isWritten ? (isRead ? "CS0649" : "CS0169") : !isRead && holdsConstants ? "CS0414" : undefined;
}
