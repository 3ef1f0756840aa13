import type { Outcome, Proposal, Request } from "./codemod.js";
import { uniqueBy } from "../base/collections.js";
import type { Model } from "../model/model.js";
import { isRefusal, risk, type Obstacle } from "../model/obstacle.js";
import type { SourceMember, SourceType } from "../model/symbols/symbols.js";
import * as variableReasons from "../model/variables/reasons.js";
import { isPatch, type PatchOrObstacle } from "../moves/field/redirect.js";
import type { SourceFile } from "../workspace/types.js";
import { refused } from "./outcomes.js";
import { isChosen } from "./targets.js";
import { codeTextOf } from "../syntax/code-text.js";
import { checkEach, type SmallChange } from "../check/independent.js";
import { CHECK_REASONS } from "../check/check.js";
import { unite } from "../edit/edits.js";

export const STYLE_ANALYZER_OBJECTS = risk(
  "style-analyzer-objects",
  "The project uses StyleCop, which would warn of the property however it is written.",
  "Switch that rule off there, then pass --unsafe.",
);

export const FIELD_CHANGE_REASONS = [
  ...CHECK_REASONS,
  ...Object.values(variableReasons),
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

/** A change to some fields that is yet to be checked. */
export interface FieldChange extends Omit<Proposal, "kind" | "files" | "risks"> {
  readonly kind: "field-change";
  readonly steps: readonly PatchOrObstacle[];
  readonly members: readonly SourceMember[];
  /** Whether the members become one. */
  readonly unites?: boolean;
}

/** Each change gives its first refusal, or else a proposal with one risk of each kind. The order is kept. */
export function proposeEach(model: Model, items: readonly (FieldChange | Outcome)[]): Outcome[] {
  const obstaclesOf = ({ steps }: FieldChange): Obstacle[] =>
    steps.filter((step): step is Obstacle => !isPatch(step));
  const drafted = new Map<FieldChange, SmallChange>();
  for (const item of items) {
    if (item.kind !== "field-change" || obstaclesOf(item).some(isRefusal)) continue;
    const { steps, members, unites } = item;
    drafted.set(item, { members, edits: [...steps.filter(isPatch), ...(unites ? [unite(...members)] : [])] });
  }
  const verdicts = checkEach(model, [...drafted.values()], { asksObservers: true });
  return items.flatMap((item): Outcome | [] => {
    if (item.kind !== "field-change") return item;
    const { subject, summary, covers, breaksPublicApi, independent } = item;
    const change = drafted.get(item);
    const verdict = change && verdicts.get(change);
    const obstacles = [...obstaclesOf(item), ...(verdict?.findings ?? [])];
    const refusal = obstacles.find(isRefusal);
    if (refusal || !verdict) return refusal ? refused(subject, refusal) : [];
    return {
      kind: "proposal",
      subject,
      summary,
      covers,
      breaksPublicApi,
      independent: independent && !verdict.isAmended,
      files: verdict.files,
      risks: uniqueBy(obstacles, ({ reason }) => reason),
    };
  });
}
