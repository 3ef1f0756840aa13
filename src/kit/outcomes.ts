import { type Obstacle } from "../model/obstacle.js";
import type { SourceMember, SourceType } from "../model/symbols/symbols.js";
import type { NearMiss, Refused, ScanLimits, Subject } from "./codemod.js";

export function subjectOf(symbol: SourceType | SourceMember): Subject {
  return "owner" in symbol
    ? { type: symbol.owner, member: symbol.name, place: symbol.nameNode }
    : { type: symbol, place: symbol.nameNode };
}

export function refused(subject: Subject, obstacle: Obstacle): Refused {
  return { kind: "refused", subject, obstacle };
}

export function nearMiss(subject: Subject, why: string): NearMiss {
  return { kind: "near-miss", subject, why };
}

/** Spares `scan` the draft and check of a change that it would not list. The estimate of lines saved must err high. */
export function tooSmall(
  { scan }: { readonly scan: Pick<ScanLimits, "minLinesAt"> | undefined },
  subject: Subject,
  lines: number,
): NearMiss | undefined {
  const fewest = scan?.minLinesAt(subject.place);
  if (fewest === undefined || lines >= fewest) return undefined;
  return { ...nearMiss(subject, `It would save fewer than ${fewest} lines.`), isSmall: lines > 0 };
}

/** `A`, `A and B`, `A, B and C`, or `A, B and 7 more`. */
export function listed(names: readonly string[]): string {
  const distinct = [...new Set(names)];
  const shown = distinct.length > 4 ? [...distinct.slice(0, 2), `${distinct.length - 2} more`] : distinct;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}` : shown.join("");
}
