import { replace, type Code, type Patch } from "../edit/code.js";
import { tailOf } from "../edit/generate/members.js";
import { changeModifiers } from "../edit/generate/modifiers.js";
import { indentAt } from "../edit/lines.js";
import type { Node } from "../syntax/tree/types.js";

/** Puts a body in place of a declaration's `;` or bare accessors. It stops being abstract, and takes some modifiers. */
export function giveBody(declaration: Node, name: Node, body: Code, add: readonly string[]): Patch[] {
  return [
    ...changeModifiers(declaration, { add, drop: ["abstract"] }),
    { ...replace(tailOf(declaration), body), margin: indentAt(name.file.text, name.start) },
  ];
}
