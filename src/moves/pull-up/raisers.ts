import { covers } from "../../model/symbols/access.js";
import { bind } from "../../model/binding/bind.js";
import { argumentNodes, constructedType } from "../../model/binding/calls/calls.js";
import { boundMembersNamed } from "../../model/hierarchy/dispatch.js";
import { relativesOf } from "../../model/hierarchy/hierarchy.js";
import { isFieldLikeEvent } from "../../model/symbols/member-syntax.js";
import type { Model } from "../../model/model.js";
import { contains, nameOf, valueOf } from "../../syntax/tree/queries.js";
import { isStatic, type SourceMember } from "../../model/symbols/symbols.js";
import { isNamed, substitute, symbolOf } from "../../model/symbols/types.js";
import { usesOf } from "../../model/uses/uses.js";
import { expressionOf, isOnThis, valueUseOf } from "../../model/flow/value-use.js";
import { isInert } from "../../model/flow/initializers.js";
import type { Node } from "../../syntax/tree/types.js";
import { code, join, remove, replace, type Patch } from "../../edit/code.js";
import type { NewMember } from "../../edit/edits.js";
import { freeName } from "../../edit/generate/names.js";
import { declareMember } from "../../edit/generate/signatures.js";
import { prefersBlocks } from "../stubs.js";
import { identifier } from "../../edit/generate/type-code.js";
import type { Move } from "./plan.js";

export interface Raiser {
  readonly member: NewMember;
  readonly patches: readonly Patch[];
}

/**
 * A field-like event can be raised only where it is declared (CS0070). Where it is raised both by code that goes up
 * with it and by code that stays, the base gets a protected method for the latter to call.
 */
export function raiserFor(model: Model, move: Move, moves: readonly Move[]): Raiser | undefined {
  const { member: event, substitution } = move.original;
  if (!isFieldLikeEvent(event) || isStatic(event)) return undefined;
  const going = moves.flatMap(({ sharers }) => sharers.map(({ member }) => member.node));
  const events = move.sharers.map(({ member }) => member);
  const reads = events.flatMap((each) => readsOf(model, each));
  const staying = reads.filter((site) => !going.some((node) => contains(node, site)));
  const calls = staying.flatMap((site) => plainRaise(model, site) ?? []);
  const [invoke] = boundMembersNamed(substitute(event.type, substitution), "Invoke");
  if (!invoke || !isNamed(invoke.member.type, "System.Void")) return undefined;
  if (calls.length === 0 || calls.length < staying.length || staying.length === reads.length)
    return undefined;

  const hasSender =
    isNamed(invoke.member.parameters[0]?.type, "System.Object") &&
    calls.every((call) => argumentNodes(call)[0]?.text === "this");
  const parameters = invoke.member.parameters.slice(hasSender ? 1 : 0);
  if (parameters.some(({ refKind }) => refKind)) return undefined;
  const name = raiserName(model, events);
  const args = join([hasSender ? "this" : "", ...parameters.map((each) => identifier(each.name))], ", ");
  const member = declareMember(
    { ...invoke, member: { ...invoke.member, name, parameters } },
    {
      modifiers: ["protected"],
      useBlocks: prefersBlocks(event.owner),
      body: () => code`${identifier(event.name)}?.Invoke(${args})`,
    },
  );
  return { member, patches: calls.flatMap((call) => callRaiser(call, name, hasSender)) };
}

/** The private and protected methods that raise a field-like event. */
export function raisingHelpers(model: Model, event: SourceMember): SourceMember[] {
  const reads = isFieldLikeEvent(event) ? readsOf(model, event) : [];
  return event.owner.members.filter(
    ({ kind, access, node }) =>
      kind === "method" && !covers(access, "internal") && reads.some((site) => contains(node, site)),
  );
}

function readsOf(model: Model, event: SourceMember): Node[] {
  return usesOf(model, event).certain.filter((site) => valueUseOf(site) === "read");
}

/** `Changed?.Invoke(…)` on `this`. With no handler it skips its arguments, so they must have no effect. */
function plainRaise(model: Model, site: Node): Node | undefined {
  const access = expressionOf(site).parent;
  const call = access?.kind === "conditional_access_expression" ? access.parent : undefined;
  const isRaise = call?.kind === "invocation_expression" && nameOf(access) === "Invoke" && isOnThis(site);
  return isRaise && hasQuietArguments(model, call) ? call : undefined;
}

function hasQuietArguments(model: Model, call: Node): boolean {
  return argumentNodes(call).every((argument) => !argument.get("name") && isQuiet(model, valueOf(argument)));
}

function isQuiet(model: Model, value: Node): boolean {
  if (value.kind === "this" || isInert(model, value)) return true;
  if (value.kind === "identifier") {
    const binding = bind(model, value);
    return binding.kind === "local" || (binding.kind === "member" && binding.member.kind === "field");
  }
  const created = value.kind.endsWith("object_creation_expression")
    ? symbolOf(constructedType(model, value))
    : undefined;
  const isFrameworkArgs = !!created && /^System\..*EventArgs$/.test(created.key);
  return isFrameworkArgs && !value.first("initializer_expression") && hasQuietArguments(model, value);
}

function raiserName(model: Model, events: readonly SourceMember[]): string {
  const relatives = events.flatMap(({ owner }) => relativesOf(model, owner));
  const isTaken = (name: string): boolean => relatives.some((type) => type.membersNamed(name).length > 0);
  const name = events[0]?.name ?? "";
  return isTaken(`On${name}`) ? freeName(`Notify${name}`, isTaken) : `On${name}`;
}

function callRaiser(call: Node, name: string, dropsSender: boolean): Patch[] {
  const [sender, next] = argumentNodes(call);
  const dropped =
    dropsSender && sender
      ? [remove({ file: call.file, start: sender.start, end: next?.start ?? sender.end })]
      : [];
  return [replace(call.get("function") ?? call, name), ...dropped];
}
