import type { Change, Plan } from "../../engine/plan/plan.js";
import { counted } from "../../report/printable.js";
import { beforeAndAfter } from "./hierarchy-tree.js";
import { ignoreForGood } from "./ignore.js";
import { prose, spaced, withEnd } from "./layout.js";
import { fillIn, hasQuestions } from "./option-form.js";
import { patternsOf } from "./patterns.js";
import { isRisky, planLines, risksOf, verdictOf } from "./plan-text.js";
import {
  findingsLike,
  hasRiskierForm,
  madeChanges,
  previewAllLike,
  previewOrder,
  unnamedChange,
  type Order,
  type Preview,
} from "./previews.js";
import type { Key } from "./prompter.js";
import { askOption, titleOf } from "./questions.js";
import { faultOf, type Exit, type GuidedSession } from "./session.js";

/** `type` asks for the menu of all that can be done to the order's type. */
type ReviewExit = Exit | "type";

/** What a key does. It leaves the review, or goes on with an order: the same one to stay as it was. */
type Action = Key<() => Promise<ReviewExit | Order>>;

/** Shows what an order comes to, and does what the user says, until they leave. */
export async function review(session: GuidedSession, first: Order, finding?: Change): Promise<ReviewExit> {
  let next: ReviewExit | Order = first;
  while (typeof next !== "string") {
    const order: Order = next;
    const preview = tryPreview(session, order);
    if (typeof preview === "string") next = (await fillIn(session, order, preview)) ?? "back";
    else next = await decide(session, order, preview, finding);
  }
  return next;
}

function tryPreview(session: GuidedSession, order: Order): Preview | string {
  try {
    return previewOrder(session, order);
  } catch (error) {
    return faultOf(error);
  }
}

async function decide(
  session: GuidedSession,
  order: Order,
  preview: Preview,
  finding: Change | undefined,
): Promise<ReviewExit | Order> {
  const { plan } = preview;
  const title = withEnd(titleOf(session, order), verdictOf(plan, session.screen), session.screen.width);
  const lines = planLines(plan, overviewOf(session, order, plan, finding), session.screen);
  const keys = [
    ...applying(session, preview, order),
    ...(finding ? findingActions(session, order, finding) : []),
    ...orderActions(session, order, plan),
    ...leaving(session),
  ];
  for (;;) {
    const action = await session.ask.page({ title, lines, keys });
    const next = action ? await action() : "back";
    if (next !== order) return next;
  }
}

function overviewOf(session: GuidedSession, order: Order, plan: Plan, finding: Change | undefined): string[] {
  const { screen } = session;
  const { family } = order.codemod;
  if (plan.diffs.length === 0) return [];
  return spaced(
    family === "state" ? [] : beforeAndAfter(plan, order.type, screen),
    finding && family === "patterns" ? patternsOf(session, order.type) : [],
    finding?.rationale.slice(0, 1).flatMap((sentence) => prose(sentence, screen.width)) ?? [],
  );
}

function applying(session: GuidedSession, { plan, commands }: Preview, otherwise: Order): Action[] {
  const apply = async (): Promise<Exit | Order> => {
    if (isRisky(plan) && !(await acceptsRisks(session, plan))) return otherwise;
    await session.write(plan.diffs, { description: descriptionOf(plan), commands });
    return "home";
  };
  return plan.diffs.length > 0 ? [{ key: "a", label: "apply", value: apply }] : [];
}

function findingActions(session: GuidedSession, order: Order, finding: Change): Action[] {
  const skip = async (): Promise<Exit> => {
    session.skip(finding);
    return "next";
  };
  const ignore = (): Promise<Exit> => ignoreForGood(session, finding).then(() => "home");
  const count = findingsLike(session, finding).length;
  const all = (): Promise<ReviewExit | Order> => reviewAllLike(session, finding, order);
  return [
    { key: "s", label: "skip", value: skip },
    ...(count > 1 ? [{ key: "k", label: `all ${count} of this kind`, value: all }] : []),
    { key: "i", label: "ignore for good", value: ignore },
    { key: "t", label: "other codemods", value: async () => "type" },
  ];
}

function orderActions(session: GuidedSession, order: Order, plan: Plan): Action[] {
  const edit = async (): Promise<Order> => (await fillIn(session, order)) ?? order;
  const risk = async (): Promise<Order> => ({ ...order, unsafe: true });
  const names = order.codemod.options.map(({ name }) => name);
  const label = names.includes("member") && names.includes("name") ? "members, name" : "options";
  const missing = order.codemod.options.find(({ name }) => name === unnamedChange(plan)?.asksFor);
  const name = async (): Promise<Order> => (missing && (await askOption(session, order, missing))) ?? order;
  return [
    ...(missing ? [{ key: "n", label: "give the name", value: name }] : []),
    ...(hasQuestions(order) ? [{ key: "o", label, value: edit }] : []),
    ...(hasRiskierForm(plan) ? [{ key: "r", label: "with unsafe parts", value: risk }] : []),
  ];
}

function leaving(session: GuidedSession): Action[] {
  const undo = (): Promise<Exit> => session.undo().then(() => "home");
  return [
    { key: "b", label: "back", value: async () => "back" },
    ...(session.steps.length > 0 ? [{ key: "u", label: "undo", value: undo }] : []),
    { key: "q", label: "quit", value: async () => "quit" },
  ];
}

async function reviewAllLike(
  session: GuidedSession,
  finding: Change,
  from: Order,
): Promise<ReviewExit | Order> {
  const { screen } = session;
  const preview = previewAllLike(session, finding);
  const plan = { ...preview.plan, changes: madeChanges(preview.plan), refusals: [] };
  const action = await session.ask.page({
    title: `${screen.paint.bold(counted(madeChanges(plan).length, "change"))}  ${finding.codemod}  ${verdictOf(plan, screen)}`,
    lines: planLines(plan, [], screen),
    keys: [...applying(session, preview, from), ...leaving(session)],
  });
  const next = action ? await action() : "back";
  return next === "back" ? from : next;
}

async function acceptsRisks(session: GuidedSession, plan: Plan): Promise<boolean> {
  const { screen } = session;
  const answer = await session.ask.page({
    title: screen.paint.bold("This change may break the build or alter behaviour. Apply it anyway?"),
    lines: risksOf(madeChanges(plan), screen),
    keys: [
      { key: "y", label: "yes, apply it", value: true },
      { key: "n", label: "no, go back", value: false },
    ],
  });
  return answer === true;
}

function descriptionOf(plan: Plan): string {
  const made = madeChanges(plan);
  const [first] = made;
  return first && made.length === 1
    ? first.summary
    : `${counted(made.length, "change")} by ${first?.codemod}`;
}
