import { unique } from "../../src/base/collections.js";
import { bind } from "../../src/model/binding/bind.js";
import { candidatesOf } from "../../src/model/binding/bindings.js";
import { argumentNodes } from "../../src/model/binding/calls/calls.js";
import { mayBeInExpressionTree } from "../../src/model/binding/expressions/expression-trees.js";
import { mappedMember, rootOf } from "../../src/model/hierarchy/dispatch.js";
import {
  baseChain,
  constructionsOf,
  implementersOf,
  subtypesOf,
} from "../../src/model/hierarchy/hierarchy.js";
import { overridesOf, slotsServedBy } from "../../src/model/hierarchy/slots.js";
import type { Model } from "../../src/model/model.js";
import { observersOf, observes } from "../../src/model/observers/observers.js";
import { sitesOfLocal } from "../../src/model/observers/onward.js";
import { isWrittenTwice } from "../../src/model/symbols/member-syntax.js";
import {
  isRecord,
  isSourceType,
  memberLabel,
  type Member,
  type SourceMember,
  type SourceType,
  isOptional,
} from "../../src/model/symbols/symbols.js";
import { instanceType, isNamed, symbolOf } from "../../src/model/symbols/types.js";
import { constructorUses, sitesNamed, usesOf } from "../../src/model/uses/uses.js";
import {
  after,
  attributesOf,
  declaratorsOf,
  enclosing,
  invocationOf,
  isInNameof,
  valueOf,
  nameOf,
  placeKey,
} from "../../src/syntax/tree/queries.js";
import { descendants } from "../../src/syntax/tree/tokens.js";
import type { Node } from "../../src/syntax/tree/types.js";
import { memberOf } from "../../src/model/symbols/source-member.js";
import { functionOf, type Declaration } from "./declarations.js";
import { needsClass, needsDeclaration, type Need } from "./needs.js";
import { FUNCTIONS, Values } from "./values.js";
import { bindType } from "../../src/model/binding/names/type-names.js";
import { codeHolder } from "../../src/model/binding/names/locals.js";
import { iterationType } from "../../src/model/binding/expressions/language-patterns.js";
import { typeOf } from "../../src/model/binding/expressions/expression-type.js";
import { attributeName } from "../../src/model/symbols/attributes.js";

/** They say nothing of the type of what they mark. */
const PLAIN_ATTRIBUTES = /^(\w*Null\w*|Obsolete|Pure|MethodImpl|Debugger\w+|SuppressMessage|ThreadStatic)\b/;
/** ASP.NET Core fills their parameters for middleware and for a startup class. */
const CALLED_BY_NAME = /^(Invoke|InvokeAsync|Configure)$/;

export function needsOf(model: Model, type: SourceType, declaration: Declaration): Need[] {
  const { member, nodes, iface, written } = declaration;
  if (written.file.generated) return needsClass(written, "This file is generated.");
  const values = new Values(model, type, iface);
  return [
    ...(member
      ? [...outsideNeeds(model, type, declaration, member), ...tiedNeeds(model, declaration, member)]
      : []),
    ...nodes.flatMap((node) => valueNeeds(model, values, declaration, node)),
  ];
}

