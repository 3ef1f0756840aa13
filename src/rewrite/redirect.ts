import { bind } from "../model/binding/bind.js";
import { argumentNodes, callOf } from "../model/binding/calls.js";
import { codeHolder } from "../model/binding/locals.js";
import { lookupMembers } from "../model/binding/member-lookup.js";
import { roleOf } from "../model/binding/name-roles.js";
import { meaningAt } from "../model/binding/names.js";
import { isSubtype } from "../model/hierarchy.js";
import type { Model } from "../model/model.js";
import { contains, enclosing, isInNameof, nameOf, receiverOf, valueOf, wholeNameOf } from "../model/nodes.js";
import { obstacle, type Obstacle, type Place } from "../model/obstacle.js";
import { isStatic, memberLabel, type Member, type SourceMember, type TypeSymbol } from "../model/symbols.js";
import { memoize } from "../model/collections.js";
import { isDocComment, triviaBefore } from "../model/trivia.js";
import { sitesNamed } from "../model/uses.js";
import { valueUseOf } from "../model/value-use.js";
import { MEMBER_NAME_TAKEN } from "../model/variables/reasons.js";
import { syntaxOf } from "../syntax/parse.js";
import type { Node } from "../syntax/types.js";
import type { SourceFile } from "../workspace/types.js";
import { insertAfter, insertBefore, replace, type Patch } from "./code.js";
import { identifier } from "./type-code.js";

/** A part of a change that is judged as it is written: an edit, or something in its way. */
export type Step = Patch | Obstacle;

/** The name that is to stand for a field. `member` is what bears it, unless the name is new. */
export interface Redirection {
  readonly from: SourceMember;
  readonly name: string;
  readonly member?: Member;
}

export function isPatch(step: Step): step is Patch {
  return "kind" in step;
}

/** Points a use of a field at another name, and keeps whatever the compiler derives from the old spelling. */
export function redirect(model: Model, site: Node, to: Redirection): Step[] {
  const literal = nameofAsLiteral(site);
  if (literal) return [literal];
  const qualifier = qualifierFor(model, site, to);
  if (qualifier === undefined) {
    return [
      obstacle(MEMBER_NAME_TAKEN, site, `Here ${to.name} would not mean what ${memberLabel(to.from)} does.`),
    ];
  }
  return [...keepSpelling(model, site), replace(site, qualifier + identifier(to.name))];
}

/** `nameof(field)` as the string that it is, except in an attribute that tells the compiler of the member. */
export function nameofAsLiteral(site: Node): Patch | undefined {
  const argument = wholeNameOf(site).parent;
  const call = argument?.kind === "argument" && isInNameof(site) ? argument.parent?.parent : undefined;
  if (!call || enclosing(site, "attribute")?.text.includes("MemberNotNull")) return undefined;
  const hole =
    call.parent?.kind === "interpolation" && valueOf(call.parent).kind === "interpolation_brace"
      ? call.parent
      : undefined;
  return hole?.namedChildren.length === 3 ? replace(hole, nameOf(site)) : replace(call, `"${nameOf(site)}"`);
}

/** Spells out the names and texts that the compiler takes from an expression. */
export function keepSpelling(model: Model, site: Node): Patch[] {
  return [...keepInferredName(model, site), ...keepCapturedText(model, site)];
}

/** The `cref`s, and the names in attribute strings, that stand for a member in some files. */
export function redirectMentions(files: readonly SourceFile[], { from, name }: Redirection): Patch[] {
  const { owner } = from;
  const quoting = files.filter(
    ({ text }) => text.includes(`${from.name}"`) || text.includes(`${from.name}'`),
  );
  const quoted = owner.declarations.flatMap(quotedCodeIn);
  if (quoting.length + quoted.length === 0) return [];
  const cref = new RegExp(
    String.raw`(?<=cref\s*=\s*["'](?:F:)?((?:[\w.]+(?:\{[^}]*\})?\.)?))${from.name}(?=["'])`,
    "g",
  );
  const isInOwner = (place: Place): boolean =>
    owner.declarations.some(
      (node) => node.file === place.file && place.end <= node.end && place.start >= triviaBefore(node).start,
    );
  const crefs = quoting
    .flatMap((file) => syntaxOf(file).comments.map((span) => ({ ...span, file })))
    .filter(isDocComment)
    .flatMap((comment) =>
      matchesIn(comment, cref).filter(({ qualifier }) =>
        qualifier ? new RegExp(String.raw`\b${owner.name}(\{.*\})?\.$`).test(qualifier) : isInOwner(comment),
      ),
    );
  const word = new RegExp(String.raw`\b${from.name}\b`, "g");
  const strings = quoted.flatMap((place) => matchesIn(place, word));
  return [...crefs, ...strings].map((place) => replace(place, name));
}

