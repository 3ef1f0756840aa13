import { block } from "./bodies.js";
import type { Dice } from "./dice.js";
import { accessOf, exposed, type Concrete, type Declaration, type Family } from "./family.js";
import {
  canBeExplicit,
  declare,
  implement,
  nearCopy,
  privatesFor,
  type Form,
  type Implementation,
} from "./members.js";
import type { Slot } from "./slots.js";
import { writtenFor } from "./extras.js";
import { perhapsConditional } from "./conditions.js";

export interface Implementer {
  readonly declaration: Declaration;
  readonly concrete: Concrete;
  /** The members that a subclass can override, or nothing if there can be no subclass. */
  readonly virtuals: readonly Slot[] | undefined;
  /** Whether it derives from `Entity`, which the program must then declare. */
  readonly isEntity: boolean;
}

interface Written extends Form {
  readonly code: Implementation;
}

/** Types that implement the root or derive from it, and subclasses of those. */
export function implementersOf(dice: Dice, family: Family): Implementer[] {
  const names = ["Circle", "Square", "Star", "Line"].slice(0, dice.pick([2, 2, 3, 3, 4]));
  const children = names.map((name) => child(dice, family, name));
  const parents = children.filter(({ virtuals }) => virtuals);
  const grandchildren = dice
    .some(parents, 28)
    .map((parent) => grandchild(dice, family, `Big${parent.declaration.name}`, parent));
  return [...children, ...grandchildren];
}

function child(dice: Dice, family: Family, name: string): Implementer {
  const { root, rootName, access, slots, provided, fixed } = family;
  const onInterface = root === "interface";
  const isStruct = onInterface && name !== "Circle" && dice.chance(15);
  const isSealed = isStruct || dice.chance(20);
  const isEntity = onInterface && !isStruct && !family.usesRecords && dice.chance(12);
  const isOpen = rootName.includes("$T") && name !== "Circle" && dice.chance(35);
  const argument = dice.chance(85) ? family.argument : "double";
  const parameter = isOpen ? dice.pick(["T", "TItem"]) : argument;
  const listsOther = family.doubled.length > 0 && dice.chance(60);

  const isBelowMiddle = family.overridden.length > 0 && dice.chance(65);
  const inherited = [...provided, ...(isBelowMiddle ? family.overridden : [])];
  const owed = slots.filter(
    (slot) => !inherited.includes(slot) || (!fixed.includes(slot) && dice.chance(30)),
  );
  const own = [...owed, ...dice.some(family.customary, 70)];
  const reach = onInterface ? own : [...new Set([...slots, ...own])];
  const written = own.map((slot): Written => {
    const hasBase = !onInterface && inherited.includes(slot);
    const usual = dice.chance(75) ? family.usual.get(slot) : undefined;
    const copied = usual && dice.chance(15) ? nearCopy(dice, usual, name) : usual;
    const code = copied ?? implement(dice, slot, name, { slots: reach, hasPrivates: true, hasBase });
    if (!slots.includes(slot)) return { code, modifiers: "public" };
    if (!onInterface)
      return { code, modifiers: `${accessOf(family, slot)} ${dice.chance(8) ? "sealed " : ""}override` };
    if (canBeExplicit(code) && !family.doubled.includes(slot) && dice.chance(12))
      return { code, modifiers: "", qualifier: declarerOf(family, slot) };
    return { code, modifiers: !isSealed && dice.chance(25) ? "public virtual" : "public" };
  });
  const hidden = slots.filter((slot) => onInterface && !written.some(isPublic(slot)));
  const extras = writtenFor(dice, isOpen ? [] : dice.some(family.extras, 80), name, !onInterface);
  const members = [
    ...membersOf(written).map((text) => throughContract(text, hidden, family)),
    ...extras.members,
  ].map((member) => (family.isConditional ? perhapsConditional(dice, member) : member));
  const state = privatesFor(dice, members.join());
  const start = constructorOf(dice, name, written, family.rootHasState);
  const isPrimary = family.rootHasState && !start.hasWork && dice.chance(40);
  const parent =
    (isBelowMiddle ? rootName.replace("Shape", "Middle") : rootName) +
    (isPrimary ? dice.pick(["(name)", "(Log.Tick(name))"]) : "");
  const bases = [...(isEntity ? ["Entity"] : []), parent, ...(listsOther ? ["IOther"] : [])];
  const kind = kindOf(family, isStruct, isSealed);
  const spelling = isOpen ? `${name}<${argument}>` : name;
  const needsConstructor = isStruct || family.rootHasState || start.hasWork;
  const all = [...state, ...(needsConstructor && !isPrimary ? [start.text] : []), ...members];
  return {
    declaration: {
      name,
      header:
        `${access}${kind} ${name}${isOpen ? "<$T>" : ""}${isPrimary ? "(string name)" : ""} : ${bases.join(", ")}`.replaceAll(
          "$T",
          parameter,
        ),
      members: all.map((member) => member.replaceAll("$T", parameter)),
    },
    concrete: {
      spelling,
      creation: needsConstructor ? `("${name.toLowerCase()}")` : "()",
      argument,
      isStruct,
      visible: reach.filter((slot) => !hidden.includes(slot)),
      listsOther,
      probes: [...extras.probes, ...raising(members)],
    },
    virtuals: isSealed
      ? undefined
      : written
          .filter(({ modifiers }) => /^\w+ (virtual|override)/.test(modifiers))
          .map(({ code }) => code.slot),
    isEntity,
  };
}

