import { namespaceExists, usingOf } from "../../model/binding/names/scopes.js";
import { groupBy, unique } from "../../base/collections.js";
import {
  distinctWords,
  extensionClassesNamed,
  hasTypeNamed,
  usingDirectivesIn,
} from "../../model/uses/imports.js";

import { filesLookingIn, looksIn } from "../../model/index/lookup-index.js";
import { firstFrom } from "../../syntax/tree/trivia.js";
import { filesNaming, seeing, sitesNamed } from "../../model/uses/uses.js";
import { syntaxOf } from "../../syntax/parse.js";
import type { Node, Span } from "../../syntax/tree/types.js";
import { byPath } from "../../workspace/disk.js";
import type { SourceFile } from "../../workspace/types.js";
import type { Draft } from "../../edit/draft.js";
import { disturbanceOf, type Shift } from "./disturbance.js";
import { memoize } from "../../base/memoize.js";

/** The spans of a changed file that edits wrote. */
function writtenSpans(draft: Draft, file: SourceFile): Span[] {
  const kept = draft.segmentsOf(file).filter(({ isMoved }) => !isMoved);
  const ends = [0, ...kept.map(({ end }) => end)];
  return ends
    .map((start, index) => ({ start, end: kept[index]?.start ?? file.text.length }))
    .filter(({ start, end }) => start < end);
}

/** The nodes that edits wrote or cut into. Bodies that no edit touched are not parsed. */
export const writtenNodes = memoize((draft: Draft): readonly Node[] =>
  draft.changedFiles.flatMap((file) => {
    const spans = writtenSpans(draft, file);
    const isTouched = (node: Node): boolean => (spans[firstFrom(spans, node.end) - 1]?.end ?? 0) > node.start;
    const found: Node[] = [...syntaxOf(file).views];
    for (const node of found) for (const child of node.namedChildren) if (isTouched(child)) found.push(child);
    return found;
  }),
);

/** The sites that no edit wrote, and whose meaning the draft may still have changed. */
export function disturbedSites(draft: Draft): Node[] {
  const { model } = draft;
  const { affected, edited, shifts } = disturbanceOf(draft);
  const renamed = edited.filter(({ old, now }) => old?.key !== now?.key);
  const typeNames = unique(renamed.flatMap(({ old, now }) => [old?.name ?? [], now?.name ?? []].flat()));
  const constructors = affected.flatMap(({ now }) => now?.membersNamed(".ctor") ?? []);
  return [
    ...sitesAtHome(draft),
    ...[...groupBy(shifts, ({ name }) => name)].flatMap(([name, own]) => sitesElsewhere(draft, name, own)),
    ...[...typeNames, ...newNamespaceNames(draft)].flatMap((name) =>
      sitesNamed(name, filesNaming(model, name)),
    ),
    ...draft.changedFiles.flatMap((file) => sitesUnderNewUsings(draft, file)),
    ...constructors.flatMap(({ node }) => node.all("constructor_initializer")),
  ];
}

/** A new namespace hides what code around it found under that name further out. */
function newNamespaceNames(draft: Draft): string[] {
  return disturbanceOf(draft).edited.flatMap(({ old, now }) => {
    if (old || !now?.namespace) return [];
    const parts = now.namespace.split(".");
    return parts.filter(
      (name, index) => !namespaceExists(draft.before, now.project, parts.slice(0, index).join("."), name),
    );
  });
}

/** Inside the affected types every changed name counts, since access and construction matter there. */
function sitesAtHome(draft: Draft): Node[] {
  const { affected, names } = disturbanceOf(draft);
  const parts = groupBy(
    affected.flatMap(({ now }) => now?.declarations ?? []),
    ({ file }) => file,
  );
  return [...parts].flatMap(([file, own]) => [...names].flatMap((name) => sitesNamed(name, [file], own)));
}

/** Outside them, a site counts only if it looked the name up in one of them. That is known from before the change. */
function sitesElsewhere(draft: Draft, name: string, shifts: readonly Shift[]): Node[] {
  const keys = new Set(shifts.map(({ type }) => type.key));
  const concernsExtension = shifts.some(({ lost, rivals }) =>
    [...lost, ...rivals].some(({ isExtension }) => isExtension),
  );
  const choose = seeing(shifts.map(({ type }) => type));
  if (concernsExtension) return sitesNamed(name, filesNaming(draft.model, name, choose));
  const mayShift = (site: Node): boolean => {
    const [old] = site.kind === "identifier" ? draft.tokensBefore(site) : [];
    return !old || looksIn(draft.before, old, keys);
  };
  const looking = filesNaming(draft.before, name, (files) =>
    filesLookingIn(draft.before, choose(files), name, keys),
  );
  const kept = looking.filter((file) => draft.model.fileAt(file.path) === file);
  return sitesNamed(name, [...kept, ...choose(draft.changedFiles)].sort(byPath)).filter(mayShift);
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
