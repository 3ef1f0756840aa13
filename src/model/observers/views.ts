import { unique } from "../../base/collections.js";
import { markOn, attributeTexts } from "../symbols/attributes.js";
import { isSourceMember, type Member, type MemberKind, type TypeSymbol } from "../symbols/symbols.js";
import { typeLabel } from "../symbols/types.js";
import { isMarkedByPackage, namesInAttributes } from "./frameworks/packages.js";
import { dataMembersOf, markName, reflectedMembers, type Order, type ReflectedMember } from "./shape.js";
import { memoizeIn } from "../../base/memoize.js";

/** What an observer can tell of a member, beyond that it is there. */
export type Trait =
  | "kind"
  | "access"
  | "declaring-type"
  | "virtuality"
  | "overriding"
  /** Whether it has a setter that is public, or that an inviting attribute opens. */
  | "public-setter"
  /** Whether it has a setter at all. */
  | "setter"
  /** The same for a `PropertyInfo` of the type, which lacks the private accessors of a base class. */
  | "reflected-setter";

/** Some of a type's members, and what an observer tells of them. By default they are the public instance members. */
export interface View {
  readonly kinds: readonly (MemberKind | "hidden field")[];
  /** `reflected` is what `BindingFlags.NonPublic` finds: all but the private members of base classes. */
  readonly access?: "non-private" | "reflected" | "all";
  /** The type's own static members too. */
  readonly statics?: boolean;
  readonly isDeclaredOnly?: boolean;
  /** Which members of an interface it has. With none given, it is a view of classes and structs only. */
  readonly ofInterface?: "declared" | "inherited";
  readonly name?: string | RegExp;
  /** A pattern for the member's type. */
  readonly type?: RegExp;
  /** `writable` leaves out `readonly` fields too, and `introduced` the overrides of compiled members. */
  readonly only?:
    "non-public" | "named-in-attribute" | "settable" | "writable" | "overridable" | "introduced";
  /** It takes only members with such an attribute, or with one from a package that has no row in the table. */
  readonly marks?: RegExp | "package";
  /** With such an attribute, a member is taken whatever its access, and so is its setter. */
  readonly invitedBy?: RegExp;
  /** An attribute with arguments, such as a condition, may still let the member in. */
  readonly ignoredBy?: readonly string[];
  /** It leaves out the members of a type that has this attribute. */
  readonly unless?: string;
  /** A type with this interface speaks for itself, and its members are not looked at. */
  readonly replacedBy?: string;
  readonly tells?: readonly Trait[];
  readonly order?: Order;
  /** It holds only where code may have set the option of this name. */
  readonly option?: string;
}

export function isInView(view: View, found: ReflectedMember): boolean {
  const { name, member } = found;
  if (!view.kinds.includes(found.kind) || !isOnLevel(view, found) || !isAccessible(view, found)) return false;
  if (view.name !== undefined && !(typeof view.name === "string" ? view.name === name : view.name.test(name)))
    return false;
  if (view.ignoredBy && isIgnored(found, view.ignoredBy)) return false;
  if (view.only === "non-public" && found.access === "public") return false;
  if (view.only === "settable" && !found.setter) return false;
  if (view.only === "writable" && (!found.setter || found.setter === "readonly")) return false;
  if (view.unless && markOn(found.declaringType, view.unless)) return false;
  if (view.only === "overridable" && !found.isOverridable) return false;
  if (view.only === "introduced" && found.isCompiled) return false;
  if (view.type && !(member && view.type.test(typeLabel(member.type)))) return false;
  if (view.only === "named-in-attribute" && !namesInAttributes(found.reflectedType).has(name)) return false;
  if (view.marks === "package") return !!member && isSourceMember(member) && isMarkedByPackage(member);
  return !view.marks || hasMark(found, view.marks);
}

function isOnLevel(view: View, found: ReflectedMember): boolean {
  const { isInherited, isStatic, declaringType } = found;
  if (declaringType.kind === "interface" && !view.ofInterface) return false;
  if (isStatic) return (!!view.statics && !isInherited) || hasMark(found, view.invitedBy);
  const inherits =
    declaringType.kind === "interface" ? view.ofInterface === "inherited" : !view.isDeclaredOnly;
  return inherits || !isInherited;
}

function isAccessible(view: View, found: ReflectedMember): boolean {
  if (found.access === "public" || view.access === "all" || hasMark(found, view.invitedBy)) return true;
  return found.access === "private" ? view.access === "reflected" && !found.isInherited : !!view.access;
}

/** An attribute that only one `#if` branch has leaves the member in view under the others. */
function isIgnored({ member, attributes }: ReflectedMember, marks: readonly string[]): boolean {
  const hasOne = (texts: readonly string[]): boolean => marks.some((mark) => texts.includes(mark));
  if (!hasOne(attributes)) return false;
  if (!member || !isSourceMember(member) || member.modifiers.has("partial") || !hasOne(member.attributes))
    return true;
  return member.declarations.every(({ node }) => hasOne(attributeTexts(member.owner.model, node)));
}

function hasMark({ attributes }: ReflectedMember, marks: RegExp | undefined): boolean {
  return !!marks && attributes.some((attribute) => marks.test(markName(attribute)));
}

export function traitOf(
  view: Pick<View, "invitedBy">,
  found: ReflectedMember,
  trait: Trait,
): string | boolean {
  const { setter } = found;
  switch (trait) {
    case "kind":
      return found.kind;
    case "access":
      return found.access;
    case "declaring-type":
      return found.declaringType.qualifiedName;
    case "virtuality":
      return found.isOverridable;
    case "overriding":
      return found.isOverride;
    case "public-setter":
      return setter === "readonly"
        ? setter
        : setter === "public" || (!!setter && hasMark(found, view.invitedBy));
    case "setter":
      return setter === "readonly" ? setter : !!setter;
    case "reflected-setter":
      return !!setter && !(setter === "private" && found.isInherited);
  }
}

/** The names of the fields and properties in a view, in its order. */
export function orderIn(view: View, type: TypeSymbol, asProperties: readonly Member[] = []): string[] {
  if (!view.order) return [];
  const isTaken = (name: string): boolean =>
    reflectedMembers(type, name).some((found) => isInView(view, found));
  const names =
    asProperties.length > 0 ? namesInOrder(type, view.order, asProperties) : plainOrderOf(type, view.order);
  return names.filter(isTaken);
}

function namesInOrder(
  type: TypeSymbol,
  order: Order,
  asProperties: readonly Member[] = [],
): readonly string[] {
  return unique(dataMembersOf(type, order, asProperties).map(({ name }) => name));
}

const plainOrderOf = memoizeIn<TypeSymbol, Order, readonly string[]>(namesInOrder);
