import { argumentsOf, CONSTRAINT_NOT_MET, isVouchedFor, type Constrained } from "./spread.js";
import type { DifferingType } from "./differing-types.js";
import { insertAfter, join, textOf, type Fragment, type Patch } from "../../src/edit/code.js";
import type { Model } from "../../src/model/model.js";
import type { Node } from "../../src/syntax/tree/types.js";
import { obstacle, type Obstacle } from "../../src/model/obstacle.js";
import type { SourceType, Type, TypeParameter } from "../../src/model/symbols/symbols.js";
import { sameType, seenThrough, symbolOf, UNKNOWN } from "../../src/model/symbols/types.js";
import { allSupertypes } from "../../src/model/hierarchy/hierarchy.js";
import { angled, isWritable, typeCode } from "../../src/edit/generate/type-code.js";
import { appendTo, docMatches } from "../../src/edit/generate/parameters.js";
import { bind } from "../../src/model/binding/bind.js";
import { candidatesOf } from "../../src/model/binding/bindings.js";
import {
  contains,
  enclosing,
  invocationOf,
  nameOf,
  receiverOf,
  simpleNameOf,
  typeParameterNames,
  valueOf,
} from "../../src/syntax/tree/queries.js";
import { freeName } from "../../src/edit/generate/names.js";
import { groupBy } from "../../src/base/collections.js";
import { filesNamingType, sitesNamed, typeUses } from "../../src/model/uses/uses.js";
import { bindType, typeArgumentsOf } from "../../src/model/binding/names/type-names.js";
import { SEEN_BY_REFLECTION } from "../../src/check/reasons.js";
import { typeOf } from "../../src/model/binding/expressions/expression-type.js";

/** The type parameters that a constrained one brings along, for the arguments of a generic interface. */
export interface Companions {
  /** What a constrained parameter's constraint gives the interface. */
  argumentsOf(constrained: Constrained): string[];
  readonly patches: readonly Patch[];
  readonly obstacles: readonly Obstacle[];
}

interface Companion {
  readonly constrained: Constrained;
  readonly difference: DifferingType;
  readonly name: string;
  /** Whether the generic has the parameter already. */
  readonly isOld: boolean;
}

/** `Store<T>` becomes `Store<T, TId>`, and each use supplies the `TId` that its `T` has. */
export function companionsOf(
  model: Model,
  all: readonly Constrained[],
  types: readonly SourceType[],
  differences: readonly DifferingType[],
): Companions {
  const companions: Companion[] = [];
  const argumentOf = (type: Type, difference: DifferingType): Type | undefined =>
    types.flatMap((implementer, index) => {
      const seen = allSupertypes(model, type).find((each) => symbolOf(each) === implementer);
      return seen?.kind === "named" ? seenThrough(seen, difference.args[index] ?? UNKNOWN) : [];
    })[0];
  for (const constrained of all) {
    for (const difference of differences) {
      const old = existingParameter(model, constrained, difference, (type) => argumentOf(type, difference));
      const name =
        old ?? freeName(difference.parameter.name, (each) => isTaken(constrained, companions, each));
      companions.push({ constrained, difference, name, isOld: !!old });
    }
  }
  const given = (type: Type, difference: DifferingType): Fragment | undefined => {
    const passed = allSupertypes(model, type).flatMap((each) =>
      companions.filter(
        (one) =>
          each.kind === "parameter" &&
          one.constrained.parameter === each.parameter &&
          one.difference === difference,
      ),
    );
    const argument = argumentOf(type, difference);
    return passed[0]?.name ?? (argument && typeCode(argument));
  };
  const byGeneric = groupBy(
    companions.filter(({ isOld }) => !isOld),
    ({ constrained }) => constrained.declarations[0],
  );
  const steps = [...byGeneric.values()].flatMap((own) => [
    ...declare(own),
    ...supply(model, own, given),
    ...arityRisks(model, own, companions),
  ]);
  return {
    argumentsOf: (constrained) =>
      companions.filter((each) => each.constrained === constrained).map(({ name }) => name),
    patches: steps.filter((step) => "code" in step),
    obstacles: steps.filter((step) => "reason" in step),
  };
}

/** A parameter of a generic type for which every use gives just the type that is needed. */
function existingParameter(
  model: Model,
  constrained: Constrained,
  difference: DifferingType,
  needed: (type: Type) => Type | undefined,
): string | undefined {
  const { owner } = constrained;
  if (!owner || "owner" in owner) return undefined;
  const uses = argumentsOf(model, constrained).flatMap(({ site, type }) => {
    const wanted = needed(type);
    return wanted ? { wanted, args: typeArgumentsOf(model, simpleNameOf(site)) } : [];
  });
  const fits = (other: TypeParameter, index: number): boolean =>
    uses.length
      ? uses.every(({ wanted, args }) => sameType(args[index] ?? UNKNOWN, wanted))
      : other.name === difference.parameter.name;
  return owner.typeParameters.find((other, index) => fits(other, index))?.name;
}