/** A subclass that overrides, hides or implements again what its parent has. */
function grandchild(dice: Dice, family: Family, name: string, parent: Implementer): Implementer {
  const { visible, spelling, creation, argument } = parent.concrete;
  const relists = family.root === "interface" && dice.chance(35);
  const own = dice.some([...family.slots, ...family.customary], 35).filter(({ kind }) => kind !== "event");
  const written = own.map((slot): Written => {
    const hasBase = visible.includes(slot);
    const usual = dice.chance(25) ? family.usual.get(slot) : undefined;
    const code = usual ?? implement(dice, slot, name, { slots: visible, hasPrivates: false, hasBase });
    if (parent.virtuals?.includes(slot) && dice.chance(75))
      return { code, modifiers: `${accessOf(family, slot)} override` };
    return { code, modifiers: hasBase ? "public new" : "public" };
  });
  const members = membersOf(written);
  const start = constructorOf(dice, name, written, creation !== "()");
  const needsConstructor = creation !== "()" || start.hasWork;
  const all = [...privatesFor(dice, members.join()), ...(needsConstructor ? [start.text] : []), ...members];
  const bases = [spelling, ...(relists ? [family.rootName.replace("$T", argument)] : [])];
  return {
    declaration: {
      name,
      header: `${family.access}${kindOf(family, false, false)} ${name} : ${bases.join(", ")}`,
      members: all.map((member) => member.replaceAll("$T", argument)),
    },
    concrete: {
      ...parent.concrete,
      spelling: name,
      creation: needsConstructor ? '("big")' : "()",
      visible: [...new Set([...visible, ...own])],
      probes: exposed(family, visible)
        .flatMap(({ uses }) => uses.slice(0, 1))
        .map((use) => `Log.Line(((${spelling})$x)${use});`),
    },
    virtuals: undefined,
    isEntity: false,
  };
}

function kindOf({ usesRecords }: Family, isStruct: boolean, isSealed: boolean): string {
  if (isStruct) return usesRecords ? "record struct" : "struct";
  return (isSealed ? "sealed " : "") + (usesRecords ? "record" : "class");
}

function isPublic(slot: Slot): (written: Written) => boolean {
  return ({ code, qualifier }) => code.slot === slot && !qualifier;
}

function declarerOf({ inherited, rootName }: Family, slot: Slot): string {
  return inherited.includes(slot) ? "IPart" : rootName;
}

function membersOf(written: readonly Written[]): string[] {
  return written.flatMap((each) => [declare(each.code, each), ...each.code.companions]);
}

/** A class reaches its explicit implementations, and the defaults that it relies on, only through a cast. */
function throughContract(member: string, hidden: readonly Slot[], { rootName }: Family): string {
  const start = member.search(/=>|\n/);
  if (start < 0) return member;
  const cast = `((${rootName})this)`;
  const body = hidden.reduce(
    (text, { name }) =>
      name === "this"
        ? text.replaceAll("this[", () => `${cast}[`)
        : text.replace(
            new RegExp(`(\\bthis\\.|(?<![.\\w"]|nameof\\())${name}\\b`, "g"),
            () => `${cast}.${name}`,
          ),
    member.slice(start),
  );
  return member.slice(0, start) + body;
}

function constructorOf(
  dice: Dice,
  name: string,
  written: readonly Written[],
  passesName: boolean,
): { readonly text: string; readonly hasWork: boolean } {
  const setup = written.flatMap(({ code }) => code.setup ?? []);
  const noise = (): string[] => dice.some([`Log.Line("new ${name}");`], 12);
  const statements = [...noise(), ...setup, ...noise()];
  const initializer = passesName
    ? ` : base(${dice.pick(["name", "name", 'name + "?"', "Log.Tick(name)"])})`
    : "";
  return {
    text: `public ${name}(string name)${initializer}${block(statements)}`,
    hasWork: statements.length > 0,
  };
}

function raising(members: readonly string[]): string[] {
  return members.some((member) => member.includes("void Raise")) ? ["$x.Raise();"] : [];
}