/** How code names a type in full. */
export function pathOf(symbol: TypeSymbol): string {
  const outer = symbol.container ? pathOf(symbol.container) : symbol.namespace || "global::";
  return `${outer}${outer.endsWith("::") ? "" : "."}${ownName(symbol)}`;
}

function ownName({ name, typeParameters }: TypeSymbol): string {
  const parameters = typeParameters.map((parameter) => parameter.name).join(", ");
  return identifier(name) + (parameters && `<${parameters}>`);
}

/** The parts of attribute strings that name members: `[DebuggerDisplay("{x}")]` and `[MemberNotNull("x")]`. */
const quotedCodeIn = memoize((declaration: Node): readonly Place[] => [
  ...matchesIn(declaration, /\bDebuggerDisplay\(.*/g).flatMap((line) => matchesIn(line, /\{[^}]*/g)),
  ...matchesIn(declaration, /\bMemberNotNull\w*\(.*/g).flatMap((line) => matchesIn(line, /"\w+"/g)),
]);

function matchesIn({ file, start, end }: Place, pattern: RegExp): (Place & { qualifier?: string })[] {
  const text = file.text.slice(start, end);
  if (text.search(pattern) < 0) return [];
  return [...text.matchAll(pattern)].map((match) => ({
    file,
    start: start + match.index,
    end: start + match.index + match[0].length,
    qualifier: match[1],
  }));
}

/** What must stand before the name for it to find the member; nothing where no qualifier can do that. */
function qualifierFor(model: Model, site: Node, { from, name, member }: Redirection): string | undefined {
  const binding = bind(model, site);
  const receiver = binding.kind === "member" ? binding.receiver : undefined;
  const rivals = receiver ? lookupMembers(model, receiver, { name, from: site }).members : [];
  if (rivals.some((rival) => rival.member !== member)) return undefined;
  if (receiverOf(site) || roleOf(site) === "member-of-subject") return "";
  const meaning = meaningAt(model, site, name);
  if (meaning.kind === "unresolved" || (meaning.kind === "member" && meaning.member === member)) return "";
  const around = model.typeAround(site);
  if (meaning.kind !== "local" && around && isSubtype(around, from.owner)) return "";
  if (!isStatic(from)) return "this.";
  const isVisible = meaningAt(model, site, from.owner.name).kind === "type" || from.owner.arity > 0;
  return `${isVisible ? ownName(from.owner) : pathOf(from.owner)}.`;
}

/** `new { x }` and `(x, y)` name their parts after what they are given. */
function keepInferredName(model: Model, site: Node): Patch[] {
  const whole = wholeNameOf(site);
  const { parent } = whole;
  if (parent?.kind === "anonymous_object_creation_expression") {
    const isNamed = parent.children[parent.children.indexOf(whole) - 1]?.kind === "=";
    return isNamed ? [] : [insertBefore(whole, `${site.text} = `)];
  }
  const isTuplePart =
    parent?.kind === "argument" && parent.parent?.kind === "tuple_expression" && !parent.get("name");
  if (!isTuplePart || valueUseOf(site) !== "read") return [];
  const readsPart = (other: Node): boolean =>
    contains(codeHolder(site), other) &&
    !!receiverOf(other) &&
    ["none", "unknown"].includes(bind(model, other).kind);
  return sitesNamed(nameOf(site), [site.file]).some(readsPart) ? [insertBefore(whole, `${site.text}: `)] : [];
}

/** A `[CallerArgumentExpression]` parameter receives an argument's text, so the call is given the old text. */
function keepCapturedText(model: Model, node: Node): Patch[] {
  const argument = enclosing(node, "argument");
  if (!argument) return [];
  const call = callOf(argument);
  const binding = call && bind(model, call);
  const outer = keepCapturedText(model, argument);
  // The text of a failed assertion is for the developer, who wants the code as it now reads.
  if (!call || binding?.kind !== "member" || binding.member.owner.namespace === "System.Diagnostics")
    return outer;
  const args = argumentNodes(call);
  const captured = binding.passed[args.indexOf(argument)]?.parameter.name;
  const capture = new RegExp(String.raw`^CallerArgumentExpression\((nameof\(|")${captured}["')]`);
  const parameter = binding.member.parameters.find(
    (each) =>
      each.attributes.some((text) => capture.test(text)) &&
      !binding.passed.some((passed) => passed.parameter === each),
  );
  const text = JSON.stringify(valueOf(argument).text);
  return parameter
    ? [...outer, insertAfter(args.at(-1) ?? argument, `, ${identifier(parameter.name)}: ${text}`)]
    : outer;
}
