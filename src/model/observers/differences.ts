import { unique, uniqueBy } from "../../base/collections.js";
import { invocationOf, isInNameof, attributesOf } from "../../syntax/tree/queries.js";
import { mayBeInExpressionTree, mayBeInLambdaOrQuery } from "../binding/expressions/expression-trees.js";
import {
  isSourceMember,
  type SourceMember,
  type SourceType,
  type TypeSymbol,
  isSourceType,
} from "../symbols/symbols.js";
import { usesOf, type SiteFilter } from "../uses/uses.js";
import { holdersOf, type Observer, type Outlook } from "./observers.js";
import type { Interest } from "./reflection.js";
import { MEMBER_INTERESTS } from "./requests/members.js";
import { reflect, type ReflectedMember } from "./shape.js";
import { isInView, orderIn, traitOf, type Trait, type View } from "./views.js";
import { memoize } from "../../base/memoize.js";
import { supertypeSymbols } from "../hierarchy/hierarchy.js";

const MANY_MEMBERS = 100;

/** The members of one name on a type, before and after. */
export interface MemberChange {
  readonly name: string;
  readonly before: readonly ReflectedMember[];
  readonly after: readonly ReflectedMember[];
}

/** How a change alters the reflected shape of one type. */
export interface ShapeChange {
  readonly old: SourceType;
  /** The fields and properties in a view afterwards, in its order. */
  orderAfter(view: View): readonly string[];
  readonly members: readonly MemberChange[];
  /** The base class before and after, if it is another. */
  readonly bases: readonly TypeSymbol[];
  readonly becomesAbstract?: boolean;
  /** The interfaces that come or go. */
  readonly interfaces: readonly TypeSymbol[];
}

/** What one observer can tell of a change. */
export interface Difference {
  /** What the type would do: "lose Total". */
  readonly effect: string;
  readonly isOfOrder?: boolean;
  readonly members: readonly MemberChange[];
}

const EFFECTS: Record<Trait, string> = {
  kind: "another kind of member for",
  access: "another accessibility for",
  "declaring-type": "another declaring type for",
  virtuality: "other overriding rules for",
  overriding: "other overriding rules for",
  "public-setter": "another setter for",
  setter: "another setter for",
  "reflected-setter": "another setter for",
};

/** An observer of a type, and what it would notice. */
export interface Notice extends Difference {
  readonly observer: Observer;
  /** Both, in a sentence. */
  readonly message: string;
}

/** Who gets hold of a type and can tell a change to it. */
export function noticesOf(change: ShapeChange): Notice[] {
  const { old } = change;
  const seenBy = memoize((outlook: Outlook): Difference | undefined => {
    const difference = differenceFor(outlook, change);
    return difference && outlook.through
      ? differenceFor(outlook, reachedThrough(outlook, change))
      : difference;
  });
  const interests = interestsIn(change);
  // Listing a wide type for each observer that there might be costs more than the search that it would spare.
  const isWide = old.members.length > MANY_MEMBERS;
  const isWanted = (each: Outlook): boolean => isWide || !!seenBy(each);
  const observers = interests.length > 0 ? holdersOf(old, { interests, isWanted }) : [];
  const notices = observers.flatMap((observer) => {
    const difference = seenBy(observer);
    const message = `${old.name} would ${difference?.effect}, and ${observer.description}.`;
    return difference ? { ...difference, observer, message } : [];
  });
  const surestFirst = notices.toSorted(
    (one, other) => Number(other.observer.certain) - Number(one.observer.certain),
  );
  return uniqueBy(surestFirst, ({ observer, effect }) =>
    observer.framework ? observer.framework.id + effect : observer,
  );
}

function interestsIn({ members, bases, interfaces, becomesAbstract }: ShapeChange): Interest[] {
  const kinds = members
    .flatMap(({ before, after }) => [...before, ...after])
    .map(({ kind }) => (kind === "hidden field" ? "field" : kind === "indexer" ? "property" : kind));
  return [
    ...MEMBER_INTERESTS.filter((interest) => kinds.some((kind) => kind === interest)),
    ...(members.length > 0 ? (["member", "declarer"] as const) : []),
    ...(becomesAbstract ? (["constructor"] as const) : []),
    ...(bases.length > 0 ? (["base"] as const) : []),
    ...(interfaces.length > 0 ? (["interfaces"] as const) : []),
  ];
}

