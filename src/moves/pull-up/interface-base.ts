import { bindType } from "../../model/binding/names/type-names.js";
import { uniqueBy } from "../../base/collections.js";
import { interfaceSlots, mappedMember, signatureKey } from "../../model/hierarchy/dispatch.js";
import { asAncestor, constructionsOf, isSubtype, implementersOf } from "../../model/hierarchy/hierarchy.js";
import type { Model } from "../../model/model.js";
import type { PlacedMember } from "../../model/sameness.js";
import { baseListEntries } from "../../model/symbols/source-type.js";
import {
  isRecord,
  isSourceMember,
  type BoundMember,
  type NamedType,
  type SourceType,
  type Type,
  type TypeParameter,
} from "../../model/symbols/symbols.js";
import {
  instanceType,
  isOpenType,
  mentions,
  parameterType,
  sameType,
  substitute,
  substitution,
  symbolOf,
  typeKey,
  UNKNOWN,
  type Substitution,
} from "../../model/symbols/types.js";
import type { Node } from "../../syntax/tree/types.js";
import { isAlwaysListed } from "../../edit/generate/base-list.js";
import { sourceUnder, Table, type Row, type Source } from "./rows.js";
import { withContainers } from "../../model/symbols/access.js";
import { lacksSlot } from "../../model/hierarchy/slots.js";
import { whyNoBase } from "./new-base.js";

/** How a new base class for some implementers of an interface is generic. */
export interface InterfaceBase {
  /** The interface as the base lists it. A type argument that every class gives alike stays in it. */
  readonly iface: NamedType;
  readonly typeParameters: readonly TypeParameter[];
  readonly sources: readonly Source[];
  /** What the classes derive from now. */
  readonly above: Type;
  /** What a class gives the base's type parameters. */
  argumentsOf(type: SourceType): Substitution;
}

/** `IShape` gives `ShapeBase`. */
export function baseNameFor(iface: SourceType): string {
  return `${iface.name.replace(/^I(?=\p{Lu})/u, "")}Base`;
}

/** Whether a class implements an interface in just one way, so that one base can do it for it. */
export function implementsOnce(type: SourceType, iface: SourceType): boolean {
  return constructionsOf(instanceType(type), iface).length === 1;
}

/** Whether a class lists an interface, or one that inherits it, in every `#if` configuration. */
function listsAlways(model: Model, type: SourceType, iface: SourceType): boolean {
  const leadsThere = (entry: Node): boolean =>
    isSubtype(symbolOf(bindType(model, entry)) ?? type, iface) && !!symbolOf(bindType(model, entry));
  return type.declarations.some((part) =>
    baseListEntries(part).some((entry) => isAlwaysListed(part, entry) && leadsThere(entry)),
  );
}

export function interfaceBase(
  model: Model,
  iface: SourceType,
  classes: readonly SourceType[],
  keepsArity = false,
): InterfaceBase {
  const constructions = classes.map((type) => asAncestor(type, iface) ?? instanceType(iface));
  const outer = iface.allTypeParameters.length - iface.arity;
  const closed = iface.allTypeParameters.map((_, index) => {
    const [first = UNKNOWN, ...rest] = constructions.map(({ args }) => args[index] ?? UNKNOWN);
    const isFixed = !isOpenType(first) && rest.every((each) => sameType(each, first));
    return isFixed && !keepsArity && index >= outer ? first : undefined;
  });
  const open = iface.allTypeParameters.map((parameter, index) => (closed[index] ? undefined : parameter));
  const args = iface.allTypeParameters.map((parameter, index) => closed[index] ?? parameterType(parameter));
  const sources = classes.map((type, index) =>
    sourceUnder(type, constructions[index] ?? instanceType(iface), open),
  );
  const closing = substitution(iface.allTypeParameters, args);
  const typeParameters = open
    .slice(outer)
    .flatMap((parameter) =>
      parameter ? withSharedConstraints(parameter, closing, keepsArity ? [] : sources) : [],
    );
  const argumentsOf = (type: SourceType): Substitution =>
    substitution(iface.allTypeParameters, asAncestor(type, iface)?.args ?? []);
  const above = classes[0]?.base ?? model.framework("object");
  return { iface: { ...instanceType(iface), args }, typeParameters, sources, above, argumentsOf };
}

