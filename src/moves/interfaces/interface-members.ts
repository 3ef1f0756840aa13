import { sameSignature } from "../../model/hierarchy/dispatch.js";
import { subtypesOf } from "../../model/hierarchy/hierarchy.js";
import type { Model } from "../../model/model.js";
import type { NamedType, SourceMember, BoundMember, Member } from "../../model/symbols/symbols.js";
import { ownDocCommentOf } from "../../syntax/tree/trivia.js";
import { asDeclared, instanceType, substitute, type Substitution } from "../../model/symbols/types.js";
import { code, replace, type Code, type Patch } from "../../edit/code.js";
import type { NewMember } from "../../edit/edits.js";
import { declareMember, type Declaration } from "../../edit/generate/signatures.js";

/** A member's bare declaration with its doc comment, in the type parameters of the type that it goes to. */
export function declarationOf(member: SourceMember, map: Substitution, declaration: Declaration): NewMember {
  const declared = declareMember(placedAs(member, map), { standsFor: member.nameNode, ...declaration });
  const docs = ownDocCommentOf(member.node);
  return docs ? { ...declared, code: code`${docs}\n${declared.code}` } : declared;
}

/** What an interface asks for in place of a class's member: its signature and its public accessors. */
export function interfaceDeclaration(member: SourceMember, map: Substitution): NewMember {
  return declarationOf(member, map, {
    modifiers: [],
    accessors: member.accessors.filter(({ access }) => access === "public"),
  });
}

/** Makes the explicit implementations of an interface member name the interface that it has moved to (CS0539). */
export function retargetExplicit(
  model: Model,
  moved: SourceMember,
  nameFor: (named: NamedType) => Code,
): Patch[] {
  return explicitImplementationsOf(model, moved).flatMap(({ member, owner }) =>
    member.declarations
      .flatMap(({ node }) => node.first("explicit_interface_specifier")?.namedChildren ?? [])
      .map((name) => replace(name, nameFor(owner))),
  );
}

/** Each comes with the interface as it names that. */
export function explicitImplementationsOf(model: Model, slot: SourceMember): BoundMember<SourceMember>[] {
  return subtypesOf(model, slot.owner)
    .flatMap(({ members }) => members)
    .flatMap((member) => {
      const owner = member.name === slot.name ? member.explicitInterface : undefined;
      if (owner?.kind !== "named" || owner.symbol !== slot.owner) return [];
      return sameSignature(asDeclared(member), { member: slot, owner }) ? { member, owner } : [];
    });
}

/** A member in the type parameters of the type that it goes to. */
export function placedAs(member: Member, map: Substitution): BoundMember {
  const owner = instanceType(member.owner);
  return { member, owner: { ...owner, args: owner.args.map((type) => substitute(type, map)) } };
}
