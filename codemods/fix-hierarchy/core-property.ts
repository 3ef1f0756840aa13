import { bind } from "../../src/model/binding/bind.js";
import { unique } from "../../src/base/collections.js";
import { overridden, sameShape } from "../../src/model/hierarchy/dispatch.js";
import { isSubtype, relativesOf, subtypesOf } from "../../src/model/hierarchy/hierarchy.js";
import { isAutoProperty, isPositional, isWrittenTwice } from "../../src/model/symbols/member-syntax.js";
import type { Model } from "../../src/model/model.js";
import { receiverOf } from "../../src/syntax/tree/queries.js";
import {
  isAbstract,
  memberLabel,
  type Access,
  type Member,
  type SourceMember,
  type SourceType,
} from "../../src/model/symbols/symbols.js";
import { asDeclared } from "../../src/model/symbols/types.js";
import { sitesNamed } from "../../src/model/uses/uses.js";
import { isWrite, valueUseOf } from "../../src/model/flow/value-use.js";
import { code, copy, replace, type Patch } from "../../src/edit/code.js";
import { freeName } from "../../src/edit/generate/names.js";
import { addMember, unite, type Edit, type NewMember } from "../../src/edit/edits.js";
import { isAnchor, passingTo } from "../../src/moves/forwarders.js";
import { declareIn, type Body } from "../../src/moves/stubs.js";
import type { Node } from "../../src/syntax/tree/types.js";
import type { Fix } from "./repair.js";
import { remodify } from "../../src/edit/generate/modifiers.js";

/**
 * A class cannot both override a property and hide it with a wider one. So the base's property stops being virtual
 * and calls a protected `Core` one, which the subclasses override instead.
 */
export function behindCore(
  model: Model,
  root: SourceMember,
  overrides: readonly SourceMember[],
  adders: readonly SourceMember[],
): Fix | undefined {
  const others = overrides.filter((each) => !adders.some(({ owner }) => isSubtype(each.owner, owner)));
  const renamed = [root, ...others];
  const keepsType = (member: SourceMember): boolean =>
    sameShape(asDeclared(member), overridden(asDeclared(member)) ?? asDeclared(member));
  if (
    root.kind !== "property" ||
    !others.every(keepsType) ||
    renamed.some((each) => isPositional(each) || isWrittenTwice(each))
  )
    return undefined;
  const core = coreName(model, root.owner, root.name);
  const access = root.access === "public" || root.access === "protected" ? "protected" : root.access;
  const uses = directUses(model, renamed).map((site) => replace(site, core));
  const rename = (member: SourceMember): Patch[] => [
    ...remodify(member, { access }),
    replace(member.nameNode, core),
  ];

  const declaration = {
    file: root.node.file,
    start: (root.node.first("modifier") ?? root.node).start,
    end: root.node.end,
  };
  const face = declareIn(root.owner, asDeclared(root), {
    modifiers: [root.access, root.modifiers.has("new") ? "new" : ""],
    body: passingTo(core),
    standsFor: root.nameNode,
  });
  const edits = [
    replace(declaration, code`${face.code}\n\n${copy(declaration, [...rename(root), ...uses])}`),
    ...others.flatMap(rename),
    ...uses,
    ...adders.flatMap((adder) => hideAndServe(adder, overrides, { root, core, access })),
    unite(root, ...others),
  ];
  return {
    summary: `Let ${adders.map(memberLabel).join(" and ")} hide ${memberLabel(root)}, which reads ${core}`,
    edits,
    keepsCalls: true,
  };
}

export function coreName(model: Model, type: SourceType, name: string): string {
  const relatives = relativesOf(model, type);
  return freeName(`${name}Core`, (free) => relatives.some((each) => each.membersNamed(free).length > 0));
}

export interface Core {
  /** It has the accessors that the core property has. */
  readonly root: Member;
  readonly core: string;
  readonly access: Access;
}

/** The override that added an accessor becomes a property of its own, and the core property is passed on to it. */
export function hideAndServe(
  adder: SourceMember,
  overrides: readonly SourceMember[],
  { root, core, access }: Core,
): Edit[] {
  const isOverridden = overrides.some((each) => each !== adder && isSubtype(each.owner, adder.owner));
  const add = isOverridden && !isAbstract(adder) ? ["new", "virtual"] : ["new"];
  const served = coreProperty(adder, { root, core, access }, ["override"], passingTo(adder.name));
  return [
    ...remodify(adder, { add, drop: ["override", "sealed"] }),
    addMember(
      adder.node.parent?.parent ?? adder.owner.node,
      served,
      isAnchor(adder) ? adder.node : undefined,
    ),
  ];
}

export function coreProperty(
  like: SourceMember,
  { root, core, access }: Core,
  modifiers: readonly string[],
  body?: Body,
): NewMember {
  const { type, refKind, owner } = like;
  const member: Member = {
    ...like,
    name: core,
    access,
    type,
    refKind,
    typeParameters: [],
    parameters: [],
    attributes: [],
    declarations: [],
    accessors: root.accessors.map((each) => ({ ...each, access })),
  };
  return declareIn(owner, asDeclared(member), { modifiers: [access, ...modifiers], body });
}

/** The uses that do not go by the class of the object: through `base`, and a constructor's write of a get-only one. */
function directUses(model: Model, renamed: readonly SourceMember[]): Node[] {
  const [root] = renamed;
  if (!root) return [];
  const types = [root.owner, ...subtypesOf(model, root.owner)];
  const files = unique(types.flatMap(({ declarations }) => declarations.map(({ file }) => file)));
  return sitesNamed(root.name, files).filter((site) => {
    const binding = bind(model, site);
    const member = binding.kind === "member" ? renamed.find((each) => each === binding.member) : undefined;
    return (
      !!member && (receiverOf(site)?.kind === "base" || (isAutoProperty(member) && isWrite(valueUseOf(site))))
    );
  });
}