/** The part of a change that is about members which code makes a delegate or an expression tree of. */
function reachedThrough(outlook: Outlook, change: ShapeChange): ShapeChange {
  const isTaken = outlook.through === "delegate" ? becomesDelegate : mayEnterExpressionTree;
  const isReached = (each: MemberChange): boolean =>
    each.after.length > 0 &&
    !!differenceFor(outlook, { ...change, members: [each] }) &&
    each.before.some(({ member }) => !!member && isSourceMember(member) && isTaken(member));
  return { ...change, members: change.members.filter(isReached) };
}

const becomesDelegate = memoize(
  (member: SourceMember): boolean =>
    member.kind === "method" &&
    isUsed(member, {
      mayBeAt: ({ text }, offset) => text[offset + member.name.length] !== "(",
      isWanted: (site) => !invocationOf(site) && !isInNameof(site),
    }),
);

const mayEnterExpressionTree = memoize((member: SourceMember): boolean =>
  isUsed(member, {
    mayBeAt: mayBeInLambdaOrQuery,
    isWanted: (site) => mayBeInExpressionTree(site) && !isInNameof(site),
  }),
);

function isUsed(member: SourceMember, filter: SiteFilter): boolean {
  const { certain, possible } = usesOf(member.owner.model, member, filter);
  return certain.length + possible.length > 0;
}

/** Whether an observer makes objects of a class that it has. */
function creates({ kind, framework, views }: Outlook, type: SourceType): boolean {
  if (!framework) return views.some(({ kinds }) => kinds.includes("constructor"));
  if (kind === "serializer" || framework.takesAbstract) return false;
  const isTaken = (member: SourceMember): boolean =>
    views.some((view) => isInView(view, reflect(type, member)[0]));
  return !framework.finds.all || type.members.some(isTaken);
}

function differenceFor(outlook: Outlook, change: ShapeChange): Difference | undefined {
  const { inquiry } = outlook;
  const views = outlook.views.filter(
    ({ replacedBy }) => !replacedBy || !supertypeSymbols(change.old).some(({ key }) => key === replacedBy),
  );
  if (change.becomesAbstract && creates(outlook, change.old))
    return { effect: "become abstract", members: [] };
  if (inquiry) {
    const types = inquiry.about === "base" ? change.bases : change.interfaces;
    const effect = inquiry.about === "base" ? "have another base class" : "have other interfaces";
    const isSeen = (type: TypeSymbol): boolean =>
      (inquiry.name ?? type.name) === type.name &&
      (!inquiry.readsAttributes || !isSourceType(type) || type.declarations.flatMap(attributesOf).length > 0);
    return types.some(isSeen) ? { effect, members: [] } : undefined;
  }
  const differences = views.flatMap((view) => memberDifferences(view, change));
  const [first] = differences;
  if (first) return { effect: first.effect, members: unique(differences.flatMap(({ members }) => members)) };
  return views.map((view) => orderDifference(view, change)).find(Boolean);
}

function memberDifferences(view: View, change: ShapeChange): Difference[] {
  const isSeen = (found: ReflectedMember): boolean => isInView(view, found);
  const seen = change.members.filter(({ before, after }) => before.some(isSeen) || after.some(isSeen));
  return seen.flatMap((each) => {
    const [before, after] = [each.before.filter(isSeen), each.after.filter(isSeen)];
    const differs = (textOf: (found: ReflectedMember) => unknown): boolean =>
      before.map(textOf).sort().join() !== after.map(textOf).sort().join();
    const label = each.name === ".ctor" ? "a constructor" : each.name;
    if (differs(({ name, parameters }) => `${name}(${parameters.join()})`)) {
      return { effect: `${presenceVerb(each, after.length - before.length)} ${label}`, members: [each] };
    }
    const trait = view.tells?.find((told) => differs((found) => traitOf(view, found, told)));
    return trait ? { effect: `have ${EFFECTS[trait]} ${label}`, members: [each] } : [];
  });
}

function presenceVerb({ before, after }: MemberChange, growth: number): string {
  if (growth === 0) return "have another name or signature for";
  if (before.length > 0 && after.length > 0) return growth > 0 ? "expose" : "no longer expose";
  return growth > 0 ? "gain" : "lose";
}

function orderDifference(view: View, change: ShapeChange): Difference | undefined {
  const isData = (found: ReflectedMember): boolean => found.kind === "field" || found.kind === "property";
  if (!view.order) return undefined;
  const moved = change.members.filter(({ before, after }) => before.some(isData) || after.some(isData));
  if (moved.length === 0) return undefined;
  const [before, after] = [orderIn(view, change.old), change.orderAfter(view)];
  if (before.join() === after.join()) return undefined;
  return {
    effect: "list its members in another order",
    isOfOrder: true,
    members: moved.filter(({ name }) => before.includes(name)),
  };
}
