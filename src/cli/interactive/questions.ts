import type { Option } from "../../kit/codemod.js";
import { faultInName } from "../../engine/task/new-names.js";
import type { Plan } from "../../engine/plan/plan.js";
import { resolveType, spellingOf } from "../../engine/task/type-names.js";
import { unique, uniqueBy } from "../../base/collections.js";
import { relativesOf } from "../../model/hierarchy/hierarchy.js";
import type { Model } from "../../model/model.js";
import { isFunctionMember, isSourceType, type Member, type SourceType } from "../../model/symbols/symbols.js";
import { typeLabel } from "../../model/symbols/types.js";
import { printable } from "../../report/printable.js";
import { NAME_TAKEN } from "../../edit/generate/new-type.js";
import { UserError } from "../../base/user-error.js";
import { differenceLines } from "./differences.js";
import { nameOf } from "./hierarchy-tree.js";
import { cell, prose, spaced } from "./layout.js";
import { planOrder, type Order } from "./previews.js";
import type { Item, Question, Row } from "./prompter.js";
import type { GuidedSession } from "./session.js";
import { typesMatching } from "./type-search.js";

const MEMBER_WIDTH = 30;
const MOST_TYPES = 20;

/** The option's values. None leave it out, and no answer leaves it as it was. */
type Answer = Promise<readonly string[] | undefined>;

interface Asking {
  readonly session: GuidedSession;
  readonly order: Order;
  readonly option: Option;
  readonly given: readonly string[];
  question(message: string): Question;
}

const QUESTIONS: Readonly<Record<Exclude<Option["takes"], "nothing">, (asking: Asking) => Answer>> = {
  type: askTypes,
  member: askMembers,
  "new-name": askNames,
  namespace: askText,
  text: askText,
  choice: askChoice,
};

/** Asks for one option in the way that suits what it takes. It gives nothing if the user goes back. */
export async function askOption(
  session: GuidedSession,
  order: Order,
  option: Option,
): Promise<Order | undefined> {
  const given = order.answers.get(option.name);
  if (option.takes === "nothing") return answered(order, option, given ? undefined : []);
  const about = prose(`--${option.name}: ${option.description}`, session.screen.width);
  const differences = option.takes === "new-name" ? differencesToName(session, order, option) : [];
  const question = (message: string): Question => ({
    header: spaced([titleOf(session, order)], about, differences),
    message,
  });
  const values = await QUESTIONS[option.takes]({ session, order, option, given: given ?? [], question });
  return values && answered(order, option, values.length > 0 ? values : undefined);
}

/** Asks which of the types that a codemod suggests are to join the order's own. */
export async function askCompanions(session: GuidedSession, order: Order): Promise<Order | undefined> {
  const { codemod, type, answers } = order;
  const given = answers.get("type") ?? [];
  const rows = given.length === 1 ? suggestedTypes(session, order) : [];
  if (rows.length === 0) return order;
  const header = [titleOf(session, order), ...prose(codemod.summary, session.screen.width)];
  const message = `These resemble ${nameOf(type)}, the closest first. Tick those to take:`;
  const chosen = await session.ask.tick(
    { header, message },
    rows,
    rows.slice(0, 1).map(({ value }) => value),
  );
  const spellings = chosen?.map((each) => spellingOf(session.model, each));
  return spellings && { ...order, answers: new Map([...answers, ["type", [...given, ...spellings]]]) };
}

function suggestedTypes({ model }: GuidedSession, { codemod, type }: Order): Item<SourceType>[] {
  return (codemod.suggests?.(model, type) ?? []).slice(0, MOST_TYPES).map(itemOfType);
}

function itemOfType(type: SourceType): Item<SourceType> {
  return { label: nameOf(type), value: type, details: [type.qualifiedName] };
}

function differencesToName(session: GuidedSession, order: Order, { name }: Option): string[] {
  try {
    const plan = session.compute((policy) => planOrder(session.model, order, policy));
    return differenceLines(plan, session.screen, name);
  } catch (error) {
    // Other options are still missing or wrong, which the preview will say.
    if (error instanceof UserError) return [];
    throw error;
  }
}

export function titleOf({ screen }: GuidedSession, { codemod, type, answers }: Order): string {
  const [member, ...others] = answers.get("member") ?? [];
  const part = member !== undefined && others.length === 0 ? `.${printable(member)}` : "";
  return `${screen.paint.bold(nameOf(type) + part)}  ${codemod.name}`;
}

export function labelOf({ name, repeatable, takes }: Option): string {
  const words = name.replaceAll("-", " ") + (repeatable && takes === name ? "s" : "");
  return words.charAt(0).toUpperCase() + words.slice(1);
}

function answered(order: Order, option: Option, values: readonly string[] | undefined): Order {
  const answers = new Map(order.answers);
  if (values) answers.set(option.name, values);
  else answers.delete(option.name);
  return { ...order, answers };
}

