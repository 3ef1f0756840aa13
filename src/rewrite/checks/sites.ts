import { CONSTRUCTOR_CALLS, ELEMENT_ACCESSES } from "../../model/binding/calls.js";
import { usingOf } from "../../model/binding/scopes.js";
import { unique } from "../../model/collections.js";
import {
  distinctWords,
  extensionClassesNamed,
  hasTypeNamed,
  usingDirectivesIn,
} from "../../model/imports.js";
import { memberAround } from "../../model/source-member.js";
import type { Member, TypeSymbol } from "../../model/symbols.js";
import { obstacle, type Reason } from "../../model/obstacle.js";
import { firstFrom } from "../../model/trivia.js";
import { filesNaming, sitesNamed } from "../../model/uses.js";
import { syntaxOf } from "../../syntax/parse.js";
import type { Node, Span } from "../../syntax/types.js";
import type { SourceFile } from "../../workspace/types.js";
import type { Draft } from "../draft.js";
import { memberBefore, typeBefore } from "./counterparts.js";
import { disturbanceOf } from "./disturbance.js";
import { blaming, type Fault, type Policy, type Repair } from "./findings.js";

/** A place in the draft's model that must mean what it meant. */
export interface Site {
  readonly draft: Draft;
  readonly policy: Policy;
  readonly node: Node;
  /** The node that it was; nothing for new text. */
  readonly old: Node | undefined;
  /** Whether it was copied here, and so stands in other surroundings. */
  readonly isMoved: boolean;
}

/** The spans of a changed file that edits wrote. */
export function writtenSpans(draft: Draft, file: SourceFile): Span[] {
  const kept = draft.segmentsOf(file).filter(({ isMoved }) => !isMoved);
  const ends = [0, ...kept.map(({ end }) => end)];
  return ends
    .map((start, index) => ({ start, end: kept[index]?.start ?? file.text.length }))
    .filter(({ start, end }) => start < end);
}

/** The nodes that edits wrote or cut into. Bodies that no edit touched are not parsed. */
export function writtenNodes(draft: Draft): Node[] {
  return draft.changedFiles.flatMap((file) => {
    const spans = writtenSpans(draft, file);
    const isTouched = (node: Node): boolean => (spans[firstFrom(spans, node.end) - 1]?.end ?? 0) > node.start;
    const found: Node[] = [...syntaxOf(file).views];
    for (const node of found) for (const child of node.namedChildren) if (isTouched(child)) found.push(child);
    return found;
  });
}

function isSite({ kind }: Node): boolean {
  return (
    ["identifier", "this", "opaque"].includes(kind) ||
    ELEMENT_ACCESSES.has(kind) ||
    CONSTRUCTOR_CALLS.has(kind)
  );
}

/** Every site that a draft can have changed the meaning of. */
export function sitesToCheck(draft: Draft, policy: Policy): Site[] {
  const { model } = draft;
  const { affected, edited, names, shifts } = disturbanceOf(draft);
  const home = unique(affected.flatMap(({ now }) => now?.declarations.map(({ file }) => file) ?? []));
  const isRenamed = edited.filter(({ old, now }) => old?.key !== now?.key);
  const typeNames = isRenamed.flatMap(({ old, now }) => [old?.name ?? [], now?.name ?? []].flat());
  const everywhere = unique([...shifts.map(({ name }) => name), ...typeNames]);
  const initializers = affected.flatMap(
    ({ now }) => now?.membersNamed(".ctor").flatMap(({ node }) => node.all("constructor_initializer")) ?? [],
  );
  const nodes = [
    ...writtenNodes(draft).filter(isSite),
    ...[...names].flatMap((name) => sitesNamed(name, home)),
    ...everywhere.flatMap((name) => sitesNamed(name, filesNaming(model, name))),
    ...draft.changedFiles.flatMap((file) => sitesUnderNewUsings(draft, file)),
    ...initializers,
  ];
  return unique(nodes).map((node) => siteAt(draft, policy, node));
}

/** A new using can make a name ambiguous, or bring a better extension method into scope. */
function sitesUnderNewUsings(draft: Draft, file: SourceFile): Node[] {
  const added = usingDirectivesIn(file).filter((node) => !draft.originOf(node));
  return added.flatMap((directive) => {
    const { name: namespace } = usingOf(directive);
    const isBrought = (word: string): boolean =>
      hasTypeNamed(draft.model, directive, namespace, word) ||
      extensionClassesNamed(draft.model, directive, word).some((type) => type.namespace === namespace);
    return distinctWords(file)
      .filter(isBrought)
      .flatMap((word) => sitesNamed(word, [file]));
  });
}

/** The token by which a node is followed from one version to the next. */
function anchorOf(node: Node): Node {
  return (node.get("subscript") ?? node).children.find(({ named }) => !named) ?? node;
}

export function siteAt(draft: Draft, policy: Policy, node: Node): Site {
  if (draft.before.fileAt(node.file.path) === node.file)
    return { draft, policy, node, old: node, isMoved: false };
  const anchor = anchorOf(node);
  const olds = draft
    .tokensBefore(anchor)
    .flatMap(
      (token) => [token, token.parent, token.parent?.parent].find((each) => each?.kind === node.kind) ?? [],
    );
  const view = syntaxOf(node.file).nodesAt(anchor.start).indexOf(anchor);
  return {
    draft,
    policy,
    node,
    old: olds[view] ?? olds[0],
    isMoved: draft.segmentAt(anchor)?.isMoved ?? true,
  };
}

/** A fault at a site. It is blamed on the moved member around the site first, and then on the members given. */
export function faultAt(
  site: Site,
  reason: Reason,
  message: string,
  repairs: readonly Repair[] = [],
  members: readonly (Member | undefined)[] = [],
  types: readonly (TypeSymbol | undefined)[] = [],
): Fault {
  const { draft, node, old, isMoved } = site;
  const around = draft.model.typeAround(node);
  const place = old ?? draft.placeBefore(node) ?? draft.versions.find(({ before }) => before)?.before;
  const holder = isMoved ? memberBefore(draft, memberAround(draft.model, node)) : undefined;
  const where = !place ? node : "start" in place ? place : { file: place, start: 0, end: 0 };
  const finding = blaming(
    obstacle(reason, where, message),
    [holder, ...members],
    [...types, around && typeBefore(draft, around)],
  );
  return { finding, repairs };
}