function valueNeeds(model: Model, values: Values, { kind, member }: Declaration, node: Node): Need[] {
  const initialized = (holder: Node): Need[] =>
    [after(holder, "=") ?? []].flat().flatMap((value) => values.stored(value));
  const usedAs = (each: SourceMember | undefined): Need[] => {
    const { certain = [], possible = [] } = each ? usesOf(model, each) : {};
    return [...certain.flatMap((site) => values.atSite(site)), ...possible.flatMap(unsettled)];
  };
  const results = (): Need[] => resultsOf(node).flatMap((value) => values.stored(value));
  switch (kind) {
    case "local":
      if (node.kind === "foreach_statement") return loopNeeds(model, values, node);
      return node
        .all("variable_declarator")
        .flatMap((each) => [
          ...values.disposed(node),
          ...initialized(each),
          ...values.ofLocal(each.get("name")),
        ]);
    case "field":
      return declaratorsOf(node.parent ?? node).flatMap((each) => [
        ...initialized(each),
        ...usedAs(memberOf(model, each)),
      ]);
    case "property": {
      const implicit = ["value", "field"].flatMap((name) => sitesNamed(name, [node.file], [node]));
      const own = implicit.filter((site) => bind(model, site).kind === "local");
      return [
        ...initialized(node),
        ...results(),
        ...own.flatMap((site) => values.atSite(site)),
        ...usedAs(member),
      ];
    }
    case "result":
      return [...results(), ...callNeeds(model, node, member, (call) => values.read(call))];
    case "parameter": {
      const position = node.parent?.all("parameter").indexOf(node);
      const passed = (call: Node): Need[] =>
        candidatesOf(bind(model, call)).flatMap(({ member: callee, passed }) =>
          argumentNodes(call)
            .filter((_, index) => passed[index]?.parameter === callee.parameters[position ?? -1])
            .flatMap((argument) => values.stored(valueOf(argument))),
        );
      return [
        ...parameterUses(model, node, member).flatMap((site) => values.atSite(site)),
        ...callNeeds(model, functionOf(node), member, passed),
      ];
    }
  }
}

/** A `foreach` casts each element to its variable's type, so only elements of the class are as before. */
function loopNeeds(model: Model, values: Values, loop: Node): Need[] {
  const [written, collection] = [loop.get("type"), loop.get("right")];
  const element = collection && iterationType(model, typeOf(model, collection), loop);
  const isUncast = written && element && symbolOf(element) === symbolOf(bindType(model, written));
  return isUncast
    ? values.ofLocal(loop.get("left"))
    : needsClass(loop.get("left") ?? loop, "The loop casts each element.");
}

/** Every part of a type sees the parameters of its primary constructor. */
function parameterUses(model: Model, parameter: Node, member: SourceMember | undefined): readonly Node[] {
  const name = parameter.get("name");
  if (!name || member?.node !== parameter.parent) return name ? sitesOfLocal(model, name) : [];
  return sitesNamed(nameOf(name), unique(member?.owner.declarations.map(({ file }) => file) ?? [])).filter(
    (site) => {
      const binding = bind(model, site);
      return binding.kind === "local" && placeKey(binding.declaration) === placeKey(name);
    },
  );
}

function resultsOf(holder: Node): Node[] {
  const givesResult = (node: Node): boolean =>
    (node.kind === "return_statement" || node.kind === "arrow_expression_clause") &&
    enclosing(node, FUNCTIONS) === holder &&
    (node.parent?.kind !== "accessor_declaration" || node.parent.get("name")?.text === "get");
  return descendants(holder).flatMap((node) => (givesResult(node) ? node.namedChildren : []));
}

/** A delegate or an expression tree that is made of a method has its signature. */
function callNeeds(
  model: Model,
  holder: Node,
  member: SourceMember | undefined,
  ofCall: (call: Node) => Need[],
): Need[] {
  const { certain, possible } = !member
    ? { certain: localFunctionUses(model, holder), possible: [] }
    : (member.kind === "constructor" ? constructorUses : usesOf)(model, member);
  const calls = certain.flatMap((site) => {
    const call = invocationOf(site);
    if (!call) return isInNameof(site) ? [] : needsClass(site, `${site.text} is made into a delegate here.`);
    return mayBeInExpressionTree(call)
      ? needsClass(site, "An expression tree holds this call with its signature.")
      : ofCall(call);
  });
  const rivals =
    member?.kind === "constructor"
      ? member.owner.membersNamed(".ctor").filter((each) => each !== member)
      : [];
  const contested = rivals.flatMap((each) => constructorUses(model, each).certain);
  const required =
    member?.kind === "constructor" ? member.parameters.filter((each) => !isOptional(each)) : [];
  const fitting = possible.filter(
    (site) =>
      required.length === 0 || site.kind === "opaque" || argumentNodes(site).length >= required.length,
  );
  return [
    ...calls,
    ...fitting.flatMap(unsettled),
    ...[...contested, ...(rivals.length > 0 ? certain : [])].map((site): Need => ({
      kind: "same-binding",
      site,
    })),
  ];
}

