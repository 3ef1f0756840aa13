import type { Node } from "../../syntax/tree/types.js";
import { bind } from "../binding/bind.js";
import { candidatesOf, type MemberBinding } from "../binding/bindings.js";
import { typeOf } from "../binding/expressions/expression-type.js";
import { scopesAt } from "../binding/names/scopes.js";
import { typeArgumentsOf } from "../binding/names/type-names.js";
import type { Model } from "../model.js";
import { LAMBDAS, receiverOf, simpleNameOf } from "../../syntax/tree/queries.js";
import { isSourceMember, type Type } from "../symbols/symbols.js";
import { isNamed, mentions } from "../symbols/types.js";
import { sitesOfWords } from "../uses/uses.js";
import { argumentValues, callNamedBy } from "./callers.js";
import {
  ASP_NET,
  CONFIGURATION,
  formatBuiltBy,
  formatNamed,
  READERS,
  WRITERS,
  UNKNOWN_SERIALIZER,
  VALIDATOR,
  type Serializer,
  asObserver,
} from "./formats.js";
import { Search, type Subject } from "./origins.js";
import type { Sighting } from "./sightings.js";
import { cached } from "../../base/memoize.js";

/** They take the type when they are made. */
const TYPED_SERIALIZERS = ["XmlSerializer", "DataContractSerializer", "DataContractJsonSerializer"];

/** Methods with common names that wrap a value for System.Text.Json to write, and the text of a file that may call one. */
const JSON_WRAPPERS: readonly (readonly [string, RegExp])[] = [
  ["Create", /\bJson(Content|Value)\.Create\b/],
  ["Add", /\bJsonArray\b/],
];

/** Names that mean something else as often as not, and so count only in a file whose text fits. */
const IN_CONTEXT: readonly { names: readonly string[]; text: RegExp; serializer: Serializer }[] = [
  {
    names: ["Bind", "Get", "Configure", "AddOptions"],
    text: /GetSection|IConfiguration\b|Extensions\.Configuration|BindConfiguration/,
    serializer: CONFIGURATION,
  },
  {
    names: "Ok Json Created CreatedAtAction CreatedAtRoute JsonResult ObjectResult OkObjectResult".split(" "),
    text: /Controller|Results\./,
    serializer: ASP_NET,
  },
  { names: ["ValidateObject", "TryValidateObject"], text: /Validator/, serializer: VALIDATOR },
  { names: ["MapGet", "MapPost", "MapPut", "MapPatch", "MapDelete"], text: /\.Map/, serializer: ASP_NET },
];

type Direction = "serializer" | "deserializer";

/** The calls that hand a value or a type to a serializer that writes it. */
export function writerCalls(model: Model): Sighting[] {
  const wrapping = JSON_WRAPPERS.flatMap(([name, text]) => sitesOfWords(model, [name], text)).filter((site) =>
    candidatesOf(bind(model, site)).some(({ member }) => formatNamed(member.owner.qualifiedName)),
  );
  return [
    ...sightingsOf(model, [...sitesOfWords(model, WRITERS), ...wrapping], ["serializer"]),
    ...typedSerializers(model, TYPED_SERIALIZERS),
  ];
}

/** The calls that hand a value or a type to a deserializer or a binder. */
export function readerCalls(model: Model): Sighting[] {
  return [
    ...sightingsOf(model, sitesOfWords(model, READERS), ["deserializer"]),
    ...IN_CONTEXT.flatMap(({ names, text, serializer }) => {
      const search = new Search(model);
      return sitesOfWords(model, names, text).flatMap((site) => bindingAt(model, site, serializer, search));
    }),
  ];
}

/** The places where a serializer of one of some classes is made for a type. */
export function typedSerializers(model: Model, classes: readonly string[]): Sighting[] {
  return sightingsOf(model, sitesOfWords(model, classes), ["serializer", "deserializer"]);
}

function sightingsOf(model: Model, sites: readonly Node[], kinds: readonly Direction[]): Sighting[] {
  const searches = new Map<string, Search>();
  return sites.flatMap((site) => {
    const call = callNamedBy(site);
    // Inside a serializer, such a call only passes on a part of what the serializer was given.
    if (!call || formatBuiltBy(site.project)) return [];
    const [callee] = candidatesOf(bind(model, call));
    const serializer = serializerAt(model, site, callee);
    const search = cached(searches, serializer.label, () => new Search(model));
    const { types } = search.trace(subjectsOf(model, site, call, callee));
    return kinds.map((kind) => {
      const observer = asObserver(serializer, kind, site, `${kind.slice(0, -1)}s it`);
      return { observer: { ...observer, certain: !!serializer.format }, origins: types };
    });
  });
}

function bindingAt(model: Model, site: Node, binder: Serializer, search: Search): Sighting[] {
  const call = callNamedBy(site);
  const [callee] = call ? candidatesOf(bind(model, call)) : [];
  if (!call || (callee && isSourceMember(callee.member))) return [];
  const handlerParameters = argumentValues(call)
    .filter((value) => LAMBDAS.has(value.kind))
    .flatMap((lambda) => lambda.get("parameters")?.all("parameter") ?? [])
    .flatMap((parameter) => parameter.get("type") ?? []);
  const { types } = search.trace([...subjectsOf(model, site, call, undefined), ...handlerParameters]);
  return [{ observer: asObserver(binder, "binding", site, "binds it"), origins: types }];
}

/** The type arguments, and the arguments for parameters that take anything. */
function subjectsOf(model: Model, site: Node, call: Node, callee: MemberBinding | undefined): Subject[] {
  const takesAnything = (type: Type): boolean =>
    mentions(
      type,
      (part) => part.kind === "parameter" || isNamed(part, "System.Object") || isNamed(part, "System.Type"),
    );
  const values = argumentValues(call).filter((_, index) => {
    const parameter = callee?.passed[index]?.parameter;
    return !parameter || takesAnything(parameter.type);
  });
  const receiver =
    callee?.isReduced && callee.member.parameters.slice(0, 1).some(({ type }) => takesAnything(type));
  const types = typeArgumentsOf(model, simpleNameOf(site)).map((type) => ({ type, at: site }));
  return [...values, ...types, ...(receiver ? [receiverOf(site) ?? site] : [])];
}

/** By the method's class, else by how the receiver is written, else by what the file imports. */
function serializerAt(model: Model, site: Node, callee: MemberBinding | undefined): Serializer {
  if (callee) return formatNamed(callee.member.owner.qualifiedName) ?? UNKNOWN_SERIALIZER;
  const receiver = receiverOf(site);
  const type = receiver && typeOf(model, receiver);
  const written = formatNamed(`${site.text} ${receiver?.text} ${type?.kind === "unread" ? type.name : ""}`);
  const imported = scopesAt(model, site).flatMap(({ usings }) =>
    usings.flatMap(({ node }) =>
      node && /Newtonsoft|YamlDotNet/.test(node.text) ? (formatNamed(node.text) ?? []) : [],
    ),
  );
  return written ?? imported[0] ?? UNKNOWN_SERIALIZER;
}
