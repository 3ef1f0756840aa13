import type { Node } from "../../syntax/tree/types.js";
import { argumentNodes } from "../binding/calls/calls.js";
import { boundMembersNamed, sameSignature } from "./dispatch.js";
import { bodiesOf, soleExpression } from "../symbols/member-syntax.js";
import { lastIdentifier, nameOf, receiverOf, valueOf } from "../../syntax/tree/queries.js";
import { isSourceMember, type BoundMember, type SourceMember } from "../symbols/symbols.js";

/** The member of its own type that an explicit implementation only passes each call on to. */
export function forwardingTarget(bound: BoundMember): BoundMember | undefined {
  const { member, owner } = bound;
  if (!member.explicitInterface || !isSourceMember(member)) return undefined;
  const target = boundMembersNamed(owner, member.name).find((each) => sameSignature(each, bound));
  const bodies = bodiesOf(member.node);
  return bodies.length > 0 && bodies.every((body) => passesOn(member, soleExpression(body)))
    ? target
    : undefined;
}

function passesOn(member: SourceMember, expression: Node | undefined): boolean {
  const isStore = expression?.kind === "assignment_expression" && expression.get("right")?.text === "value";
  const use = isStore ? expression.get("left") : expression;
  if (!use) return false;
  const isCall = member.kind === "method" || member.kind === "indexer";
  const passed = isCall ? argumentNodes(use).map((argument) => nameOf(valueOf(argument))) : [];
  const site = member.kind === "indexer" ? use : lastIdentifier(isCall ? use.get("function") : use);
  const receiver = site && receiverOf(site);
  return (
    !!site &&
    (member.kind === "indexer" || nameOf(site) === member.name) &&
    (receiver ? receiver.kind === "this" : member.kind !== "indexer") &&
    passed.join() === member.parameters.map(({ name }) => name).join()
  );
}
