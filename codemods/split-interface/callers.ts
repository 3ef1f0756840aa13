import { bind } from "../../src/model/binding/bind.js";
import type { MemberBinding } from "../../src/model/binding/bindings.js";
import { typeOf } from "../../src/model/binding/expressions/expression-type.js";
import { codeHolder, localNamesAround } from "../../src/model/binding/names/locals.js";
import { lookupTypes } from "../../src/model/binding/names/member-lookup.js";
import { nullableContextAt } from "../../src/model/directive-context.js";

import { isSubtype, subtypesOf } from "../../src/model/hierarchy/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import { after, contains, isInNameof, receiverOf } from "../../src/syntax/tree/queries.js";
import { argumentValues } from "../../src/model/observers/callers.js";
import { obstacle, risk } from "../../src/model/obstacle.js";
import {
  isAbstract,
  isStatic,
  memberLabel,
  type NamedType,
  type SourceMember,
  type SourceType,
  type TypeSymbol,
} from "../../src/model/symbols/symbols.js";
import { isReferenceType, symbolOf } from "../../src/model/symbols/types.js";
import { sitesNamed, usesOf } from "../../src/model/uses/uses.js";
import { expressionOf, isOnThis, valueUseOf } from "../../src/model/flow/value-use.js";
import { castReceiver } from "../../src/edit/generate/casts.js";
import { blaming, type Objection } from "../../src/check/faults.js";
import { BOXED_COPY } from "../../src/check/reasons.js";
import { code, insertAfter, insertBefore, replace, type Code, type Patch } from "../../src/edit/code.js";
import { freeName } from "../../src/edit/generate/names.js";
import { descendants } from "../../src/syntax/tree/tokens.js";
import type { Node } from "../../src/syntax/tree/types.js";
import { codeOn, thrownBy, type Detachment } from "./detachment.js";
import { hasFeature } from "../../src/model/features.js";
import { inExpressionTree } from "../../src/model/binding/expressions/expression-trees.js";
import { proxiesOf } from "../../src/model/observers/type-lists.js";
import { isCheckedAt } from "../../src/model/flow/null-state.js";

export const CAST_MAY_FAIL = risk(
  "cast-may-fail",
  "A caller must cast to the detached interface, and gets an InvalidCastException from an object that lacks it.",
  "Check that only real implementers get there, then run again with --unsafe; or run without --detach.",
);

export interface Callers {
  readonly patches: readonly Patch[];
  readonly findings: readonly Objection[];
}

interface Use {
  readonly site: Node;
  readonly binding: MemberBinding;
  readonly member: SourceMember;
}

/** Makes the uses of some members through their old interface go through the detached one. */
export function redirectCallers(
  model: Model,
  members: readonly SourceMember[],
  detachment: Detachment,
  nameFor: (old: NamedType) => Code,
): Callers {
  const leaves = (site: Node): boolean =>
    detachment.dropped.some(({ node }) => contains(node, site)) ||
    (isOnThis(site) && members.some(({ node }) => contains(node, site)));
  const results = members
    .filter((member) => !isStatic(member))
    .flatMap((member) =>
      usesOf(model, member).certain.flatMap((site) => {
        const binding = bind(model, site);
        return binding.kind === "member" && !leaves(site)
          ? redirect(model, { site, binding, member }, detachment, nameFor(binding.owner))
          : [];
      }),
    );
  return {
    patches: results.flatMap(({ patches }) => patches),
    findings: results.flatMap(({ findings }) => findings),
  };
}

function redirect(model: Model, use: Use, { listers, droppers }: Detachment, iface: Code): Callers {
  const { site, binding, member } = use;
  const receiver = receiverOf(site);
  const bounds = binding.receiver
    ? lookupTypes(model, binding.receiver).filter((each) => each.kind === "named")
    : [];
  const created = receiver && soleCreation(model, receiver);
  const mayArrive = (type: SourceType): boolean =>
    created
      ? created === type
      : bounds.every(({ symbol }) => symbol.key === "System.Object" || isSubtype(type, symbol));
  const stillHasIt = bounds.some(({ symbol }) => listers.some((lister) => isSubtype(symbol, lister)));
  // An initializer or a pattern has no receiver to cast, which the check reports.
  if (stillHasIt || (!receiver && !isOnThis(site))) return { patches: [], findings: [] };
  if (isInNameof(site))
    return {
      patches: [receiver ? replace(receiver, iface) : insertBefore(site, code`${iface}.`)],
      findings: [],
    };

  const failing = droppers.filter((type) => mayArrive(type) && !isAbstract(type));
  // A mock or proxy implements the old interface and no other.
  const isProxied = proxiesOf(model, member.owner).length > 0;
  const thrown = failing.length && !isProxied ? sharedException(model, use, failing) : undefined;
  const guarded = thrown && castOrThrow(model, site, iface, thrown);
  if (guarded) return { patches: guarded, findings: boxing(model, use) };
  const lacking = isProxied ? `mock or proxy of ${member.owner.name}` : failing[0]?.name;
  const doubt = lacking && `A ${lacking} may get here, and would no longer have ${member.name}.`;
  const findings = doubt ? [blaming(obstacle(CAST_MAY_FAIL, site, doubt), [member])] : [];
  return { patches: castReceiver(site, iface), findings: [...findings, ...boxing(model, use)] };
}

