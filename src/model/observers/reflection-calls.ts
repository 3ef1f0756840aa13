import type { Node } from "../../syntax/tree/types.js";
import { bind } from "../binding/bind.js";
import { typeOf } from "../binding/expressions/expression-type.js";
import { initializerOf } from "../symbols/member-syntax.js";
import type { Model } from "../model.js";
import { after, lastIdentifier, nameOf, receiverOf } from "../../syntax/tree/queries.js";
import { isSourceMember } from "../symbols/symbols.js";
import { isNamed } from "../symbols/types.js";
import { argumentValues, callNamedBy } from "./callers.js";
import { sitesOfWords } from "../uses/uses.js";
import { memoize } from "../../base/memoize.js";

const REFLECTING_TYPES =
  /^System\.(Type|Reflection\.\w+|ComponentModel\.TypeDescriptor|Runtime\.InteropServices\.Marshal)$/;

export function isReflection(model: Model, site: Node, receiver: Node): boolean {
  const binding = bind(model, site);
  if (binding.kind === "member") return REFLECTING_TYPES.test(binding.member.owner.key);
  const type = typeOf(model, receiver);
  return type.kind === "named" ? REFLECTING_TYPES.test(type.symbol.key) : /[tT]ype/.test(receiver.text);
}

/** The initializer of the variable or constant that an expression names, and else the expression. */
function valueOfName(model: Model, expression: Node): Node {
  const binding = lastIdentifier(expression) && bind(model, expression);
  if (binding?.kind === "local") return after(binding.declaration.parent, "=") ?? expression;
  const member = binding?.kind === "member" ? binding.member : undefined;
  return (member && isSourceMember(member) ? initializerOf(member) : undefined) ?? expression;
}

export function constantText(model: Model, expression: Node): string | undefined {
  const value = valueOfName(model, expression);
  if (value.get("function")?.text === "nameof") return nameOf(argumentValues(value)[0]);
  return value.kind.endsWith("string_literal") ? /^@?"([^"\\]*)"$/.exec(value.text)?.[1] : undefined;
}

/** The `BindingFlags` among some arguments. Flags that are computed may be any. */
export function flagsOf(
  model: Model,
  args: readonly Node[],
): { written: string; mayHave: (flag: string) => boolean } {
  const flags = args.filter((each) => isNamed(typeOf(model, each), "System.Reflection.BindingFlags"));
  const written = flags.map((each) => valueOfName(model, each).text).join();
  const isComputed =
    !/^(\w+\.|Public|NonPublic|Instance|Static|[A-Z]\w+(Case|Only|Hierarchy)|[\s|()])*$/.test(written);
  return { written, mayHave: (flag) => isComputed || written.includes(flag) };
}

/** Code that asks a `Type` for its methods, or for one by name. */
export interface MethodRequest {
  readonly site: Node;
  readonly name: string | undefined;
  readonly isDeclaredOnly: boolean;
  readonly seesPrivate: boolean;
}

const NAMES = ["GetMethod", "GetMethods", "GetDeclaredMethod", "DeclaredMethods"];

export const methodRequests = memoize((model: Model): readonly MethodRequest[] =>
  sitesOfWords(model, NAMES).flatMap((site) => {
    const receiver = receiverOf(site);
    const call = callNamedBy(site);
    if (!receiver || (!call && site.text === "GetMethod") || !isReflection(model, site, receiver)) return [];
    const args = call ? argumentValues(call) : [];
    const name = args[0] && constantText(model, args[0]);
    const { written, mayHave } = flagsOf(model, args);
    const isDeclared = site.text.includes("Declared");
    return {
      site,
      name,
      isDeclaredOnly: isDeclared || written.includes("DeclaredOnly"),
      seesPrivate: isDeclared || mayHave("NonPublic"),
    };
  }),
);
