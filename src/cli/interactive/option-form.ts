import type { Option } from "../../kit/codemod.js";
import { cell, prose, spaced } from "./layout.js";
import type { Order } from "./previews.js";
import type { Item } from "./prompter.js";
import { askOption, labelOf, titleOf } from "./questions.js";
import type { GuidedSession } from "./session.js";

const LABEL_WIDTH = 22;

/** Asks for the options that are required, then lets any be changed. It gives nothing if the user goes back. */
export async function fillIn(
  session: GuidedSession,
  first: Order,
  fault?: string,
): Promise<Order | undefined> {
  let order = await withRequired(session, first);
  let last: Option | "preview" = "preview";
  const { paint, width } = session.screen;
  while (order) {
    const current: Order = order;
    const notes =
      fault && current === first ? prose(inWordsOfForm(fault, current), width).map(paint.red) : [];
    const header = spaced([titleOf(session, current), ...prose(current.codemod.summary, width)], notes);
    const rows: Item<Option | "preview">[] = [
      { label: "Show the change", value: "preview", details: ["Nothing is written until you have seen it."] },
      ...current.codemod.options.filter(isOpen).map((option) => rowOf(option, current)),
    ];
    const choice: Option | "preview" | undefined = await session.ask.pick(
      { header, message: "Set an option, or go on:" },
      rows,
      last,
    );
    if (choice === undefined || choice === "preview") return choice && current;
    const changed = await askOption(session, current, choice);
    order = changed ?? current;
    last = changed ? "preview" : choice;
  }
  return undefined;
}

/** Here an option is a row of the form, and no flag. */
function inWordsOfForm(fault: string, { codemod }: Order): string {
  return fault.replace(/--([a-z][a-z-]*)/g, (flag, name) => {
    const option = codemod.options.find((each) => each.name === name);
    return option ? `"${labelOf(option)}"` : flag;
  });
}

/** Whether there is anything to ask, once the type is known. */
export function hasQuestions({ codemod }: Order): boolean {
  return codemod.options.some((option) => isOpen(option) && (option.name !== "type" || !codemod.finds));
}

/** The order's own type is settled, though others may join it. */
function isOpen({ name, repeatable }: Option): boolean {
  return name !== "type" || repeatable === true;
}

/** Names come last, since whether one is taken can hang on the other answers. */
async function withRequired(session: GuidedSession, first: Order): Promise<Order | undefined> {
  const missing = first.codemod.options
    .filter(({ name, required }) => required && !first.answers.has(name))
    .sort((a, b) => Number(a.takes === "new-name") - Number(b.takes === "new-name"));
  let order: Order | undefined = first;
  for (const option of missing) order &&= await askOption(session, order, option);
  return order;
}

function rowOf(option: Option, { answers }: Order): Item<Option> {
  const given = answers.get(option.name);
  const value = option.takes === "nothing" ? (given ? "yes" : "no") : (given?.join(", ") ?? "not set");
  const label = `${cell(labelOf(option), LABEL_WIDTH)} ${value}`;
  return { label, value: option, details: [`--${option.name}: ${option.description}`] };
}
