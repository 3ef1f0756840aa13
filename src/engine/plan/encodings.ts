import { basename } from "node:path";
import { unique } from "../../base/collections.js";
import { withEncodings } from "../../check/check.js";
import { applyEdits, type FileChange } from "../../edit/file-change.js";
import type { Proposal } from "../../kit/codemod.js";
import { UNENCODABLE_TEXT } from "../../kit/reasons.js";
import type { Model } from "../../model/model.js";
import { obstacle, type Obstacle } from "../../model/obstacle.js";
import type { Place } from "../../syntax/tree/types.js";
import { canEncode, isAscii, whyUndecoded } from "../../workspace/encoding.js";
import { charsetFor } from "../../workspace/sources.js";
import type { Encoding, SourceFile } from "../../workspace/types.js";
import { writtenTexts } from "./conflicts.js";

/**
 * A file that is new, or all ASCII with no mark, reads alike in many encodings. Where its own would garble the text
 * that it is given, it takes that of the file which the text comes from.
 */
export function withFittingEncodings(model: Model, proposal: Proposal): Proposal {
  const encodings = new Map<FileChange, Encoding>();
  for (const change of proposal.files) {
    if (change.kind === "delete" || (change.kind === "edit" && !isPlain(change.file))) continue;
    const sources = sourcesOf(model, proposal, change);
    const fits = (encoding: Encoding): boolean =>
      (encoding.bom || encoding.charset === charsetFor(change.file.projects)) &&
      sources.every((source) => readsAlike(source.encoding, encoding)) &&
      writtenTexts(change).every((text) => canEncode(text, encoding));
    const encoding = sources.map((source) => source.encoding).find(fits);
    if (encoding && !fits(change.file.encoding)) encodings.set(change, encoding);
  }
  return encodings.size > 0 ? { ...proposal, files: withEncodings(proposal.files, encodings) } : proposal;
}

/** Why the compiler would read other text in a file than a change means to put there. */
export function garbling(
  model: Model,
  proposal: Proposal,
  change: FileChange,
  place: Place,
): Obstacle | undefined {
  if (change.kind === "delete") return undefined;
  const { file } = change;
  const name = basename(file.path);
  const encoding = (change.kind === "edit" && change.encoding) || file.encoding;
  const sources = sourcesOf(model, proposal, change);
  const stranger = sources.find((source) => !readsAlike(source.encoding, encoding));
  if (stranger?.encoding.undecoded) {
    const cause = `${basename(stranger.path)} cannot move to ${name}: ${whyUndecoded(stranger.encoding)}`;
    return obstacle(UNENCODABLE_TEXT, place, `The text of ${cause}, so its meaning is not known.`);
  }
  const texts = writtenTexts(change);
  if (!encoding.undecoded) {
    if (texts.every((text) => canEncode(text, encoding))) return undefined;
    return obstacle(UNENCODABLE_TEXT, place, `The encoding of ${name} cannot hold the new text.`);
  }
  // With its invalid bytes gone, the rest of a file would be read in another way.
  const whole = change.kind === "edit" ? applyEdits(file.text, change.edits) : file.text;
  const isBytes = !stranger && (sources.length > 0 || texts.every(isAscii));
  if (isBytes && canEncode(whole, encoding)) return undefined;
  return obstacle(UNENCODABLE_TEXT, place, `${name} cannot hold the new text: ${whyUndecoded(encoding)}.`);
}

function isPlain({ text, encoding }: SourceFile): boolean {
  return !encoding.bom && isAscii(text);
}

/** Decoded text means the same anywhere. Undecoded bytes do so only where the compiler fails on them in the same way. */
function readsAlike(one: Encoding, other: Encoding): boolean {
  if (!one.undecoded || !other.undecoded) return one.undecoded === other.undecoded;
  return one.charset === other.charset && one.bom === other.bom;
}

/** The files that the non-ASCII text of a change may come from: those of the proposal that have it, or else any. */
function sourcesOf(model: Model, { files, subject }: Proposal, change: FileChange): SourceFile[] {
  const runs = unique(writtenTexts(change).flatMap((text) => text.match(/[^\0-\x7f]+/g) ?? []));
  const near = [subject.place.file, ...files.flatMap(({ kind, file }) => (kind === "create" ? [] : file))];
  return unique(
    runs.flatMap((run) => {
      const holds = ({ text }: SourceFile): boolean => text.includes(run);
      return near.some(holds) ? near.filter(holds) : model.files.filter(holds);
    }),
  );
}
