import { groupBy, uniqueBy } from "../../base/collections.js";
import { UserError } from "../../base/user-error.js";
import { code, insertBefore, replace, toCode, asNewText, copy } from "../../edit/code.js";
import { addMember, type Edit, type NewMember } from "../../edit/edits.js";
import { changeBaseList } from "../../edit/generate/base-list.js";
import { removeMembers } from "../../edit/generate/members.js";
import { changeModifiers } from "../../edit/generate/modifiers.js";
import { bodiesToExtend } from "../../edit/generate/type-parts.js";
import { isBlank, lineStart } from "../../edit/lines.js";
import type * as kit from "../../kit/public.js";
import type { Model } from "../../model/model.js";
import { isVirtual, type SourceMember, type SourceType } from "../../model/symbols/symbols.js";
import { outlineFault, syntaxOf } from "../../syntax/parse.js";
import { placeKey } from "../../syntax/tree/queries.js";
import type { Node } from "../../syntax/tree/types.js";
import type { SourceFile } from "../../workspace/types.js";
import type { Original } from "./questions.js";
import { extentOf } from "../../syntax/tree/trivia.js";

/** An edit of the kit, with what its target stands for. */
export type UserEdit = kit.Edit & { readonly original: Original };

export function editsFor(model: Model, edits: readonly UserEdit[]): Edit[] {
  const removed = edits.filter(({ kind }) => kind === "remove-member").map(memberIn);
  const ofEach = [...groupBy(edits, ({ original }) => original).values()].flatMap((own) => [
    ...modifierEdits(own),
    ...interfaceEdits(model, own),
  ]);
  return [...edits.flatMap((edit) => plainEdits(model, edit)), ...ofEach, ...removeMembers(removed)];
}

/**
 * Whether the check sees all that an edit can do. It does not compile new code, and cannot tell what other code is
 * meant to do.
 */
export function isCovered(edit: UserEdit): boolean {
  const { symbol } = edit.original;
  if (edit.kind === "add-modifier") return edit.modifier === "sealed" && symbol?.kind === "class";
  if (edit.kind !== "remove-member") return false;
  const member = memberIn(edit);
  const isPlain = member.attributes.length === 0 && !member.explicitInterface && !isVirtual(member);
  return member.kind === "method" && member.access === "private" && member.name !== "Main" && isPlain;
}

function plainEdits(model: Model, edit: UserEdit): Edit[] {
  const { node } = edit.original;
  switch (edit.kind) {
    case "replace":
      // Its lines stay as they are, since they may be made from the old text.
      return [replace(node, [{ kind: "text", text: edit.code }])];
    case "add-attribute": {
      const { text } = node.file;
      const opensLine = isBlank(text, lineStart(text, node.start), node.start);
      return [insertBefore(node, code`[${edit.code}]${opensLine ? "\n" : " "}`)];
    }
    case "add-member": {
      const type = typeIn(edit);
      const written = parsedMember(model, type, edit.code);
      return bodiesToExtend(type).map((part) => addMember(part, written));
    }
    default:
      return [];
  }
}

/** All the changes to one declaration's modifiers make one patch. */
function modifierEdits(edits: readonly UserEdit[]): Edit[] {
  const words = (kind: kit.Edit["kind"]): string[] =>
    edits.flatMap((edit) => (edit.kind === kind && "modifier" in edit ? edit.modifier : []));
  const access = edits.findLast((edit) => edit.kind === "set-access")?.access;
  const change = { add: words("add-modifier"), drop: words("remove-modifier"), access };
  const symbol = edits[0]?.original.symbol;
  if (!symbol) return [];
  const nodes: readonly Node[] =
    "owner" in symbol ? symbol.declarations.map(({ node }) => node) : symbol.declarations;
  // One part of a partial declaration is enough to gain a modifier.
  const needsAll = !symbol.modifiers.has("partial") || "owner" in symbol || access || change.drop.length > 0;
  const editable = needsAll ? nodes : [symbol.node];
  return uniqueBy(
    editable.flatMap((node) => changeModifiers(node, change)),
    placeKey,
  );
}

function interfaceEdits(model: Model, edits: readonly UserEdit[]): Edit[] {
  const added = edits.flatMap((edit) =>
    edit.kind === "add-interface" ? [{ type: typeIn(edit), code: toCode(edit.code) }] : [],
  );
  return added[0] ? changeBaseList(model, added[0].type, { add: added.map((each) => each.code) }) : [];
}

/** The code is parsed in a class of its own, to learn its kind and to indent its lines anew. */
function parsedMember(model: Model, type: SourceType, text: string): NewMember {
  const like = type.node.file;
  const file: SourceFile = { ...like, text: `class ${type.name}\n{\n${text.trim()}\n}\n` };
  const [holder] = outlineFault(file) ? [] : model.with(new Map([[like.path, file]])).typesIn(file);
  const [node, ...others] = syntaxOf(file).views[0].namedChildren[0]?.get("body")?.namedChildren ?? [];
  if (!holder || !node || others.length > 0)
    throw new UserError(`addMember was given what is not one declaration: ${text}`);
  const kind = holder.members.find((member) => member.node === node)?.kind ?? "type";
  return { kind, code: asNewText(copy(extentOf(node))) };
}

function typeIn({ kind, original: { symbol } }: UserEdit): SourceType {
  if (!symbol || "owner" in symbol) throw new UserError(`An edit of the kind ${kind} needs a type.`);
  return symbol;
}

function memberIn({ kind, original: { symbol } }: UserEdit): SourceMember {
  if (!symbol || !("owner" in symbol)) throw new UserError(`An edit of the kind ${kind} needs a member.`);
  return symbol;
}
