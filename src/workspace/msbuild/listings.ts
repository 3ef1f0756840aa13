import { basename, dirname, posix, relative } from "node:path";
import { withSlashes } from "../paths.js";
import type { Listing } from "../types.js";
import { escapeValue, unescapeValue } from "./wildcards.js";
import { unescapeXml } from "./xml.js";

/** `from` is the file that the listing names. To add a file, its listing is the pattern for the new one. */
export type ListingEdit = { readonly listing: Listing; readonly from: string } & (
  { readonly kind: "delete" } | { readonly kind: "add" | "rename"; readonly to: string }
);

type Move = Extract<ListingEdit, { to: string }>;

/** A comment, which may hold an item that is switched off, or an item with the line break and indent before it. */
const COMMENT_OR_ITEM =
  /<!--[^]*?-->|((?:\r\n|\r|\n)[ \t]*)?(<Compile(?:\s+[\w:.-]+\s*=\s*(?:"[^"]*"|'[^']*'))*\s*)(\/>|>[^]*?<\/Compile\s*>)/gi;
const PATH_LIST = /(\s(Include|Remove)\s*=\s*(["']))([^]*?)(?=\3)/i;
const LINK = /(\sLink\s*=\s*["']|<Link>)([^"'<]*)/i;

/** An item that reaches its file through a property or an item list has no name in it to change. */
export function canEditListing({ listing, from }: ListingEdit): boolean {
  return unescapeValue(listing.written).toLowerCase().endsWith(basename(from).toLowerCase());
}

/** Changes only the items that the edits name. The XML library keeps no offsets, so this works on the text. */
export function editListings(text: string, edits: readonly ListingEdit[]): string {
  const byPath = new Map<string, Map<string, ListingEdit>>();
  for (const edit of edits) {
    // Every build and every importing project reports the same item again.
    const key = `${edit.listing.action} ${edit.listing.written}`;
    const unique = byPath.get(key) ?? new Map<string, ListingEdit>();
    byPath.set(key, unique.set(edit.kind === "add" ? edit.to : "", edit));
  }
  const separator = /<Compile\s[^>]*="[^"]*\/[^"]*"/i.test(text) && !text.includes("\\") ? "/" : "\\";

  return text.replace(
    COMMENT_OR_ITEM,
    (whole, lead: string | undefined, tag: string | undefined, rest: string) => {
      const [, , action = "", , list = ""] = PATH_LIST.exec(tag ?? "") ?? [];
      const pieces = list.split(/(?<!&#?\w+);/).map((piece) => ({
        piece,
        edits: [...(byPath.get(`${action.toLowerCase()} ${unescapeXml(piece).trim()}`)?.values() ?? [])],
      }));
      if (tag === undefined || pieces.every((each) => each.edits.length === 0)) return whole;
      return editItem({ tag, rest, separator }, pieces)
        .map((item) => (lead ?? "") + item)
        .join("");
    },
  );
}

interface ItemText {
  /** The start tag, without its closing bracket. */
  readonly tag: string;
  readonly rest: string;
  readonly separator: string;
}

/** The items that take the place of one. */
function editItem(
  item: ItemText,
  pieces: readonly { piece: string; edits: readonly ListingEdit[] }[],
): string[] {
  const all = pieces.flatMap(({ edits }) => edits);
  const kept = pieces.flatMap(({ piece, edits }) => {
    const edit = edits.find(({ kind }) => kind !== "add");
    if (!edit) return piece;
    return edit.kind === "delete" ? [] : piece.replace(piece.trim(), () => movedPath(edit, item.separator));
  });
  const rename = all.find((edit): edit is Move => edit.kind === "rename");
  const own =
    kept.join("").trim() === "" ? [] : [relinked(withPaths(item.tag, kept.join(";")) + item.rest, rename)];
  const additions = all
    .filter((edit): edit is Move => edit.kind === "add")
    .sort((a, b) => (a.to < b.to ? -1 : 1));
  return [
    ...additions.filter(({ from, to }) => to < from).map((edit) => newItem(item, edit)),
    ...own,
    ...additions.filter(({ from, to }) => to > from).map((edit) => newItem(item, edit)),
  ];
}

/** It keeps the condition and the link of its pattern. Other metadata, such as `SubType`, describes that file alone. */
function newItem({ tag, rest, separator }: ItemText, edit: Move): string {
  const start = withPaths(tag, movedPath(edit, separator)).replace(
    /\s+([\w:.-]+)\s*=\s*("[^"]*"|'[^']*')/g,
    (attribute, name: string) => (/^(include|condition|link|linkbase)$/i.test(name) ? attribute : ""),
  );
  if (rest === "/>") return relinked(start + rest, edit);
  const link = /\s*<Link>[^<]*<\/Link>/i.exec(rest)?.[0];
  const end = rest.slice(rest.slice(0, rest.lastIndexOf("</")).trimEnd().length);
  return relinked(link ? `${start}>${link}${end}` : `${start.trimEnd()} />`, edit);
}

function withPaths(tag: string, list: string): string {
  return tag.replace(PATH_LIST, (_, opening: string) => opening + list);
}

/** A link shows the file under its own name, in a folder of the project's choosing. */
function relinked(item: string, edit: Move | undefined): string {
  if (!edit) return item;
  return item.replace(LINK, (whole, opening: string, link: string) => {
    const folder = link.slice(0, Math.max(link.lastIndexOf("\\"), link.lastIndexOf("/")) + 1);
    const isOwn = edit.kind === "add" || link.slice(folder.length) === basename(edit.from);
    return isOwn ? opening + folder + escapeXml(escapeValue(basename(edit.to))) : whole;
  });
}

/** The new path, written the way that the listing writes its own. */
function movedPath({ listing: { written }, from, to }: Move, fallbackSeparator: string): string {
  const separator = /[\\/]/.exec(written)?.[0] ?? fallbackSeparator;
  const [, property = "", path = ""] = /^((?:.*\$\([^)]*\)[\\/]?)?)(.*)$/s.exec(written) ?? [];
  const folder = path.replace(/[^\\/]*$/, "");
  const step = escapeValue(withSlashes(relative(dirname(from), to)));
  const moved = step.includes("/")
    ? posix.join(folder.replaceAll("\\", "/"), step).replaceAll("/", separator)
    : folder + step;
  return escapeXml(property + moved);
}

function escapeXml(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll('"', "&quot;");
}
