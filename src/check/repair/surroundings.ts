import { signatureTypes, withContainers } from "../../model/symbols/access.js";
import { bind } from "../../model/binding/bind.js";
import { candidatesOf } from "../../model/binding/bindings.js";
import { unique, uniqueBy } from "../../base/collections.js";
import {
  disabledWarningsAt,
  nullableContextAt,
  projectNullableContext,
  sameNullableContext,
} from "../../model/directive-context.js";
import {
  bodiesOf,
  directivesIn,
  implementingHalf,
  initializerOf,
  isConditionalDirective,
} from "../../model/symbols/member-syntax.js";
import type { Model } from "../../model/model.js";
import { placeKey, invocationOf } from "../../syntax/tree/queries.js";
import { languageNeededBy, usesFramework } from "../../model/portability.js";
import { obstacle, type Reason } from "../../model/obstacle.js";
import { memberOf } from "../../model/symbols/source-member.js";
import { isAbstract, memberLabel, type SourceMember } from "../../model/symbols/symbols.js";
import { extentOf } from "../../syntax/tree/trivia.js";
import { flatten, isValueType } from "../../model/symbols/types.js";
import { syntaxOf } from "../../syntax/parse.js";
import { descendants, hasToken } from "../../syntax/tree/tokens.js";
import type { Node } from "../../syntax/tree/types.js";
import { parseFramework } from "../../workspace/msbuild/frameworks.js";
import type { Project } from "../../workspace/types.js";
import { replace, type Patch } from "../../edit/code.js";
import type { Draft } from "../../edit/draft.js";
import { ownLines } from "../../edit/lines.js";
import { changeModifiers } from "../../edit/generate/modifiers.js";
import { editedMembers } from "../scope/disturbance.js";
import { blaming, patching, type Fault, type Repair } from "../faults.js";
import { markLikeSubtypes } from "../compare/bindings/marked-types.js";
import { OTHER_PROJECT_SETTINGS, WOULD_NOT_COMPILE } from "../reasons.js";
import { nullableDirective } from "../../edit/generate/members.js";
import { markOn } from "../../model/symbols/attributes.js";

interface Move {
  readonly old: SourceMember;
  readonly now: SourceMember;
  /** The declaration that moved. Under another `#if`, the member may have one that was there already. */
  readonly node: Node;
  readonly name: Node;
  readonly oldName: Node;
}

const UNSAFE_SYNTAX = /^(pointer_type|function_pointer_type|fixed_statement|unsafe_statement)$/;

function movesOf(draft: Draft): Move[] {
  const members = unique(editedMembers(draft, "now"));
  return members.flatMap((now) => {
    const names = uniqueBy(now.declarations, ({ name }) => placeKey(name));
    return names.flatMap(({ node, name }) => {
      const [oldName] = draft.segmentAt(name)?.isMoved ? draft.tokensBefore(name) : [];
      const old = oldName && memberOf(draft.before, oldName);
      return old && old.owner.key !== now.owner.key ? { old, now, node, oldName, name } : [];
    });
  });
}

/** A moved member keeps the `#nullable`, `#pragma`, `unsafe` and project settings that it was written under. */
export function surroundingFaults(draft: Draft): Fault[] {
  return movesOf(draft).flatMap((move) => {
    const { old, now } = move;
    const settings = isWrittenAnew(draft, now) ? undefined : directivesFor(move);
    const difference = projectDifference(draft, move);
    const needs = (what: string, patches: readonly Patch[]): Fault =>
      faultOf(
        move,
        WOULD_NOT_COMPILE,
        `${memberLabel(old)} needs ${what}.`,
        patches.length ? patching(...patches) : [],
      );
    return [
      ...(settings ? [needs("its #nullable and #pragma settings", settings)] : []),
      ...(lacksUnsafe(move)
        ? [needs("an unsafe context", changeModifiers(now.node, { add: ["unsafe"] }))]
        : []),
      ...platformFaults(draft, move),
      ...(difference ? [faultOf(move, OTHER_PROJECT_SETTINGS, difference, [])] : []),
    ];
  });
}

function faultOf({ old }: Move, reason: Reason, message: string, repairs: readonly Repair[]): Fault {
  return { finding: blaming(obstacle(reason, old.nameNode, message), [old]), repairs };
}

/** Code in a class for one operating system may use what only that system has (CA1416). */
function platformFaults(draft: Draft, move: Move): Fault[] {
  const { old, now } = move;
  const isUnder = ({ owner, attributes }: SourceMember, name: string): boolean =>
    attributes.some((text) => text.startsWith(name)) ||
    withContainers(owner).some((type) => markOn(type, name));
  return ["SupportedOSPlatform", "UnsupportedOSPlatform"]
    .filter(
      (name) =>
        hasCode(move) && isUnder(old, name) && !isUnder(now, name) && usesFramework(draft.before, old.node),
    )
    .map((name) => {
      const message = `${memberLabel(old)} would leave a class marked [${name}].`;
      return faultOf(move, OTHER_PROJECT_SETTINGS, message, markLikeSubtypes(draft, now.owner, name));
    });
}

/** A declaration that was written from a signature suits the place where it stands already. */
function isWrittenAnew(draft: Draft, member: SourceMember): boolean {
  const { file, start, end } = member.node;
  return isAbstract(member) && [start, end - 1].every((at) => !draft.segmentAt({ file, start: at })?.origin);
}

function hasCode({ now, node }: Move): boolean {
  return bodiesOf(node).length > 0 || !!initializerOf(now);
}

