import type { Codemod } from "../src/kit/codemod.js";
import { abstractToDefault } from "./abstract-to-default/index.js";
import { abstractToDelegate } from "./abstract-to-delegate/index.js";
import { abstractToInterface } from "./abstract-to-interface/index.js";
import { addMember } from "./add-member/index.js";
import { addVariance } from "./add-variance/index.js";
import { autoProperty } from "./auto-property/index.js";
import { defaultToAbstract } from "./default-to-abstract/index.js";
import { defaultToExtension } from "./default-to-extension/index.js";
import { defaultToInterface } from "./default-to-interface/index.js";
import { extensionToDefault } from "./extension-to-default/index.js";
import { extractBase } from "./extract-base/index.js";
import { extractHelper } from "./extract-helper/index.js";
import { extractInterface } from "./extract-interface/index.js";
import { extractTemplate } from "./extract-template/index.js";
import { fieldToProperty } from "./field-to-property/index.js";
import { fixHierarchy } from "./fix-hierarchy/index.js";
import { hideSetter } from "./hide-setter/index.js";
import { implementInterface } from "./implement-interface/index.js";
import { interfaceToAbstract } from "./interface-to-abstract/index.js";
import { interfaceToDefault } from "./interface-to-default/index.js";
import { makeAbstract } from "./make-abstract/index.js";
import { makeExplicit } from "./make-explicit/index.js";
import { makeImplicit } from "./make-implicit/index.js";
import { makeVirtual } from "./make-virtual/index.js";
import { pullUp } from "./pull-up/index.js";
import { pushDown } from "./push-down/index.js";
import { splitInterface } from "./split-interface/index.js";
import { useInterface } from "./use-interface/index.js";
import { makeSealed } from "./make-sealed/index.js";
import { makeSealedHelp } from "./make-sealed/help.js";
import { adapt } from "../src/engine/user-codemods/adapt.js";

/** In the order in which they are listed. */
export const CODEMODS: readonly Codemod[] = [
  interfaceToAbstract,
  abstractToInterface,
  interfaceToDefault,
  defaultToInterface,
  abstractToDefault,
  defaultToAbstract,
  pullUp,
  pushDown,
  extractBase,
  extractTemplate,
  extractHelper,
  abstractToDelegate,
  { ...adapt(makeSealed, []), ...makeSealedHelp },
  extensionToDefault,
  defaultToExtension,
  fieldToProperty,
  autoProperty,
  extractInterface,
  useInterface,
  splitInterface,
  addMember,
  implementInterface,
  makeExplicit,
  makeImplicit,
  makeVirtual,
  makeAbstract,
  hideSetter,
  addVariance,
  fixHierarchy,
];
