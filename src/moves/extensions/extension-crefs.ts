import { crefNamesIn, crefTarget, type CrefName } from "../../model/uses/crefs.js";
import type { Model } from "../../model/model.js";
import type { SourceMember } from "../../model/symbols/symbols.js";
import { filesNaming } from "../../model/uses/uses.js";
import { remove, replace, type Patch } from "../../edit/code.js";

/**
 * A `cref` that lists a method's parameters must gain or lose the receiver as the method becomes an extension or stops
 * being one (CS1574). Where there are no overloads to tell apart, it loses its whole list. The check sees to its name.
 */
export function receiverCrefPatches(model: Model, methods: readonly SourceMember[]): Patch[] {
  return methods.flatMap((method) =>
    filesNaming(model, method.name)
      .filter(({ generated }) => !generated)
      .flatMap(crefNamesIn)
      .filter((name) => name.parts.at(-1)?.name === method.name && crefTarget(model, name) === method)
      .flatMap((name) => listPatch(name, method) ?? []),
  );
}

function listPatch({ file, end, cref, parts }: CrefName, method: SourceMember): Patch | undefined {
  if (method.owner.membersNamed(method.name).length === 1) {
    const start = end - (parts.at(-1)?.typeArguments.length ?? 0);
    return start < cref.end ? remove({ file, start, end: cref.end }) : undefined;
  }
  const [first] = /^\((?:[^,(){}]|\{[^}]*\})*,?\s*/.exec(file.text.slice(end, cref.end)) ?? [];
  if (first === undefined) return undefined;
  const start = end + 1;
  return method.isExtension
    ? remove({ file, start, end: end + first.length })
    : replace({ file, start, end: start }, method.owner.qualifiedName + (first === "(" ? "" : ", "));
}
