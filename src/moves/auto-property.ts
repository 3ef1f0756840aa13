import { accessorOf, type BoundMember } from "../model/symbols/symbols.js";
import type { NewMember } from "../edit/edits.js";
import type { Node } from "../syntax/tree/types.js";
import { code } from "../edit/code.js";
import { needsValue } from "../model/flow/null-values.js";
import { nullableContextAt } from "../model/directive-context.js";
import { resultType } from "../model/hierarchy/dispatch.js";
import { symbolOf } from "../model/symbols/types.js";

export function isReadWrite({ member }: BoundMember): boolean {
  return member.kind === "property" && !!accessorOf(member, "get") && !!accessorOf(member, "set", "init");
}

/** Whether a class can implement a slot with `{ get; set; }`. It cannot store a `ref struct` (CS8345). */
export function canBeAutoProperty(slot: BoundMember): boolean {
  return isReadWrite(slot) && !symbolOf(resultType(slot))?.modifiers.has("ref");
}

/** A class's auto-property starts as null, which it must say that it knows (CS8618). `at` has its `#nullable` setting. */
export function withFirstValue(declared: NewMember, slot: BoundMember, at: Node): NewMember {
  const { annotations, warnings } = nullableContextAt(at.file, at.start);
  const type = resultType(slot);
  if (!annotations || !warnings || !needsValue(type)) return declared;
  return { ...declared, code: code`${declared.code} = ${type.kind === "parameter" ? "default" : "null"}!;` };
}
