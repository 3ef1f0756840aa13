import { bind } from "../../src/model/binding/bind.js";
import type { MemberBinding } from "../../src/model/binding/bindings.js";
import { argumentNodes } from "../../src/model/binding/calls/calls.js";
import { delegateSignature } from "../../src/model/binding/conversions/delegates.js";
import { expectedType } from "../../src/model/binding/expressions/expected-type.js";
import { typeOf } from "../../src/model/binding/expressions/expression-type.js";
import { localNamesAround } from "../../src/model/binding/names/locals.js";
import { lookupTypes } from "../../src/model/binding/names/member-lookup.js";
import { uniqueBy } from "../../src/base/collections.js";
import type { Model } from "../../src/model/model.js";
import {
  contains,
  invocationOf,
  isInConditionalChain,
  placeKey,
  receiverOf,
  simpleNameOf,
  valueOf,
  wholeNameOf,
} from "../../src/syntax/tree/queries.js";
import type { Member, Type } from "../../src/model/symbols/symbols.js";
import {
  sameType,
  substitute,
  substitution,
  symbolOf,
  withoutNullable,
  isReferenceType,
} from "../../src/model/symbols/types.js";
import { usesOf } from "../../src/model/uses/uses.js";
import { castReceiver } from "../../src/edit/generate/casts.js";
import { code, copy, insertAfter, remove, replace, type Patch } from "../../src/edit/code.js";
import { freeName } from "../../src/edit/generate/names.js";
import { isPrimaryExpression } from "../../src/moves/defaults/needless-casts.js";
import { removeItems } from "../../src/edit/generate/parameters.js";
import { identifier, isWritable, typeCode } from "../../src/edit/generate/type-code.js";
import type { Node } from "../../src/syntax/tree/types.js";
import type { Extender } from "./candidates.js";
import { nameofAsLiteral } from "../../src/edit/generate/spelling.js";
import { mayWrite } from "../../src/model/variables/aliases.js";

/** Makes each use of the extensions one that finds a member of the interface. */
export function callPatches(model: Model, extenders: readonly Extender[]): Patch[] {
  const uses = extenders.flatMap((extender) =>
    uniqueBy(usesOf(model, extender.member).certain, placeKey).map((site) => ({ extender, site })),
  );
  const sizeOf = (site: Node): number => (invocationOf(site) ?? wholeNameOf(site)).text.length;
  // An argument that becomes a receiver is copied with the calls inside it, so the inner ones go first.
  let patches: Patch[] = [];
  for (const { extender, site } of uses.sort((one, other) => sizeOf(one.site) - sizeOf(other.site))) {
    const own = usePatches(model, extender, site, patches);
    const isCopied = (inner: Patch): boolean =>
      own.some((outer) => outer.start < outer.end && contains(outer, inner));
    patches = [...own, ...patches.filter((each) => !isCopied(each))];
  }
  return patches;
}

function usePatches(
  model: Model,
  { member, receiver, substitution: mapped }: Extender,
  site: Node,
  inner: readonly Patch[],
): Patch[] {
  const binding = bind(model, site);
  const literal = nameofAsLiteral(model, site);
  if (literal || binding.kind !== "member") return literal ? [literal] : [];
  const wanted = substitute(receiver.type, substitution(member.typeParameters, binding.typeArguments));
  const list = simpleNameOf(site).first("type_argument_list");
  const isMapped = (_: Node, index: number): boolean =>
    [...mapped.keys()].some((each) => each === member.typeParameters[index]);
  const typeArguments = !list
    ? []
    : list.namedChildren.every(isMapped)
      ? [remove(list)]
      : removeItems(list, isMapped);
  if (!binding.isReduced) return [...typeArguments, ...staticForm(model, site, binding, wanted, inner)];
  const value = receiverOf(site);
  const isCast = value && (needsCast(model, value, wanted) || isBoxedFirst(model, value, site));
  return [...typeArguments, ...(isCast ? castReceiver(site, wanted) : [])];
}

/** An extension gets its copy of a struct before the arguments run. Through a type parameter, a member gets it after. */
function isBoxedFirst(model: Model, value: Node, site: Node): boolean {
  const type = typeOf(model, value);
  const call = type.kind === "parameter" && !isReferenceType(type) ? invocationOf(site) : undefined;
  return !!call && mayWrite(model, argumentNodes(call));
}

/** A class or struct has none of its interfaces' members. */
function needsCast(model: Model, value: Node, wanted: Type): boolean {
  const found = lookupTypes(model, withoutNullable(typeOf(model, value))).filter(
    (each) => symbolOf(each) === symbolOf(wanted),
  );
  return isWritable(wanted) && !(found.length === 1 && found.every((each) => sameType(each, wanted)));
}

/** `Extensions.M(x, y)` becomes `x.M(y)`, and the method group a lambda. */
function staticForm(
  model: Model,
  site: Node,
  { member, passed }: MemberBinding,
  wanted: Type,
  inner: readonly Patch[],
): Patch[] {
  const { file } = site;
  const qualifier = { file, start: wholeNameOf(site).start, end: site.start };
  const call = invocationOf(site);
  if (!call) return methodGroup(model, site, member, wanted);
  const [first] = argumentNodes(call);
  // A receiver that is named after other arguments would be evaluated before them.
  if (!first?.parent || passed[0]?.parameter !== member.parameters[0]) return [];
  const value = valueOf(first);
  const isPrimary = isPrimaryExpression(value) && !isInConditionalChain(value);
  const operand = isPrimary ? copy(value, inner) : code`(${copy(value, inner)})`;
  const receiver = needsCast(model, value, wanted) ? code`((${typeCode(wanted)})${operand})` : operand;
  return [replace(qualifier, code`${receiver}.`), ...removeItems(first.parent, (each) => each === first)];
}

function methodGroup(model: Model, site: Node, member: Member, wanted: Type): Patch[] {
  const whole = wholeNameOf(site);
  const signature = delegateSignature(expectedType(model, whole));
  // A lambda is a new delegate each time, which could not be removed from an event.
  const isPassed = whole.parent?.kind === "argument" || whole.parent?.kind === "variable_declarator";
  const [taken] = signature?.parameters ?? [];
  if (!isPassed || !taken || member.parameters.some(({ refKind }) => refKind)) return [];
  const locals = localNamesAround(site);
  const [self = "", ...rest] = member.parameters.map(({ name }) =>
    identifier(freeName(name, (each) => locals.has(each))),
  );
  const receiver = sameType(taken.type, wanted) ? self : code`((${typeCode(wanted)})${self})`;
  const parameters = rest.length ? `(${[self, ...rest].join(", ")})` : self;
  return [
    replace({ file: site.file, start: whole.start, end: site.start }, code`${parameters} => ${receiver}.`),
    insertAfter(whole, `(${rest.join(", ")})`),
  ];
}
