import type { Codemod } from "../../src/kit/codemod.js";
import type { OptionValues } from "../../src/engine/task/task.js";
import { directSubtypes } from "../../src/model/hierarchy/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import {
  isAbstract,
  isFunctionMember,
  isVirtual,
  type SourceMember,
  type SourceType,
} from "../../src/model/symbols/symbols.js";
import type { Dice } from "./dice.js";

/** What a codemod's arguments are chosen from. */
interface Scene {
  readonly dice: Dice;
  readonly type: string;
  /** Some of the type's members, at least one if it has any that fit. */
  members(fits?: (member: SourceMember) => boolean): string[];
  readonly below: readonly SourceType[];
  readonly siblings: readonly string[];
  readonly interfaces: readonly string[];
  readonly fields: readonly string[];
  /** A name for a new type. */
  fresh(stem: string): string;
}

const SUPPORT = new Set(["Program", "Log", "Local", "Gauge", "Money", "Extensions", "Mode"]);

const NEW_MEMBERS = [
  { signature: "string Extra()", body: '"added"' },
  { signature: "string Tag()", body: '"added " + GetType().Name' },
  { signature: "string Put(char value)", body: '"added " + value' },
  { signature: "string Put(int value)", body: '"added " + value' },
  { signature: "string Describe()", body: '"added"' },
  { signature: "int Size { get; }", body: "1" },
  { signature: "string Wrap<T>(T item)", body: '"[" + item + "]"' },
  { signature: "void Reset()" },
];

const finder = ({ dice, type, members }: Scene): OptionValues =>
  dice.pick([{}, {}, {}, { type }, { type, member: members() }]);

const oneType = ({ dice, type }: Scene): OptionValues => dice.pick([{}, { type }]);

const implementation = ({ dice, type, members }: Scene): OptionValues =>
  dice.pick([{ type }, { type, member: members() }]);

const ARGUMENTS: Readonly<Record<string, (scene: Scene) => OptionValues>> = {
  "interface-to-abstract": (scene) => ({
    ...finder(scene),
    replace: scene.dice.chance(30),
    ...similar(scene.dice),
  }),
  "abstract-to-interface": oneType,
  "interface-to-default": finder,
  "default-to-interface": finder,
  "abstract-to-default": oneType,
  "default-to-abstract": finder,
  "pull-up": (scene) => ({ ...pullUp(scene), ...similar(scene.dice) }),
  "push-down": ({ dice, type, members, below }) => ({
    type,
    member: members(),
    to: dice.chance(30) ? dice.draw(below, 1).map(({ name }) => name) : [],
  }),
  "extract-base": ({ dice, type, siblings, members, fresh }) => ({
    name: fresh("Common"),
    ...similar(dice),
    ...dice.pick([{ type: [type, ...siblings] }, { type: [type, ...siblings] }, { type, member: members() }]),
  }),
  "extract-template": oneType,
  "extract-helper": ({ dice, type, fresh }) => ({ name: fresh("Shared"), ...dice.pick([{}, { type }]) }),
  "use-interface": ({ dice, type, interfaces }) => ({ type, interface: dice.draw(interfaces, 1) }),
  "make-abstract": ({ type, members }) => ({ type, member: members(isVirtual).slice(0, 1) }),
  "abstract-to-delegate": ({ type, members }) => ({ type, member: members(isAbstract).slice(0, 1) }),
  "extension-to-default": oneType,
  "default-to-extension": finder,
  "field-to-property": ({ dice }) => ({ static: dice.chance(40), "pascal-case": dice.chance(40) }),
  "auto-property": ({ dice }) => ({ "field-keyword": dice.chance(50) }),
  "extract-interface": ({ dice, type, siblings, fresh }) => ({
    type: [type, ...dice.some(siblings, 50)],
    name: fresh("IView"),
    "read-only": dice.chance(25),
  }),
  "split-interface": ({ dice, type, members, fresh }) => ({
    type,
    name: fresh("IHalf"),
    ...dice.pick([
      { member: members() },
      { member: members() },
      { member: members(), detach: true },
      { "non-generic": true },
      { "read-only": true },
    ]),
  }),
  "add-member": ({ dice, type, fresh }) => ({
    type,
    ...dice.pick(NEW_MEMBERS),
    ...dice.pick([{}, { as: "extension" }, { as: "stub" }, { as: "derived", name: fresh("IMore") }]),
  }),
  "implement-interface": ({ dice, type, interfaces, fields }) => ({
    type,
    interface: dice.draw([...interfaces, "System.IDisposable"], 1),
    ...dice.pick([{}, {}, { explicit: true }, { as: "forward", via: dice.draw(fields, 1) }]),
  }),
  "make-explicit": implementation,
  "make-implicit": implementation,
  "make-virtual": ({ dice, type, members }) => ({
    type,
    ...dice.pick([
      { member: members(({ name }) => name === "Bump") },
      { member: members(isAbstract).slice(0, 1), body: dice.pick(['"Describe:"', '"Name:"', "default!"]) },
    ]),
  }),
  "hide-setter": ({ type, members }) => ({
    type,
    member: members(({ accessors }) => accessors.some(({ kind }) => kind === "set")),
  }),
  "add-variance": oneType,
  "make-sealed": ({ type }) => ({ type }),
  "fix-hierarchy": () => ({}),
};

