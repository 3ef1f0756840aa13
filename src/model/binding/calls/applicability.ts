import { rootOf } from "../../hierarchy/dispatch.js";
import type { Model } from "../../model.js";
import { isStaticExtension } from "../../symbols/source-member.js";
import type { Member, Parameter, Type } from "../../symbols/symbols.js";
import { seenThrough, substitute, substitution, UNKNOWN, type Substitution } from "../../symbols/types.js";
import { fitOf, lambdaIn, matchParameters, type Argument } from "./arguments.js";
import { every, type Candidate, type Truth, type Passed } from "../bindings.js";
import { satisfies } from "./constraints.js";
import { inferTypeArguments } from "./inference.js";
import { elementType } from "../expressions/language-patterns.js";

/** A member in the form in which it may take some arguments. */
export interface Overload extends Candidate {
  /** Of the arguments and the constraints together. */
  readonly fit: Truth;
  readonly argumentFits: readonly Truth[];
  readonly constraintsFit: Truth;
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
  const all = parametersFor(candidate, args);
  const parameters = matchParameters(all, args, isExpanded);
  if (!parameters) return undefined;
  const rest = isExpanded ? all.at(-1) : undefined;
  const declared = parameters.map((parameter): Passed => {
    const type = seenThrough(owner, parameter.type);
    return { parameter, type: parameter === rest ? elementType(model, type) : type };
  });
  const typeArguments = typeArgumentsFor(model, member, written, args, declared);
  if (!typeArguments) return undefined;
  const map = substitution(member.typeParameters, typeArguments);
  const passed = declared.map(({ parameter, type }) => ({ parameter, type: substitute(type, map) }));
  const argumentFits = fitsOf(model, args, passed);
  if (!argumentFits) return undefined;
  const constraintsFit = meetsConstraints(model, candidate, map);
  const fit = every([...argumentFits, constraintsFit]);
  const defaults = all.filter((each) => each !== rest && !parameters.includes(each)).length;
  const isReduced = !!args[0]?.receiverOf;
  return {
    member,
    owner,
    via,
    fit,
    argumentFits,
    constraintsFit,
    typeArguments,
    passed,
    isExpanded,
    defaults,
    isReduced,
  };
}

/** Those that are written, if they are as many as the method takes; else those that are inferred. */
function typeArgumentsFor(
  model: Model,
  { typeParameters }: Member,
  written: readonly Type[],
  args: readonly Argument[],
  declared: readonly Passed[],
): readonly Type[] | undefined {
  if (written.length === typeParameters.length) return written;
  const targets = declared.map(({ type }) => type);
  return written.length === 0 ? inferTypeArguments(model, typeParameters, args, targets) : undefined;
}

function meetsConstraints(model: Model, { member, owner }: Candidate, map: Substitution): Truth {
  const resolve = (constraint: Type): Type => substitute(seenThrough(owner, constraint), map);
  return every(
    member.typeParameters.map((each) => satisfies(model, map.get(each) ?? UNKNOWN, each, resolve)),
  );
}

/** How each argument fits, unless one does not. Lambdas cost the most to try, so they come last. */
function fitsOf(model: Model, args: readonly Argument[], passed: readonly Passed[]): Truth[] | undefined {
  const fits: Truth[] = [];
  for (const wantsLambda of [false, true]) {
    for (const [index, argument] of args.entries()) {
      const target = passed[index];
      if (!target || !!lambdaIn(argument) !== wantsLambda) continue;
      fits[index] = fitOf(model, argument, target);
      if (fits[index] === "no") return undefined;
    }
  }
  return fits;
}
