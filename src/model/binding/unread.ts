import type { Node } from "../../syntax/tree/types.js";
import { allSupertypes } from "../hierarchy/hierarchy.js";
import type { Model } from "../model.js";
import { LAMBDAS, lastIdentifier, nameOf, receiverOf, unwrap, valueOf } from "../../syntax/tree/queries.js";
import { isSourceType, type Type } from "../symbols/symbols.js";
import { instanceType, mentions, UNKNOWN } from "../symbols/types.js";
import { argumentNodes, constructedType } from "./calls/calls.js";
import { typeOf } from "./expressions/expression-type.js";
import { typesAround } from "./names/simple-names.js";
import { typeArgumentsOf } from "./names/type-names.js";
import { outlineFault } from "../../syntax/parse.js";
import { wordsOf } from "../index/file-facts.js";
import { memoize } from "../../base/memoize.js";

/** Whether any of some types is, may be, or is built from a type of the workspace. */
export function mayInvolveWorkspace(types: readonly Type[]): boolean {
  const mayBeOurs = (type: Type): boolean =>
    type.kind === "named" ? isSourceType(type.symbol) : type.kind !== "unread" && type.kind !== "array";
  return types.some((type) => mentions(type, mayBeOurs));
}

/** What comes out of unread code can be one of the workspace's types only if one went in. */
export function outsideResult(inputs: readonly Type[]): Type {
  return mayInvolveWorkspace(inputs) ? UNKNOWN : { kind: "unread", name: "", args: [] };
}

/** What goes into a simple name that nothing declares. It is an unread type, or a member that cannot be seen. */
export function unresolvedNameInputs(model: Model, identifier: Node): Type[] {
  if (mayBeUnparsedType(model, nameOf(identifier))) return [UNKNOWN];
  const inherited = typesAround(model, identifier).flatMap((type) => {
    // A source generator may add a member of any type to a partial class.
    if (type.modifiers.has("partial")) return [UNKNOWN];
    return allSupertypes(model, instanceType(type)).filter(({ kind }) => kind !== "named");
  });
  return [...inherited, ...typeArgumentsOf(model, identifier.parent ?? identifier)];
}

/** The type of what an unread method or constructor hands back: as its result, or to one of its arguments. */
export function unreadCallResult(model: Model, call: Node, recipient?: Node): Type {
  const values = argumentNodes(call)
    .filter((argument) => argument !== recipient)
    .map((argument) => unwrap(valueOf(argument)))
    .filter((value) => value.kind !== "null_literal" && value.get("type")?.kind !== "implicit_type");
  if (values.some(({ kind }) => LAMBDAS.has(kind))) return UNKNOWN;
  return outsideResult([...calleeInputs(model, call), ...values.map((value) => typeOf(model, value))]);
}

function calleeInputs(model: Model, call: Node): Type[] {
  if (call.kind !== "invocation_expression") return [constructedType(model, call)];
  const callee = call.get("function") ?? call;
  const name = lastIdentifier(callee);
  const receiver = name && receiverOf(name);
  if (!receiver) return [typeOf(model, callee)];
  return [typeOf(model, receiver), ...typeArgumentsOf(model, name.parent ?? name)];
}

/** Whether a file that does not parse may declare a type of a name. */
export function mayBeUnparsedType(model: Model, name: string): boolean {
  return model.filesWith("typeNames", name).some((file) => outlineFault(file));
}

/** Whether a declaration in a type that does not parse may be a member of a name. */
export function mayHaveUnparsedMember(type: Type, name: string): boolean {
  return type.kind === "named" && type.symbol.declarations.some((part) => unparsedWords(part)?.has(name));
}

const unparsedWords = memoize((declaration: Node): ReadonlySet<string> | undefined => {
  const unparsed = declaration.get("body")?.all("opaque") ?? [];
  return unparsed.length > 0 ? new Set(unparsed.flatMap(({ text }) => wordsOf(text))) : undefined;
});
