import { obstacle, refusal, type Obstacle } from "../../src/model/obstacle.js";
import { placeKey } from "../../src/syntax/tree/queries.js";
import type { Node } from "../../src/syntax/tree/types.js";

export const USED_AS_ITS_CLASS = refusal(
  "used-as-its-class",
  "The value is used in a way that the interface does not offer, or that would mean something else through it.",
  "Add what is missing to the interface, or change that use, then run again.",
);

/** What must hold for a declaration to take the interface. */
export type Need =
  /** It cannot. */
  | { readonly kind: "class"; readonly obstacle: Obstacle }
  /** The declaration with this key takes it too. */
  | { readonly kind: "declaration"; readonly key: string; readonly at: Node }
  /** The check finds that this name or call means what it did. */
  | { readonly kind: "same-binding"; readonly site: Node }
  /** This `new()` comes to name its class. */
  | { readonly kind: "explicit-creation"; readonly creation: Node };

export function needsClass(at: Node, message: string): Need[] {
  return [{ kind: "class", obstacle: obstacle(USED_AS_ITS_CLASS, at, message) }];
}

export function needsDeclaration(node: Node, at: Node): Need[] {
  return [{ kind: "declaration", key: placeKey(node), at }];
}
