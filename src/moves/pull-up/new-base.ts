import { effectiveAccess, widest } from "../../model/symbols/access.js";
import { analyzerWarns } from "../../model/analyzers.js";
import type { Model } from "../../model/model.js";
import { attributesOf } from "../../syntax/tree/queries.js";
import { assignableScans } from "../../model/observers/observers.js";
import { obstacle } from "../../model/obstacle.js";
import {
  isRecord,
  type Access,
  type Member,
  type SourceType,
  type Type,
  type TypeParameter,
} from "../../model/symbols/symbols.js";
import { docCommentOf } from "../../syntax/tree/trivia.js";
import { foreignPartOf } from "../../model/foreign/stand-ins.js";
import { likelyBase } from "../../model/hierarchy/hierarchy.js";
import { symbolOf, typeLabel } from "../../model/symbols/types.js";
import type { Node } from "../../syntax/tree/types.js";
import { blaming, type Objection } from "../../check/faults.js";
import {
  block,
  code,
  indented,
  join,
  NEW_LINE,
  standingFor,
  type Code,
  type Fragment,
} from "../../edit/code.js";
import type { Edit, NewMember } from "../../edit/edits.js";
import { lineStart, skipSpaceBack } from "../../edit/lines.js";
import { memberList } from "../../edit/generate/member-order.js";
import { addType, neighbourOf, projectOf, type Placement } from "../../edit/generate/new-type.js";
import { constraintClauses } from "../../edit/generate/signatures.js";
import { angled, identifier, typeCode } from "../../edit/generate/type-code.js";
import { MEETS_ABSTRACT_CLASS } from "./reasons.js";
import { attributeName } from "../../model/symbols/attributes.js";
import { wordsIn } from "../similar/words.js";

export interface NewBase {
  readonly placement: Placement;
  readonly classes: readonly SourceType[];
  readonly typeParameters: readonly TypeParameter[];
  /** Its base class, if any, and then its interfaces. */
  readonly supertypes: readonly Type[];
  readonly members: readonly NewMember[];
  /** The name of a type whose place it takes. */
  readonly standsFor?: Node;
  /** It is at least this visible, whatever its subclasses are. */
  readonly access?: Access;
  /** The text of its doc comment, which it gets if its neighbour has one or its project asks for one. */
  readonly summary: Fragment;
}

/** A serializer that honours one of these on a class throws unless its base has it too. */
const REQUIRED_ON_BASE = ["Serializable", "DataContract"];

/** Declares an abstract base for some classes: as visible as they are (CS0060), and a record if they are. */
export function addBase(model: Model, base: NewBase): Edit[] {
  const { placement, classes, typeParameters } = base;
  const attributes = REQUIRED_ON_BASE.flatMap((name) =>
    classes
      .flatMap((type) => type.declarations.flatMap(attributesOf))
      .filter((each) => attributeName(model, each) === name)
      .slice(0, 1)
      .map((each) => code`[${each.get("name") ?? each}]`),
  );
  const name = identifier(placement.name);
  const words = [
    accessOf(base),
    "abstract",
    classes.some(isRecord) ? "record" : "class",
    base.standsFor ? standingFor(base.standsFor, name) : name,
  ];
  const list = base.supertypes.length ? code` : ${join(base.supertypes.map(typeCode), ", ")}` : "";
  const header = code`${join(words, " ")}${angled(typeParameters.map(({ name }) => identifier(name)))}${list}${typeConstraints(model, placement, typeParameters)}`;
  return addType(
    model,
    placement,
    code`${join([docsOf({ ...base, access: accessOf(base) }), ...attributes, header], NEW_LINE)}${block(memberList(base.members))}`,
  );
}

/** Each clause has a line of its own where the neighbour's do, or where StyleCop asks for that. */
export function typeConstraints(
  model: Model,
  { beside: { node } }: Placement,
  parameters: readonly TypeParameter[],
): Code {
  const clause = node.first("type_parameter_constraints_clause");
  const startsLine =
    !!clause && skipSpaceBack(node.file.text, clause.start) < lineStart(node.file.text, clause.start);
  const breaks = startsLine || analyzerWarns(model, node.file, "SA1127");
  return constraintClauses(parameters, undefined, breaks ? indented(NEW_LINE) : " ");
}

