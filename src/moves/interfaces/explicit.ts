import { covers, narrowest } from "../../model/symbols/access.js";
import { implementedBy } from "../../model/hierarchy/dispatch.js";
import { after, invocationOf } from "../../syntax/tree/queries.js";
import {
  accessorOf,
  type Access,
  type BoundMember,
  type Member,
  type Parameter,
  type SourceMember,
} from "../../model/symbols/symbols.js";
import type { Node } from "../../syntax/tree/types.js";
import { code, insertAfter, insertBefore, remove, type Patch, join, replace } from "../../edit/code.js";
import { removeWithSpace, withSpaceBefore } from "../../edit/generate/members.js";
import {
  changeModifiers,
  INHERITANCE_WORDS,
  remodify,
  type ModifierChange,
} from "../../edit/generate/modifiers.js";
import { dropConstraints, restateConstraints } from "../../edit/generate/signatures.js";
import { typeCode, identifier } from "../../edit/generate/type-code.js";
import { parameterNodes } from "../../model/symbols/source-member.js";
import { bind } from "../../model/binding/bind.js";
import { argumentNodes } from "../../model/binding/calls/calls.js";
import type { Model } from "../../model/model.js";
import { usesOf } from "../../model/uses/uses.js";
import { appendTo } from "../../edit/generate/parameters.js";
import { callerAttributes } from "../../model/uses/caller-info.js";

/** Turns an explicit implementation into a public member, with the constraints and default arguments of its interface. */
export function makePublic(member: SourceMember, change: ModifierChange = {}): Patch[] {
  const [slot] = implementedBy(member);
  return member.declarations.flatMap(({ node, name }) => {
    const specifier = node.first("explicit_interface_specifier");
    return [
      ...changeModifiers(node, { ...change, access: "public" }),
      ...(specifier ? [remove({ file: node.file, start: specifier.start, end: name.start })] : []),
      ...parameterNodes(node).flatMap((parameter, index) =>
        restateParameter(member.owner.model, parameter, slot?.member.parameters[index]),
      ),
      ...(slot ? restateConstraints(member, node, slot) : []),
    ];
  });
}

function restateParameter(model: Model, parameter: Node, declared: Parameter | undefined): Patch[] {
  if (!declared || parameter.first("=")) return [];
  const value = declared.node ? after(declared.node, "=") : declared.defaultValue;
  const fromCaller =
    declared.node && parameter.all("attribute_list").length === 0
      ? callerAttributes(model, declared.node)
      : [];
  return [
    ...fromCaller.map((list) => insertBefore(parameter, code`${list} `)),
    ...(declared.isParams ? changeModifiers(parameter, { add: ["params"] }) : []),
    ...(value ? [insertAfter(parameter, code` = ${value}`)] : []),
  ];
}

/** Turns a public member into the explicit implementation of a slot, which takes no modifiers, constraints or defaults. */
export function makeExplicit(member: SourceMember, slot: BoundMember): Patch[] {
  return member.declarations.flatMap(({ node, name }) => [
    ...changeModifiers(node, { access: "none", drop: INHERITANCE_WORDS }),
    insertBefore(name, code`${typeCode(slot.owner)}.`),
    ...parameterNodes(node).flatMap((parameter, index) =>
      bareParameter(member.owner.model, parameter, slot.member.parameters[index]),
    ),
    ...dropConstraints(member, node),
  ]);
}

/** CS1066, CS4026 and CS0466. */
function bareParameter(model: Model, parameter: Node, declared: Parameter | undefined): Patch[] {
  const equals = parameter.first("=");
  return [
    ...callerAttributes(model, parameter).map(removeWithSpace),
    ...(declared?.isParams ? [] : changeModifiers(parameter, { drop: ["params"] })),
    ...(equals ? [remove(withSpaceBefore(equals, parameter.end))] : []),
  ];
}

/** Narrows a member. An accessor keeps an access of its own only where that is narrower still (CS0273). */
export function changeAccess(member: SourceMember, access: Access, drop: readonly string[] = []): Patch[] {
  const accessors = member.accessors.flatMap(({ node, access: own }) => {
    const narrowed = narrowest(own, access);
    return node ? changeModifiers(node, { access: covers(narrowed, access) ? "none" : narrowed }) : [];
  });
  return [...remodify(member, { access, drop }), ...accessors];
}

/** For a member that turns public: the accessors that a slot asks for are public too, and the others keep `access`. */
export function openAccessors(member: SourceMember, slot: Member, access: Access): Patch[] {
  return member.accessors.flatMap(({ kind, node, access: own }) => {
    if (!node) return [];
    if (accessorOf(slot, kind)) return changeModifiers(node, { access: "none" });
    return own === access && access !== "public" ? changeModifiers(node, { access }) : [];
  });
}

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
