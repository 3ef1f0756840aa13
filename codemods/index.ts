import type { Codemod } from "../src/engine/codemod.js";
import { autoProperty } from "./auto-property/index.js";
import { extractBase } from "./extract-base/index.js";
import { fieldToProperty } from "./field-to-property/index.js";
import { interfaceToAbstract } from "./interface-to-abstract/index.js";
import { pullUp } from "./pull-up/index.js";

/** In the order in which they are listed. */
export const CODEMODS: readonly Codemod[] = [
  interfaceToAbstract,
  pullUp,
  extractBase,
  fieldToProperty,
  autoProperty,
];
