import { block } from "./bodies.js";
import type { Dice } from "./dice.js";
import { exposed, type Concrete, type Declaration, type Family } from "./family.js";
import type { Slot } from "./slots.js";

/** The entry point. It uses every object through its class, its root and a type parameter, and prints it all. */
export function programOf(dice: Dice, family: Family, concretes: readonly Concrete[]): Declaration {
  const root = family.rootName.replace("$T", family.argument);
  const throughRoot = (slots: readonly Slot[], canBeNull: boolean): string[] =>
    exposed(family, slots).flatMap((slot) => statementsFor(dice, slot, "shape", canBeNull));
  const extensions = ["Log.Line(shape.Summary());", "Log.Line(shape.Tag());", "Log.Line(Log.Kind(shape));"];
  const constraint = dice.pick(["", "", "notnull, "].slice(0, family.root === "interface" ? 3 : 1));
  const members = [
    `static void Main()${block(concretes.map((_, index) => `Case${index}();`))}`,
    ...concretes.map((each, index) => `static void Case${index}()${block(caseOf(dice, family, each))}`),
    `static void Use(${root} shape)${block([...throughRoot(family.slots, true), ...dice.some(extensions, 60)])}`,
    `static void Via<TShape>(ref TShape shape) where TShape : ${constraint}${root}` +
      block([...throughRoot(dice.some(family.slots, 50), false), ...dice.some(extensions, 25)]),
  ];
  return { name: "Program", header: "static class Program", members };
}

function caseOf(dice: Dice, family: Family, concrete: Concrete): string[] {
  const { spelling, creation, isStruct, listsOther } = concrete;
  const visible = exposed(family, concrete.visible);
  const root = family.rootName.replace("$T", concrete.argument);
  const through = (type: string, slots: readonly Slot[]): string[] =>
    exposed(family, slots).flatMap((slot) => statementsFor(dice, slot, `((${type})x)`, false));
  const initializer = visible.some(({ name }) => name === "Count") && dice.chance(20) ? " { Count = 9 }" : "";
  const isUsual = concrete.argument === family.argument;
  return [
    `${dice.pick(["var", spelling])} x = new ${spelling}${creation}${initializer};`,
    ...dice.some(visible, 60).flatMap((slot) => statementsFor(dice, slot, "x", !isStruct)),
    ...(isUsual ? ["Use(x);", ...dice.some(["Via(ref x);"], 50)] : through(root, family.slots)),
    ...through("IPart", dice.some(family.inherited, 40)),
    ...through("IOther", listsOther ? family.doubled : []),
    ...concrete.probes.map((probe) => probe.replaceAll("$x", "x").replaceAll("$C", spelling)),
    ...visible.filter(({ kind }) => kind === "settable").map(({ name }) => `Log.Line(x.${name});`),
    ...dice.some(observations(family, concrete), 14),
  ];
}

function observations({ inherited, usesRecords }: Family, { isStruct }: Concrete): string[] {
  return [
    "Log.Line(x.Summary());",
    "Log.Line(x.Tag());",
    "Log.Line(Log.Kind(x));",
    "Log.Line(x.Badge);",
    "Log.Line(x * 2);",
    ...(isStruct
      ? []
      : ["try { Log.Line(Log.Nothing(x).Summary()); } catch (NullReferenceException) { Log.Line(0); }"]),
    ...(inherited.length > 0 ? ["Log.Line((object)x is IPart);"] : []),
    ...(usesRecords ? ["Log.Line(x);", "Log.Line(x == x with { });"] : []),
    ...(isStruct ? [] : ["Log.Line(new[] { x }.Select(each => each.Summary()).First());"]),
  ];
}

function statementsFor(dice: Dice, slot: Slot, receiver: string, canBeNull: boolean): string[] {
  const member = `${receiver}.${slot.name}`;
  const isVariable = receiver === "x" || canBeNull;
  if (slot.kind === "event") return [`${member} += () => Log.Line("changed");`];
  if (slot.type === "void") return [dice.pick([`${member}();`, `new Action(${member})();`])];
  if (slot.name === "GetEnumerator") return [`foreach (var item in ${receiver}) Log.Line(item);`];
  if (slot.name === "Items") return [`Log.Line(string.Concat(${member}()));`];
  const use = dice.pick(slot.uses);
  const forms = [
    `Log.Line(${receiver}${use});`,
    `Log.Line(${receiver}${use});`,
    `Log.Line($"{(${receiver}${use})}");`,
    ...(canBeNull ? [`Log.Line(Log.Maybe(${receiver})?${use});`] : []),
    ...(isVariable ? [`Log.Line(Log.Run(() => "" + ${receiver}${use}));`] : []),
    ...(slot.type === "string" && slot.parameters[0] === "()" ? [`Log.Line(Log.Run(${member}));`] : []),
    ...(slot.name === "Put" &&
    !slot.parameters[0]?.includes("object") &&
    !slot.parameters[0]?.includes("long")
      ? [`Log.Line(new Func<int, string>(${member})(6));`]
      : []),
    ...(slot.name === "Note"
      ? [
          `if (${member} != null) Log.Line(${member}.Length);`,
          `{ ${member} = "set"; Log.Line(${member}.Length); }`,
        ]
      : []),
    ...(slot.name === "Count" ? [`Log.Line(${receiver} is { Count: > 0 });`] : []),
  ];
  const write = slot.type === "int" ? `${member} += 2;` : `${member} ??= "note";`;
  const writes = slot.kind === "settable" ? dice.some([write], 60) : [];
  return [...writes, dice.pick(forms)];
}
