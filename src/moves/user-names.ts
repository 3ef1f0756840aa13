import { isTypeAccessible } from "../model/symbols/access.js";
import { bind } from "../model/binding/bind.js";
import { typeInNamespace } from "../model/binding/names/type-names.js";
import { usingsAt } from "../model/uses/imports.js";
import type { Model } from "../model/model.js";
import { nameOf, receiverOf, simpleNameOf } from "../syntax/tree/queries.js";
import type { TypeSymbol } from "../model/symbols/symbols.js";
import { symbolOf } from "../model/symbols/types.js";
import type { Node } from "../syntax/tree/types.js";
import { writtenNodes } from "../check/scope/reach.js";
import { replace } from "../edit/code.js";
import type { Draft } from "../edit/draft.js";
import { nameCode, typeNameOf } from "../edit/generate/type-code.js";
import { addUsings } from "../edit/generate/usings.js";

/** Where a framework type is looked for when a file does not import it. */
const USUAL_NAMESPACES = [
  "System",
  "System.Collections",
  "System.Collections.Generic",
  "System.ComponentModel",
  "System.IO",
  "System.Linq",
  "System.Text",
  "System.Threading",
  "System.Threading.Tasks",
];

/**
 * A user's code may name what its file does not import. Each such name that only one type can be meant by is marked
 * as meaning it, so that the check adds its using. A LINQ method gets its using at once.
 */
export function withUsersNames(draft: Draft): Draft {
  const { model } = draft;
  const lost = writtenNodes(draft).filter(
    (node) => node.kind === "identifier" && !draft.segmentAt(node) && isLost(model, node),
  );
  const marks = lost.flatMap((node) => {
    const [only, ...others] = receiverOf(node) ? [] : typesMeantBy(model, node);
    return only && others.length === 0 ? replace(node, nameCode(typeNameOf(only))) : [];
  });
  const enumerable = symbolOf(model.framework("System.Linq.Enumerable"));
  const queries = lost.filter((node) => receiverOf(node) && enumerable?.membersNamed(nameOf(node)).length);
  const imports = queries.filter((at) => !usingsAt(model, at).some(({ name }) => name === "System.Linq"));
  return draft.apply([
    ...marks,
    ...addUsings(
      model,
      imports.map((at) => ({ at, text: "System.Linq" })),
    ),
  ]);
}

function isLost(model: Model, node: Node): boolean {
  const binding = bind(model, node);
  return binding.kind === "unresolved" || (binding.kind === "type" && binding.type.kind === "unread");
}

/** The types of a simple name that code at it could use, given a using: those of the workspace, or else common ones. */
export function typesMeantBy(model: Model, node: Node): TypeSymbol[] {
  const name = nameOf(node);
  const arity = simpleNameOf(node).first("type_argument_list")?.namedChildren.length ?? 0;
  const own = model
    .typesNamed(name)
    .filter((each) => each.arity === arity && isTypeAccessible(model, each, node));
  return own.length
    ? own
    : USUAL_NAMESPACES.flatMap((each) => typeInNamespace(model, node, each, name, arity) ?? []);
}