/** The class of the one object that a local ever holds, if that is plain to see. */
function soleCreation(model: Model, receiver: Node): TypeSymbol | undefined {
  const binding = receiver.kind === "identifier" ? bind(model, receiver) : undefined;
  const declarator = binding?.kind === "local" ? binding.declaration.parent : undefined;
  const value = declarator?.kind === "variable_declarator" ? after(declarator, "=") : undefined;
  if (value?.kind !== "object_creation_expression") return undefined;
  const uses = sitesNamed(receiver.text, [receiver.file], [codeHolder(receiver)]);
  return uses.every((use) => valueUseOf(use) === "read") ? symbolOf(typeOf(model, value)) : undefined;
}

/** A null receiver must go on to its own exception, or past a `?.`. Nothing if the language has no way to say that. */
function castOrThrow(model: Model, site: Node, iface: Code, thrown: Node): Patch[] | undefined {
  const receiver = receiverOf(site);
  const rest = code` as ${iface} ?? throw ${thrown})`;
  if (!receiver) return [insertBefore(site, code`(this${rest}.`)];
  const around = (tail: Code): Patch[] => [insertBefore(receiver, "("), insertAfter(receiver, tail)];
  const isConditional = expressionOf(site).kind === "conditional_access_expression";
  const isChecked =
    nullableContextAt(site.file, site.start).warnings || isCheckedAt(model, receiver, receiver);
  if (!isConditional && (isChecked || /^(this|object_creation_expression)$/.test(receiver.kind)))
    return around(rest);
  if (receiver.kind === "identifier" && bind(model, receiver).kind === "local") {
    const cast = code`(${iface}${[{ kind: "annotation" }]})`;
    return around(code` == null || ${receiver} is ${iface} ? ${cast}${receiver} : throw ${thrown})`);
  }
  if (!hasFeature(site, "switch-expressions")) return undefined;
  const name = freeName("capable", (each) => localNamesAround(site).has(each));
  return around(code` switch { null => null, ${iface} ${name} => ${name}, _ => throw ${thrown} })`);
}

/** The exception that all of some classes throw for a use, if the caller can throw it in their place. */
function sharedException(
  model: Model,
  { site, member }: Use,
  types: readonly SourceType[],
): Node | undefined {
  const throwers = types.flatMap((type) => codeOn(type, member));
  // An `async` method throws into its task.
  if (throwers.some((found) => found?.modifiers.has("async"))) return undefined;
  const thrown = throwers.flatMap((found) => (found && thrownBy(found)) ?? []);
  const [first] = thrown;
  const isPlain = (node: Node): boolean =>
    node.kind === "object_creation_expression" &&
    !node.get("initializer") &&
    argumentValues(node).every(({ kind }) => kind.endsWith("_literal"));

  // An expression tree cannot hold a `throw` (CS8188).
  const canThrow = hasFeature(site, "throw-expressions") && inExpressionTree(model, site) === "no";
  return first &&
    canThrow &&
    isPlain(first) &&
    thrown.every(({ text }) => text === first.text) &&
    runsNothingFirst(site, member)
    ? first
    : undefined;
}

/** The new `throw` comes before the arguments and the assigned value, and must not end the chain of an earlier `?.`. */
function runsNothingFirst(site: Node, member: SourceMember): boolean {
  const whole = expressionOf(site);
  const holder = whole.field === "function" || whole.field === "left" ? (whole.parent ?? whole) : whole;
  const receiverEnd = receiverOf(site)?.end ?? site.end;
  const acts = ({ kind, start, end }: Node): boolean =>
    (kind === "conditional_access_expression" && end <= receiverEnd) ||
    (start > receiverEnd && /^(invocation|assignment|await|\w*creation|\w+_unary)_expression$/.test(kind));
  const isOnlyNamed = member.kind === "method" && whole.field !== "function";
  return !isOnlyNamed && ![whole, ...descendants(holder)].some(acts);
}

/** A call on a type parameter works on the struct itself, and a cast on a copy. */
function boxing(model: Model, { site, binding: { receiver }, member }: Use): Objection[] {
  const mayBeStruct = receiver?.kind === "parameter" && !isReferenceType(receiver);
  const struct = mayBeStruct
    ? subtypesOf(model, member.owner).find(
        ({ kind, modifiers }) => kind === "struct" && !modifiers.has("readonly"),
      )
    : undefined;
  return struct
    ? [
        blaming(
          obstacle(BOXED_COPY, site, `${memberLabel(member)} would run on a boxed copy of a ${struct.name}.`),
          [member],
        ),
      ]
    : [];
}
