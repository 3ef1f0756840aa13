import type { Node } from "../../syntax/tree/types.js";
import { EMPTY, groupBy, unique } from "../../base/collections.js";
import { isSubtype, classChain } from "../hierarchy/hierarchy.js";
import type { Model } from "../model.js";
import { modifiersOf, nameOf, declaratorsOf, typeParameterNames } from "../../syntax/tree/queries.js";
import { operatorName } from "./operators.js";
import { DeclaredMember, parameterNodes } from "./source-member.js";
import {
  isAbstract,
  type Member,
  type MemberDeclaration,
  type MemberKind,
  type SourceMember,
  type SourceType,
} from "./symbols.js";
import { KEYWORD_TYPES } from "./types.js";
import { memoize, memoizeIn } from "../../base/memoize.js";
import { isPositional } from "./member-syntax.js";
import { tokenTextOf } from "../../syntax/tree/tokens.js";

/** One declaration of a member, as its syntax alone shows it. */
export interface Found extends MemberDeclaration {
  readonly kind: MemberKind;
  readonly memberName: string;
}

interface Index {
  readonly all: readonly Found[];
  /** Left out where there are so few that a search is as quick. */
  readonly byName: ReadonlyMap<string, readonly Found[]> | undefined;
}

type Declarations = readonly [Found, ...Found[]];

const FEW_MEMBERS = 8;

/** The members of a type. They are made a name at a time, for a trial edit looks at few of them. */
export class MemberTable {
  private readonly byName = new Map<string, readonly SourceMember[]>();
  private readonly index: Index;

  constructor(
    private readonly model: Model,
    private readonly owner: SourceType,
  ) {
    const { declarations, node } = owner;
    this.index =
      declarations.length === 1 ? indexOf(node) : newIndex(declarations.flatMap((part) => indexOf(part).all));
  }

  /** With explicit implementations. */
  named(name: string): readonly SourceMember[] {
    const known = this.byName.get(name);
    if (known) return known;
    const all = foundNamed(this.index, name);
    if (!all || !isFilled(all)) return EMPTY;
    const members = this.groupsOf(name, all).map(
      (group) => new DeclaredMember(this.model, this.owner, group),
    );
    this.byName.set(name, members);
    return members;
  }

  ofKind(kind: MemberKind): SourceMember[] {
    return this.declaredByAll(this.index.all.filter((each) => each.kind === kind));
  }

  all(): SourceMember[] {
    return this.declaredByAll(this.index.all);
  }

  /** The member whose declaration, name or declarator a node is, in one part of the type. */
  at(part: Node, node: Node): SourceMember | undefined {
    const found = nodeIndexOf(part).get(node);
    return found && this.declaredBy(found);
  }

  private declaredByAll(found: readonly Found[]): SourceMember[] {
    const ordered = found.some(isPositional)
      ? [...found.filter(isPositional), ...found.filter((each) => !isPositional(each))]
      : found;
    return unique(ordered.map((each) => this.declaredBy(each)).filter((member) => member !== undefined));
  }

  private declaredBy(found: Found): SourceMember | undefined {
    return this.named(found.memberName).find(({ declarations }) => declarations.includes(found));
  }

  /** The declarations of each member. */
  private groupsOf(name: string, all: Declarations): Declarations[] {
    if (all.length === 1 && !isPositional(all[0])) return [all];
    const found = all.filter((each) => !isPositional(each) || !this.isTaken(name, all));
    const groups = found.length > 1 ? [...groupBy(found, writtenSignature).values()] : [found];
    return groups.filter(isFilled);
  }

  /** A record gets a property for each parameter, unless it declares or inherits a member of that name. */
  private isTaken(name: string, found: readonly Found[]): boolean {
    if (found.some(({ node }) => node.kind !== "parameter" && !node.first("explicit_interface_specifier")))
      return true;
    const [nearest] = inheritedMembers(this.owner, name);
    return !!nearest && !isAbstract(nearest);
  }
}

/** The members of a name that a type inherits from its base classes, nearest first. */
export function inheritedMembers(type: SourceType, name: string): Member[] {
  return classChain(type)
    .filter((base) => !isSubtype(base, type))
    .flatMap((base) => base.membersNamed(name))
    .filter((member) => member.access !== "private");
}

export const memberTableOf = memoizeIn((model: Model, owner: SourceType) => new MemberTable(model, owner));

const indexOf = memoize((declaration: Node) => newIndex(membersIn(declaration)));

