import { nameOf, receiverOf, simpleNameOf, wholeNameOf } from "../../../syntax/tree/queries.js";
import { hasToken, tokenTextOf } from "../../../syntax/tree/tokens.js";
import type { Node } from "../../../syntax/tree/types.js";
import { bind } from "../../binding/bind.js";
import { codeHolder } from "../../binding/names/locals.js";
import { typeArgumentsOf } from "../../binding/names/type-names.js";
import type { Model } from "../../model.js";
import { sitesOfWords } from "../../uses/uses.js";
import { argumentValues, callNamedBy } from "../callers.js";
import { formatBuiltBy } from "../formats.js";
import { observerFor } from "../frameworks/framework.js";
import type { Observer } from "../observer.js";
import type { Subject } from "../origins.js";
import type { Trait, View } from "../views.js";
import { constantText, flagsOf, isReflection } from "./arguments.js";

/** A place that asks reflection something, and the `Type`s that it asks. */
export interface Request {
  readonly observer: Observer;
  readonly site: Node;
  readonly subjects: readonly Subject[];
}

export const MEMBER_INTERESTS = ["field", "property", "method", "event", "constructor", "member"] as const;

export type MemberInterest = (typeof MEMBER_INTERESTS)[number];

function accessorsFor(one: string, many = `${one}s`): string[] {
  return [
    `Get${one}`,
    `Get${many}`,
    `GetRuntime${one}`,
    `GetRuntime${many}`,
    `GetDeclared${one}`,
    `Declared${many}`,
  ];
}

const ACCESSORS: Record<MemberInterest, readonly string[]> = {
  field: [...accessorsFor("Field"), "OffsetOf"],
  property: accessorsFor("Property", "Properties"),
  method: accessorsFor("Method"),
  event: accessorsFor("Event"),
  constructor: accessorsFor("Constructor"),
  member: [...accessorsFor("Member"), "FindMembers", "InvokeMember"],
};

const KINDS: Record<MemberInterest, View["kinds"]> = {
  field: ["field", "hidden field"],
  property: ["property", "indexer"],
  method: ["method"],
  event: ["event"],
  constructor: ["constructor"],
  member: ["field", "hidden field", "property", "indexer", "method", "event"],
};

/** The members of `MemberInfo` and its kin that tell each trait. */
const TELLING_WORDS: readonly (readonly [Trait, readonly string[]])[] = [
  ["declaring-type", ["DeclaringType"]],
  ["reflected-setter", ["CanWrite", "SetValue", "SetMethod", "GetSetMethod"]],
  ["public-setter", ["SetMethod", "GetSetMethod"]],
  ["virtuality", ["IsVirtual", "IsFinal", "GetBaseDefinition"]],
  ["access", ["IsPrivate", "IsFamily", "IsAssembly"]],
];

/** The code that asks a `Type` for members of one kind. */
export function memberRequests(model: Model, interest: MemberInterest): Request[] {
  return sitesOfWords(model, ACCESSORS[interest]).flatMap((site) => {
    const [receiver, call] = [receiverOf(site), callNamedBy(site)];
    const isGetter = !call && nameOf(site) === "GetMethod";
    if (!receiver || isGetter || !isReflection(model, site, receiver)) return [];
    const args = call ? argumentValues(call) : [];
    const owners = args.flatMap((each) => ownerNamedBy(model, each) ?? []);
    const subjects = [...subjectsOf(model, site, receiver, args), ...owners];
    // What a known serializer's own reflection takes is told by its row.
    const format = formatBuiltBy(site.project);
    if (!format) return { observer: observerAt(model, site, interest, args), site, subjects };
    const isData = interest === "field" || interest === "property" || interest === "member";
    return isData ? { observer: observerFor(model, format, "serializer", site), site, subjects } : [];
  });
}

function observerAt(model: Model, site: Node, interest: MemberInterest, args: readonly Node[]): Observer {
  const accessor = nameOf(site);
  const name = accessor.endsWith("s")
    ? undefined
    : args.map((each) => constantText(model, each)).find(Boolean);
  const { written, mayHave } = flagsOf(model, args);
  const filter = filterOf(callNamedBy(site) ?? wholeNameOf(site));
  const seesPrivate =
    (/Declared|Runtime\w+s$/.test(accessor) || mayHave("NonPublic")) && !/(?<!!)\b\w+\.IsPublic/.test(filter);
  const isMarked = filter
    .split("&&")
    .some((test) => /Attribute|IsDefined/.test(test) && !/!(?!=)|==|is null/.test(test));
  const isDeclaredOnly = accessor.includes("Declared") || written.includes("DeclaredOnly");
  // Code that walks up the chain asks each base class in its turn.
  const walks = (isDeclaredOnly || seesPrivate) && hasToken(codeHolder(site), "BaseType");
  const isList =
    name === undefined && (interest === "field" || interest === "property" || interest === "member");
  const view: View = {
    kinds: KINDS[interest],
    access: seesPrivate ? (walks ? "all" : "reflected") : undefined,
    statics: written === "" || mayHave("Static"),
    isDeclaredOnly: isDeclaredOnly && !walks,
    ofInterface: "declared",
    name,
    marks: isMarked ? /./ : undefined,
    tells: ["kind", ...traitsAskedNear(model, site, interest)],
    order: isList ? "derived-first" : undefined,
  };
  const description =
    name === undefined ? `${accessor} looks at its members` : `${accessor} looks up ${name} by name`;
  return { kind: "reflection", views: [view], certain: true, place: site, description };
}

/** The members are questioned in the same file, or in one of the project's that names their class. */
function traitsAskedNear(model: Model, site: Node, interest: MemberInterest): Trait[] {
  const info = `${interest.charAt(0).toUpperCase()}${interest.slice(1)}Info`;
  const helpers = new Set(
    model.filesWith("word", info).filter(({ projects }) => projects.includes(site.project)),
  );
  const isAsked = (word: string): boolean =>
    model.filesWith("word", word).some((file) => file === site.file || helpers.has(file));
  return TELLING_WORDS.flatMap(([trait, words]) => (words.some(isAsked) ? trait : []));
}

/** `Marshal.OffsetOf` and `TypeDescriptor.GetProperties` take their subject as an argument. */
function subjectsOf(model: Model, site: Node, receiver: Node, args: readonly Node[]): Subject[] {
  if (bind(model, receiver).kind !== "type") return [receiver];
  const types = typeArgumentsOf(model, simpleNameOf(site));
  return types.length ? types.map((type) => ({ type, at: site })) : args.slice(0, 1);
}

/** `nameof(Shape.Size)` tells whose member is meant. */
function ownerNamedBy(model: Model, argument: Node): Subject | undefined {
  const [operand] = nameOf(argument.get("function")) === "nameof" ? argumentValues(argument) : [];
  const binding = operand && bind(model, operand);
  return binding?.kind === "member" ? { type: binding.owner, at: argument } : undefined;
}

/** The test of a `Where` that the members go straight into, if all of its parts must hold. */
function filterOf({ parent }: Node): string {
  const list = nameOf(parent) === "Where" ? parent?.parent?.get("arguments") : undefined;
  const test = list ? tokenTextOf(list) : "";
  return test.includes("||") ? "" : test;
}