/** A type parameter may not hide another, or a type that its code names (CS0693). */
function isTaken({ declarations }: Constrained, companions: readonly Companion[], name: string): boolean {
  const isNear = (node: Node): boolean =>
    declarations.some((own) => contains(node, own) || contains(own, node));
  return (
    declarations.some(
      (node) => sitesNamed(name, [node.file], [node]).length > 0 || typeParameterNames(node).includes(name),
    ) || companions.some((each) => each.name === name && each.constrained.declarations.some(isNear))
  );
}

function declare(own: readonly Companion[]): Patch[] {
  const names = own.map(({ name }) => name);
  return (own[0]?.constrained.declarations ?? []).flatMap((node) => {
    const list = node.first("type_parameter_list");
    // A doc comment that describes one type parameter must describe them all (CS1712).
    const described = docMatches(node, /<\/typeparam>/g).at(-1);
    const lines = own.map(
      ({ name, constrained }) =>
        `\n/// <typeparam name="${name}">The ${name} of <typeparamref name="${constrained.parameter.name}"/>.</typeparam>`,
    );
    return [
      ...(list ? [appendTo(list, names.join(", "))] : []),
      ...(described ? [insertAfter(described, lines.join(""))] : []),
    ];
  });
}

/** Nothing is inferred from a constraint (CS0411), so a call writes its type arguments unless a parameter shows them. */
function supply(
  model: Model,
  own: readonly Companion[],
  given: (type: Type, difference: DifferingType) => Fragment | undefined,
): (Patch | Obstacle)[] {
  const uses = own.flatMap((companion) =>
    argumentsOf(model, companion.constrained).map((use) => ({ ...use, companion })),
  );
  return [...groupBy(uses, ({ site }) => site)].flatMap(([site, args]): (Patch | Obstacle)[] => {
    const list = simpleNameOf(site).first("type_argument_list");
    if (list?.namedChildren.length === 0)
      return [insertAfter(list.children[0] ?? list, ",".repeat(own.length))];
    if (!list && own.every(({ constrained }) => isVouchedFor(model, constrained))) return [];
    const more = args.flatMap(({ type, companion }) =>
      [given(type, companion.difference) ?? []].filter((each) => each !== undefined && textOf(each)),
    );
    const [inferred] = list ? [] : candidatesOf(bind(model, site));
    const isKnown = more.length === own.length && (list ?? inferred?.typeArguments.every(isWritable));
    if (!isKnown)
      return [
        obstacle(CONSTRAINT_NOT_MET, site, `The new type argument of ${nameOf(site)} is not known here.`),
      ];
    return [
      list
        ? appendTo(list, join(more, ", "))
        : insertAfter(site, angled([...(inferred?.typeArguments ?? []).map(typeCode), ...more])),
    ];
  });
}

/** The number of type parameters is part of a type's name, and a container pairs two open types only where it agrees. */
function arityRisks(model: Model, [first]: readonly Companion[], all: readonly Companion[]): Obstacle[] {
  const generic = first?.constrained.owner;
  if (!generic || "owner" in generic) return [];
  const keepsArity = (value: Node): boolean => {
    const other = value.kind === "typeof_expression" ? symbolOf(bindType(model, valueOf(value))) : undefined;
    return !!other?.arity && !all.some(({ constrained, isOld }) => constrained.owner === other && !isOld);
  };
  const isPaired = ({ parent }: Node): boolean =>
    parent?.kind === "argument" && !!parent.parent?.all("argument").map(valueOf).some(keepsArity);
  const isNamed = ({ parent }: Node): boolean =>
    parent?.kind === "interpolation" || /^(Name|FullName|ToString)$/.test(nameOf(parent));
  const written = typeUses(model, generic).certain.flatMap(
    (use) => enclosing(use, "typeof_expression") ?? [],
  );
  const asked = sitesNamed("GetType", filesNamingType(model, generic))
    .filter((site) => {
      const receiver = receiverOf(site);
      return (receiver ? symbolOf(typeOf(model, receiver)) : model.typeAround(site)) === generic;
    })
    .flatMap((site) => invocationOf(site) ?? []);
  return [...written.filter(isPaired), ...[...written, ...asked].filter(isNamed)].map((place) =>
    obstacle(SEEN_BY_REFLECTION, place, `This may rely on how many type parameters ${generic.name} has.`),
  );
}
