import { unique } from "../../../base/collections.js";
import { cached } from "../../../base/memoize.js";
import { LAMBDAS, nameOf, receiverOf, simpleNameOf } from "../../../syntax/tree/queries.js";
import type { Node } from "../../../syntax/tree/types.js";
import { bind } from "../../binding/bind.js";
import { candidatesOf, type MemberBinding } from "../../binding/bindings.js";
import { typeOf } from "../../binding/expressions/expression-type.js";
import { typeArgumentsOf } from "../../binding/names/type-names.js";
import { subtypesOf } from "../../hierarchy/hierarchy.js";
import type { Model } from "../../model.js";
import { isStatic, type Member, type SourceType, type Type } from "../../symbols/symbols.js";
import { instanceType, isNamed, mentions, symbolOf } from "../../symbols/types.js";
import { usingsAt } from "../../uses/imports.js";
import { argumentValues, attributesNamed, callNamedBy, callSitesNamed } from "../callers.js";
import { formatBuiltBy } from "../formats.js";
import type { Observer } from "../observer.js";
import { Search, type Subject } from "../origins.js";
import { sortOf, type Sighting } from "../sightings.js";
import { hasBaseAmong } from "./declarations.js";
import { observerFor, type Framework } from "./framework.js";
import { unknownPackageAttribute } from "./packages.js";
import { FRAMEWORKS } from "./table.js";

/** The places where code hands types to a framework in one of its roles, and the types that each hands over. */
export function sightingsOf(model: Model, framework: Framework, role: Observer["kind"]): Sighting[] {
  const { kind, finds, owners } = framework;
  const searches = new Map<string, Search>();
  const sighting = (place: Node, subjects: readonly Subject[], certain = false): Sighting => {
    const observer = observerFor(model, framework, role, place, certain);
    return {
      observer,
      origins: cached(searches, sortOf(observer), () => new Search(model)).trace(subjects).types,
    };
  };
  const withDerived = ({ observer, origins }: Sighting): Sighting => ({
    observer,
    origins: origins.map((origin) => ({ ...origin, below: true })),
  });
  const calls = callSites(model, framework, (role === "deserializer" ? finds.reads : finds.calls) ?? []).map(
    (site) => sighting(site, subjectsOf(model, site), !!owners && callNamedBy(site)?.kind !== "attribute"),
  );
  const marked = attributesNamed(model, kind === "framework" ? [] : (finds.marks ?? [])).flatMap((mark) => {
    const type = model.typeAround(mark);
    const origins = type ? [{ type: instanceType(type), below: true, inside: true }] : [];
    return { observer: observerFor(model, framework, role, mark), origins };
  });
  const inSignatures = exposedMembers(model, framework).map(({ member, at }) =>
    withDerived(sighting(at, signatureOf(member, at))),
  );
  const generated = generatorMarks(model, framework).map((mark) =>
    sighting(mark, [...argumentValues(mark), ...writtenArguments(model, mark.get("name"))]),
  );
  return [...calls, ...marked, ...inSignatures, ...generated];
}

function callSites(model: Model, framework: Framework, names: readonly string[]): Node[] {
  const { context } = framework.finds;
  return names.flatMap((name) => {
    const files = model.filesWith("word", name);
    const words = files.length > 0 && context?.of.includes(name) ? context.words : undefined;
    const fitting = words && new Set(words.flatMap((word) => model.filesWith("word", word)));
    return callSitesNamed(model, name, fitting ? files.filter((file) => fitting.has(file)) : files).filter(
      (site) =>
        site.kind === "identifier" &&
        (!!callNamedBy(site) || simpleNameOf(site) !== site) &&
        // Inside a serializer, such a call only passes on a part of what the serializer was given.
        !formatBuiltBy(site.project) &&
        ownerOf(model, site) === framework,
    );
  });
}

