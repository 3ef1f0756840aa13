import type { Node } from "../../syntax/types.js";
import { bind } from "../binding/bind.js";
import { typeOf } from "../binding/expression-type.js";
import { codeHolder } from "../binding/locals.js";
import { typeArgumentsOf } from "../binding/type-names.js";
import { initializerOf } from "../member-syntax.js";
import type { Model } from "../model.js";
import { after, lastIdentifier, nameOf, receiverOf, simpleNameOf, wholeNameOf } from "../nodes.js";
import { isSourceMember } from "../symbols.js";
import { isNamed } from "../types.js";
import { sitesNamed } from "../uses.js";
import { argumentValues, callNamedBy, type WrittenType } from "./callers.js";
import type { Observer } from "./observer.js";
import { originsOf } from "./origins.js";
import type { Sighting } from "./sightings.js";

/** A sighting that may be of any type at all. */
export type Reflection = Sighting & { readonly anywhere: boolean };

const METHODS: Record<Observer["sees"], readonly string[]> = {
  fields: [
    "GetField",
    "GetFields",
    "GetRuntimeField",
    "GetRuntimeFields",
    "GetDeclaredField",
    "DeclaredFields",
    "OffsetOf",
  ],
  properties: [
    "GetProperty",
    "GetProperties",
    "GetRuntimeProperty",
    "GetRuntimeProperties",
    "GetDeclaredProperty",
    "DeclaredProperties",
  ],
  both: ["GetMember", "GetMembers", "DeclaredMembers", "FindMembers", "InvokeMember"],
};

const REFLECTING_TYPES =
  /^System\.(Type|Reflection\.\w+|ComponentModel\.TypeDescriptor|Runtime\.InteropServices\.Marshal)$/;

/** The code that asks a `Type` for members of one sort. */
export function reflections(model: Model, sees: Observer["sees"]): Reflection[] {
  return METHODS[sees]
    .flatMap((name) => sitesNamed(name, model.filesWith("word", name)))
    .flatMap((site) => reflectionAt(model, site, sees) ?? []);
}

function reflectionAt(model: Model, site: Node, sees: Observer["sees"]): Reflection | undefined {
  const receiver = receiverOf(site);
  if (!receiver || !isReflection(model, site, receiver)) return undefined;
  const call = callNamedBy(site);
  const args = call ? argumentValues(call) : [];
  const takesName = !site.text.endsWith("s");
  const name = takesName ? args.map((each) => constantText(model, each)).find(Boolean) : undefined;
  const { types, listings } = originsOf(model, subjectsOf(model, site, receiver, args));
  const flags = args.filter((each) => isNamed(typeOf(model, each), "System.Reflection.BindingFlags"));
  const written = flags.map((each) => valueOfName(model, each).text).join();
  const mayHave = (flag: string): boolean =>
    written.includes(flag) ||
    !/^(\w+\.|Public|Instance|Static|[A-Z]\w+(Case|Only|Hierarchy)|[\s|()])*$/.test(written);
  const observer: Observer = {
    kind: "reflection",
    sees,
    seesPrivate: /Declared|Runtime\w+s$/.test(site.text) || mayHave("NonPublic"),
    seesStatic: flags.length === 0 || mayHave("Static"),
    onlyMarked: keepsOnlyMarked(call ?? wholeNameOf(site)),
    name,
    certain: true,
    place: site,
    description:
      name === undefined ? `${site.text} looks at its members` : `${site.text} looks up ${name} by name`,
  };
  const holder = codeHolder(site);
  const seesAll =
    listings.some((listing) => codeHolder(listing) === holder) && !/IsLiteral|Attribute/.test(holder.text);
  return { observer, origins: types, anywhere: seesAll || (name !== undefined && types.length === 0) };
}

function isReflection(model: Model, site: Node, receiver: Node): boolean {
  const binding = bind(model, site);
  if (binding.kind === "member") return REFLECTING_TYPES.test(binding.member.owner.key);
  const type = typeOf(model, receiver);
  return type.kind === "named" ? REFLECTING_TYPES.test(type.symbol.key) : /[tT]ype/.test(receiver.text);
}

/** `Marshal.OffsetOf` and `TypeDescriptor.GetProperties` take their subject as an argument. */
function subjectsOf(model: Model, site: Node, receiver: Node, args: readonly Node[]): (Node | WrittenType)[] {
  if (bind(model, receiver).kind !== "type") return [receiver];
  const types = typeArgumentsOf(model, simpleNameOf(site));
  return types.length ? types.map((type) => ({ type, at: site })) : args.slice(0, 1);
}

/** The initializer of the variable or constant that an expression names, and else the expression. */
function valueOfName(model: Model, expression: Node): Node {
  const binding = lastIdentifier(expression) && bind(model, expression);
  if (binding?.kind === "local") return after(binding.declaration.parent, "=") ?? expression;
  const member = binding?.kind === "member" ? binding.member : undefined;
  return (member && isSourceMember(member) ? initializerOf(member) : undefined) ?? expression;
}

function constantText(model: Model, expression: Node): string | undefined {
  const value = valueOfName(model, expression);
  if (value.get("function")?.text === "nameof") return nameOf(argumentValues(value)[0]);
  return value.kind.endsWith("string_literal") ? /^@?"([^"\\]*)"$/.exec(value.text)?.[1] : undefined;
}

/** Whether the members go straight into a `Where` that asks for an attribute. */
function keepsOnlyMarked(members: Node): boolean {
  const { parent } = members;
  const test = nameOf(parent) === "Where" ? (parent?.parent?.get("arguments")?.text ?? "") : "";
  return /Attribute|IsDefined/.test(test) && !/!(?!=)|==|\|\||is null/.test(test);
}