function similar(dice: Dice): OptionValues {
  return { similar: dice.chance(60) };
}

function pullUp({ dice, type, below }: Scene): OptionValues {
  const single = dice
    .draw(below, 1)
    .flatMap((from) =>
      dice
        .draw(from.members.filter(isNameable), 1)
        .map(({ name }) => ({ type, from: from.name, member: name })),
    );
  return dice.pick<OptionValues>([
    {},
    { type },
    ...single,
    ...single.map(({ member }) => ({ type, member, abstract: true })),
  ]);
}

function isNameable(member: SourceMember): boolean {
  return isFunctionMember(member) || member.kind === "field";
}

/** Arguments that make sense for the program as it now is, or nothing if the codemod has no type to work on. */
export function optionsFor(dice: Dice, model: Model, codemod: Codemod): OptionValues | undefined {
  const choose = ARGUMENTS[codemod.name];
  if (!choose) throw new Error(`test/generated/commands.ts has no arguments for ${codemod.name}.`);
  const types = model.typesInAll(model.files).filter(({ name }) => !SUPPORT.has(name));
  const fitting = types.filter((each) => codemod.appliesTo(model, each));
  const [type] = dice.draw(fitting, 1);
  if (!type) return undefined;
  const namesOf = (found: readonly { readonly name: string }[]): string[] => found.map(({ name }) => name);
  return choose({
    dice,
    type: type.name,
    members: (fits = isNameable) => [
      ...new Set(namesOf(dice.draw(type.members.filter(fits), 1 + dice.below(2)))),
    ],
    below: directSubtypes(model, type),
    siblings: namesOf(
      dice.draw(
        fitting.filter((each) => each !== type),
        1 + dice.below(2),
      ),
    ),
    interfaces: namesOf(types.filter(({ kind, arity }) => kind === "interface" && arity === 0)),
    fields: namesOf(type.members.filter(({ kind }) => kind === "field")),
    fresh: (stem) => stem + types.length,
  });
}

/** As it would be typed. */
export function commandLine(codemod: Codemod, options: OptionValues): string {
  const flags = Object.entries(options).flatMap(([name, value = false]) => {
    if (typeof value === "boolean") return value ? [`--${name}`] : [];
    return [value].flat().map((text) => `--${name} ${/^[\w.]+$/.test(text) ? text : `'${text}'`}`);
  });
  return [codemod.name, ...flags].join(" ");
}