/** The doc comment of a new type, in the manner of its neighbour's. */
export function docsOf({
  placement,
  summary,
  typeParameters,
  access,
}: Pick<NewBase, "placement" | "summary" | "typeParameters" | "access">): Code {
  const docs = docCommentOf(placement.beside.node);
  if (!docs && !(access === "public" && projectOf(placement).generatesDocumentation)) return [];
  const text = docs?.file.text.slice(docs.start, docs.end) ?? "";
  const own = /<summary>\s*[\r\n]/.test(text)
    ? code`/// <summary>\n/// ${summary}\n/// </summary>`
    : code`/// <summary>${summary}</summary>`;
  const { model, node } = placement.beside;
  const isOwed = typeParameters.length > 0 && analyzerWarns(model, node.file, "SA1618");
  const parameters = typeParameters.flatMap(
    ({ name }) =>
      new RegExp(`<typeparam name="${name}">.*</typeparam>`).exec(text)?.[0] ??
      (isOwed ? `<typeparam name="${name}">${describeParameter(name)}</typeparam>` : []),
  );
  return join(
    [own, ...(parameters.length === typeParameters.length ? parameters.map((line) => `/// ${line}`) : [])],
    NEW_LINE,
  );
}

/** "The item type." for `TItem`. */
function describeParameter(name: string): string {
  if (name === "TSelf") return "The derived class.";
  const words = wordsIn(name).filter((word) => word !== "T" && word !== "Type");
  return words.length
    ? `The ${words.join(" ").toLowerCase()} type.`
    : "The type that each subclass works with.";
}

function accessOf({ placement, classes, access = "private" }: NewBase): Access {
  const { container } = neighbourOf(placement);
  const needed = classes.map((type): Access => {
    if (type.project !== projectOf(placement)) return "public";
    if (container && type.container === container) return type.access;
    return ["public", "protected", "protected internal"].includes(effectiveAccess(type))
      ? "public"
      : "internal";
  });
  return widest(access, ...needed);
}

/** Why a type cannot be given a base class where it has none; nothing if it can. */
export function whyNoBase(model: Model, type: SourceType): string | undefined {
  const base = likelyBase(type);
  if (type.kind !== "class") return `${type.name} is ${/^[ie]/.test(type.kind) ? "an" : "a"} ${type.kind}`;
  if (type.declarations.some(({ kind }) => kind !== type.node.kind))
    return `${type.name} is another kind of type in an #if branch`;
  if (base)
    return `${type.name} ${base.kind === "unread" ? "may derive" : "derives"} from ${typeLabel(base)}`;
  if (type.declarations.every(({ file }) => file.generated)) return `${type.name} is generated`;
  if (
    type.declarations
      .flatMap(attributesOf)
      .some((each) => /^(StructLayout|ComImport)$/.test(attributeName(model, each)))
  )
    return `${type.name} has a fixed layout`;
  // With a base record, each of these would have to call or override the base's (CS8868, CS8871, CS8876).
  const isPlumbing = ({ name, parameters }: Member): boolean =>
    name === "PrintMembers" ||
    name === "EqualityContract" ||
    (name === ".ctor" && parameters.length === 1 && symbolOf(parameters[0]?.type) === type);
  if (isRecord(type) && type.members.some(isPlumbing)) return `${type.name} has record members of its own`;
  // The part that a Razor or XAML file compiles to names a base class of its own.
  return foreignPartOf(type) ? `${type.name} gets its base from markup` : undefined;
}

/** The risk that code which lists the types of some classes' kind would meet their new abstract base. */
export function scanFindings(model: Model, supertypes: readonly SourceType[]): Objection[] {
  return supertypes
    .flatMap((type) => assignableScans(model, type))
    .map((scan) => blaming(obstacle(MEETS_ABSTRACT_CLASS, scan)));
}