function directivesFor(move: Move): Patch[] | undefined {
  const { now, node, name, oldName } = move;
  const { file } = node;
  const [wanted, present] = [oldName, name].map((each) => nullableContextAt(each.file, each.start));
  if (!wanted || !present) return undefined;
  const isPlain = !hasCode(move) && signatureTypes(now).flatMap(flatten).every(isValueType);
  const losesNothing =
    !present.annotations &&
    !present.warnings &&
    descendants(node).every(({ kind }) => kind !== "nullable_type");
  const needsContext = !sameNullableContext(wanted, present) && !isPlain && !losesNothing;
  const disabled = disabledWarningsAt(file, name.start);
  const warnings = [...disabledWarningsAt(oldName.file, oldName.start)].filter(
    (each) => hasCode(move) && !disabled.has(each) && !["*", "CS1591"].includes(each),
  );
  if (!needsContext && warnings.length === 0) return undefined;
  const lines = ownLines(file.text, extentOf(node));
  const restore = sameNullableContext(present, projectNullableContext(file))
    ? "#nullable restore"
    : nullableDirective(present);
  const pragma = (action: string): string[] =>
    warnings.length ? [`#pragma warning ${action} ${warnings.join(", ")}`] : [];
  const at = (start: number, texts: readonly string[]): Patch =>
    replace({ file, start, end: start }, `${texts.join("\n")}\n`, "");
  if (!lines) return [];
  return [
    at(lines.start, [...(needsContext ? [nullableDirective(wanted)] : []), ...pragma("disable")]),
    at(lines.end, [...pragma("restore"), ...(needsContext ? [restore] : [])]),
  ];
}

function isUnsafe(member: SourceMember): boolean {
  return [member, ...withContainers(member.owner)].some(({ modifiers }) => modifiers.has("unsafe"));
}

function usesUnsafe(declaration: Node): boolean {
  const isPointerUse = (node: Node): boolean =>
    node.kind === "prefix_unary_expression" && !!(node.first("&") ?? node.first("*"));
  return descendants(declaration).some(
    (node) =>
      UNSAFE_SYNTAX.test(node.kind) ||
      isPointerUse(node) ||
      !!node.first("->") ||
      node.kind === "sizeof_expression",
  );
}

function lacksUnsafe({ old, now }: Move): boolean {
  return isUnsafe(old) && !isUnsafe(now) && usesUnsafe(now.node);
}

/** How new a target's libraries are. Each of .NET Framework and .NET Standard 2.0 lacks some of the other. */
function generationOf(target: string): number {
  const { identifier, version = "0" } = parseFramework(target) ?? {};
  if (identifier === ".NETFramework") return Number(`0.${version.replaceAll(".", "")}`);
  return parseFloat(version) - Number(identifier === ".NETStandard");
}

/** An `#if`, or a call that is left out unless its file defines a symbol other than those of every debug build. */
function dependsOnSymbols(model: Model, { node }: SourceMember): boolean {
  const isConditional = (attribute: string): boolean =>
    /^Conditional\b(?!\("(DEBUG|TRACE)"\))/.test(attribute);
  const calls = descendants(node).filter((each) => each.kind === "identifier" && invocationOf(each));
  return (
    directivesIn(node).some(isConditionalDirective) ||
    calls.some((call) =>
      candidatesOf(bind(model, call)).some(({ member }) => member.attributes.some(isConditional)),
    )
  );
}

function skipsLocalsInit({ owner, attributes }: SourceMember): boolean {
  return (
    attributes.includes("SkipLocalsInit") ||
    withContainers(owner).some((type) => markOn(type, "SkipLocalsInit"))
  );
}

function projectDifference(draft: Draft, move: Move): string | undefined {
  const { old, now } = move;
  const from = old.node.project;

  if (hasToken(move.node, "stackalloc") && !skipsLocalsInit(old) && skipsLocalsInit(now))
    return `${memberLabel(old)} would move under [SkipLocalsInit], where stackalloc does not clear its memory.`;
  const definesSymbols = [old, now].some(({ node }) =>
    syntaxOf(node.file).directives.some(({ keyword }) => keyword === "define" || keyword === "undef"),
  );
  if (
    definesSymbols &&
    hasCode(move) &&
    old.node.file.path !== now.node.file.path &&
    dependsOnSymbols(draft.before, old)
  )
    return `${memberLabel(old)} is compiled conditionally, and its files define symbols of their own.`;
  const strangers = now.node.file.projects.filter((each) => !old.node.file.projects.includes(each));
  const [stranger] = strangers;
  if (stranger && !implementingHalf(now))
    return `A source generator writes the body of ${memberLabel(old)}, and may not run in ${stranger.assemblyName}.`;
  const oldest = ({ targetFrameworks }: Project): number => Math.min(...targetFrameworks.map(generationOf));
  for (const to of hasCode(move) ? strangers : []) {
    const where = `${memberLabel(old)} would move to ${to.assemblyName}, which`;
    if (to.languageVersion < Math.min(from.languageVersion, languageNeededBy(now.node)))
      return `${where} is compiled as C# ${to.languageVersion}.`;
    if (oldest(to) < oldest(from) && usesFramework(draft.before, old.node))
      return `${where} targets an older framework.`;
    if (to.checksOverflow !== from.checksOverflow) return `${where} checks overflow differently.`;
    if (dependsOnSymbols(draft.before, old))
      return `${where} may define other symbols for its conditional code.`;
    if (!to.allowsUnsafe && (isUnsafe(now) || hasToken(now.node, "unsafe")))
      return `${where} does not allow unsafe code.`;
  }
  return undefined;
}
