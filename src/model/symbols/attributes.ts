import { isSourceType, type Member, type TypeSymbol } from "./symbols.js";
import { bind } from "../binding/bind.js";
import type { Node } from "../../syntax/tree/types.js";
import { attributesOf, enclosing, nameOf } from "../../syntax/tree/queries.js";
import { symbolOf } from "./types.js";
import type { Model } from "../model.js";
import { memoizeIn } from "../../base/memoize.js";
import { tokenTextOf } from "../../syntax/tree/tokens.js";

/** The compiler knows its attributes by their full names, which are in these namespaces. */
const COMPILER_NAMESPACES = [
  "System",
  "System.Diagnostics",
  "System.Diagnostics.CodeAnalysis",
  "System.Runtime.CompilerServices",
  "System.Runtime.InteropServices",
];

/**
 * The name of the class that an `attribute` binds to, through an alias too, with no `Attribute` suffix. Only a class
 * of the workspace that borrows the name of one of the compiler's is given with its namespace.
 */
export const attributeName = memoizeIn((model: Model, attribute: Node): string => {
  const written = attribute.get("name");
  const binding = written && bind(model, written);
  const type = binding?.kind === "type" ? binding.type : undefined;
  const symbol = symbolOf(type);
  const unread = type?.kind === "unread" ? type.name.split(".").at(-1) : undefined;
  const name =
    symbol && isNamesake(model, symbol) ? `${symbol.namespace || "global"}.${symbol.name}` : symbol?.name;
  return (name ?? (unread || nameOf(written))).replace(/(?<=.)Attribute$/, "");
});

function isNamesake(model: Model, symbol: TypeSymbol): boolean {
  return (
    isSourceType(symbol) &&
    !COMPILER_NAMESPACES.includes(symbol.namespace) &&
    COMPILER_NAMESPACES.some((namespace) => model.framework(`${namespace}.${symbol.name}`).kind === "named")
  );
}

/** The attributes of a declaration as `Member.attributes` has them. */
export function attributeTexts(model: Model, declaration: Node): string[] {
  return attributesOf(declaration).map((attribute) => {
    const list = attribute.first("attribute_argument_list");
    return attributeName(model, attribute) + (list?.first("attribute_argument") ? tokenTextOf(list) : "");
  });
}

/** The first attribute of a name on any part of a type. */
export function markOn(type: TypeSymbol, name: string): Node | undefined {
  if (!isSourceType(type)) return undefined;
  return type.declarations.flatMap(attributesOf).find((each) => attributeName(type.model, each) === name);
}

/** The arguments of each attribute of a name: `true`, `false`, or the name that a string or `nameof` gives. */
export function attributeArguments({ attributes }: Pick<Member, "attributes">, name: string): string[][] {
  return attributes
    .filter((text) => text === name || text.startsWith(`${name}(`))
    .map((text) =>
      [
        ...text.slice(name.length).matchAll(/"([^"]*)"|nameof\((?:[^()]*\.)?@?([^().]+)\)|\b(true|false)\b/g),
      ].map(([, quoted, named, truth]) => quoted ?? named ?? truth ?? ""),
    );
}

/** Whether a node is in a `[MemberNotNull]` or `[MemberNotNullWhen]`, which tell the compiler of a member. */
export function isInNullPromise(model: Model, node: Node): boolean {
  const attribute = enclosing(node, "attribute");
  return !!attribute && attributeName(model, attribute).startsWith("MemberNotNull");
}
