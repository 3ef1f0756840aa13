import type {
  BoundMember,
  Member,
  SourceType,
  Type,
  TypeParameter,
} from "../../src/model/symbols/symbols.js";
import {
  isNamed,
  mentions,
  parameterType,
  partsOf,
  seenThrough,
  symbolOf,
  typeKey,
  UNKNOWN,
  withoutNullable,
} from "../../src/model/symbols/types.js";
import { cached } from "../../src/base/memoize.js";
import { freeName, pascalCase } from "../../src/edit/generate/names.js";
import { textOf } from "../../src/edit/code.js";
import { typeCode } from "../../src/edit/generate/type-code.js";
import { withSignature } from "../../src/model/symbols/signature.js";

/** A type parameter of the new interface that stands for a type in which the members differ. */
export interface DifferingType {
  readonly parameter: TypeParameter;
  /** One for each of the types that implement the interface. */
  readonly args: readonly Type[];
  /** Whether each gives itself. */
  readonly isSelf: boolean;
}

/** Gives the members of some rows one signature. Types that differ in the same way share a parameter. */
export class Generalizer {
  private readonly found = new Map<string, DifferingType>();

  constructor(private readonly types: readonly SourceType[]) {}

  get differences(): DifferingType[] {
    return [...this.found.values()];
  }

  /** Nothing if they differ in more than types that a type argument can be. */
  generalize(members: readonly BoundMember[]): Member[] | undefined {
    const [first] = members;
    if (!first) return undefined;
    const { name, kind, parameters } = first.member;
    const columns = [first.member, ...parameters].map((_, index) =>
      members.map(({ member, owner }) =>
        seenThrough(owner, [member, ...member.parameters][index]?.type ?? UNKNOWN),
      ),
    );
    if (!columns.every(canUnify)) return undefined;
    const hints = [kind === "property" ? name : "Result", ...parameters.map((each) => each.name)];
    const [type = UNKNOWN, ...rest] = columns.map((column, index) =>
      this.unify(column, hints[index] ?? name),
    );
    return members.map(({ member }, at) => {
      const own = (general: Type, index: number): Type =>
        isSame(columns[index] ?? []) ? (columns[index]?.[at] ?? general) : general;
      const parameters = member.parameters.map((each, index) => ({
        ...each,
        type: own(rest[index] ?? UNKNOWN, index + 1),
        // A default argument is a value of one of the types.
        ...(!isSame(columns[index + 1] ?? []) && { defaultValue: undefined, node: undefined }),
      }));
      return withSignature(member, { type: own(type, 0), parameters });
    });
  }

  private unify(column: readonly Type[], hint: string): Type {
    const [first = UNKNOWN] = column;
    if (isSame(column)) return first;
    const parts = partColumns(column);
    if (!parts)
      return parameterType(
        cached(this.found, keyOf(column), () => this.differenceOf(column, hint)).parameter,
      );
    const args = parts.map((each) => this.unify(each, hint));
    return first.kind === "array" ? { ...first, element: args[0] ?? UNKNOWN } : ({ ...first, args } as Type);
  }

  private differenceOf(args: readonly Type[], hint: string): DifferingType {
    const isSelf = args.every((each, index) => symbolOf(each) === this.types[index]);
    const taken = [
      ...this.types.flatMap((type) => type.allTypeParameters),
      ...this.differences.map((each) => each.parameter),
    ];
    const name = freeName(`T${isSelf ? "Self" : pascalCase(hint)}`, (free) =>
      taken.some((each) => each.name === free),
    );
    return {
      parameter: { name, of: "type", index: taken.length, variance: "", keywords: [], constraints: [] },
      args,
      isSelf,
    };
  }
}

function keyOf(column: readonly Type[]): string {
  return column.map((type) => textOf(typeCode(type)) + typeKey(type)).join(";");
}

function isSame(column: readonly Type[]): boolean {
  return new Set(column.map(typeKey)).size === 1;
}

/** The type arguments of `List<int>` and `List<Guid>`, place by place; nothing unless all are one generic type. */
function partColumns(column: readonly Type[]): Type[][] | undefined {
  const shapeOf = (type: Type): string =>
    type.kind === "array"
      ? `[${type.rank}]`
      : type.kind === "named" && withoutNullable(type) === type
        ? type.symbol.key
        : typeKey(type);
  const isOneShape = new Set(column.map((type) => shapeOf(type) + !!type.annotated)).size === 1;
  // A generic type's constraints would bind the new parameter too.
  const isFree = (symbolOf(column[0])?.allTypeParameters ?? []).every(
    ({ keywords, constraints }) =>
      constraints.length === 0 && keywords.every((word) => word.startsWith("allows")),
  );
  const parts = partsOf(column[0] ?? UNKNOWN);
  if (!isOneShape || !isFree || parts.length === 0) return undefined;
  return parts.map((_, index) => column.map((type) => partsOf(type)[index] ?? UNKNOWN));
}

/** `void`, a pointer and a `ref struct` cannot be type arguments (CS0306), nor can a method's own type parameter. */
function canUnify(column: readonly Type[]): boolean {
  const isBarred = (type: Type): boolean =>
    isNamed(type, "System.Void") ||
    !!symbolOf(type)?.modifiers.has("ref") ||
    mentions(
      type,
      (part) => part.kind === "pointer" || (part.kind === "parameter" && part.parameter.of === "method"),
    );
  return isSame(column) || (partColumns(column)?.every(canUnify) ?? !column.some(isBarred));
}

/** `TSelf : I<TSelf>` lets the interface's own code, and a caller's, use the result as one of its kind. */
export function boundToItself(
  parameters: readonly TypeParameter[],
  differences: readonly DifferingType[],
  name: string,
): TypeParameter[] {
  const iface: Type = { kind: "unread", name, args: parameters.map(parameterType) };
  return parameters.map((parameter) =>
    differences.some((each) => each.isSelf && each.parameter === parameter)
      ? { ...parameter, constraints: [iface] }
      : parameter,
  );
}
