import { syntaxOf } from "../../syntax/parse.js";
import type { Node } from "../../syntax/tree/types.js";
import type { SourceFile } from "../../workspace/types.js";
import { withContainers } from "../symbols/access.js";
import { bind } from "../binding/bind.js";
import { candidatesOf } from "../binding/bindings.js";
import { argumentNodes, CONSTRUCTOR_CALLS, ELEMENT_ACCESSES } from "../binding/calls/calls.js";
import { typeOf } from "../binding/expressions/expression-type.js";
import { unique } from "../../base/collections.js";
import { implementedBy, rootOf } from "../hierarchy/dispatch.js";
import { directSubtypes, supertypesOf } from "../hierarchy/hierarchy.js";
import type { Model } from "../model.js";
import { enclosing, nameOf, receiverOf, valueOf, wholeNameOf } from "../../syntax/tree/queries.js";
import { memberAround } from "../symbols/source-member.js";
import {
  isSourceMember,
  isSourceType,
  type SourceMember,
  type SourceType,
  type Type,
  type TypeParameter,
} from "../symbols/symbols.js";
import { flatten, instanceType, isValueType } from "../symbols/types.js";
import { filesNamingType, sitesNamed, typeUses, usesOf, sitesOfWords } from "../uses/uses.js";
import { formatBuiltBy } from "./formats.js";
import { memoize, memoizeIn } from "../../base/memoize.js";
import { attributeName } from "../symbols/attributes.js";

/**
 * The sites that may stand for a member: its own, and those of what it overrides or implements. Binding is dear, so
 * `isWanted` chooses by syntax first.
 */
export function sitesReaching(
  model: Model,
  member: SourceMember,
  isWanted?: (site: Node) => boolean,
): Node[] {
  const members = unique([member, rootOf(member), ...implementedBy(member).map((slot) => slot.member)]);
  return members.filter(isSourceMember).flatMap((each) => {
    if (each.kind === "constructor" || each.kind === "indexer") return namelessCalls(model, each, isWanted);
    const { certain, possible } = usesOf(model, each, { isWanted });
    return [...certain, ...possible];
  });
}

/** The calls of a constructor or indexer, in the files that name its type or declare a subclass. */
function namelessCalls(model: Model, member: SourceMember, isWanted?: (site: Node) => boolean): Node[] {
  const { owner } = member;
  const [kinds, opening] =
    member.kind === "indexer"
      ? [ELEMENT_ACCESSES, /(?<=[\w)?\]])\[(?!\s*[\],])/g]
      : [CONSTRUCTOR_CALLS, /\b(?:new|base|this)\s*\(/g];
  const files = unique([
    ...filesNamingType(model, owner),
    ...directSubtypes(model, owner).flatMap(({ declarations }) => declarations.map(({ file }) => file)),
  ]);
  const unnamed = files
    .flatMap((file) => [...file.text.matchAll(opening)].flatMap(({ index }) => syntaxOf(file).nodesAt(index)))
    .flatMap((token) => enclosing(token, kinds) ?? []);
  const named =
    member.kind === "constructor" ? typeSites(model, owner).flatMap((site) => callNamedBy(site) ?? []) : [];
  const reaches = (call: Node): boolean => {
    const callees = candidatesOf(bind(model, call));
    return callees.length === 0 ? named.includes(call) : callees.some((callee) => callee.member === member);
  };
  return unique([...named, ...unnamed.filter((call) => call.kind !== "object_creation_expression")]).filter(
    (call) => (isWanted?.(call) ?? true) && reaches(call),
  );
}

const typeSites = memoizeIn((model: Model, type: SourceType) => typeUses(model, type).certain);

/** The call whose callee a name ends. A constructor's or indexer's site is the call itself. */
export function callNamedBy(site: Node): Node | undefined {
  if (site.kind !== "identifier") return site.kind === "opaque" ? undefined : site;
  const { field, parent } = wholeNameOf(site);
  if (parent?.kind === "base_list") return parent.first("argument_list") && parent;
  const isCallee =
    field === "function" ||
    parent?.kind === "attribute" ||
    parent?.kind === "primary_constructor_base_type" ||
    (field === "type" && parent?.kind === "object_creation_expression");
  return isCallee ? parent : undefined;
}

export function argumentValues(call: Node): Node[] {
  return (call.first("attribute_argument_list")?.namedChildren ?? argumentNodes(call)).map(valueOf);
}

/** The sites that may stand for the method, constructor, indexer or local function that has a parameter list. */
function sitesOfFunction(model: Model, list: Node, isWanted?: (site: Node) => boolean): readonly Node[] {
  const holder = list.parent ?? list;
  if (holder.kind === "local_function_statement") {
    return sitesNamed(nameOf(holder.get("name")), [holder.file]).filter((site) => site.parent !== holder);
  }
  const primary = model.typeAround(list)?.members.find((each) => each.node === list);
  const member = primary ?? memberAround(model, list);
  return member ? sitesReaching(model, member, isWanted) : [];
}

const allSitesOfFunction = memoizeIn((model: Model, list: Node) => sitesOfFunction(model, list));