/** By the class of the method, else by how the receiver is written, else by what the file imports or the project has. */
function ownerOf(model: Model, site: Node): Framework | undefined {
  const name = nameOf(site);
  const rivals = FRAMEWORKS.filter(({ finds }) => finds.calls?.includes(name) || finds.reads?.includes(name));
  const owning = (names: readonly string[]): Framework | undefined =>
    rivals.find(({ owners }) => names.some((each) => owners?.test(each)));
  const unknown = rivals.find(({ owners }) => !owners);
  const binding = bind(model, site);
  const declarer = binding.kind === "type" ? symbolOf(binding.type) : candidatesOf(binding)[0]?.member.owner;
  if (declarer) return owning([declarer.qualifiedName]) ?? unknown;
  const receiver = receiverOf(site);
  const type = receiver && typeOf(model, receiver);
  const written = [name, receiver?.text ?? "", type?.kind === "unread" ? type.name : ""];
  // A serializer of .NET itself would have been bound.
  const imported = usingsAt(model, site).flatMap((using) =>
    unknown && /^System\b/.test(using.name) ? [] : using.name,
  );
  const inContext = rivals.find(
    ({ kind, finds }) => kind !== "serializer" && finds.context?.of.includes(name),
  );
  return owning(written) ?? owning(imported) ?? unknown ?? owning(site.project.dependencies) ?? inContext;
}

function takesAnything(type: Type): boolean {
  const names = ["System.Object", "System.Type", "System.Delegate"];
  return mentions(type, (part) => part.kind === "parameter" || names.some((name) => isNamed(part, name)));
}

/** The type arguments, the arguments for parameters that take anything, and the signatures of handlers among those. */
function subjectsOf(model: Model, site: Node): Subject[] {
  const call = callNamedBy(site);
  const callee: MemberBinding | undefined = call && candidatesOf(bind(model, call))[0];
  const values = (call ? argumentValues(call) : []).filter((_, index) => {
    const parameter = callee?.passed[index]?.parameter;
    return !parameter || takesAnything(parameter.type);
  });
  const isReceiverTaken =
    callee?.isReduced && callee.member.parameters.slice(0, 1).some(({ type }) => takesAnything(type));
  return [
    ...values,
    ...values.flatMap((value) => handlerSignature(model, value)),
    ...writtenArguments(model, simpleNameOf(site)),
    ...(isReceiverTaken ? [receiverOf(site) ?? site] : []),
  ];
}

function writtenArguments(model: Model, name: Node | undefined): Subject[] {
  return name ? typeArgumentsOf(model, name).map((type) => ({ type, at: name })) : [];
}

function handlerSignature(model: Model, value: Node): Subject[] {
  if (LAMBDAS.has(value.kind))
    return (value.get("parameters")?.all("parameter") ?? []).flatMap(
      (parameter) => parameter.get("type") ?? [],
    );
  const methods = nameOf(value)
    ? candidatesOf(bind(model, value)).filter(({ member }) => member.kind === "method")
    : [];
  return methods.flatMap(({ member }) => signatureOf(member, value));
}

function signatureOf({ type, parameters }: Member, at: Node): Subject[] {
  return [type, ...parameters.map((parameter) => parameter.type)].map((each) => ({ type: each, at }));
}

/** The actions and properties of controllers and their like, or the partial methods that an unknown generator writes. */
function exposedMembers(model: Model, framework: Framework): { member: Member; at: Node }[] {
  const bases = framework.finds.signaturesOf ?? [];
  const listing = model.typesInAll(unique(bases.flatMap((name) => model.filesWith("headerWords", name))));
  const roots = listing.filter((type) => hasBaseAmong(framework, type, bases));
  const actions = unique(roots.flatMap((type) => [type, ...subtypesOf(model, type)]))
    .flatMap(({ members }) => members)
    .filter((member) => member.access === "public" && member.kind !== "constructor" && !isStatic(member));
  const partials = generatorMarks(model, framework)
    .flatMap((mark) => model.typeAround(mark)?.membersOfKind("method") ?? [])
    .filter(({ modifiers }) => modifiers.has("partial"));
  return [...actions, ...partials].map((member) => ({ member, at: member.nameNode }));
}

function generatorMarks(model: Model, { finds }: Framework): Node[] {
  const types: SourceType[] =
    finds.package === "generated-from" ? model.typesInAll(model.filesWith("word", "partial")) : [];
  return types
    .filter(({ modifiers }) => modifiers.has("partial"))
    .flatMap((type) => unknownPackageAttribute(model, type.declarations) ?? []);
}
