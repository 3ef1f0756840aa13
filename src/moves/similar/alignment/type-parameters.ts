import { converts, isRefStruct } from "../../../model/binding/conversions/conversions.js";
import { asAncestor } from "../../../model/hierarchy/hierarchy.js";
import type { Model } from "../../../model/model.js";
import { accessOfType, covers, effectiveAccess } from "../../../model/symbols/access.js";
import type { SourceType, Type, TypeParameter } from "../../../model/symbols/symbols.js";
import {
  isReferenceType,
  isValueType,
  keywordOf,
  mentions,
  parameterType,
  partsOf,
  substitute,
  symbolOf,
  typeKey,
  UNKNOWN,
  type Substitution,
} from "../../../model/symbols/types.js";
import { isWritable } from "../../../edit/generate/type-code.js";
import type { Source } from "../../pull-up/rows.js";
import { allAligned, columnsOf, type Difference } from "./differences.js";

/** The type parameters that a base has before any is added, with what each class gives them. */
export interface GivenParameters {
  readonly parameters: readonly TypeParameter[];
  argumentFor(type: SourceType, parameter: TypeParameter): Type;
  /** A new base can take more parameters and constraints. An existing one cannot. */
  readonly canGrow: boolean;
}

export const NO_PARAMETERS: GivenParameters = { parameters: [], argumentFor: () => UNKNOWN, canGrow: false };

/** Those of a base that exists, which its subclasses close as they do. */
export function parametersOfBase(base: SourceType): GivenParameters {
  const argumentFor = (type: SourceType, { index }: TypeParameter): Type =>
    asAncestor(type, base)?.args[index] ?? UNKNOWN;
  return { parameters: base.allTypeParameters, argumentFor, canGrow: false };
}

/** Added parameters are numbered from here, apart from those that any type has. */
const FIRST_ADDED = 200;

/** The type parameters of a base. Each stands for one type in each class. */
export class TypeParameters {
  private readonly argumentLists = new Map<TypeParameter, readonly Type[]>();

  /** `nameFor` names a new parameter for its arguments, or gives nothing if they offer no free name. */
  constructor(
    private readonly model: Model,
    readonly sources: readonly Source[],
    readonly given: GivenParameters,
    private readonly nameFor?: (args: readonly Type[], taken: readonly string[]) => string | undefined,
  ) {
    for (const parameter of given.parameters) {
      const args = sources.map(({ type }) => given.argumentFor(type, parameter));
      this.argumentLists.set(parameter, args);
    }
  }

  isAdded(parameter: TypeParameter): boolean {
    return parameter.of === "type" && parameter.index >= FIRST_ADDED;
  }

  argumentsOf(parameter: TypeParameter): readonly Type[] {
    return this.argumentLists.get(parameter) ?? [];
  }

  /** Whether a parameter stands for each class's own type. */
  isSelf(parameter: TypeParameter): boolean {
    const args = this.argumentsOf(parameter);
    return args.length > 0 && args.every((type, index) => symbolOf(type) === this.sources[index]?.type);
  }

  /** A type of the base as one class sees it. */
  seenFrom(index: number, type: Type): Type {
    const map = new Map(
      [...this.argumentLists].map(([parameter, args]) => [parameter, args[index] ?? UNKNOWN]),
    );
    for (const [own, placed] of this.sources[index]?.substitution ?? []) {
      if (placed.kind === "parameter") map.set(placed.parameter, parameterType(own));
    }
    return substitute(type, map);
  }

  /** Whether the classes have the same type here, with no parameter standing for it. */
  agree(types: readonly Type[]): boolean {
    const placed = types.map((type, index) => this.placed(index, type));
    return placed.every((type) => type && typeKey(type) === typeKey(placed[0] ?? UNKNOWN));
  }

  /** The one type of the base that is each of these in its class. With `mayAdd` it may have a new parameter. */
  generalize(types: readonly Type[], mayAdd = false): Type | undefined {
    const annotated = types.some((type) => type.annotated);
    if (this.agree(types)) {
      const index = types.reduce(
        (best, type, at) => (annotationsIn(type) > annotationsIn(types[best]) ? at : best),
        0,
      );
      return this.placed(index, types[index] ?? UNKNOWN);
    }
    const [known] = [...this.argumentLists].find(([, args]) => keyOf(args) === keyOf(types)) ?? [];
    const type = known
      ? parameterType(known)
      : (this.byParts(types, mayAdd) ?? (mayAdd ? this.add(types) : undefined));
    const isAnnotatedBelow = known && this.argumentsOf(known).some((each) => each.annotated);
    return type && annotated && !isAnnotatedBelow ? { ...type, annotated } : type;
  }

  /** The constraint that lets a type be used as a bound asks, if it needs one; nothing if it cannot have it. */
  demand(type: Type, bound: string | Type): Difference[] | undefined {
    if (type.kind !== "parameter" || !this.argumentLists.has(type.parameter)) return [];
    const { parameter } = type;
    if (
      typeof bound === "string" ? hasKeyword(parameter, bound) : converts(this.model, type, bound) === "yes"
    )
      return [];
    const fits = (argument: Type): boolean =>
      bound === "class" ? isReferenceType(argument) : bound === "struct" ? isValueType(argument) : true;
    const canHave = this.given.canGrow && this.argumentsOf(parameter).every(fits);
    return canHave ? [{ kind: "constraint", parameter, bound }] : undefined;
  }

