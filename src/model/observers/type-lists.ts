import { descendants, hasToken, tokenTextOf } from "../../syntax/tree/tokens.js";
import type { Node } from "../../syntax/tree/types.js";
import type { Project } from "../../workspace/types.js";
import { bind } from "../binding/bind.js";
import { codeHolder } from "../binding/names/locals.js";
import { bindType } from "../binding/names/type-names.js";
import { unique } from "../../base/collections.js";
import { wordsOf } from "../index/file-facts.js";
import type { Model } from "../model.js";
import { lastIdentifier, nameOf, receiverOf, wholeNameOf } from "../../syntax/tree/queries.js";
import { isSourceType, type SourceType } from "../symbols/symbols.js";
import { symbolOf } from "../symbols/types.js";
import { argumentValues, attributesNamed } from "./callers.js";
import { subtypesOf } from "../hierarchy/hierarchy.js";
import { filesNamingType, sitesNamed, withAliasSites } from "../uses/uses.js";

export const TYPE_LISTS: ReadonlySet<string> = new Set([
  "GetTypes",
  "GetExportedTypes",
  "DefinedTypes",
  "ExportedTypes",
]);

/** The expressions for the bases that some code tests types against: `A` in `typeof(A).IsAssignableFrom(t)`. */
export function testedBases(code: Node): Node[] {
  return descendants(code).flatMap((node) => {
    const callee = node.kind === "invocation_expression" ? node.get("function") : undefined;
    const name = nameOf(callee);
    const receiver = callee && receiverOf(callee);
    if (name === "IsAssignableFrom") return receiver ?? [];
    const testsInterfaces = nameOf(receiver?.get("function")) === "GetInterfaces";
    return name === "IsAssignableTo" || name === "IsSubclassOf" || testsInterfaces
      ? argumentValues(node)
      : [];
  });
}

/** The types that some code casts the result of `CreateInstance` to. */
export function castsOfCreated(code: Node): Node[] {
  return descendants(code).flatMap((node) => {
    const [type, value] =
      node.kind === "as_expression" ? node.namedChildren.toReversed() : node.namedChildren;
    const isCast = node.kind === "cast_expression" || node.kind === "as_expression";
    return isCast && type && value && hasToken(value, "CreateInstance") ? type : [];
  });
}

/** The types that have an attribute which some code asks for, or whose members have it. */
export function markedTypes(model: Model, code: Node): SourceType[] | undefined {
  const asked = tokenTextOf(code).matchAll(
    /(?:IsDefined|Attributes?)\s*(?:<|\((?:[\w.]+,)?\s*typeof\s*\()(?:\w+\.)*(\w+)/g,
  );
  const names = unique([...asked].map(([, name = ""]) => name.replace(/(?<=.)Attribute$/, "")));
  if (names.length === 0) return undefined;
  return attributesNamed(model, names).flatMap((attribute) => model.typeAround(attribute) ?? []);
}

/** The types that the argument of `Type.GetType` may name: the one that it spells, or else any that its file does. */
export function typesSpelledBy(model: Model, name: Node): SourceType[] {
  if (name.kind.endsWith("string_literal"))
    return model.typesNamed(/([^".+`,]+)(`\d+)?[,"]/.exec(name.text.replace(/^@?"/, ""))?.[1] ?? "");
  const spelled = name.file.text.match(/"[\w.+`]+(?:,[\w. ]+)?"|\bnameof\([\w.]+\)/g) ?? [];
  const named = /typeof\([\w.]+\)\.\w*Name\b/.exec(codeHolder(name).text) ?? [];
  return unique([...spelled, ...named].flatMap((text) => wordsOf(text))).flatMap((word) =>
    model.typesNamed(word),
  );
}

/** Whether some code compares the names of types. */
export function picksByName(code: Node): boolean {
  return /\.(Full)?Name\b\??\s*(==|\.(Equals|StartsWith|EndsWith))|==\s*\w+\.(Full)?Name\b/.test(
    tokenTextOf(code),
  );
}

/** The test of a type's name that some code makes with `StartsWith`, `EndsWith` or `Contains` and a literal. */
export function nameFilterIn(code: Node): ((name: string) => boolean) | undefined {
  const tests = descendants(code).flatMap((node) => {
    const callee = node.kind === "invocation_expression" ? node.get("function") : undefined;
    const method = NAME_TESTS.get(nameOf(callee));
    const [literal] =
      method && callee && nameOf(receiverOf(lastIdentifier(callee) ?? callee)) === "Name"
        ? argumentValues(node)
        : [];
    const isNegated = node.parent?.kind === "prefix_unary_expression";
    return method && literal?.kind === "string_literal"
      ? { method, part: literal.text.slice(1, -1), isNegated }
      : [];
  });
  if (tests.length === 0) return undefined;
  return (name) => tests.some(({ method, part, isNegated }) => name[method](part) !== isNegated);
}

const NAME_TESTS = new Map<string, "startsWith" | "endsWith" | "includes">([
  ["StartsWith", "startsWith"],
  ["EndsWith", "endsWith"],
  ["Contains", "includes"],
]);

/** The project whose types a call lists, where its receiver tells. */
export function listedProject(model: Model, listing: Node): Project | undefined {
  const receiver = receiverOf(listing.get("function") ?? listing);
  if (receiver?.text.endsWith("GetExecutingAssembly()")) return listing.project;
  const sample = nameOf(receiver) === "Assembly" && receiver ? receiverOf(receiver)?.get("type") : undefined;
  const symbol = sample && symbolOf(bindType(model, sample));
  return symbol && isSourceType(symbol) ? symbol.project : undefined;
}

export const PROXY_MAKERS = /Mock|Substitute|Fake(?!r)|Proxy|ChannelFactory|RestService|Refit/;

/**
 * The places that have a library implement an interface, or one that inherits it, at run time. Such a proxy replaces
 * every member that can be replaced, defaults included.
 */
export function proxiesOf(model: Model, iface: SourceType): Node[] {
  const isProxied = (use: Node): boolean => {
    const list = wholeNameOf(use).parent;
    const maker = list?.kind === "type_argument_list" ? list.parent?.first("identifier") : undefined;
    return !!maker && PROXY_MAKERS.test(wholeNameOf(maker).text.replace(/<[^]*/, ""));
  };
  return [iface, ...subtypesOf(model, iface).filter(({ kind }) => kind === "interface")].flatMap((type) => {
    const files = filesNamingType(model, type).filter(({ text }) => PROXY_MAKERS.test(text));
    return withAliasSites(model, sitesNamed(type.name, files)).filter(
      (site) => site.kind === "identifier" && isProxied(site) && mayName(model, site, type),
    );
  });
}

function mayName(model: Model, site: Node, type: SourceType): boolean {
  const binding = bind(model, site);
  return binding.kind !== "type" || (symbolOf(binding.type) ?? type) === type;
}
