import { bind } from "../../model/binding/bind.js";
import { lookupMembers } from "../../model/binding/names/member-lookup.js";
import { roleOf } from "../../model/binding/names/name-roles.js";
import { meaningAt } from "../../model/binding/names/names.js";
import { isSubtype } from "../../model/hierarchy/hierarchy.js";
import type { Model } from "../../model/model.js";
import { receiverOf } from "../../syntax/tree/queries.js";
import { obstacle, type Obstacle } from "../../model/obstacle.js";
import {
  isStatic,
  memberLabel,
  type Member,
  type SourceMember,
  type TypeSymbol,
} from "../../model/symbols/symbols.js";
import { isDocComment, triviaBefore } from "../../syntax/tree/trivia.js";
import { MEMBER_NAME_TAKEN } from "../../model/variables/reasons.js";
import { syntaxOf } from "../../syntax/parse.js";
import type { Node, Place } from "../../syntax/tree/types.js";
import type { SourceFile } from "../../workspace/types.js";
import { code, replace, standingFor, type Patch } from "../../edit/code.js";
import { identifier } from "../../edit/generate/type-code.js";
import { keepSpelling, nameofAsLiteral } from "../../edit/generate/spelling.js";
import { memoize } from "../../base/memoize.js";

/** A part of a change that is judged as it is written: an edit, or something in its way. */
export type PatchOrObstacle = Patch | Obstacle;

/** The name that is to stand for a field. `member` is what bears it, unless the name is new. */
export interface Redirection {
  readonly from: SourceMember;
  readonly name: string;
  readonly member?: Member;
}

export function isPatch(step: PatchOrObstacle): step is Patch {
  return "kind" in step;
}

/** Points a use of a field at another name, and keeps whatever the compiler derives from the old spelling. */
export function redirect(model: Model, site: Node, to: Redirection): PatchOrObstacle[] {
  const literal = nameofAsLiteral(model, site);
  if (literal) return [literal];
  const qualifier = qualifierFor(model, site, to);
  if (qualifier === undefined) {
    return [
      obstacle(MEMBER_NAME_TAKEN, site, `Here ${to.name} would not mean what ${memberLabel(to.from)} does.`),
    ];
  }
  return [
    ...keepSpelling(model, site),
    replace(site, code`${qualifier}${standingFor(site, identifier(to.name))}`),
  ];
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
