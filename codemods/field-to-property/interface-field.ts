import { bind } from "../../src/model/binding/bind.js";
import { nullableContextAt } from "../../src/model/directive-context.js";
import { receiverOf, simpleNameOf } from "../../src/syntax/tree/queries.js";
import { boundMembersNamed, resultType } from "../../src/model/hierarchy/dispatch.js";
import { asAncestor, baseChain, implementersOf, isSubtype } from "../../src/model/hierarchy/hierarchy.js";
import { initializerOf, typeNodeOf } from "../../src/model/symbols/member-syntax.js";
import type { Model } from "../../src/model/model.js";
import { obstacle } from "../../src/model/obstacle.js";
import {
  accessorOf,
  isSourceMember,
  isStatic,
  memberLabel,
  type BoundMember,
  type NamedType,
  type SourceMember,
  type SourceType,
  type Type,
} from "../../src/model/symbols/symbols.js";
import { instanceType, seenThrough, symbolOf, typeKey } from "../../src/model/symbols/types.js";
import { fieldUses, needObstacle } from "../../src/model/variables/field-uses.js";
import { FIELD_ONLY_FORM, MEMBER_NAME_TAKEN } from "../../src/model/variables/reasons.js";
import { needsValue } from "../../src/model/flow/null-values.js";
import { code, copy, insertBefore, replace, type Code, type Patch } from "../../src/edit/code.js";
import { memberInsertions } from "../../src/edit/generate/member-order.js";
import { removeInitializer } from "../../src/edit/generate/members.js";
import type { PatchOrObstacle } from "../../src/moves/field/redirect.js";
import { isWritable, typeCode } from "../../src/edit/generate/type-code.js";
import { descendants } from "../../src/syntax/tree/tokens.js";
import type { Node } from "../../src/syntax/tree/types.js";
import { conversionOf } from "./conversion.js";
import { toAutoProperty } from "./declaration.js";

/** An interface cannot have an instance field (CS0525): it gets the property, and so does each implementer. */
export function interfaceFieldSteps(model: Model, field: SourceMember): PatchOrObstacle[] {
  const implementers = implementersOf(model, field.owner);
  const inheritsOne = (type: SourceType): boolean =>
    type.membersNamed(field.name).length === 0 &&
    implementers.some((other) => other !== type && isSubtype(type, other));
  const form = {
    name: field.nameNode.text,
    modifiers: { drop: ["readonly", "volatile"] },
    needsSetter: false,
  };
  return [
    ...fieldUses(model, field).certain.flatMap((use) => (use.need ? needObstacle(use, use.need) : [])),
    ...removeInitializer(field),
    ...toAutoProperty(model, field, form, removeInitializer(field)),
    ...implementers
      .filter((type) => !inheritsOne(type))
      .flatMap((type) => implementerSteps(model, field, type)),
  ];
}

function implementerSteps(model: Model, field: SourceMember, type: SourceType): PatchOrObstacle[] {
  const own = instanceType(type);
  const iface = asAncestor(type, field.owner) ?? own;
  const wanted = seenThrough(iface, field.type);
  const needsSetter = !field.modifiers.has("readonly");
  const isExplicit = type.members.some(
    (each) => each.name === field.name && symbolOf(each.explicitInterface) === field.owner,
  );
  if (isExplicit) return [];
  const found = baseChain(own)
    .flatMap((each) => boundMembersNamed(each, field.name))
    .find(({ member }) => member.owner === type || member.access !== "private");
  // A readonly struct can have neither an auto-property with a setter (CS8341) nor a field that one could write.
  if (needsSetter && type.modifiers.has("readonly") && found?.member.kind !== "property")
    return [
      obstacle(
        FIELD_ONLY_FORM,
        type.nameNode,
        `${type.name} is readonly, and cannot implement the setter of ${memberLabel(field)}.`,
      ),
    ];
  if (!found && type.name !== field.name) return addProperty(model, field, type, iface);
  const fits = (bound: BoundMember): boolean =>
    !isStatic(bound.member) && typeKey(resultType(bound)) === typeKey(wanted);
  const member = found && fits(found) ? found.member : undefined;
  if (member?.kind === "field" && isSourceMember(member)) {
    return conversionOf(model, member, { name: field.name, implementing: { needsSetter } });
  }
  const has = (kind: "get" | "set"): boolean => !!member && accessorOf(member, kind)?.access === "public";
  if (member?.kind === "property" && has("get") && (!needsSetter || has("set"))) return [];
  const message = `${found ? memberLabel(found.member) : type.name} cannot implement the property ${memberLabel(field)}.`;
  return [
    obstacle(
      MEMBER_NAME_TAKEN,
      found && isSourceMember(found.member) ? found.member.nameNode : type.nameNode,
      message,
    ),
  ];
}

function addProperty(model: Model, field: SourceMember, type: SourceType, iface: NamedType): Patch[] {
  const value = initializerOf(field);
  const accessors = field.modifiers.has("readonly") ? "{ get; }" : "{ get; set; }";
  // With no value, a property that may not be null is CS8618.
  const wanted = seenThrough(iface, field.type);
  const isOwed =
    type.kind === "class" &&
    needsValue(wanted) &&
    nullableContextAt(type.node.file, type.node.start).annotations;
  const first = value ? copiedTo(model, value, iface) : isOwed && "default!";
  const initializer = first ? code` = ${first};` : "";
  const written = copiedTo(model, typeNodeOf(field.node) ?? field.node, iface);
  const property = code`public ${written} ${field.nameNode.text} ${accessors}${initializer}`;
  return memberInsertions(model.workspace, [
    { kind: "add-member", into: type.node, member: { kind: "property", code: property } },
  ]);
}

/** Code of the interface, with its type arguments, and its static members named through it. */
function copiedTo(model: Model, source: Node, iface: NamedType): Code {
  const written = (type: Type): Code => typeCode(seenThrough(iface, type));
  const patches = [source, ...descendants(source)].flatMap((node) => {
    const binding = node.kind === "identifier" && !receiverOf(node) ? bind(model, node) : undefined;
    if (binding?.kind === "member" && isStatic(binding.member))
      return insertBefore(node, code`${written(binding.owner)}.`);
    return binding?.kind === "type" && isWritable(binding.type)
      ? replace(simpleNameOf(node), written(binding.type))
      : [];
  });
  return copy(source, patches);
}