/** The interface's constraints, and those that every class puts on the parameter. A class has no `in` or `out`. */
function withSharedConstraints(
  parameter: TypeParameter,
  closing: Substitution,
  sources: readonly Source[],
): TypeParameter {
  const owns = sources.map(({ substitution: map }) => {
    const [own] =
      [...map].find(([, placed]) => placed.kind === "parameter" && placed.parameter === parameter) ?? [];
    const isKnown = (type: Type): boolean =>
      !mentions(type, (part) => part.kind === "parameter" && !map.has(part.parameter));
    return {
      keywords: own?.keywords ?? [],
      constraints: (own?.constraints ?? []).filter(isKnown).map((type) => substitute(type, map)),
    };
  });
  const keywords = (owns[0]?.keywords ?? []).filter((word) =>
    owns.every((own) => own.keywords.includes(word)),
  );
  const shared = (owns[0]?.constraints ?? []).filter((type) =>
    owns.every((own) => own.constraints.some((each) => typeKey(each) === typeKey(type))),
  );
  const written = parameter.constraints.map((type) => substitute(type, closing));
  return {
    ...parameter,
    variance: "",
    keywords: keywords.length ? keywords : parameter.keywords,
    constraints: uniqueBy([...shared, ...written], typeKey),
  };
}

/** The member of a class that implements a slot of the interface, as the base lists it. */
export function ownImplementation(
  base: InterfaceBase,
  source: Source,
  slot: BoundMember,
): PlacedMember | undefined {
  const owner = substitute(slot.owner, base.argumentsOf(source.type));
  const mapped =
    owner.kind === "named" ? mappedMember(instanceType(source.type), { ...slot, owner }) : undefined;
  const member = mapped?.kind === "member" ? mapped.member : undefined;
  return member?.owner === source.type && isSourceMember(member)
    ? { member, substitution: source.substitution }
    : undefined;
}

export function lacks(base: InterfaceBase, { type }: Source, slot: BoundMember): boolean {
  const owner = substitute(slot.owner, base.argumentsOf(type));
  return owner.kind === "named" && lacksSlot(type, { ...slot, owner });
}

/** Lines the classes' members up by the interface member that each implements, publicly or explicitly. */
export function interfaceTable(model: Model, base: InterfaceBase): Table {
  // One member may serve several interfaces. The most derived one that declares it gives it its signature.
  const slots = interfaceSlots(base.iface).toSorted(
    (one, other) =>
      Number(isSubtype(other.owner.symbol, one.owner.symbol)) -
      Number(isSubtype(one.owner.symbol, other.owner.symbol)),
  );
  const taken = new Set<PlacedMember["member"]>();
  const rows = slots.flatMap((slot): Row[] => {
    const entries = base.sources
      .flatMap((source) => ownImplementation(base, source, slot) ?? [])
      .filter(({ member }) => !taken.has(member));
    for (const { member } of entries) taken.add(member);
    const key = slotKey(slot);
    const lacking = base.sources.filter((source) => lacks(base, source, slot)).length;
    const forms = [
      entries.filter(({ member }) => !member.explicitInterface),
      entries.filter(({ member }) => member.explicitInterface),
    ];
    return forms.flatMap((own, index) =>
      own.length ? { key: `${key} ${index}`, name: slot.member.name, entries: own, slot, lacking } : [],
    );
  });
  return new Table(model, base.sources, rows);
}

/** The implementers that can derive from a new base of some name, and why the first of the others cannot. */
export function derivableClasses(
  model: Model,
  iface: SourceType,
  name: string,
  ignores: (node: Node) => boolean,
): { classes: SourceType[]; whyNot: string | undefined } {
  const whyNot = (type: SourceType): string | undefined => {
    if (!implementsOnce(type, iface)) return `${type.name} implements it in two ways`;
    if (!listsAlways(model, type, iface)) return `${type.name} implements it only under an #if`;
    if (withContainers(iface).includes(type) || type.name === name)
      return `${type.name} cannot derive from ${name}`;
    return ignores(type.node) ? `${type.name} is ignored` : whyNoBase(model, type);
  };
  const implementers = implementersOf(model, iface);
  const reasons = implementers.map(whyNot);
  const free = implementers.filter((_, index) => !reasons[index]);
  // A record's base is a record and a class's is not, so the more numerous kind gets it.
  const [records, plain] = [free.filter(isRecord), free.filter((type) => !isRecord(type))];
  return { classes: records.length > plain.length ? records : plain, whyNot: reasons.find(Boolean) };
}

/** The same in every version of the workspace. */
export function slotKey(slot: BoundMember): string {
  return `${typeKey(slot.owner)} ${signatureKey(slot)}`;
}
