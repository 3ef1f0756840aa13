import type { Node } from "../../syntax/tree/types.js";
import type { Candidate } from "../binding/bindings.js";
import { declaredExtensions, extensionLevels } from "../binding/calls/extensions.js";
import { lookupMembers } from "../binding/names/member-lookup.js";
import { unique } from "../../base/collections.js";
import { allSupertypes } from "../hierarchy/hierarchy.js";
import { implicitOperand } from "./implicit-uses.js";
import type { Model } from "../model.js";
import { implicitNames } from "./pattern-methods.js";
import type { SourceMember, Type } from "../symbols/symbols.js";
import { symbolOf } from "../symbols/types.js";
import { memoize } from "../../base/memoize.js";

/** A method that a construct calls with no name written, and the extensions that may serve. */
export interface ImplicitCall {
  readonly name: string;
  readonly operand: Type;
  readonly extensions: readonly Candidate[];
}

/** The calls of a query, `foreach`, `await`, deconstruction or initializer that may go to an extension. */
export function implicitCallsAt(model: Model, node: Node, names = implicitNames(node)): ImplicitCall[] {
  return names.flatMap((name) => {
    const operand = extensionLevels(model, name, node).length > 0 ? implicitOperand(model, node) : undefined;
    // An initializer may call an extension `Add` beside the collection's own.
    if (!operand || (name !== "Add" && lookupMembers(model, operand, { name }).members.length > 0)) return [];
    const extensions = extensionsFor(model, node, { name, operand });
    return extensions.length > 0 ? { name, operand, extensions } : [];
  });
}

/** The workspace's own extension classes that some nodes may call so. */
export function ownImplicitExtensions(model: Model, nodes: readonly Node[]): string[] {
  const isDeclared = (name: string): boolean => declaredExtensions(model, name).length > 0;
  return nodes
    .flatMap((node) => implicitCallsAt(model, node, implicitNames(node).filter(isDeclared)))
    .map(({ extensions }) => classesOf(extensions));
}

/** The extensions in scope at a node for the operand, which may be of another version. A nearer one may not apply. */
export function extensionsFor(
  model: Model,
  at: Node,
  { name, operand }: Omit<ImplicitCall, "extensions">,
): Candidate[] {
  const mayExtend = ({ member }: Candidate): boolean => {
    const receiver = symbolOf(member.parameters[0]?.type);
    if (!receiver || operand.kind === "unknown" || operand.kind === "unread") return true;
    return allSupertypes(model, operand).some(
      (each) => each.kind === "unread" || symbolOf(each)?.key === receiver.key,
    );
  };
  return extensionLevels(model, name, at).flatMap((level) => level.filter(mayExtend));
}

export function classesOf(extensions: readonly Candidate[]): string {
  return unique(extensions.map(({ member }) => member.owner.key))
    .sort()
    .join();
}

export const extensionOperators = memoize((model: Model): readonly SourceMember[] =>
  model
    .typesInAll(model.filesWith("extensionNames", "operator"))
    .filter(({ modifiers }) => modifiers.has("static"))
    .flatMap(({ members }) => members.filter(({ kind }) => kind === "operator")),
);
