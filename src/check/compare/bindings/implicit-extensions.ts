import { typeOf } from "../../../model/binding/expressions/expression-type.js";
import {
  classesOf,
  extensionOperators,
  implicitCallsAt,
  extensionsFor,
} from "../../../model/uses/implicit-extensions.js";
import { isInScope } from "../../../model/uses/imports.js";
import { operatorMetadataName } from "../../../model/symbols/operators.js";
import { implicitNames } from "../../../model/uses/pattern-methods.js";
import { keywordOf } from "../../../model/symbols/types.js";
import type { Node } from "../../../syntax/tree/types.js";
import type { Draft } from "../../../edit/draft.js";
import type { Fault, CheckOptions } from "../../faults.js";
import { writtenNodes } from "../../scope/reach.js";
import { NAME_REBINDS } from "../../reasons.js";
import { faultAt, siteAt, type Site } from "../../scope/sites.js";
import { importing, importingExtensions } from "./unread-sites.js";

const OPERATIONS = /^(binary|prefix_unary|postfix_unary|assignment)_expression$/;

/** A query, `foreach`, `await`, deconstruction, initializer or operator that moves must find the same extensions. */
export function implicitExtensionFaults(draft: Draft, options: CheckOptions): Fault[] {
  const hasOperators = extensionOperators(draft.before).length > 0;
  return writtenNodes(draft)
    .filter((node) => implicitNames(node).length > 0 || (hasOperators && OPERATIONS.test(node.kind)))
    .flatMap((node) => {
      const site = siteAt(draft, options, node);
      if (!site.isMoved || !site.old) return [];
      return OPERATIONS.test(node.kind) ? (operatorFault(site, site.old) ?? []) : callFaults(site, site.old);
    });
}

function callFaults(site: Site, old: Node): Fault[] {
  const { before, model } = site.draft;
  return implicitCallsAt(before, old)
    .filter((call) => classesOf(call.extensions) !== classesOf(extensionsFor(model, site.node, call)))
    .map(
      ({ name, extensions }) =>
        importingExtensions(site, extensions) ??
        faultAt(site, NAME_REBINDS, `This calls an extension named ${name}, and would find another.`),
    );
}

function operatorFault(site: Site, old: Node): Fault | undefined {
  const { before } = site.draft;
  const operands = old.namedChildren;
  const token = old.children.find(({ named }) => !named)?.text ?? "";
  const names = [token, token.replace(/=$/, "")].map((each) => operatorMetadataName(each, operands.length));
  if (operands.every((each) => keywordOf(typeOf(before, each)))) return undefined;
  const homes = extensionOperators(before)
    .filter(({ name, owner }) => names.includes(name) && isInScope(before, old, owner.namespace))
    .map(({ owner }) => owner.namespace);
  return importing(site, homes);
}
