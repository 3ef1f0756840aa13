import { signatureTypes } from "../../src/model/symbols/access.js";
import {
  isStatic,
  isVirtual,
  type SourceMember,
  type SourceType,
  type Type,
  type TypeParameter,
} from "../../src/model/symbols/symbols.js";
import { flatten, symbolOf } from "../../src/model/symbols/types.js";
import {
  occurrencesIn,
  occurrencesInMember,
  type Assumption,
  type Occurrence,
} from "../../src/model/hierarchy/variance.js";
import { hasFeature } from "../../src/model/features.js";

export type Variances = ReadonlyMap<TypeParameter, "in" | "out">;

/** An interface and the types inside it, all of which see its type parameters. */
export function withNested(type: SourceType): SourceType[] {
  return [type, ...type.nestedTypes.flatMap(withNested)];
}

/** A variant interface can hold only interfaces and delegates (CS8427). */
export function nestedClassOf(iface: SourceType): SourceType | undefined {
  return withNested(iface).find(({ kind }) => kind !== "interface" && kind !== "delegate");
}

/** From C# 9, a static member that is not virtual may use a variant parameter in any way (CS8904). */
function isRuled(member: SourceMember): boolean {
  if (member.explicitInterface || member.kind === "field") return false;
  return (
    !isStatic(member) ||
    isVirtual(member) ||
    !hasFeature(member.owner.project, "variance-exempts-static-members")
  );
}

export function occurrencesOf(iface: SourceType, assumed?: Assumption): Occurrence[] {
  return withNested(iface).flatMap(({ interfaces, members }) => [
    ...interfaces.flatMap((parent) => occurrencesIn(parent, "output", assumed)),
    ...members.filter(isRuled).flatMap((member) => occurrencesInMember(member, assumed)),
  ]);
}

function typesNamedBy(iface: SourceType): Type[] {
  return withNested(iface)
    .flatMap(({ interfaces, members }) => [...interfaces, ...members.flatMap(signatureTypes)])
    .flatMap(flatten);
}

/** Those of some interfaces that an interface names in its signatures, directly or through each other, and itself. */
export function reachedFrom(iface: SourceType, among: ReadonlyMap<unknown, SourceType>): Set<SourceType> {
  const reached = new Set([iface]);
  for (const each of reached) {
    for (const type of typesNamedBy(each)) {
      const next = among.get(symbolOf(type));
      if (next) reached.add(next);
    }
  }
  return reached;
}

/**
 * The variance that each of some parameters can have. A signature may name its own interface, so each parameter starts
 * out undecided, and is narrowed until all its uses allow what it has become. One that no use decides is tried as `out`.
 */
export function inferVariances(ifaces: readonly SourceType[], free: readonly TypeParameter[]): Variances {
  const guesses = new Map<TypeParameter, TypeParameter["variance"] | undefined>(
    free.map((each) => [each, undefined]),
  );
  const assumed: Assumption = (parameter) =>
    guesses.has(parameter) ? guesses.get(parameter) : parameter.variance;
  const isMisfit = ({ parameter, position }: Occurrence): boolean =>
    guesses.has(parameter) && assumed(parameter) !== "" && assumed(parameter) !== allowedBy(position);
  for (;;) {
    const misfit = ifaces.flatMap((iface) => occurrencesOf(iface, assumed)).find(isMisfit);
    const undecided = free.find((parameter) => assumed(parameter) === undefined);
    if (misfit) guesses.set(misfit.parameter, assumed(misfit.parameter) ? "" : allowedBy(misfit.position));
    else if (undecided) guesses.set(undecided, "out");
    else
      return new Map(
        [...guesses].flatMap(([parameter, variance]) => (variance ? [[parameter, variance]] : [])),
      );
  }
}

function allowedBy(position: Occurrence["position"]): TypeParameter["variance"] {
  return position === "output" ? "out" : position === "input" ? "in" : "";
}
