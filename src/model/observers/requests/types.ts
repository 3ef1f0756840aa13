import { nameOf, receiverOf, wholeNameOf, wrapped, unwrap } from "../../../syntax/tree/queries.js";
import { descendants, hasToken } from "../../../syntax/tree/tokens.js";
import type { Node } from "../../../syntax/tree/types.js";
import { codeHolder } from "../../binding/names/locals.js";
import type { Model } from "../../model.js";
import { sitesOfWords } from "../../uses/uses.js";
import { argumentValues, callNamedBy } from "../callers.js";
import { formatBuiltBy } from "../formats.js";
import type { Inquiry, Observer } from "../observer.js";
import { constantText, isReflection } from "./arguments.js";
import type { Request } from "./members.js";
import { sitesOfLocal } from "../onward.js";
import { callOf } from "../../binding/calls/calls.js";

function reflectionSites(model: Model, names: readonly string[]): { site: Node; receiver: Node }[] {
  return sitesOfWords(model, names).flatMap((site) => {
    const receiver = receiverOf(site);
    return receiver && !formatBuiltBy(site.project) && isReflection(model, site, receiver)
      ? { site, receiver }
      : [];
  });
}

function asking(site: Node, receiver: Node, inquiry: Inquiry, does: string): Request {
  const description = `${nameOf(site)} ${does}`;
  const observer: Observer = {
    kind: "reflection",
    views: [],
    inquiry,
    certain: true,
    place: site,
    description,
  };
  return { observer, site, subjects: [receiver] };
}

/** The code that looks at the direct base of a type. A walk up the chain only passes over one more class. */
export function baseRequests(model: Model): Request[] {
  return reflectionSites(model, ["BaseType"]).flatMap(({ site, receiver }) => {
    const value = wrapped(wholeNameOf(site));
    const other = comparedWith(value);
    const named = other?.kind === "typeof_expression" ? other.get("type") : undefined;
    if (other?.kind === "null_literal" || named?.text === "object" || isNullTest(value)) return [];
    const isRead = !!named || READERS_OF_BASE.test(nameOf(value.parent));
    if (!isRead && walksUp(site)) return [];
    return asking(
      site,
      receiver,
      { about: "base", name: nameOf(named) || undefined },
      "asks for its base class",
    );
  });
}

const READERS_OF_BASE = /^((Full)?Name|ToString|Get\w*Generic\w+|GenericTypeArguments)$/;

function comparedWith(value: Node): Node | undefined {
  const { parent } = value;
  const isEquality = parent?.kind === "binary_expression" && (parent.first("==") ?? parent.first("!="));
  const other = isEquality ? parent.namedChildren.find((each) => each !== value) : undefined;
  return other && unwrap(other);
}

function isNullTest({ parent }: Node): boolean {
  return parent?.kind === "is_pattern_expression" && hasToken(parent, "null");
}

/** Whether the member around a site goes from base to base, in a loop or by calling itself. */
function walksUp(site: Node): boolean {
  const holder = codeHolder(site);
  const own = nameOf(holder.get("name"));
  return descendants(holder).some((node) => {
    if (node.kind === "invocation_expression") return own !== "" && nameOf(node.get("function")) === own;
    const source = node.kind === "assignment_expression" ? node.get("right") : undefined;
    return !!source && hasToken(source, "BaseType") && hasToken(source, nameOf(node.get("left")));
  });
}

/** The code that lists the interfaces of a type, or asks for one by its name. */
export function interfaceRequests(model: Model): Request[] {
  const sites = reflectionSites(model, ["GetInterfaces", "ImplementedInterfaces", "GetInterface"]);
  return sites.flatMap(({ site, receiver }) => {
    const [argument] = argumentValues(callNamedBy(site) ?? site);
    if (!argument && isSearch(site)) return [];
    const name = argument && constantText(model, argument)?.split(".").at(-1)?.replace(/`\d+$/, "");
    return asking(
      site,
      receiver,
      { about: "interfaces", name, readsAttributes: readsOnlyAttributes(model, site) },
      "looks at its interfaces",
    );
  });
}

/** Whether the list that a site gives is gone through only for the attributes of its types. */
function readsOnlyAttributes(model: Model, site: Node): boolean {
  const list = callNamedBy(site) ?? wholeNameOf(site);
  const { parent = list } = list;
  const [selector] = nameOf(parent) === "SelectMany" && parent.parent ? argumentValues(parent.parent) : [];
  const isLoop = parent.kind === "foreach_statement" || parent.kind === "from_clause";
  const variable = isLoop
    ? (parent.get("left") ?? parent.get("name"))
    : selector?.first("implicit_parameter");
  const uses = variable ? sitesOfLocal(model, variable).filter((use) => use !== variable) : [];
  const isAsked = ({ parent: holder }: Node): boolean =>
    /^Get(Custom)?Attributes?$/.test(
      nameOf(holder?.kind === "argument" ? callOf(holder)?.get("function") : holder),
    );
  return uses.length > 0 && uses.every(isAsked);
}

/** A list that is searched for a known type, at once or further on in its member, is none the worse for a new interface. */
function isSearch(site: Node): boolean {
  const list = callNamedBy(site) ?? wholeNameOf(site);
  const step = list.parent?.kind === "member_access_expression" ? list.parent : undefined;
  if (nameOf(step) === "Contains") return true;
  const isQuery = /^(Any|Where|(First|Single)(OrDefault)?)$/.test(nameOf(step));
  const test = isQuery && step?.parent ? argumentValues(step.parent)[0] : undefined;
  if (test && hasToken(test, "Name")) return false;
  const later = descendants(test ?? codeHolder(site)).filter(({ start }) => start >= site.end);
  return later.some(
    (node) =>
      /^(GetGenericTypeDefinition|IsAssignable(From|To))$/.test(
        node.kind === "identifier" ? nameOf(node) : "",
      ) ||
      (node.kind === "binary_expression" &&
        !!node.first("==") &&
        (!!test || !!node.first("typeof_expression"))),
  );
}

/** The code that asks which type declares the method of a delegate, or the member in an expression tree. */
export function declarerRequests(model: Model): Request[] {
  return sitesOfWords(model, ["DeclaringType", "ReflectedType"]).flatMap((site) => {
    const receiver = receiverOf(site);
    const value = receiver && unwrap(receiver);
    const through = SOURCES_OF_MEMBERS.get(nameOf(value?.get("function") ?? value));
    if (!through || formatBuiltBy(site.project)) return [];
    const observer: Observer = {
      kind: "reflection",
      views: [
        { kinds: ["method", "property", "field"], access: "all", statics: true, tells: ["declaring-type"] },
      ],
      through,
      certain: false,
      place: site,
      description: `${nameOf(site)} may ask which class declares it`,
    };
    return { observer, site, subjects: [] };
  });
}

const SOURCES_OF_MEMBERS = new Map<string, Observer["through"]>([
  ["Method", "delegate"],
  ["GetMethodInfo", "delegate"],
  ["Member", "expression-tree"],
]);
