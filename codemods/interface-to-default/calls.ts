import { bind } from "../../src/model/binding/bind.js";
import { argumentNodes } from "../../src/model/binding/calls.js";
import type { Model } from "../../src/model/model.js";
import { after } from "../../src/model/nodes.js";
import type { Member, Parameter, SourceMember } from "../../src/model/symbols.js";
import { usesOf } from "../../src/model/uses.js";
import { code, join, replace, type Patch } from "../../src/rewrite/code.js";
import { invocationOf } from "../../src/rewrite/parameters.js";
import { appendTo } from "../../src/rewrite/statements.js";
import { identifier } from "../../src/rewrite/type-code.js";

/** A call that gains a cast takes the interface's parameter names and default arguments, so it spells out its own. */
export function callPatches(model: Model, member: SourceMember, slot: Member): Patch[] {
  const differs = member.parameters.some(
    ({ name, defaultValue }, index) =>
      name !== slot.parameters[index]?.name || defaultValue !== slot.parameters[index].defaultValue,
  );
  if (!differs || member.explicitInterface) return [];
  const declared = (parameter: Parameter): Parameter =>
    slot.parameters[member.parameters.indexOf(parameter)] ?? parameter;
  return usesOf(model, member).certain.flatMap((site) => {
    const call = site.kind === "identifier" ? invocationOf(site) : site;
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
    return [...renames, ...(omitted.length ? appendTo(list, join(omitted, ", ")) : [])];
  });
}
