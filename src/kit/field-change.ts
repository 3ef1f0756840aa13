import type { Outcome, Proposal, Request } from "./codemod.js";
import { uniqueBy } from "../base/collections.js";
import type { Model } from "../model/model.js";
import { isRefusal, risk, type Obstacle } from "../model/obstacle.js";
import type { SourceMember, SourceType } from "../model/symbols/symbols.js";
import * as variableReasons from "../model/variables/reasons.js";
import { MENTIONED_IN_MARKUP, SEEN_BY_REFLECTION, UNKNOWN_RECEIVER } from "../check/reasons.js";
import { isPatch, type PatchOrObstacle } from "../moves/field/redirect.js";
import { uncheckedChanges } from "../edit/render.js";
import type { SourceFile } from "../workspace/types.js";
import { refused } from "./outcomes.js";
import { isChosen } from "./targets.js";
import { codeTextOf } from "../syntax/code-text.js";

export const STYLE_ANALYZER_OBJECTS = risk(
  "style-analyzer-objects",
  "The project uses StyleCop, which would warn of the property however it is written.",
  "Switch that rule off there, then pass --unsafe.",
);

export const FIELD_CHANGE_REASONS = [
  ...Object.values(variableReasons),
  SEEN_BY_REFLECTION,
  UNKNOWN_RECEIVER,
  MENTIONED_IN_MARKUP,
  STYLE_ANALYZER_OBJECTS,
];

/**
 * The members of one kind that a request covers, for each type that was named or is in a target file that passes a
 * test. A partial type may declare some of its members in a file that is no target.
 */
export function coveredMembers(
  model: Model,
  request: Request,
  kind: "field" | "property",
  mayHold: (file: SourceFile) => boolean,
): { type: SourceType; members: SourceMember[] }[] {
  const { types, members: names } = request;
  const files = new Set(request.files);
  const isLikely = (file: SourceFile): boolean =>
    names.length > 0 ? names.some((name) => codeTextOf(file).includes(name)) : mayHold(file);
  const isCovered = ({ name, node }: SourceMember): boolean =>
    isChosen(request, name) && (types.length > 0 || files.has(node.file));
  const searched = types.length > 0 ? types : model.typesInAll(request.files.filter(isLikely));
  return searched.map((type) => ({ type, members: type.membersOfKind(kind).filter(isCovered) }));
}

/** The first refusal among some steps, or else their edits with one risk of each kind. */
export function outcomeOf(
  model: Model,
  steps: readonly PatchOrObstacle[],
  proposal: Omit<Proposal, "kind" | "files" | "risks">,
): Outcome {
  const obstacles = steps.filter((step): step is Obstacle => !isPatch(step));
  const refusal = obstacles.find(isRefusal);
  if (refusal) return refused(proposal.subject, refusal);
  const files = uncheckedChanges(model.workspace, steps.filter(isPatch));
  return { kind: "proposal", ...proposal, files, risks: uniqueBy(obstacles, ({ reason }) => reason) };
}
