import { CONSTRUCTOR_CALLS, ELEMENT_ACCESSES } from "../../model/binding/calls/calls.js";
import { unique } from "../../base/collections.js";
import { memberAround } from "../../model/symbols/source-member.js";
import type { Member, TypeSymbol } from "../../model/symbols/symbols.js";
import { obstacle, type Reason } from "../../model/obstacle.js";
import { syntaxOf } from "../../syntax/parse.js";
import type { Node } from "../../syntax/tree/types.js";
import type { Draft } from "../../edit/draft.js";
import { memberBefore, typeBefore } from "./counterparts.js";
import { blaming, type Fault, type CheckOptions, type Repair } from "../faults.js";
import { lastIdentifier, valueOf, wholeNameOf } from "../../syntax/tree/queries.js";
import { callsWithNewConversions } from "./operation-reach.js";
import { disturbedSites, writtenNodes } from "./reach.js";

/** A place in the draft's model that must mean what it meant. */
export interface Site {
  readonly draft: Draft;
  readonly options: CheckOptions;
  readonly node: Node;
  /** The node that it was; nothing for new text. */
  readonly old: Node | undefined;
  /** Whether it was copied here, and so stands in other surroundings. */
  readonly isMoved: boolean;
}

function isSite(node: Node): boolean {
  const { kind } = node;
  return (
    (kind === "base_list" && !!node.first("argument_list")) ||
    ["identifier", "opaque"].includes(kind) ||
    ELEMENT_ACCESSES.has(kind) ||
    CONSTRUCTOR_CALLS.has(kind)
  );
}

/** Every site that a draft can have changed the meaning of. */
export function sitesToCheck(draft: Draft, options: CheckOptions): Site[] {
  return [...writtenSites(draft, options), ...unwrittenSites(draft, options)];
}

export function writtenSites(draft: Draft, options: CheckOptions): Site[] {
  return writtenNodes(draft)
    .filter(isSite)
    .map((node) => siteAt(draft, options, node));
}

export function unwrittenSites(draft: Draft, options: CheckOptions): Site[] {
  const written = new Set(writtenNodes(draft).filter(isSite));
  const nodes = unique([
    ...disturbedSites(draft),
    ...callsWithNewConversions(draft),
    ...(options.moreSites?.(draft.model) ?? []),
  ]);
  return nodes.filter((node) => !written.has(node)).map((node) => siteAt(draft, options, node));
}

/** The token by which a node is followed from one version to the next. */
function anchorOf(node: Node): Node {
  return (node.get("subscript") ?? node).children.find(({ named }) => !named) ?? node;
}

export function siteAt(draft: Draft, options: CheckOptions, node: Node): Site {
  if (draft.before.fileAt(node.file.path) === node.file)
    return { draft, options, node, old: node, isMoved: false };
  const anchor = anchorOf(node);
  const olds = draft
    .tokensBefore(anchor)
    .flatMap(
      (token) => [token, token.parent, token.parent?.parent].find((each) => each?.kind === node.kind) ?? [],
    );
  const view = syntaxOf(node.file).nodesAt(anchor.start).indexOf(anchor);
  return {
    draft,
    options,
    node,
    old: olds[view] ?? olds[0],
    isMoved: draft.segmentAt(anchor)?.isMoved ?? true,
  };
}

/** The site of any node. One with no token of its own is followed by its last child, as a call is by its arguments. */
export function siteOfNode(draft: Draft, options: CheckOptions, node: Node): Site {
  const inner = anchorOf(node) === node ? valueOf(node) : node;
  if (inner === node) return siteAt(draft, options, node);
  const site = siteOfNode(draft, options, inner);
  return { ...site, node, old: site.old?.parent?.kind === node.kind ? site.old.parent : undefined };
}

/** The site of an expression. A name is the same value with a new qualifier, or without its old one. */
export function siteOfValue(draft: Draft, options: CheckOptions, node: Node): Site {
  const name = lastIdentifier(node);
  if (!name) return siteOfNode(draft, options, node);
  const site = siteAt(draft, options, name);
  return { ...site, node, old: site.old && wholeNameOf(site.old) };
}

/** Whether a node with a token of its own was written by the change, and is no copy. */
export function isNew(draft: Draft, node: Node): boolean {
  return !draft.originOf(anchorOf(node));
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
