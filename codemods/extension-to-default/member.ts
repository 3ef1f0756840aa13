import { covers, effectiveAccess, narrowest } from "../../src/model/symbols/access.js";
import { bind } from "../../src/model/binding/bind.js";
import { lookupLocal } from "../../src/model/binding/names/locals.js";
import { baseChain, subtypesOf } from "../../src/model/hierarchy/hierarchy.js";
import { bodiesOf } from "../../src/model/symbols/member-syntax.js";
import type { Model } from "../../src/model/model.js";
import { lastIdentifier, nameOf } from "../../src/syntax/tree/queries.js";
import type { Member } from "../../src/model/symbols/symbols.js";
import { instanceType, type Substitution } from "../../src/model/symbols/types.js";
import { isWrite, valueUseOf } from "../../src/model/flow/value-use.js";
import { code, remove, replace, type Patch } from "../../src/edit/code.js";
import { freeTypeParameters, typeParameterRenames } from "../../src/moves/defaults/copies.js";
import type { NewMember } from "../../src/edit/edits.js";
import { skipSpace, skipSpaceBack } from "../../src/edit/lines.js";
import { copyMember } from "../../src/edit/generate/members.js";
import type { ModifierChange } from "../../src/edit/generate/modifiers.js";
import { docMatches, parameterUses, removeItems, respell } from "../../src/edit/generate/parameters.js";
import { identifier, typeCode } from "../../src/edit/generate/type-code.js";
import type { Node } from "../../src/syntax/tree/types.js";
import { isInBlock, type Extender } from "./candidates.js";
import { startWith } from "../../src/edit/generate/statements.js";
import { proxiesOf } from "../../src/model/observers/type-lists.js";
import { docCommentOf } from "../../src/syntax/tree/trivia.js";

/** An extension as a member of its interface, with `this` for its receiver. */
export function asDefault(model: Model, extender: Extender, moving: readonly Member[]): NewMember {
  const { member, iface, substitution } = extender;
  const access = narrowest(member.access, member.owner.access);
  const hasRival =
    proxiesOf(model, iface).length > 0 ||
    subtypesOf(model, iface).some(({ modifiers }) => modifiers.has("ref")) ||
    subtypesOf(model, iface).some((type) =>
      baseChain(instanceType(type)).some(
        (each) => each.kind !== "named" || each.symbol.membersNamed(member.name).length > 0,
      ),
    );
  const modifiers: ModifierChange = {
    access: covers(access, effectiveAccess(iface)) ? "none" : access,
    drop: ["static"],
    // An extension is bound statically. Only `sealed` keeps a class's method of its name, or a proxy, from replacing it.
    // A `ref struct` would have to implement any other (CS9245).
    add: hasRival && access !== "private" ? ["sealed"] : [],
  };
  const renames = clashingTypeParameters(extender);
  const patches = [
    ...(isInBlock(member) ? [] : signaturePatches(extender)),
    ...docPatches(extender),
    ...typeParameterRenames(member, renames),
    ...bodyPatches(model, extender, moving),
  ];
  return copyMember(model, member, {
    substitution: new Map([...substitution, ...renames]),
    modifiers,
    patches,
  });
}

function clashingTypeParameters({ member, iface, substitution }: Extender): Substitution {
  return new Map(freeTypeParameters(member, iface).filter(([parameter]) => !substitution.has(parameter)));
}

function signaturePatches({ member: { node }, receiver, substitution }: Extender): Patch[] {
  const names = [...substitution.keys()].map(({ name }) => name);
  const isMapped = (each: Node): boolean => names.includes(nameOf(each.first("identifier")));
  const [parameters, list] = [node.get("parameters"), node.first("type_parameter_list")];
  return [
    ...(parameters ? removeItems(parameters, (each) => each === receiver.node) : []),
    ...(!list ? [] : list.namedChildren.every(isMapped) ? [remove(list)] : removeItems(list, isMapped)),
    ...node
      .all("type_parameter_constraints_clause")
      .filter(isMapped)
      .map(({ file, start, end }) => remove({ file, start: skipSpaceBack(file.text, start), end })),
  ];
}

/** A doc comment may not speak of a parameter that is gone (CS1572, CS1711, CS1734). */
export function docPatches({ member: { node }, receiver, substitution }: Extender): Patch[] {
  const element = (tag: string, name: string): Patch[] =>
    docMatches(node, new RegExp(String.raw`///\s*<${tag} name="${name}"\s*(/>|>[^]*?</${tag}>)\s*`, "g")).map(
      ({ file, start, end }) => {
        // The last line of several goes with the line end before it, so that the patch stays inside the comment.
        const docs = docCommentOf(node);
        return docs && end >= docs.end && start > docs.start
          ? remove({ file, start: skipSpaceBack(file.text, start), end: docs.end })
          : remove({ file, start, end: skipSpace(file.text, end) });
      },
    );
  const references = (tag: string, name: string, text: string): Patch[] =>
    docMatches(node, new RegExp(String.raw`<${tag} name="${name}"\s*/>`, "g")).map((place) =>
      replace(place, text),
    );
  return [
    ...element("param", receiver.name),
    ...references("paramref", receiver.name, "this instance"),
    ...[...substitution.keys()].flatMap(({ name }) => element("typeparam", name)),
  ];
}

/** `this` is read-only (CS1604), so a receiver that the method assigns to becomes a local. */
export function bodyPatches(
  model: Model,
  { member, iface, receiver }: Extender,
  moving: readonly Member[],
): Patch[] {
  const uses = parameterUses(model, member, receiver);
  const isAssigned = uses.map(valueUseOf).some((use) => isWrite(use) || use === "by-reference");
  if (!isAssigned) return uses.flatMap((site) => receiverPatch(model, site, moving));
  const local = code`${typeCode(instanceType(iface))} ${identifier(receiver.name)} = this;`;
  return bodiesOf(member.node).flatMap((body) => startWith(member, body, local));
}

/** `x.M` becomes `M`, unless `M` stays an extension or a local has its name. Any other `x` becomes `this`. */
function receiverPatch(model: Model, site: Node, moving: readonly Member[]): Patch[] {
  const access =
    site.parent?.kind === "member_access_expression" && site.field === "expression" ? site.parent : undefined;
  const name = lastIdentifier(access);
  const binding = name && bind(model, name);
  const isMember = binding?.kind === "member" && (!binding.isReduced || moving.includes(binding.member));
  return name && isMember && !lookupLocal(site, nameOf(name))
    ? [remove({ file: site.file, start: site.start, end: name.start })]
    : respell(model, site, "this");
}
