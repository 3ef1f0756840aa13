import {
  accessorOf,
  type Accessor,
  type BoundMember,
  type Member,
  type SourceMember,
  type SourceType,
  type Type,
} from "../model/symbols/symbols.js";
import { rootOf } from "../model/hierarchy/dispatch.js";
import { code, type Fragment, type Code } from "../edit/code.js";
import { addMember, type Edit } from "../edit/edits.js";
import { forwardedArguments, NOT_IMPLEMENTED } from "../edit/generate/signatures.js";
import { implementSlot, type Body } from "./stubs.js";
import { angled, identifier, typeCode } from "../edit/generate/type-code.js";
import { isConditional, isWrittenTwice } from "../model/symbols/member-syntax.js";
import { extentOf } from "../syntax/tree/trivia.js";
import { ownLines } from "../edit/lines.js";

const ASSIGNMENTS = { set: "=", init: "=", add: "+=", remove: "-=" } as const;

/** Passes a call on to the member of the same name on a receiver, or with none on the type itself. */
export function forwardTo(receiver?: Fragment, args = forwardedArguments): Body {
  return (accessor, written) => {
    const isShadowed =
      written.parameters.some(({ name }) => name === written.name) || written.name === "value";
    const subject = receiver ?? (written.kind === "indexer" || isShadowed ? "this" : undefined);
    const named = code`${subject ? code`${subject}.` : ""}${identifier(written.name)}`;
    const target = written.kind === "indexer" ? code`${subject ?? ""}[${args(written)}]` : named;
    if (accessor && accessor !== "get") return code`${target} ${ASSIGNMENTS[accessor]} value`;
    const typeArguments = angled(written.typeParameters.map(({ name }) => identifier(name)));
    const call = written.kind === "method" ? code`${typeArguments}(${args(written)})` : "";
    return code`${written.refKind ? "ref " : ""}${target}${call}`;
  };
}

/** Whether the code of one accessor can call its like on a member. Only `init` can call `init` (CS8852). */
export function offersAccessor(target: Member, kind: Accessor["kind"]): boolean {
  const kinds: Accessor["kind"][] = kind === "init" ? ["init", "set"] : [kind];
  return !!(accessorOf(target, ...kinds) ?? accessorOf(rootOf(target), ...kinds));
}

/**
 * An explicit implementation of a slot that calls a member of the type, and stands next to it. A use through the
 * interface counts as a use of that member. An accessor that the member lacks is a stub.
 */
export function addForwarder(type: SourceType, slot: BoundMember, target: Member, receiver?: Fragment): Edit {
  const forward = forwardTo(receiver);
  const body: Body = (accessor, written) =>
    !accessor || offersAccessor(target, accessor) ? forward(accessor, written) : NOT_IMPLEMENTED;
  const own = type.members.find((member) => member === target);
  const member = implementSlot(type, slot, "explicit", { body, standsFor: own?.nameNode });
  const part = own?.node.parent?.parent;
  return own && part && isAnchor(own) ? addMember(part, member, own.node) : addMember(type.node, member);
}

/** `this` as an interface, through which an explicit implementation is reached. */
export function castThis(iface: Type): Code {
  return code`((${typeCode(iface)})this)`;
}

/** Whether a new member can follow this one: on a line of its own, and in every `#if` configuration. */
export function isAnchor(member: SourceMember): boolean {
  const { node } = member;
  if (node.file.generated || node.kind === "parameter" || isWrittenTwice(member) || isConditional(node))
    return false;
  return !!ownLines(node.file.text, extentOf(node));
}

/** The accessors of a property that stands for another member of its type. */
export function passingTo(name: string): Body {
  return (accessor) => (accessor === "get" ? code`${identifier(name)}` : code`${identifier(name)} = value`);
}
