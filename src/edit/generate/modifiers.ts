import { modifiersOf } from "../../syntax/tree/queries.js";
import type { Access, SourceMember } from "../../model/symbols/symbols.js";
import type { Node } from "../../syntax/tree/types.js";
import { insertBefore, remove, replace, type Patch } from "../code.js";
import { withSpacesAfter } from "../lines.js";

export const ACCESS_WORDS: readonly string[] = ["public", "private", "protected", "internal"];

/** The words that place a member in a chain of overrides. */
export const INHERITANCE_WORDS: readonly string[] = ["new", "virtual", "abstract", "sealed", "override"];

/** The order that the compiler's own style rule (IDE0036) asks for. */
const ORDER = [
  ...ACCESS_WORDS,
  ...[
    "file",
    "static",
    "extern",
    ...INHERITANCE_WORDS,
    "readonly",
    "unsafe",
    "required",
    "volatile",
    "async",
  ],
  ...["const", "fixed", "ref", "partial"],
];

export interface ModifierChange {
  readonly add?: readonly string[];
  readonly drop?: readonly string[];
  /** Takes the place of the access modifiers. `none` leaves none. */
  readonly access?: Access | "none";
}

export function sortModifiers(words: readonly string[]): string[] {
  return [...new Set(words.flatMap((word) => word.split(" ")).filter(Boolean))].sort(
    (one, other) => ORDER.indexOf(one) - ORDER.indexOf(other),
  );
}

/** Changes the modifiers of a type, member, accessor or parameter. Those that stay keep their order. */
export function changeModifiers(declaration: Node, { add = [], drop = [], access }: ModifierChange): Patch[] {
  if (add.length + drop.length === 0 && !access) return [];
  const old = modifiersOf(declaration);
  const wanted = [...add, ...(access && access !== "none" ? access.split(" ") : [])];
  const isDropped = (word: string): boolean =>
    !wanted.includes(word) && (drop.includes(word) || (!!access && ACCESS_WORDS.includes(word)));
  const words = old.filter((word) => !isDropped(word));
  for (const word of sortModifiers(wanted).filter((each) => !words.includes(each))) {
    words.splice(words.findLastIndex((each) => ORDER.indexOf(each) < ORDER.indexOf(word)) + 1, 0, word);
  }
  if (words.join() === old.join()) return [];
  const nodes = declaration.all("modifier");
  const [first, ...rest] = nodes;
  const text = words.map((word) => `${word} `).join("");
  if (!first)
    return [
      insertBefore(declaration.children.find(({ kind }) => kind !== "attribute_list") ?? declaration, text),
    ];
  return [replace(withSpacesAfter(first), text), ...rest.map((node) => remove(withSpacesAfter(node)))];
}

/** The same for each declaration of a member: every `#if` branch has its own header. */
export function remodify(member: SourceMember, change: ModifierChange): Patch[] {
  return member.declarations.flatMap(({ node }) => changeModifiers(node, change));
}

/** An explicit implementation's accessors, and a private member's, have no access of their own (CS0106, CS0273). */
export function dropAccessorAccess({ accessors }: SourceMember): Patch[] {
  return accessors.flatMap(({ node }) => (node ? changeModifiers(node, { access: "none" }) : []));
}
