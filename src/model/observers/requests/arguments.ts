import type { Node } from "../../../syntax/tree/types.js";
import { bind } from "../../binding/bind.js";
import { typeOf } from "../../binding/expressions/expression-type.js";
import { initializerOf } from "../../symbols/member-syntax.js";
import type { Model } from "../../model.js";
import { after, lastIdentifier, nameOf } from "../../../syntax/tree/queries.js";
import { isSourceMember } from "../../symbols/symbols.js";
import { isNamed } from "../../symbols/types.js";
import { argumentValues } from "../callers.js";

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
