import type { Codemod } from "../../kit/codemod.js";
import type { Plan } from "../../engine/plan/plan.js";
import { lineCounts, lineCountsText } from "../../report/changed-lines.js";
import { isAbstract, isFunctionMember, isStatic, type SourceType } from "../../model/symbols/symbols.js";
import { counted } from "../../report/printable.js";
import { atMost, columnWidth, prose, sideBySide, type Canvas } from "./layout.js";
import { madeChanges, orderFor, planOrder } from "./previews.js";
import type { GuidedSession } from "./session.js";
import { cached, memoize } from "../../base/memoize.js";

/** By the word that stands for each in the names of the codemods between them. */
const PATTERNS = { interface: "Interface", abstract: "Abstract class", default: "Default members" };

const MOST_REASON_LINES = 5;
/** The present pattern's column has little to say, and leaves the room to the other two. */
const PRESENT_WIDTH = 18;

/** A type belongs to one version of the workspace, so its plans are good for as long as it lives. */
const plansFor = memoize<SourceType, Map<Codemod, Plan>>(() => new Map());

/** The three patterns in columns: the one that a type follows, and what a move to each other one would come to. */
export function patternsOf(session: GuidedSession, type: SourceType): string[] {
  const { model, screen, setting } = session;
  const present = patternOf(type);
  if (!present) return [];
  const canvas = { ...screen, width: columnWidth(screen.width - PRESENT_WIDTH, 2) };
  const columns = Object.entries(PATTERNS).flatMap(([pattern, title]) => {
    if (pattern === present) return [[screen.paint.bold(title), "as it is now"]];
    const codemod = setting.codemods.find(({ name }) => name === `${present}-to-${pattern}`);
    if (!codemod) return [];
    const plan = cached(plansFor(type), codemod, () =>
      session.compute((policy) => planOrder(model, orderFor(model, codemod, type), policy)),
    );
    return [[screen.paint.bold(title), ...verdictOn(plan, canvas)]];
  });
  return columns.length > 1 ? sideBySide(columns, screen.width) : [];
}

function patternOf(type: SourceType): keyof typeof PATTERNS | undefined {
  if (type.kind !== "interface") return isAbstract(type) ? "abstract" : undefined;
  const hasDefault = type.members.some(
    (each) => isFunctionMember(each) && !isStatic(each) && !isAbstract(each),
  );
  return hasDefault ? "default" : "interface";
}

function verdictOn(plan: Plan, { paint, width }: Canvas): string[] {
  const reason = (text: string | undefined): string[] => atMost(prose(text ?? "", width), MOST_REASON_LINES);
  const made = madeChanges(plan);
  if (made.length > 0) {
    const size = `${counted(plan.diffs.length, "file")}, ${lineCountsText(lineCounts(plan.diffs))}`;
    const left = plan.refusals.length > 0 ? [counted(plan.refusals.length, "refusal")] : [];
    return [paint.green("fits"), ...reason(size), ...left];
  }
  const risk = plan.changes[0]?.risks[0];
  if (risk) return [paint.yellow("unsafe"), ...reason(risk.message)];
  return [paint.red("ruled out"), ...reason(plan.refusals[0]?.message)];
}