function newIndex(all: readonly Found[]): Index {
  return { all, byName: all.length > FEW_MEMBERS ? groupBy(all, ({ memberName }) => memberName) : undefined };
}

function foundNamed({ all, byName }: Index, name: string): readonly Found[] | undefined {
  if (byName) return byName.get(name);
  let named: Found[] | undefined;
  for (const each of all) if (each.memberName === name) named = named ? [...named, each] : [each];
  return named;
}

function isFilled<Group extends readonly Found[]>(group: Group): group is Group & Declarations {
  return group.length > 0;
}

const nodeIndexOf = memoize((declaration: Node): ReadonlyMap<Node, Found> => {
  const index = new Map<Node, Found>();
  for (const found of indexOf(declaration).all) {
    const { node, name } = found;
    for (const each of [node, name, name.parent ?? name]) if (!index.has(each)) index.set(each, found);
  }
  return index;
});

function membersIn(declaration: Node): Found[] {
  if (declaration.kind === "delegate_declaration") {
    return [
      {
        kind: "method",
        memberName: "Invoke",
        node: declaration,
        name: declaration.get("name") ?? declaration,
      },
    ];
  }
  const written = (declaration.get("body")?.namedChildren ?? []).flatMap(declaredBy);
  const list = declaration.first("parameter_list");
  if (!list) return written;
  const positional =
    declaration.kind === "record_declaration" ? list.all("parameter").flatMap(declaredBy) : [];
  const primary: Found = {
    kind: "constructor",
    memberName: ".ctor",
    node: list,
    name: list.first("(") ?? list,
  };
  return [...positional, primary, ...written];
}

function declaredBy(node: Node): Found[] {
  const named = (kind: MemberKind, name = node.get("name"), memberName = nameOf(name)): Found[] =>
    name ? [{ kind, memberName, node, name }] : [];
  const declarators = (kind: MemberKind): Found[] =>
    declaratorsOf(node).flatMap((declarator) => named(kind, declarator.get("name")));
  switch (node.kind) {
    case "field_declaration":
      return declarators("field");
    case "event_field_declaration":
      return declarators("event");
    case "enum_member_declaration":
      return named("field");
    case "event_declaration":
      return named("event");
    case "parameter":
    case "property_declaration":
      return named("property");
    case "method_declaration":
      return named("method");
    case "indexer_declaration":
      return named("indexer", node.first("this"), "this[]");
    case "constructor_declaration":
      return named(
        "constructor",
        node.get("name"),
        modifiersOf(node).includes("static") ? ".cctor" : ".ctor",
      );
    case "destructor_declaration":
      return named("finalizer", node.get("name"), "Finalize");
    case "operator_declaration":
    case "conversion_operator_declaration":
      return named("operator", node.first("operator"), operatorName(node));
    case "extension_declaration":
      return (node.first("extension_body")?.namedChildren ?? []).flatMap(declaredBy);
    default:
      return [];
  }
}

/** Declarations with the same written signature are views, `#if` variants or partial halves of one member. */
function writtenSignature({ kind, node }: Found): string {
  if (kind === "field") return kind;
  const typeParameters = typeParameterNames(node);
  const isPartial = modifiersOf(node).includes("partial");
  const parameters = parameterNodes(node).map((parameter) => {
    const byReference = modifiersOf(parameter).some((word) => ["ref", "out", "in"].includes(word));
    const type = tokenTextOf(parameter.get("type") ?? parameter);
    return (byReference ? "&" : "") + (isPartial ? plainSpelling(type, typeParameters) : type);
  });
  const target = node.kind === "conversion_operator_declaration" ? node.get("type")?.text : "";
  const explicit = node.first("explicit_interface_specifier")?.text;
  // `T?` is another type where `T` is a struct.
  const hasNullable = typeParameters.some((name) => parameters.some((type) => type.includes(`${name}?`)));
  const constraints = hasNullable ? node.all("type_parameter_constraints_clause").map(tokenTextOf) : [];
  return [kind, explicit, typeParameters.length, target, ...parameters, ...constraints]
    .join("|")
    .replace(/\s/g, "");
}

/** The halves of a partial member may spell a type differently, as those that a generator writes do. */
function plainSpelling(type: string, typeParameters: readonly string[]): string {
  return type.replace(/[\w.:]+/g, (written) => {
    const name = (KEYWORD_TYPES.get(written) ?? written).split(/[.:]/).at(-1) ?? written;
    return typeParameters.includes(name) ? String(typeParameters.indexOf(name)) : name;
  });
}
