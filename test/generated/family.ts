import type { Dice } from "./dice.js";
import { implement, type Implementation } from "./members.js";
import { holdsState, isGeneric, SLOTS, type Slot } from "./slots.js";
import { extrasOf, type Extra } from "./extras.js";

/** What the types of one program agree on. */
export interface Family {
  readonly root: "interface" | "abstract class";
  /** The root's name, with `$T` for its type argument. */
  readonly rootName: string;
  /** The type argument that most uses give. */
  readonly argument: string;
  readonly slots: readonly Slot[];
  /** Those that the root has code for. */
  readonly provided: readonly Slot[];
  /** Those of them that cannot be overridden. */
  readonly fixed: readonly Slot[];
  /** Those that are protected in an abstract class. */
  readonly hooks: readonly Slot[];
  /** Those that `Middle`, an abstract class below the root, overrides. There is no such class without any. */
  readonly overridden: readonly Slot[];
  /** Those that `IPart`, above the root, declares. */
  readonly inherited: readonly Slot[];
  /** Those that `IOther`, beside the root, declares as well. */
  readonly doubled: readonly Slot[];
  /** The code that most types have for a slot, whether or not the root declares it. */
  readonly usual: ReadonlyMap<Slot, Implementation>;
  /** Slots outside the contract that the types tend to have. */
  readonly customary: readonly Slot[];
  readonly extras: readonly Extra[];
  /** Whether some members stand under an `#if`. */
  readonly isConditional: boolean;
  readonly usesRecords: boolean;
  readonly rootHasState: boolean;
  readonly access: string;
}

/** A top-level type, as text. */
export interface Declaration {
  readonly name: string;
  readonly header: string;
  readonly members: readonly string[];
}

/** A type that the program creates. */
export interface Concrete {
  /** With its type arguments. */
  readonly spelling: string;
  readonly creation: string;
  readonly argument: string;
  readonly isStruct: boolean;
  /** What can be used through the type itself. */
  readonly visible: readonly Slot[];
  readonly listsOther: boolean;
  readonly probes: readonly string[];
}

export function accessOf({ hooks }: Family, slot: Slot): string {
  return hooks.includes(slot) ? "protected" : "public";
}

/** The slots among some that code outside the classes can use. */
export function exposed({ hooks }: Family, slots: readonly Slot[]): Slot[] {
  return slots.filter((slot) => !hooks.includes(slot));
}

export function familyOf(dice: Dice): Family {
  const root = dice.chance(58) ? "interface" : "abstract class";
  const generic = dice.chance(25);
  const usesRecords = dice.chance(15);
  const possible = SLOTS.filter((slot) => generic || !isGeneric(slot));
  const drawn = [
    ...dice.draw(possible, 2 + dice.below(3)),
    ...dice.some(possible.slice(0, 2), 40),
    ...dice.some(possible.filter(isGeneric), 60),
    ...dice.some(possible.slice(-2), 35),
  ];
  const slots = SLOTS.filter((slot) => drawn.includes(slot));
  const others = possible.filter((slot) => !slots.includes(slot));
  const overloads = others.filter(({ name }) => slots.some((slot) => slot.name === name));
  const customary = [...new Set([...dice.some(overloads, 50), ...dice.draw(others, dice.below(2))])];
  const rootHasState = root === "abstract class" && dice.chance(35);
  const canProvide = slots.filter(({ kind }) => rootHasState || (kind !== "settable" && kind !== "event"));
  const provided = dice.chance(root === "interface" ? 45 : 65) ? dice.some(canProvide, 55) : [];
  const isClass = root === "abstract class";
  const fixed = dice.some(provided, isClass ? 40 : 8);
  const inherited = dice.chance(30) ? dice.some(slots, 50).filter((slot) => !isGeneric(slot)) : [];
  const doubled = dice.chance(25) ? dice.draw(slots, 1).filter((slot) => !isGeneric(slot)) : [];
  const canBeHook = (slot: Slot): boolean =>
    slot.uses.length > 0 && ![...inherited, ...doubled].includes(slot);
  const usual = (slot: Slot): Implementation =>
    implement(dice, slot, slot.name, { slots, hasPrivates: dice.chance(slot.name === "Name" ? 75 : 35) });
  return {
    root,
    rootName: (root === "interface" ? "IShape" : "Shape") + (generic ? "<$T>" : ""),
    argument: dice.pick(["int", "string", "long"]),
    slots,
    provided,
    fixed,
    hooks: isClass && dice.chance(40) ? dice.some(slots.slice(0, -1).filter(canBeHook), 60) : [],
    overridden:
      isClass && dice.chance(30)
        ? dice.some(slots, 50).filter((slot) => !fixed.includes(slot) && !holdsState(slot))
        : [],
    inherited,
    doubled,
    usual: new Map([...slots, ...customary].map((slot) => [slot, usual(slot)])),
    customary,
    extras: extrasOf(dice, usesRecords),
    isConditional: dice.chance(15),
    usesRecords,
    rootHasState,
    access: dice.pick(["public ", "public ", "internal ", ""]),
  };
}