/** The same, without the calls that pass only what is plain, such as numbers and strings. */
export const sitesFeeding = memoizeIn((model: Model, list: Node): readonly Node[] => {
  const isExtension = list.text.includes("this ");
  return sitesOfFunction(model, list, (site) => {
    // A serializer calls back with what its entries were given.
    if (formatBuiltBy(site.project) && !formatBuiltBy(list.project)) return false;
    const call = isExtension ? undefined : callNamedBy(site);
    return !call || argumentValues(call).some((value) => !isPlain(model, value));
  });
});

/** Whether a value can neither be nor hold an object of one of the workspace's types. */
function isPlain(model: Model, value: Node): boolean {
  if (value.kind.endsWith("_literal")) return true;
  const isClosed = (type: Type): boolean =>
    type.kind === "array" ||
    (type.kind === "named" &&
      !isSourceType(type.symbol) &&
      (isValueType(type) || type.symbol.modifiers.has("sealed")));
  return flatten(typeOf(model, value)).every(isClosed);
}

/** What a call passes for the parameter at an index. */
export function passedAt(model: Model, call: Node, index: number): Node[] {
  const values = argumentValues(call);
  const candidates = call.kind === "attribute" ? [] : candidatesOf(bind(model, call));
  if (candidates.length === 0) return values.slice(index, call.kind === "attribute" ? undefined : index + 1);
  return candidates.flatMap(({ member, passed, isReduced }) => {
    const callee = call.get("function");
    if (isReduced && index === 0) return (callee && receiverOf(callee)) ?? [];
    return values.filter((_, at) => passed[at]?.parameter === member.parameters[index]);
  });
}

/** A type, and a place whose type parameters it is written in. */
export interface WrittenType {
  readonly type: Type;
  readonly at: Node;
}

/** The type arguments that the workspace gives to a type parameter of the code around a node. */
export function typeArgumentsFor(model: Model, parameter: TypeParameter, at: Node): WrittenType[] {
  if (parameter.of === "type") {
    const owner = withContainers(model.typeAround(at)).find((each) =>
      each.typeParameters.includes(parameter),
    );
    return owner ? argumentsOfType(model, owner, parameter) : [];
  }
  return sitesOfGeneric(model, parameter, at).flatMap((site) =>
    candidatesOf(bind(model, callNamedBy(site) ?? site)).flatMap(({ typeArguments }) => {
      const type = typeArguments[parameter.index];
      return type ? { type, at: site } : [];
    }),
  );
}

/** A container that is given `typeof(Store<>)` makes a `Store<Order>` for code that names only `IStore<Order>`. */
function argumentsOfType(model: Model, owner: SourceType, parameter: TypeParameter): WrittenType[] {
  const isLeftOpen = typeSites(model, owner).some((site) => /<[\s,]*>$/.test(site.parent?.text ?? ""));
  const own = instanceType(owner);
  return (isLeftOpen ? unique([own, ...supertypesOf(own)]) : [own]).flatMap((named) => {
    if (named.kind !== "named" || !isSourceType(named.symbol)) return [];
    const index = named.args.findIndex((each) => each.kind === "parameter" && each.parameter === parameter);
    return (index < 0 ? [] : typeSites(model, named.symbol)).flatMap((site) => {
      const binding = bind(model, site);
      const type = binding.kind === "type" && binding.type.kind === "named" && binding.type.args[index];
      return type ? { type, at: site } : [];
    });
  });
}

function sitesOfGeneric(model: Model, parameter: TypeParameter, at: Node): readonly Node[] {
  for (let node: Node | undefined = at; node; node = node.parent) {
    const declared = node.first("type_parameter_list")?.all("type_parameter") ?? [];
    const list = node.get("parameters");
    if (list && declared.some((each) => nameOf(each.get("name")) === parameter.name))
      return allSitesOfFunction(model, list);
  }
  return [];
}

/** The places where the attributes of some names are applied. */
export function attributesNamed(model: Model, names: readonly string[]): Node[] {
  return names.flatMap((name) => {
    const written = new RegExp(`[[,.:]\\s*${name}(Attribute)?\\s*[(\\],]`);
    return sitesOfWords(model, [name, `${name}Attribute`], written)
      .flatMap((site) => enclosing(site, "attribute") ?? [])
      .filter((attribute) => attributeName(model, attribute) === name);
  });
}

/**
 * The sites of a name where it may be called, be given type arguments or be an attribute. EF Core's records of a model
 * for its migrations are left out: they name types by strings alone, and are as long as all other code together.
 */
export function callSitesNamed(model: Model, name: string, files: readonly SourceFile[]): Node[] {
  return files.flatMap((file) => {
    const mayBeCalled = (offset: number): boolean => {
      NO_CALL.lastIndex = offset;
      return !NO_CALL.test(file.text);
    };
    return modelRecords(model).has(file) ? [] : syntaxOf(file).occurrences(name, mayBeCalled);
  });
}

const NO_CALL = /\w+\b[ \t]*[.;)={?\w]/y;

const modelRecords = memoize(
  (model: Model): ReadonlySet<SourceFile> =>
    new Set(
      ["ModelSnapshot", "BuildTargetModel"]
        .flatMap((word) => model.filesWith("word", word))
        .filter(({ generated }) => generated),
    ),
);
