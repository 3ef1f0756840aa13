import { bind } from "../../src/model/binding/bind.js";
import { candidatesOf } from "../../src/model/binding/bindings.js";
import { CONSTRUCTOR_CALLS, ELEMENT_ACCESSES } from "../../src/model/binding/calls/calls.js";
import { typeOf } from "../../src/model/binding/expressions/expression-type.js";
import { bindType } from "../../src/model/binding/names/type-names.js";
import { unique } from "../../src/base/collections.js";
import { allSupertypes } from "../../src/model/hierarchy/hierarchy.js";
import { implicitUses } from "../../src/model/uses/implicit-uses.js";
import type { Model } from "../../src/model/model.js";
import { receiverOf, valueOf, wholeNameOf } from "../../src/syntax/tree/queries.js";
import { argumentValues, callNamedBy } from "../../src/model/observers/callers.js";
import type { SourceMember, SourceType, Type } from "../../src/model/symbols/symbols.js";
import { typeTestsIn, type TypeTest } from "../../src/model/uses/type-tests.js";
import { isInterface, isNamed, mentions, sameType, symbolOf } from "../../src/model/symbols/types.js";
import {
  constructorUses,
  filesNaming,
  filesNamingType,
  sitesNamed,
  typeUses,
} from "../../src/model/uses/uses.js";
import { syntaxOf } from "../../src/syntax/parse.js";
import { descendants } from "../../src/syntax/tree/tokens.js";
import type { Node } from "../../src/syntax/tree/types.js";
import { membersTaking } from "../../src/moves/interfaces/gained-interfaces.js";

function codeNaming(model: Model, iface: SourceType): Node[] {
  return filesNamingType(model, iface).flatMap((file) => syntaxOf(file).views);
}

function isBuiltFrom(type: Type, iface: SourceType): boolean {
  return mentions(type, (part) => symbolOf(part) === iface);
}

function takersOf(model: Model, iface: SourceType): SourceMember[] {
  return membersTaking(model, filesNamingType(model, iface), (part) => symbolOf(part) === iface);
}

function sitesOf(model: Model, members: readonly SourceMember[]): Node[] {
  const names = unique(members.filter(({ kind }) => kind !== "constructor").map(({ name }) => name));
  const overloaded = members.filter(
    ({ kind, owner, name }) => kind === "constructor" && owner.membersNamed(name).length > 1,
  );
  return [
    ...names.flatMap((name) => sitesNamed(name, filesNaming(model, name))),
    ...overloaded
      .flatMap((each) => each.owner.membersNamed(each.name))
      .flatMap((each) => constructorUses(model, each).certain),
  ];
}

/** The calls that may choose an overload which takes the interface, now that more arguments convert to it. */
export function callsTaking(model: Model, iface: SourceType): Node[] {
  const takers = takersOf(model, iface);
  const named = sitesOf(model, takers);
  const isCall = (node: Node): boolean =>
    node.kind === "identifier"
      ? wholeNameOf(node).field === "function"
      : CONSTRUCTOR_CALLS.has(node.kind) || ELEMENT_ACCESSES.has(node.kind);
  const nearby = codeNaming(model, iface).flatMap(descendants).filter(isCall);
  return unique([...named, ...nearby]).filter((site) =>
    candidatesOf(bind(model, site)).some(
      ({ member, passed }) =>
        takers.some((each) => each === member) || passed.some(({ type }) => isBuiltFrom(type, iface)),
    ),
  );
}

export function testsFor(model: Model, iface: SourceType): TypeTest[] {
  const tests = typeTestsIn(model, codeNaming(model, iface), (part) => symbolOf(part) === iface);

  return [
    ...tests.filter((test) => !test.throws || !isUpcast(model, test)),
    ...unseenChoices(model, iface),
    ...arrayStores(model, iface),
  ];
}

/** A store into an array tests the value against the type that the array was made with. */
function arrayStores(model: Model, iface: SourceType): TypeTest[] {
  const storesInWiderArray = (node: Node): boolean => {
    const element =
      node.kind === "element_access_expression" && node.field === "left" ? typeOf(model, node) : undefined;
    const isArray = !!element && typeOf(model, receiverOf(node) ?? node).kind === "array";
    return (
      isArray && (isNamed(element, "System.Object") || isInterface(element)) && symbolOf(element) !== iface
    );
  };
  const isCaught = model.filesWith("word", "ArrayTypeMismatchException").length > 0;
  if (!isCaught && !codeNaming(model, iface).flatMap(descendants).some(storesInWiderArray)) return [];
  return typeUses(model, iface)
    .certain.map(wholeNameOf)
    .filter(({ parent }) => parent?.kind === "array_type")
    .map((place) => ({ place, type: bindType(model, place), throws: true }));
}

/** A cast to an interface that its operand's type has cannot fail. */
function isUpcast(model: Model, { place, type }: TypeTest): boolean {
  const operand = place.kind === "cast_expression" ? typeOf(model, valueOf(place)) : undefined;
  return !!operand && allSupertypes(model, operand).some((each) => sameType(each, type));
}

/** An overload that an operator, a `dynamic` call or a collection initializer chooses cannot be pinned, and tests the types of its parameters. */
function unseenChoices(model: Model, iface: SourceType): TypeTest[] {
  const isDynamic = (site: Node): boolean =>
    [receiverOf(site) ?? [], argumentValues(callNamedBy(site) ?? site)]
      .flat()
      .some((value) => typeOf(model, value).kind === "dynamic");
  return takersOf(model, iface)
    .filter(({ owner, name }) => owner.membersNamed(name).length > 1)
    .flatMap((member) => {
      const place =
        member.kind === "operator"
          ? member.nameNode
          : (sitesOf(model, [member]).find(isDynamic) ??
            implicitUses(model, member.owner, member.name).certain[0]);
      return place ? member.parameters.map(({ type }) => ({ place, type, throws: false })) : [];
    });
}
