import { analyzerWarns } from "../../model/analyzers.js";
import { isConditional } from "../../model/symbols/member-syntax.js";
import type { Model } from "../../model/model.js";
import type {
  Access,
  Type,
  TypeParameter,
  NamedType,
  SourceMember,
  BoundMember,
  Member,
} from "../../model/symbols/symbols.js";
import {
  flatten,
  asDeclared,
  instanceType,
  substitute,
  type Substitution,
} from "../../model/symbols/types.js";
import {
  block,
  code,
  copy,
  join,
  NEW_LINE,
  remove,
  type Code,
  type Fragment,
  replace,
  type Patch,
} from "../../edit/code.js";
import type { Edit, NewMember } from "../../edit/edits.js";
import { docsOf, typeConstraints } from "../pull-up/new-base.js";
import { memberList } from "../../edit/generate/member-order.js";
import { addType, type Placement } from "../../edit/generate/new-type.js";
import { angled, identifier, typeCode } from "../../edit/generate/type-code.js";
import type { Place } from "../../syntax/tree/types.js";
import { sameSignature } from "../../model/hierarchy/dispatch.js";
import { subtypesOf } from "../../model/hierarchy/hierarchy.js";
import { ownDocCommentOf } from "../../syntax/tree/trivia.js";
import { declareMember, type Declaration } from "../../edit/generate/signatures.js";

export interface NewInterface {
  readonly placement: Placement;
  readonly access: Access;
  readonly typeParameters: readonly TypeParameter[];
  readonly parents: readonly Type[];
  readonly members: readonly NewMember[];
  /** The text of its doc comment, which it gets if its neighbour has one. */
  readonly summary: Fragment;
  readonly attributes?: readonly Fragment[];
}

export function addInterface(model: Model, iface: NewInterface): Edit[] {
  const { placement, typeParameters, parents, attributes = [] } = iface;
  const parameters = angled(
    typeParameters.map(({ variance, name }) => join([variance, identifier(name)], " ")),
  );
  const list = parents.length ? code` : ${join(parents.map(typeCode), ", ")}` : "";
  const name = code`${identifier(placement.name)}${parameters}`;
  const header = code`${accessWords(iface)}interface ${name}${list}${typeConstraints(model, placement, typeParameters)}`;
  const lines = join([docsOf(iface), ...attributes, header], NEW_LINE);
  return addType(model, inStyleCopOrder(model, placement), code`${lines}${block(bodyOf(iface))}`);
}

/** Members of one line each stand close together where those of the neighbour do. */
function bodyOf({ placement: { beside }, members }: NewInterface): Code {
  const isTight = beside.members.length > 1 && !/\n[ \t\r]*\n/.test(beside.node.text);
  const lines = members.map((member) => member.code);
  return isTight && lines.flat().every(({ kind }) => kind !== "break")
    ? join(lines, NEW_LINE)
    : memberList(members);
}

/** The access is left unsaid where the neighbour's is, and is the same. */
function accessWords({ placement: { beside, atTopLevel }, access }: NewInterface): string {
  if (beside.modifiers.has("file")) return "file ";
  const isImplied = access === beside.access && !beside.modifiers.has(access) && !access.includes(" ");
  return isImplied && !(atTopLevel && beside.container) ? "" : `${access} `;
}

/** Those of some type parameters that some types mention, and those that their constraints do. */
export function parametersNeededBy(
  types: readonly Type[],
  parameters: readonly TypeParameter[],
): TypeParameter[] {
  const namesIn = (some: readonly Type[]): string[] =>
    some
      .flatMap(flatten)
      .flatMap((part) =>
        part.kind === "parameter" && part.parameter.of === "type" ? part.parameter.name : [],
      );
  const needed = new Set(namesIn(types));
  for (const name of needed) {
    const constraints = parameters.find((each) => each.name === name)?.constraints ?? [];
    for (const more of namesIn(constraints)) needed.add(more);
  }
  return parameters.filter(({ name }) => needed.has(name));
}

/** A property's doc comment, for a declaration that has only its getter. */
export function getterDocs(docs: Place): Code {
  const { file } = docs;
  const claim = /(?<=[Gg]ets) or sets/.exec(file.text.slice(docs.start, docs.end));
  const start = docs.start + (claim?.index ?? 0);
  return copy(docs, claim ? [remove({ file, start, end: start + claim[0].length })] : []);
}

/** Whether a type is a name that nothing declares yet, and that will mean a new interface. */
export function isNamedInAdvance(type: Type, name: string): boolean {
  return type.kind === "unread" && type.name.split(".").at(-1) === name;
}

/** StyleCop wants a nested interface before the nested structs and classes (SA1201). */
function inStyleCopOrder(model: Model, placement: Placement): Placement {
  const { container, node } = placement.beside;
  if (!container || placement.atTopLevel || !analyzerWarns(model, node.file, "SA1201")) return placement;
  const first = model
    .typesIn(node.file)
    .find((type) => type.node.parent === node.parent && (type.kind === "class" || type.kind === "struct"));
  const isPlain = first && [first.node, node].every((each) => !isConditional(each));
  return isPlain && placement.beside.kind !== "interface"
    ? { ...placement, beside: first, comesFirst: true }
    : placement;
}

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