/** An option that takes several types gains one at each asking. */
async function askTypes({ session, order, option, given, question }: Asking): Answer {
  const { model } = session;
  const removals = given.slice(option.name === "type" ? 1 : 0).map((spelling) => ({
    label: `Leave out ${spelling}`,
    value: given.filter((other) => other !== spelling),
  }));
  const adding = ({ value, ...item }: Item<SourceType>): Item<string[]> => ({
    ...item,
    value: unique([...(option.repeatable ? given : []), spellingOf(model, value)]),
  });
  const suggested = option.name === "type" ? (order.codemod.suggests?.(model, order.type) ?? []) : [];
  const nearby = unique([
    ...suggested.filter((type) => !given.includes(spellingOf(model, type))),
    ...relativesOf(model, order.type).filter(isSourceType),
    ...model.typesIn(order.type.node.file),
  ])
    .filter((type) => type !== order.type)
    .slice(0, MOST_TYPES)
    .map(itemOfType);
  const message = `Pick ${option.repeatable && given.length > 0 ? "one more" : "one"}, or type its name:`;
  return session.ask.search(question(message), (term) =>
    term ? typesMatching(session, term).map(adding) : [...nearby.map(adding), ...removals],
  );
}

async function askMembers({ session, order, option, given, question }: Asking): Answer {
  const rows = memberRows(session.model, order);
  if (rows.length === 0) return [];
  if (option.repeatable) {
    const message = option.required
      ? "Tick the members:"
      : "Tick the members, or none to leave it to the codemod:";
    return session.ask.tick(question(message), rows, given);
  }
  const any = option.required ? [] : [{ label: "Leave it to the codemod", value: "" }];
  const member = await session.ask.pick(question("Pick the member:"), [...any, ...rows], given[0]);
  return member === undefined ? undefined : [member].filter(Boolean);
}

async function askNames({ session, order, option, given, question }: Asking): Answer {
  const namesIn = (text: string): string[] =>
    (option.repeatable ? text.split(/[\s,]+/) : [text]).filter(Boolean);
  const faultIn = (text: string): string | undefined => {
    const names = namesIn(text);
    if (names.length === 0) return option.required ? "A name is needed." : undefined;
    return names.map(faultInName).find(Boolean) ?? whyTaken(session, order, option, names);
  };
  const message = option.repeatable ? "Names, with spaces between:" : "Name:";
  const text = await session.ask.enter(question(message), given.join(" "), faultIn);
  return text === undefined ? undefined : namesIn(text);
}

async function askText({ session, option, given, question }: Asking): Answer {
  const faultIn = (text: string): string | undefined =>
    option.required && !text ? `--${option.name} is needed.` : undefined;
  const earlier = option.repeatable ? given : [];
  const message =
    earlier.length > 0 ? `One more, or nothing to drop ${earlier.join(", ")}:` : `${labelOf(option)}:`;
  const text = await session.ask.enter(question(message), option.repeatable ? "" : (given[0] ?? ""), faultIn);
  return text === undefined ? undefined : text ? [...earlier, text] : [];
}

async function askChoice({ session, option, given, question }: Asking): Answer {
  const rows = (option.choices ?? []).map((choice) => ({ label: choice, value: choice }));
  if (option.repeatable) return session.ask.tick(question("Tick those that you want:"), rows, given);
  const any = option.required ? [] : [{ label: "Leave it to the codemod", value: "" }];
  const choice = await session.ask.pick(question("Pick one:"), [...any, ...rows], given[0]);
  return choice === undefined ? undefined : [choice].filter(Boolean);
}

/** Only the codemod knows where the new thing goes. A name is at fault if it says so, or manages without it. */
function whyTaken(
  session: GuidedSession,
  order: Order,
  option: Option,
  names: readonly string[],
): string | undefined {
  const planWith = (values: readonly string[] | undefined): Plan =>
    planOrder(session.model, answered(order, option, values), session.policy);
  try {
    const { changes, refusals } = planWith(names);
    const taken = refusals.find(({ id }) => id === NAME_TAKEN.id);
    if (taken || changes.length > 0) return taken?.message;
    return planWith(undefined).changes.length > 0 ? refusals[0]?.message : undefined;
  } catch (error) {
    // Other options are still missing or wrong, which the preview will say.
    if (error instanceof UserError) return undefined;
    throw error;
  }
}

/** As for `--member`, these are the members of the named types and of their relatives, each name once. */
function memberRows(model: Model, { codemod, type, answers }: Order): Row<string>[] {
  const spellings = codemod.options.flatMap(
    ({ name, takes }) => (takes === "type" && answers.get(name)) || [],
  );
  const named = unique([type, ...spellings.map((spelling) => resolveType(model, spelling))]);
  const owners = unique([
    ...named,
    ...named.flatMap((each) => relativesOf(model, each).filter(isSourceType)),
  ]);
  const isOffered = (member: Member): boolean => member.kind === "field" || isFunctionMember(member);
  const members = uniqueBy(
    owners.flatMap((owner) => owner.members.filter(isOffered)),
    ({ name }) => name,
  );
  return members.flatMap((member, index) => [
    ...(member.owner === members[index - 1]?.owner ? [] : [`In ${nameOf(member.owner)}`]),
    {
      label: `${cell(member.name, MEMBER_WIDTH)} ${member.kind}, ${typeLabel(member.type)}`,
      value: member.name,
    },
  ]);
}
