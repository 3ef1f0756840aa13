import { syntaxOf } from "../../syntax/parse.js";
import type { Node, Place } from "../../syntax/tree/types.js";
import type { SourceFile } from "../../workspace/types.js";
import { withContainers } from "../symbols/access.js";
import { lookupType, lookupTypeIn, type NamespaceOrType } from "../binding/names/type-names.js";
import { wordsOf } from "../index/file-facts.js";
import type { Model } from "../model.js";
import { TYPE_DECLARATIONS } from "../../syntax/tree/queries.js";
import type { Member, Parameter, TypeSymbol } from "../symbols/symbols.js";
import { firstFrom, isDocComment } from "../../syntax/tree/trivia.js";
import { keywordOf, symbolOf, typeLabel, UNKNOWN, withoutNullable } from "../symbols/types.js";
import { memoize } from "../../base/memoize.js";

/** One dotted name in a `cref`: what it refers to, or the type of one of its parameters. */
export interface CrefName extends Place {
  readonly parts: readonly CrefPart[];
  /** The whole attribute value. */
  readonly cref: Place;
}

export interface CrefPart extends Place {
  readonly name: string;
  /** As written, such as `{T}`. */
  readonly typeArguments: string;
}

const CREF = /\bcref\s*=\s*["']([^"'\r\n]*)/dg;
const BRACKETED = /\{[^{}]*\}|\[[^[\]]*\]|\([^()]*\)|&lt;(?:(?!&[lg]t;).)*&gt;/;
const PART = String.raw`@?([\p{L}_][\p{L}\p{N}_]*)(\{[^{}()]*\})?`;
const DOTTED_NAME = new RegExp(`${PART}(?:\\.${PART})*`, "gu");

export const crefNamesIn = memoize((file: SourceFile): readonly CrefName[] => {
  if (!file.text.includes("cref")) return [];
  const { comments } = syntaxOf(file);
  return [...file.text.matchAll(CREF)].flatMap((match) => {
    const [start = 0, end = 0] = match.indices?.[1] ?? [];
    const comment = comments[firstFrom(comments, start) - 1];
    // A cref such as `T:System.String` is an id that the compiler does not look up.
    const isLookedUp =
      comment && start < comment.end && isDocComment({ ...comment, file }) && !match[1]?.includes(":");
    return isLookedUp ? namesIn({ file, start, end }) : [];
  });
});

function namesIn(cref: Place): CrefName[] {
  const { file } = cref;
  return [...file.text.slice(cref.start, cref.end).matchAll(DOTTED_NAME)].map((dotted) => {
    const start = cref.start + dotted.index;
    const parts = [...dotted[0].matchAll(new RegExp(PART, "gu"))].map((part) => ({
      file,
      start: start + part.index,
      end: start + part.index + part[0].length,
      name: part[1] === "this" ? "this[]" : (part[1] ?? ""),
      typeArguments: part[2] ?? "",
    }));
    return { file, start, end: start + dotted[0].length, parts, cref };
  });
}

/** A node from which names are looked up as they are in a doc comment: in the declaration that it stands above. */
export function crefScope({ file, start }: Place): Node {
  const syntax = syntaxOf(file);
  const holder = syntax.nodesAt(start)[0] ?? syntax.views[0];
  const declaration = holder.namedChildren.find((node) => node.start >= start) ?? holder;
  return (TYPE_DECLARATIONS.has(declaration.kind) ? declaration.get("name") : undefined) ?? declaration;
}

/** What a name in a `cref` refers to. Unlike code, a `cref` does not find inherited members. */
export function crefTarget(
  model: Model,
  { parts, cref, start, end }: CrefName,
): TypeSymbol | Member | undefined {
  const at = crefScope(cref);
  let meaning: NamespaceOrType | undefined;
  for (const [index, { name, typeArguments }] of parts.entries()) {
    if (index === parts.length - 1 && start === cref.start) {
      const owners = !meaning
        ? withContainers<TypeSymbol>(model.typeAround(at))
        : meaning.kind === "type"
          ? [symbolOf(meaning.type)]
          : [];
      const overloads = owners.flatMap((owner) => owner?.membersNamed(name) ?? []);
      if (overloads.length > 0) return likeliest(overloads, cref.file.text.slice(end, cref.end));
      // `Shape.Shape()` is a constructor, which stands for its type here as `Shape()` does.
      if (meaning && owners[0]?.name === name) return owners[0];
    }
    const args = typeArguments ? typeArguments.split(",").map(() => UNKNOWN) : [];
    meaning = meaning ? lookupTypeIn(model, meaning, at, name, args) : lookupType(model, at, name, args);
  }
  return meaning?.kind === "type" ? symbolOf(meaning.type) : undefined;
}

/** The overload whose parameters are most like a written list, such as `(ref int, List{T})`. */
function likeliest(overloads: readonly Member[], list: string): Member | undefined {
  let inner = list.trim().slice(1, -1);
  if (overloads.length === 1 || !list.trim()) return overloads[0];
  while (BRACKETED.test(inner)) inner = inner.replace(BRACKETED, (part) => (part.startsWith("[") ? "*" : ""));
  const written = inner.trim() ? inner.split(",") : [];
  const fits = ({ type }: Parameter, index: number): boolean => {
    const text = written[index] ?? "";
    const element = type.kind === "array" ? type.element : withoutNullable(type);
    const names = [keywordOf(element), symbolOf(element)?.name, typeLabel(element)];
    return names.includes(wordsOf(text).at(-1)) && text.includes("*") === (type.kind === "array");
  };
  const score = ({ parameters }: Member): number =>
    parameters.length === written.length ? parameters.filter(fits).length : -1;
  return overloads.reduce((best, each) => (score(each) > score(best) ? each : best));
}

/** A type's simple name as a `cref` writes it: `Box{T}`. */
export function crefOf(type: TypeSymbol): string {
  return type.name + crefGenerics(type);
}

export function crefGenerics({ typeParameters }: TypeSymbol | Member): string {
  return typeParameters.length ? `{${typeParameters.map(({ name }) => name).join(", ")}}` : "";
}
