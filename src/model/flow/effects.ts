import { delegateSignature } from "../binding/conversions/delegates.js";
import type { Node } from "../../syntax/tree/types.js";
import { nameOf } from "../../syntax/tree/queries.js";
import { subtypesOf } from "../hierarchy/hierarchy.js";
import { usesOf } from "../uses/uses.js";
import { bodiesOf } from "../symbols/member-syntax.js";
import { CALLS } from "../binding/calls/calls.js";
import { memoizeIn } from "../../base/memoize.js";
import { Model } from "../model.js";
import { isSourceMember, isVirtual, type Member, type SourceMember } from "../symbols/symbols.js";
import { descendants } from "../../syntax/tree/tokens.js";
import { isDuringConstruction, valueUseOf } from "./value-use.js";
import { bind } from "../binding/bind.js";
import { candidatesOf } from "../binding/bindings.js";

/** More calls than this are not followed, and may do anything. */
const MOST_FUNCTIONS = 200;

/** Whether a call may assign a field, in the member that it runs or in what that calls. */
export function callMayAssign(model: Model, callee: Member, field: SourceMember): boolean {
  const bodies = bodiesRunBy(model, callee);
  return bodies ? mayAssign(model, bodies, field) : isEverAssigned(model, field);
}

/** Whether running some code may assign a field, itself or through what it calls. */
export function mayAssign(model: Model, run: readonly Node[], field: SourceMember): boolean {
  const code = new Set(run);
  let isLost = false;
  for (const each of code) {
    for (const node of [each, ...descendants(each)]) {
      if (assigns(model, node, field)) return true;
      const callees = calleesOf(model, node);
      isLost ||= !callees || code.size > MOST_FUNCTIONS;
      for (const body of isLost ? [] : (callees ?? [])) code.add(body);
    }
  }
  return isLost && isEverAssigned(model, field);
}

function assigns(model: Model, node: Node, field: SourceMember): boolean {
  if (
    node.kind !== "identifier" ||
    nameOf(node) !== field.name ||
    ["read", "nameof"].includes(valueUseOf(node))
  )
    return false;
  const binding = bind(model, node);
  return binding.kind === "unknown" || candidatesOf(binding).some(({ member }) => member === field);
}

/** Whether a field is assigned anywhere but where its object is made. */
const isEverAssigned = memoizeIn((model: Model, field: SourceMember): boolean => {
  const isLateWrite = (site: Node): boolean =>
    !["read", "nameof"].includes(valueUseOf(site)) &&
    site.parent?.parent?.kind !== "initializer_expression" &&
    !isDuringConstruction(model, site, field);
  const { certain, possible } = usesOf(model, field, { isWanted: isLateWrite });
  return certain.length + possible.length > 0;
});

/** The code of the workspace that a node runs; nothing where that cannot be told. */
function calleesOf(model: Model, node: Node): readonly Node[] | undefined {
  if (node.kind === "opaque" || node.kind === "await_expression") return undefined;
  if (node.kind !== "identifier" && !CALLS.has(node.kind)) return [];
  const binding = bind(model, node);
  if (binding.kind === "local") {
    const { parent } = binding.declaration;
    return parent?.kind === "local_function_statement" ? bodiesOf(parent) : [];
  }
  if (binding.kind === "unknown") return undefined;
  const bodies = candidatesOf(binding).map(({ member }) => bodiesRunBy(model, member));
  return bodies.every((each) => each !== undefined) ? bodies.flat() : undefined;
}

/** A delegate may be any code. Compiled code runs none of the workspace's, unless it is handed a delegate. */
export function bodiesRunBy(model: Model, member: Member): Node[] | undefined {
  const takesDelegate = member.parameters.some(({ type }) => delegateSignature(type));
  if (member.owner.kind === "delegate" || (!isSourceMember(member) && takesDelegate)) return undefined;
  if (!isSourceMember(member)) return [];
  const below = isVirtual(member) ? subtypesOf(model, member.owner) : [];
  const namesakes = below.flatMap(({ members }) => members.filter(({ name }) => name === member.name));
  return [member, ...namesakes].flatMap(({ declarations }) =>
    declarations.flatMap(({ node }) => bodiesOf(node)),
  );
}
