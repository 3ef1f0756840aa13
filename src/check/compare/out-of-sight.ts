import { signatureKey } from "../../model/hierarchy/dispatch.js";
import { implicitUses } from "../../model/uses/implicit-uses.js";
import { obstacle } from "../../model/obstacle.js";
import {
  memberLabel,
  type Member,
  type TypeSymbol,
  isAbstract,
  isVirtual,
  type SourceMember,
  type SourceType,
} from "../../model/symbols/symbols.js";
import { foreignMentions } from "../../model/uses/uses.js";
import type { Draft } from "../../edit/draft.js";
import { disturbanceOf, type Shift } from "../scope/disturbance.js";
import { blaming, type Objection } from "../faults.js";
import { MENTIONED_IN_MARKUP, UNKNOWN_RECEIVER } from "../reasons.js";
import { asDeclared } from "../../model/symbols/types.js";
import type { Project } from "../../workspace/types.js";

/** Uses that cannot be bound: those that the language makes on a value of unknown type, and those in other languages. */
export function outOfSightFindings(draft: Draft): Objection[] {
  const { shifts, edited } = disturbanceOf(draft);
  const goneTypes = edited.flatMap(({ old, now }) =>
    old && (old.key !== now?.key || old.kind !== now.kind) ? old : [],
  );
  return [
    ...shifts.flatMap((shift) =>
      shift.lost[0]
        ? [
            ...patternFindings(draft, shift, shift.lost[0]),
            ...markupFindings(draft, shift.name, shift.lost, shift.type),
          ]
        : [],
    ),
    ...generatorFindings(draft),
    ...goneTypes.flatMap((type) => markupFindings(draft, type.name, [], type)),
  ];
}

function patternFindings(draft: Draft, { name, type, lost }: Shift, member: Member): Objection[] {
  const [use] = implicitUses(draft.before, type, name).possible;
  const message = `This may find ${memberLabel(member)} by its name.`;
  return use ? [blaming(obstacle(UNKNOWN_RECEIVER, use, message), lost, [type])] : [];
}

function markupFindings(
  draft: Draft,
  name: string,
  members: readonly Member[],
  type: TypeSymbol,
): Objection[] {
  const [file] = foreignMentions(draft.before, name);
  if (!file) return [];
  const start = Math.max(0, file.text.search(new RegExp(`(?<!\\w)${name}(?!\\w)`, "i")));
  const found = obstacle(
    MENTIONED_IN_MARKUP,
    { file, start, end: start + name.length },
    `This may be a use of ${name}.`,
  );
  return [blaming(found, members, [type])];
}

/** A source generator of the workspace may write a subtype, in strings that cannot be changed along with its base. */
function generatorFindings(draft: Draft): Objection[] {
  if (!draft.before.workspace.projects.some(isGenerator)) return [];
  return disturbanceOf(draft).edited.flatMap(({ old, now }) => {
    const changed = old && demandsChanged(old, now);
    if (!old || !changed) return [];
    const listed = new RegExp(`"[^"\\r\\n]*:[^"\\r\\n]*\\b${old.name}\\b`);
    const file = draft.before.files.find((each) => each.projects.some(isGenerator) && listed.test(each.text));
    if (!file) return [];
    const start = file.text.search(listed);
    const found = obstacle(
      MENTIONED_IN_MARKUP,
      { file, start, end: start + 1 },
      `This source generator may write a type that derives from ${old.name}.`,
    );
    return blaming(found, changed, [old]);
  });
}

function isGenerator({ dependencies }: Project): boolean {
  return dependencies.some((name) => /^Microsoft\.CodeAnalysis\.(CSharp|Common)(\.Workspaces)?$/.test(name));
}

/** The members for whose sake a subtype would have to change; nothing if it would not. */
function demandsChanged(old: SourceType, now: SourceType | undefined): SourceMember[] | undefined {
  if (now?.key !== old.key || now.kind !== old.kind) return [];
  const keyOf = (member: SourceMember): string => signatureKey(asDeclared(member));
  const isOpen = (member: SourceMember): boolean => isVirtual(member) || member.kind === "constructor";
  const isDemanded = (member: SourceMember): boolean =>
    isAbstract(member) || (member.kind === "constructor" && member.parameters.length > 0);
  const kept = new Set(now.members.filter(isOpen).map(keyOf));
  const known = new Set(old.members.filter(isDemanded).map(keyOf));
  const closed =
    old.kind === "interface" ? [] : old.members.filter((each) => isOpen(each) && !kept.has(keyOf(each)));
  const demandsMore = now.members.some((each) => isDemanded(each) && !known.has(keyOf(each)));
  return closed.length > 0 || demandsMore ? closed : undefined;
}
