import { DISPATCH_CHANGES, WOULD_NOT_COMPILE } from "../../src/check/reasons.js";
import { unite, type Edit } from "../../src/edit/edits.js";
import {
  isAbstract,
  isOverride,
  isSourceMember,
  isStatic,
  memberLabel,
  type Member,
  type SourceMember,
  type SourceType,
  type Type,
} from "../../src/model/symbols/symbols.js";
import type { Model } from "../../src/model/model.js";
import type { Node } from "../../src/syntax/tree/types.js";
import { obstacle, type Obstacle } from "../../src/model/obstacle.js";
import {
  asDeclared,
  parameterType,
  substitute,
  substitution,
  symbolOf,
  UNKNOWN,
} from "../../src/model/symbols/types.js";
import { argumentNodes } from "../../src/model/binding/calls/calls.js";
import { bind } from "../../src/model/binding/bind.js";
import { bodiesOf, soleExpression } from "../../src/model/symbols/member-syntax.js";
import { conditionObstacle } from "../../src/moves/defaults/copies.js";
import {
  contains,
  invocationOf,
  isInNameof,
  lastIdentifier,
  receiverOf,
  unwrap,
  valueOf,
} from "../../src/syntax/tree/queries.js";
import { dispatchOn, ownParameters } from "../../src/check/scope/equivalence.js";
import { identifier } from "../../src/edit/generate/type-code.js";
import { implementedBy, sameShape } from "../../src/model/hierarchy/dispatch.js";
import { isSubtype, subtypesOf } from "../../src/model/hierarchy/hierarchy.js";
import { nullableContextAt, sameNullableContext } from "../../src/model/directive-context.js";
import { overridesOf } from "../../src/model/hierarchy/slots.js";
import { proxiesOf } from "../../src/model/observers/type-lists.js";
import { removeMembers } from "../../src/edit/generate/members.js";
import { spellOutArguments } from "../../src/moves/interfaces/explicit.js";
import { typeOf } from "../../src/model/binding/expressions/expression-type.js";
import { unique } from "../../src/base/collections.js";
import { usesOf } from "../../src/model/uses/uses.js";
import { withSignature } from "../../src/model/symbols/signature.js";
import type { Extender } from "./candidates.js";

/** The abstract method of the interface that has an extension's signature. */
export function declarationFor({ member, iface, substitution: outer }: Extender): SourceMember | undefined {
  const typeParameters = member.typeParameters.filter((each) => !outer.has(each));
  return iface.membersNamed(member.name).find((declared) => {
    const own = substitution(typeParameters, declared.typeParameters.map(parameterType));
    const inInterface = (type: Type): Type => substitute(type, new Map([...outer, ...own]));
    const parameters = ownParameters(member).map((each) => ({ ...each, type: inInterface(each.type) }));
    const seen = withSignature(member, {
      owner: iface,
      type: inInterface(member.type),
      typeParameters,
      parameters,
    });
    return isAbstract(declared) && !isStatic(declared) && sameShape(asDeclared(seen), asDeclared(declared));
  });
}

/** The implementations that only call the extension on their own object, and that have no other job. */
export function forwardersTo(model: Model, extension: SourceMember, declared: SourceMember): SourceMember[] {
  const forwards = (member: SourceMember): boolean => {
    const [call] = bodiesOf(member.node).map(soleExpression);
    const binding = call?.kind === "invocation_expression" ? bind(model, call) : undefined;
    if (!call || binding?.kind !== "member" || binding.member !== extension) return false;
    const site = lastIdentifier(call.get("function"));
    const receiver = binding.isReduced && site ? (receiverOf(site) ?? []) : [];
    const given = [receiver, argumentNodes(call).map(valueOf)].flat().map((each) => unwrap(each).text);
    const isInOrder = argumentNodes(call).every((each) => !each.get("name"));
    return (
      isInOrder && given.join() === ["this", ...member.parameters.map(({ name }) => identifier(name))].join()
    );
  };
  const canGo = (member: SourceMember): boolean =>
    !isOverride(member) &&
    overridesOf(model, member).length + member.attributes.length === 0 &&
    implementedBy(member).every((slot) => slot.member === declared) &&
    !member.node.file.generated &&
    !conditionObstacle(member);
  return unique(subtypesOf(model, declared.owner).flatMap((type) => codeFor(type, declared)))
    .filter(isSourceMember)
    .filter((member) => forwards(member) && canGo(member));
}

function codeFor(type: SourceType, declared: SourceMember): Member[] {
  return dispatchOn(type, declared).flatMap((found) => (found.kind === "member" ? found.member : []));
}

/** A call of the extension becomes one of the member, so every object that it may get must run the default. */
export function obstacleToSharing(
  model: Model,
  extension: SourceMember,
  declared: SourceMember,
): Obstacle | undefined {
  const [own, theirs] = [extension, declared].map(({ node }) => nullableContextAt(node.file, node.start));
  if (own && theirs && !sameNullableContext(own, theirs)) {
    const message = `${memberLabel(extension)} is written under another #nullable setting than ${declared.owner.name}.`;
    return obstacle(WOULD_NOT_COMPILE, extension.nameNode, message);
  }
  const forwarders = forwardersTo(model, extension, declared);
  const replacers = subtypesOf(model, declared.owner).filter((type) =>
    dispatchOn(type, declared).some((found) =>
      found.kind === "member" ? !forwarders.some((each) => each === found.member) : found.kind !== "missing",
    ),
  );
  const calls = usesOf(model, extension).certain.filter(
    (site) => !isInNameof(site) && !forwarders.some(({ node }) => contains(node, site)),
  );
  for (const site of calls) {
    const bound = symbolOf(receiverType(model, site));
    const other = replacers.find((type) => !bound || isSubtype(type, bound))?.name;
    const rival = other ?? (bound?.kind !== "class" && proxiesOf(model, declared.owner).length > 0 && "mock");
    if (rival) {
      const message = `This runs ${memberLabel(extension)}, and on a ${rival} would run that one's own ${declared.name}.`;
      return obstacle(
        DISPATCH_CHANGES,
        site,
        message,
        "Keep the extension for this call, under another name.",
      );
    }
  }
  return conditionObstacle(declared);
}

function receiverType(model: Model, site: Node): Type {
  const [binding, call] = [bind(model, site), invocationOf(site)];
  const [first] = call ? argumentNodes(call) : [];
  const isReduced = binding.kind === "member" && binding.isReduced;
  const value = isReduced ? receiverOf(site) : first && !first.get("name") ? valueOf(first) : undefined;
  return value ? typeOf(model, value) : UNKNOWN;
}

/** The forwarders go, and a use of any of them or of the extension is one of the interface's member. */
export function forwarderEdits(model: Model, extender: Extender): Edit[] {
  const declared = declarationFor(extender);
  if (!declared) return [];
  const forwarders = forwardersTo(model, extender.member, declared);
  return [
    unite(declared, extender.member, ...forwarders),
    ...removeMembers(forwarders),
    ...forwarders.flatMap((member) => spellOutArguments(model, member, declared)),
  ];
}
