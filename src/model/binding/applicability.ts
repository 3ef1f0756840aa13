import { rootOf } from "../dispatch.js";
import type { Model } from "../model.js";
import { isStaticExtension } from "../source-member.js";
import type { Parameter, Type } from "../symbols.js";
import { seenThrough, substitute, substitution, UNKNOWN } from "../types.js";
import { argumentFits, lambdaIn, matchParameters, type Argument } from "./arguments.js";
import { every, type Candidate, type Fit, type Passed } from "./bindings.js";
import { satisfies } from "./constraints.js";
import { inferTypeArguments } from "./inference.js";
import { elementType } from "./language-patterns.js";

/** A member in the form in which it may take some arguments. */
export interface Overload extends Candidate {
  /** Of the arguments and the constraints together. */
  readonly fit: Fit;
  readonly argumentFits: readonly Fit[];
  readonly constraintsFit: Fit;
  readonly typeArguments: readonly Type[];
  readonly passed: readonly Passed[];
  readonly isExpanded: boolean;
  /** How many arguments are left to their defaults. */
  readonly defaults: number;
  readonly isReduced: boolean;
}

/** A member in its normal form, and failing that with its `params` parameter expanded. */
export function applicableForms(
  model: Model,
  candidate: Candidate,
  typeArguments: readonly Type[],
  args: readonly Argument[],
): Overload[] {
  const normal = tryForm(model, candidate, typeArguments, args, false);
  if (normal || !rootOf(candidate.member).parameters.at(-1)?.isParams) return normal ? [normal] : [];
  const expanded = tryForm(model, candidate, typeArguments, args, true);
  return expanded ? [expanded] : [];
}

/** A static member of an extension block takes no receiver when it is called on the class that declares it. */
function parametersFor({ member }: Candidate, args: readonly Argument[]): readonly Parameter[] {
  return isStaticExtension(member) && !args[0]?.receiverOf ? member.parameters.slice(1) : member.parameters;
}

function tryForm(
  model: Model,
  candidate: Candidate,
  written: readonly Type[],
  args: readonly Argument[],
  isExpanded: boolean,
): Overload | undefined {
  const { member, owner, via } = candidate;
  if (written.length > 0 && written.length !== member.typeParameters.length) return undefined;
  const all = parametersFor(candidate, args);
  const parameters = matchParameters(all, args, isExpanded);
  if (!parameters) return undefined;
  const rest = isExpanded ? all.at(-1) : undefined;
  const declared = parameters.map((parameter) => {
    const type = seenThrough(owner, parameter.type);
    return parameter === rest ? elementType(model, type) : type;
  });
  const isInferred = written.length < member.typeParameters.length;
  const typeArguments = isInferred
    ? inferTypeArguments(model, member.typeParameters, args, declared)
    : written;
  if (!typeArguments) return undefined;
  const map = substitution(member.typeParameters, typeArguments);
  const passed = parameters.map((parameter, index) => ({
    parameter,
    type: substitute(declared[index] ?? UNKNOWN, map),
  }));
  const fits = fitsOf(model, args, passed);
  if (!fits) return undefined;
  const resolve = (constraint: Type): Type => substitute(seenThrough(owner, constraint), map);
  const constraintsFit = every(
    member.typeParameters.map((each) => satisfies(model, map.get(each) ?? UNKNOWN, each, resolve)),
  );
  return {
    member,
    owner,
    via,
    fit: every([...fits, constraintsFit]),
    argumentFits: fits,
    constraintsFit,
    typeArguments,
    passed,
    isExpanded,
    defaults: all.filter((each) => each !== rest && !parameters.includes(each)).length,
    isReduced: !!args[0]?.receiverOf,
  };
}

/** How each argument fits, unless one does not. Lambdas cost the most to try, so they come last. */
function fitsOf(model: Model, args: readonly Argument[], passed: readonly Passed[]): Fit[] | undefined {
  const fits: Fit[] = [];
  for (const wantsLambda of [false, true]) {
    for (const [index, argument] of args.entries()) {
      const target = passed[index];
      if (!target || !!lambdaIn(argument) !== wantsLambda) continue;
      fits[index] = argumentFits(model, argument, target);
      if (fits[index] === "no") return undefined;
    }
  }
  return fits;
}
