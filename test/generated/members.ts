import { block, bodyOf, PRIVATE_MEMBERS, termsOf, type Reach } from "./bodies.js";
import type { Dice } from "./dice.js";
import type { Slot } from "./slots.js";

/** The code of a member, which several types can declare in several ways. */
export interface Implementation {
  readonly slot: Slot;
  readonly parameters: string;
  readonly body: string;
  readonly isAsync: boolean;
  /** Other members that come with it. */
  readonly companions: readonly string[];
  /** What the constructor must do for it. */
  readonly setup?: string;
}

export interface Form {
  readonly modifiers: string;
  /** The interface, for an explicit implementation. */
  readonly qualifier?: string;
}

export function implement(dice: Dice, slot: Slot, label: string, reach: Reach): Implementation {
  const parameters = dice.pick(dice.chance(70) ? slot.parameters.slice(0, 1) : slot.parameters);
  const plain = { slot, parameters, isAsync: false, companions: [] };
  const state = stateOf(dice, slot, label, reach);
  if (state) return { ...plain, ...state };
  const terms = termsOf(dice, slot, label, reach);
  const optional = /(\w+) = /.exec(parameters)?.slice(1) ?? [];
  const { text, isAsync } = bodyOf(dice, slot, [...terms, ...optional]);
  return { ...plain, body: text, isAsync };
}

/** The same code with another constant, another name for its local, or one more statement. */
export function nearCopy(dice: Dice, code: Implementation, label: string): Implementation {
  const body = dice.pick([
    code.body.replace(/"(\w+):"/, `"$1 of ${label}:"`),
    code.body.replace(/\+ \d\b/, "+ 11"),
    code.body.replaceAll(/\btext\b/g, "line"),
    code.body.replace(/^( *)return text;/m, `$1text += Log.Tick("${label}");\n$&`),
  ]);
  return { ...code, body };
}

type State = Pick<Implementation, "body"> & Partial<Implementation>;

function stateOf(dice: Dice, slot: Slot, label: string, { hasPrivates }: Reach): State | undefined {
  const field = `_${slot.name.toLowerCase()}`;
  if (slot.kind === "event") {
    const raise = `public void Raise() => ${slot.name}?.Invoke();`;
    const accessors = block([`add { Log.Line("${label} add"); }`, "remove { }"]);
    return dice.chance(75) ? { body: ";", companions: [raise] } : { body: accessors };
  }
  if (slot.kind === "settable") {
    const start = slot.type === "int" ? dice.pick(["1", "Log.Tick(4)"]) : `"${label}"`;
    const wrapper = (setter: string): State => ({
      body: block([`get => ${field};`, setter]),
      companions: [`private ${slot.type} ${field}${dice.pick(["", ` = ${start}`])};`],
    });
    return dice.pick([
      { body: " { get; set; }" },
      { body: " { get; set; }" },
      { body: ` { get; set; } = ${start};` },
      wrapper(`set => ${field} = value;`),
      wrapper(`set { ${field} = Log.Tick(value); }`),
    ]);
  }
  if (slot.name !== "Name" || !hasPrivates) return undefined;
  return dice.pick([
    { body: " { get; }", setup: "Name = name;" },
    { body: " { get; }", setup: "Name = Log.Tick(name);" },
    { body: " { get; private set; }", setup: 'Name = name + "!";' },
    { body: ` { get; } = Log.Tick("${label}");` },
    { body: ` => ${field};`, companions: [`private readonly string ${field};`], setup: `${field} = name;` },
  ]);
}

/** An explicit implementation has no name to assign, raise or restrict an accessor by. */
export function canBeExplicit({ body, setup }: Implementation): boolean {
  return body !== ";" && !setup;
}

export function declare(code: Implementation, { modifiers, qualifier }: Form): string {
  const { slot, isAsync } = code;
  const inherits = qualifier !== undefined || modifiers.includes("override");
  const constraint = slot.constraint && inherits ? " where U : class" : (slot.constraint ?? "");
  const parameters = qualifier ? code.parameters.replace(/ = \d|params /, "") : code.parameters;
  const name = qualifier ? `${qualifier}.${slot.name}` : slot.name;
  const words = [modifiers, isAsync ? "async" : "", slot.kind === "event" ? "event" : "", slot.type, name];
  const body = modifiers.includes("override") ? code.body.replace("private set; ", "") : code.body;
  return words.filter((word) => word).join(" ") + parameters + constraint + body;
}

/** The private members that some code names, and those that they name. */
export function privatesFor(dice: Dice, code: string): string[] {
  const declared: string[] = [];
  for (const [name, forms] of Object.entries(PRIVATE_MEMBERS)) {
    if (![code, ...declared].some((text) => new RegExp(`\\b${name}\\b`).test(text))) continue;
    declared.push(dice.pick(dice.chance(75) ? forms.slice(0, 1) : forms));
  }
  return dice.draw(declared, declared.length);
}
