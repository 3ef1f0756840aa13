import type { Node } from "../../syntax/tree/types.js";
import { lookupTypes } from "../binding/names/member-lookup.js";
import type { Model } from "../model.js";
import { constructCalling, nodesOf } from "../operations/constructs.js";
import { operationsOf } from "../operations/lowering.js";
import type { SourceType } from "../symbols/symbols.js";
import { symbolOf } from "../symbols/types.js";
import { filesHolding } from "./holders.js";
import { unique } from "../../base/collections.js";
import { filesNamingType, seeing, type Uses } from "./uses.js";

/**
 * The code that reaches a member of a type, or of one below it, with no name written: `foreach`, `await`, `using`,
 * operators, deconstruction, collection initializers, `^`, list patterns, queries and `fixed`.
 */
export function implicitUses(model: Model, type: SourceType, name: string): Uses {
  const construct = constructCalling(name);
  const uses = { certain: [] as Node[], possible: [] as Node[] };
  // Any other type is disposed of through its interface.
  if (!construct || (name === "Dispose" && !type.modifiers.has("ref"))) return uses;
  const naming = new Set(filesNamingType(model, type));
  const files = unique([...filesHolding(model, type), ...model.filesWith("word", "dynamic", seeing([type]))]);
  for (const node of files.flatMap((file) => nodesOf(file, construct))) {
    const receivers = operationsOf(model, node)
      .filter(
        (each) => each.name === name || each.target.candidates.some(({ member }) => member.name === name),
      )
      .flatMap(({ operands }) => operands[0]?.type ?? []);
    if (receivers.some((each) => lookupTypes(model, each).map(symbolOf).includes(type)))
      uses.certain.push(node);
    // A loop over a dynamic value goes through `IEnumerable`.
    else if (receivers.some(({ kind }) => kind === "dynamic") && name !== "GetEnumerator")
      uses.possible.push(node);
    // Operands of unknown type are everywhere. One counts only in a file that knows of the type.
    else if (receivers.some(({ kind }) => kind === "unknown") && naming.has(node.file))
      uses.possible.push(node);
  }
  return uses;
}
