import { block, termsOf } from "./bodies.js";
import type { Dice } from "./dice.js";
import { accessOf, exposed, type Declaration, type Family } from "./family.js";
import { declare, implement, privatesFor } from "./members.js";
import { bareDeclaration, holdsState, SLOTS, type Slot } from "./slots.js";
import { writtenFor } from "./extras.js";

/** The root of the family, and the interfaces above and beside it. */
export function contractsOf(dice: Dice, family: Family): Declaration[] {
  const { access, inherited, doubled, root } = family;
  const part = inherited.map((slot) =>
    root === "interface" ? interfaceMember(dice, family, slot, inherited) : bareDeclaration(slot),
  );
  const small = (name: string, members: string[]): Declaration[] =>
    members.length > 0 ? [{ name, header: `${access}interface ${name}`, members }] : [];
  return [
    ...small("IPart", part),
    ...small("IOther", doubled.map(bareDeclaration)),
    root === "interface" ? rootInterface(dice, family) : rootClass(dice, family),
    ...(family.overridden.length > 0 ? [middleClass(dice, family)] : []),
  ];
}

function interfaceMember(dice: Dice, family: Family, slot: Slot, slots: readonly Slot[]): string {
  const summary = dice.chance(10)
    ? `/// <summary>The ${slot.name} of a <see cref="Circle"/>.</summary>\n`
    : "";
  if (!family.provided.includes(slot)) return summary + bareDeclaration(slot);
  const code = implement(dice, slot, `default ${slot.name}`, { slots, hasPrivates: false });
  return summary + declare(code, { modifiers: family.fixed.includes(slot) ? "sealed" : "" });
}

function rootInterface(dice: Dice, family: Family): Declaration {
  const { access, slots, inherited, fixed, rootName } = family;
  const own = slots.filter((slot) => !inherited.includes(slot));
  const redefined = dice
    .some(inherited, 20)
    .filter((slot) => !holdsState(slot) && !fixed.includes(slot))
    .map((slot) => implement(dice, slot, `closer ${slot.name}`, { slots, hasPrivates: false }))
    .map((code) => declare(code, { modifiers: "", qualifier: "IPart" }));
  const members = [...own.map((slot) => interfaceMember(dice, family, slot, slots)), ...redefined];
  const header = `${access}interface ${rootName}${inherited.length > 0 ? " : IPart" : ""}`;
  return named("IShape", header, members);
}

function rootClass(dice: Dice, family: Family): Declaration {
  const { access, slots, provided, fixed, rootHasState, rootName, inherited } = family;
  const codes = provided.map((slot) =>
    implement(dice, slot, `base ${slot.name}`, { slots, hasPrivates: rootHasState }),
  );
  const members = [
    ...slots
      .filter((slot) => !provided.includes(slot))
      .map((slot) => `${accessOf(family, slot)} abstract ${bareDeclaration(slot)}`),
    ...codes.flatMap((code) => [
      declare(code, {
        modifiers: accessOf(family, code.slot) + (fixed.includes(code.slot) ? "" : " virtual"),
      }),
      ...code.companions,
    ]),
  ];
  const own = writtenFor(dice, rootName.includes("$T") ? [] : dice.some(family.extras, 12), "Shape", false);
  members.push(...own.members);
  const setup = [
    ...codes.flatMap((code) => code.setup ?? []),
    ...dice.some(['Log.Line("base " + name);'], 50),
  ];
  const constructor = rootHasState ? [`protected Shape(string name)${block(setup)}`] : [];
  const kind = family.usesRecords ? "record" : "class";
  const header = `${access}abstract ${kind} ${rootName}${inherited.length > 0 ? " : IPart" : ""}`;
  return named("Shape", header, [...privatesFor(dice, members.join()), ...constructor, ...members]);
}

function middleClass(dice: Dice, family: Family): Declaration {
  const { access, slots, provided, overridden, rootHasState, rootName } = family;
  const members = overridden.map((slot) => {
    const code = implement(dice, slot, `middle ${slot.name}`, {
      slots,
      hasPrivates: false,
      hasBase: provided.includes(slot),
    });
    return declare(code, { modifiers: `${accessOf(family, slot)} override` });
  });
  const constructor = rootHasState ? [`protected Middle(string name) : base(name + "m")${block([])}`] : [];
  const header = `${access}abstract ${family.usesRecords ? "record" : "class"} ${rootName.replace("Shape", "Middle")} : ${rootName}`;
  return named("Middle", header, [...constructor, ...members]);
}

function named(name: string, header: string, members: readonly string[]): Declaration {
  return {
    name,
    header: header.replaceAll("$T", "T"),
    members: members.map((member) => member.replaceAll("$T", "T")),
  };
}

/** Extension methods: one of its own, and rivals of members that the types have or may gain. */
export function extensionsOf(dice: Dice, family: Family): Declaration {
  const { rootName, argument, access } = family;
  const slots = exposed(family, family.slots);
  const root = rootName.replace("$T", argument);
  const last = SLOTS.filter(({ name }) => name === "Report");
  const terms = last.flatMap((slot) => termsOf(dice, slot, "summary", { slots, hasPrivates: false }));
  const onReceiver = terms.map((term) =>
    term.replace(/\bthis\b/g, "shape").replace(memberNames(slots), "shape.$&"),
  );
  const generic = rootName.includes("$T") ? "<T>" : "";
  const receiver = `this ${rootName.replace("$T", "T")} shape`;
  const rivals = [
    `public static string Tag(this ${root} shape) => "root tag";`,
    'public static string Tag(this Circle circle) => "circle tag";',
    'public static string Describe(this object any) => "extension Describe";',
    'public static string Put(this object any, int value) => "extension Put";',
    'public static string Summary(this Circle circle) => "circle summary";',
    'public static string Extra(this object any) => "extension Extra";',
    `extension(${root} shape)${block(['public string Badge => "root badge";'])}`,
    `extension(${root})${block([`public static string operator *(${root} left, int right) => "root times";`])}`,
  ];
  const members = [
    'public static string Tag(this object any) => "any tag";',
    `extension(object any)${block([
      'public string Badge => "any badge";',
      'public static string operator *(object left, int right) => "any times";',
    ])}`,
    `public static string Summary${generic}(${receiver}) => ${onReceiver.join(" + ")};`,
    ...dice.some(rivals, 22),
  ];
  return { name: "Extensions", header: `${access}static class Extensions`, members };
}

function memberNames(slots: readonly Slot[]): RegExp {
  const names = [...slots.map(({ name }) => name), "GetType"];
  return new RegExp(`(?<![.\\w])(${names.join("|")})\\b`, "g");
}