function localFunctionUses(model: Model, holder: Node): Node[] {
  return sitesNamed(nameOf(holder.get("name")), [holder.file], [codeHolder(holder)]).filter(
    (site) => site !== holder.get("name") && bind(model, site).kind !== "none",
  );
}

function unsettled(site: Node): Need[] {
  return needsClass(site, "This may be a use of it, which cannot be followed.");
}

/** Members that override or implement one another have one signature. */
function tiedNeeds(
  model: Model,
  { kind, nodes: [node], written }: Declaration,
  member: SourceMember,
): Need[] {
  if (isWrittenTwice(member) || member.modifiers.has("partial") || member.modifiers.has("extern"))
    return needsClass(written, `${memberLabel(member)} has another declaration.`);
  const position = node.parent?.all("parameter").indexOf(node) ?? -1;
  return tiedTo(model, member).flatMap((other) => {
    const twin = kind === "parameter" ? other.parameters[position]?.node : other.declarations[0]?.node;
    return twin
      ? needsDeclaration(twin, written)
      : needsClass(written, `It must keep the signature of ${memberLabel(other)}.`);
  });
}

function tiedTo(model: Model, member: SourceMember): Member[] {
  if (member.kind === "field" || member.kind === "constructor") return [];
  const { owner } = member;
  const served = [owner, ...subtypesOf(model, owner)].flatMap((type) => slotsServedBy(member, type));
  const implementations = (owner.kind === "interface" ? implementersOf(model, owner) : []).flatMap((type) =>
    constructionsOf(instanceType(type), owner).flatMap((construction) => {
      const found = mappedMember(instanceType(type), { member, owner: construction });
      return found.kind === "member" ? found.member : [];
    }),
  );
  const all = [
    rootOf(member),
    ...overridesOf(model, member),
    ...served.map((slot) => slot.member),
    ...implementations,
  ];
  return unique(all).filter((each) => each !== member);
}

/** Code that finds a member by reflection goes by its declared types: a serializer, a binder, or a test runner. */
function outsideNeeds(
  model: Model,
  type: SourceType,
  { kind, nodes: [node], written }: Declaration,
  member: SourceMember,
): Need[] {
  const { owner } = member;
  const label = memberLabel(member);
  const own = kind === "parameter" ? attributesOf(node).map((each) => attributeName(model, each)) : [];
  const mark = [...own, ...member.attributes].find((text) => !PLAIN_ATTRIBUTES.test(text));
  if (mark) return needsClass(written, `What reads [${mark}] may go by this type.`);
  if (member.kind === "method") {
    const hasOutsideBase = baseChain(instanceType(owner)).some(
      (each) =>
        each.kind !== "named" ||
        (!isSourceType(each.symbol) && !isNamed(each, "System.Object") && !isNamed(each, "System.ValueType")),
    );
    const isFound = hasOutsideBase || owner.name.endsWith("Controller") || CALLED_BY_NAME.test(member.name);
    return member.access === "public" && isFound
      ? needsClass(written, `A framework may call ${label}, and go by this type.`)
      : [];
  }
  const observer = observersOf(model, owner).find(
    (each) => member.access === "public" || observes(each, member),
  );
  if (observer)
    return needsClass(written, `${label} is seen with its declared type: ${observer.description}.`);
  const comparesByType = isRecord(owner) && type.membersNamed("Equals").length > 0;
  return comparesByType ? needsClass(written, `${owner.name} compares this member as a ${type.name}.`) : [];
}
