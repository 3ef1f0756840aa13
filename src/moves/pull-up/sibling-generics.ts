import { bind } from "../../model/binding/bind.js";
import { likelyBase } from "../../model/hierarchy/hierarchy.js";
import type { Model } from "../../model/model.js";
import type { SourceType, Type, TypeParameter } from "../../model/symbols/symbols.js";
import {
  flatten,
  isReferenceType,
  parameterType,
  partsOf,
  substitute,
  symbolOf,
  typeKey,
  UNKNOWN,
} from "../../model/symbols/types.js";
import type { Move } from "./plan.js";
import type { Source } from "./rows.js";
import { descendants } from "../../syntax/tree/tokens.js";
import { parametersNeededBy } from "../interfaces/new-interface.js";
import { freeName } from "../../edit/generate/names.js";
import { sharedEnding } from "../similar/words.js";

/** The type parameters that a new base for some classes could have, and what each class would give them. */
export interface Generics {
  readonly parameters: readonly TypeParameter[];
  readonly sources: readonly Source[];
  /** The classes' present base, in those parameters. */
  readonly base: Type | undefined;
  argumentFor(type: SourceType, parameter: TypeParameter): Type;
}

/** The first class's parameters that every class has a twin of, and one for each argument of the base that differs. */
export function genericsOf(classes: readonly SourceType[]): Generics {
  const [first] = classes;
  const given = new Map<TypeParameter, ReadonlyMap<SourceType, Type>>();
  const maps = new Map(classes.map((type) => [type, new Map<TypeParameter, Type>()]));
  for (const parameter of first?.typeParameters ?? []) {
    const twins = new Map(
      classes.flatMap((type) => {
        const twin = first && twinOf(parameter, first, type);
        return twin && !maps.get(type)?.has(twin) ? [[type, twin] as const] : [];
      }),
    );
    if (twins.size < classes.length) continue;
    const shared = sharedBy(parameter, [...twins.values()]);
    given.set(shared, new Map([...twins].map(([type, twin]) => [type, parameterType(twin)])));
    for (const [type, twin] of twins) maps.get(type)?.set(twin, parameterType(shared));
  }
  // Those of a common containing type stay in scope.
  for (const [type, map] of maps) {
    if (type.container === first?.container)
      for (const outer of type.container?.allTypeParameters ?? []) map.set(outer, parameterType(outer));
  }
  const base = first && likelyBase(first);
  const args = partsOf(base ?? UNKNOWN).map((_, index) => {
    const owns = new Map(classes.map((type) => [type, partsOf(type.base ?? UNKNOWN)[index] ?? UNKNOWN]));
    const seen = [...owns].map(([type, own]) =>
      flatten(own).every((part) => part.kind !== "parameter" || maps.get(type)?.has(part.parameter))
        ? substitute(own, maps.get(type) ?? new Map())
        : undefined,
    );
    const passedOn =
      symbolOf(base)?.allTypeParameters[index] ?? impliedParameter([...owns.values()], [...given.keys()]);
    if (seen.every((each) => each && typeKey(each) === typeKey(seen[0] ?? UNKNOWN)))
      return seen[0] ?? UNKNOWN;
    const parameter = { ...passedOn, constraints: passedOn.constraints, index: 100 + index };
    given.set(parameter, owns);
    return parameterType(parameter);
  });
  return {
    parameters: [...given.keys()],
    sources: [...maps].map(([type, substitution]) => ({ type, substitution })),
    base: base?.kind === "named" || base?.kind === "unread" ? { ...base, args } : base,
    argumentFor: (type, parameter) => given.get(parameter)?.get(type) ?? UNKNOWN,
  };
}

/** A type parameter of an unread base. It may ask for a class, which is what its arguments are. */
function impliedParameter(args: readonly Type[], others: readonly TypeParameter[]): TypeParameter {
  const ending = sharedEnding(args.map((type) => symbolOf(type)?.name ?? ""))
    .slice(-1)
    .join("");
  const name = freeName(`T${ending}`, (each) => others.some((other) => other.name === each));
  const keywords = args.every((type) => isReferenceType(type)) ? ["class"] : [];
  return { name, of: "type", index: 0, variance: "", keywords, constraints: [] };
}

/** The parameter of another class that has the same place in the base, else the same name, else the same place. */
function twinOf(parameter: TypeParameter, first: SourceType, type: SourceType): TypeParameter | undefined {
  const position = partsOf(first.base ?? UNKNOWN).findIndex(
    (arg) => arg.kind === "parameter" && arg.parameter === parameter,
  );
  const inBase = partsOf(type.base ?? UNKNOWN)[position];
  if (inBase) return inBase.kind === "parameter" ? inBase.parameter : undefined;
  return (
    type.typeParameters.find(({ name }) => name === parameter.name) ??
    type.typeParameters[first.typeParameters.indexOf(parameter)]
  );
}

/** A parameter with the constraints that all its twins have. */
function sharedBy(parameter: TypeParameter, twins: readonly TypeParameter[]): TypeParameter {
  const renamed = (twin: TypeParameter): string[] =>
    twin.constraints.map((type) => typeKey(substitute(type, new Map([[twin, parameterType(parameter)]]))));
  return {
    ...parameter,
    keywords: parameter.keywords.filter((word) => twins.every(({ keywords }) => keywords.includes(word))),
    constraints: parameter.constraints.filter((type) =>
      twins.every((twin) => renamed(twin).includes(typeKey(type))),
    ),
  };
}

/** The parameters that the moved code or the old base names, and those that their constraints do. */
export function neededParameters(
  model: Model,
  { parameters, base }: Generics,
  moves: readonly Move[],
): TypeParameter[] {
  const named = moves.flatMap(({ original: { member, substitution } }) => {
    const names = new Set([...substitution.keys()].map(({ name }) => name));
    const sites = descendants(member.node).filter(
      (node) => node.kind === "identifier" && names.has(node.text),
    );
    return sites
      .map((site) => bind(model, site))
      .flatMap((binding) => (binding.kind === "type" ? substitute(binding.type, substitution) : []));
  });
  return parametersNeededBy([...named, base ?? UNKNOWN], parameters);
}