  /** The constraints that type arguments need for the parameters that they are given to (CS0311, CS0452). */
  demandsOf(parameters: readonly TypeParameter[], args: readonly Type[]): Difference[] | undefined {
    const map: Substitution = new Map(
      parameters.map((parameter, index) => [parameter, args[index] ?? UNKNOWN]),
    );
    return allAligned([...map], ([{ keywords, constraints }, argument]) => {
      const words = keywords.filter((word) => !word.startsWith("allows") && word !== "default");
      const bounds = [...words, ...constraints.map((type) => substitute(type, map))];
      const own = allAligned(bounds, (bound) => this.demand(argument, bound));
      const inner = own && this.demandsIn(argument);
      return inner && [...own, ...inner];
    });
  }

  /** The same for every generic type that a type is built from. */
  demandsIn(type: Type): Difference[] | undefined {
    if (type.kind === "named") return this.demandsOf(type.symbol.allTypeParameters, type.args);
    // Before C# 9, `T?` needs a class (CS8627).
    if (type.kind === "parameter") return (type.annotated && this.demand(type, "class")) || [];
    return allAligned(partsOf(type), (part) => this.demandsIn(part));
  }

  private placed(index: number, type: Type): Type | undefined {
    const map = this.sources[index]?.substitution ?? new Map<TypeParameter, Type>();
    const isStranded = (part: Type): boolean =>
      part.kind === "parameter" && part.parameter.of === "type" && !map.has(part.parameter);
    return mentions(type, isStranded) ? undefined : substitute(type, map);
  }

  /** `List<A>` and `List<B>` are lists of what `A` and `B` are. */
  private byParts(types: readonly Type[], mayAdd: boolean): Type | undefined {
    const [first] = types;
    if (!first || types.some((type) => shapeOf(type) !== shapeOf(first))) return undefined;
    const columns = columnsOf(types.map(partsOf)) ?? [];
    const parts = columns.flatMap((column) => this.generalize(column, mayAdd) ?? []);
    if (parts.length === 0 || parts.length < columns.length) return undefined;
    if (first.kind === "array") return { ...first, element: parts[0] ?? UNKNOWN };
    return first.kind === "named" || first.kind === "unread" ? { ...first, args: parts } : undefined;
  }

  private add(types: readonly Type[]): Type | undefined {
    const canPass = (type: Type, index: number): boolean => {
      const owner = this.sources[index]?.type;
      // A base is at least as accessible as its class, and so are its type arguments (CS0060).
      return !!owner && canBeArgument(type) && covers(accessOfType(type), effectiveAccess(owner));
    };
    if (!this.given.canGrow || !types.every(canPass)) return undefined;
    const taken = [...this.argumentLists.keys()].map(({ name }) => name);
    const name = this.nameFor?.(types, taken);
    if (!name) return undefined;
    const index = FIRST_ADDED + this.argumentLists.size;
    const parameter: TypeParameter = { name, of: "type", index, variance: "", keywords: [], constraints: [] };
    this.argumentLists.set(
      parameter,
      types.map((type) => ({ ...type, annotated: false })),
    );
    return parameterType(parameter);
  }
}

function keyOf(types: readonly Type[]): string {
  return types.map(typeKey).join(" ");
}

/** How many `?` of nullable reference types a type is written with. */
export function annotationsIn(type: Type | undefined): number {
  return type ? partsOf(type).reduce((sum, part) => sum + annotationsIn(part), Number(!!type.annotated)) : 0;
}

/** A type apart from its parts. */
function shapeOf(type: Type): string {
  if (type.kind === "named") return `${type.symbol.key} ${type.tupleNames?.join()}`;
  return type.kind === "array" ? `[${type.rank}]` : type.kind === "unread" ? `?${type.name}` : type.kind;
}

/** CS0306, CS0718 and CS1965 rule out the others in a base list, and no method's type parameter is in scope there. */
function canBeArgument(type: Type): boolean {
  const isBarred = (part: Type): boolean =>
    part.kind === "pointer" ||
    part.kind === "dynamic" ||
    (part.kind === "parameter" && part.parameter.of === "method");
  return (
    isWritable(type) &&
    !mentions(type, isBarred) &&
    !isRefStruct(type) &&
    keywordOf(type) !== "void" &&
    !symbolOf(type)?.modifiers.has("static")
  );
}

function hasKeyword(parameter: TypeParameter, word: string): boolean {
  const type = parameterType(parameter);
  if (parameter.keywords.includes(word)) return true;
  if (word.startsWith("class")) return isReferenceType(type);
  if (word === "notnull")
    return isReferenceType(type) || isValueType(type) || parameter.constraints.length > 0;
  return (word === "struct" || word === "new()") && isValueType(type);
}
