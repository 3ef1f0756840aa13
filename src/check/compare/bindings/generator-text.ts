import { signatureKey } from "../../../model/hierarchy/dispatch.js";
import { obstacle } from "../../../model/obstacle.js";
import { isAbstract, isVirtual, type SourceMember, type SourceType } from "../../../model/symbols/symbols.js";
import { asDeclared } from "../../../model/symbols/types.js";
import type { Project } from "../../../workspace/types.js";
import type { Draft } from "../../../edit/draft.js";
import { disturbanceOf } from "../../scope/disturbance.js";
import { blaming, type Objection } from "../../faults.js";
import { MENTIONED_IN_MARKUP } from "../../reasons.js";

/** A source generator of the workspace may write a subtype, in strings that cannot be changed along with its base. */
export function generatorFindings(draft: Draft): Objection[] {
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
