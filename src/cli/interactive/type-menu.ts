import type { Codemod } from "../../kit/codemod.js";
import type { SourceType } from "../../model/symbols/symbols.js";
import { hierarchyOf, nameOf } from "./hierarchy-tree.js";
import { atMost, cell, spaced } from "./layout.js";
import { fillIn, hasQuestions } from "./option-form.js";
import { patternsOf } from "./patterns.js";
import { orderFor } from "./previews.js";
import type { Item, Row } from "./prompter.js";
import { askCompanions } from "./questions.js";
import { review } from "./review.js";
import type { Exit, GuidedSession } from "./session.js";

const MOST_TREE_LINES = 6;

/** Shows a type's place in its hierarchy, and offers the codemods for it. */
export async function exploreType(session: GuidedSession, type: SourceType): Promise<Exit> {
  const { model, screen } = session;
  const tree = atMost(hierarchyOf(model, type, screen), MOST_TREE_LINES);
  const question = {
    header: spaced(tree, patternsOf(session, type)),
    message: `What should be done to ${nameOf(type)}?`,
  };
  const rows = rowsFor(session, type);
  let codemod = await session.ask.pick(question, rows);
  while (codemod) {
    const blank = await askCompanions(session, orderFor(model, codemod, type));
    const order = blank && hasQuestions(blank) ? await fillIn(session, blank) : blank;
    const exit = order && (await review(session, order));
    if (exit === "home" || exit === "quit") return exit;
    codemod = await session.ask.pick(question, rows, codemod);
  }
  return "back";
}

function rowsFor({ model, setting: { codemods } }: GuidedSession, type: SourceType): Row<Codemod>[] {
  const width = Math.max(...codemods.map(({ name }) => name.length));
  const itemOf = (codemod: Codemod): Item<Codemod> => ({
    label: `${cell(codemod.name, width)}  ${codemod.summary}`,
    value: codemod,
    details: [`${codemod.summary}.`],
  });
  const fitting = codemods.filter((codemod) => codemod.appliesTo(model, type));
  const others = codemods.filter((codemod) => !fitting.includes(codemod));
  return [
    ...fitting.map(itemOf),
    ...(others.length > 0 ? ["Unlikely to fit; each will say why"] : []),
    ...others.map(itemOf),
  ];
}
