import { bind } from "../../model/binding/bind.js";
import { argumentNodes } from "../../model/binding/calls/calls.js";
import type { Model } from "../../model/model.js";
import { after, invocationOf } from "../../syntax/tree/queries.js";
import type { Member, Parameter, SourceMember } from "../../model/symbols/symbols.js";
import { usesOf } from "../../model/uses/uses.js";
import { code, join, replace, type Patch } from "../../edit/code.js";
import { appendTo } from "../../edit/generate/parameters.js";
import { identifier } from "../../edit/generate/type-code.js";

/** A call that gains a cast takes the interface's parameter names and default arguments, so it spells out its own. */
export function spellOutArguments(model: Model, member: SourceMember, slot: Member): Patch[] {
  const differs = member.parameters.some(
    ({ name, defaultValue }, index) =>
      name !== slot.parameters[index]?.name || defaultValue !== slot.parameters[index].defaultValue,
  );
  if (!differs || member.explicitInterface) return [];
  const declared = (parameter: Parameter): Parameter =>
    slot.parameters[member.parameters.indexOf(parameter)] ?? parameter;
  return usesOf(model, member).certain.flatMap((site) => {
    const call = invocationOf(site);
    const binding = bind(model, site);
    const list = call?.get("arguments") ?? call?.get("subscript");
    if (!call || !list || binding.kind !== "member") return [];
    const renames = argumentNodes(call).flatMap((argument, index) => {
      const [name, passed] = [argument.get("name"), binding.passed[index]];
      return name && passed ? replace(name, identifier(declared(passed.parameter).name)) : [];
    });
    const omitted = member.parameters.flatMap((parameter) => {
      const value = after(parameter.node, "=");
      const isKept =
        parameter.defaultValue === declared(parameter).defaultValue ||
        binding.passed.some((each) => each.parameter === parameter);
      return value && !isKept ? [code`${identifier(declared(parameter).name)}: ${value}`] : [];
    });
    return [...renames, ...(omitted.length ? [appendTo(list, join(omitted, ", "))] : [])];
  });
}
