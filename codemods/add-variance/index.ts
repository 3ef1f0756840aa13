import type { Codemod, Outcome, Request } from "../../src/kit/codemod.js";
import { listed, nearMiss, subjectOf } from "../../src/kit/outcomes.js";
import type { Model } from "../../src/model/model.js";
import {
  type SourceType,
  type TypeParameter,
  isSourceType,
  type Type,
} from "../../src/model/symbols/symbols.js";
import { check, CHECK_REASONS } from "../../src/check/check.js";
import { blaming, type Objection } from "../../src/check/faults.js";
import { WOULD_NOT_COMPILE } from "../../src/check/reasons.js";
import { insertBefore, type Patch } from "../../src/edit/code.js";
import { Draft } from "../../src/edit/draft.js";
import { consequencesOf, TYPE_TEST_CHANGES } from "./consequences.js";
import { inferVariances, nestedClassOf, occurrencesOf, reachedFrom, type Variances } from "./inference.js";
import { callsTaking, testsFor } from "./sites.js";
import { placedBefore } from "../../src/check/scope/counterparts.js";
import { proposeMost, type Attempt } from "../../src/kit/propose.js";
import { targetTypes } from "../../src/kit/targets.js";
import { signatureTypes } from "../../src/model/symbols/access.js";
import { obstacle, type Obstacle } from "../../src/model/obstacle.js";
import { flatten, mentions } from "../../src/model/symbols/types.js";
import { frameworkBefore } from "../../src/workspace/msbuild/frameworks.js";

export const addVariance: Codemod = {
  name: "add-variance",
  family: "contracts",
  summary: "Mark the type parameters of an interface as out or in",
  description:
    "Adds out to a type parameter that an interface only hands out, and in to one that it only takes. An " +
    "ISource<string> is then an ISource<object>. The change is unsafe where a type test could answer differently. " +
    "A parameter that no member uses gets out when --type names the interface.",
  finds: "a type parameter used only as output, or only as input",
  options: [{ name: "type", takes: "type", repeatable: true, description: "the interface" }],
  example: {
    args: [],
    before: "public interface IMapper<TFrom, TTo>\n{\n    TTo Map(TFrom value);\n}\n",
    after: "public interface IMapper<in TFrom, out TTo>\n{\n    TTo Map(TFrom value);\n}\n",
  },
  reasons: [...CHECK_REASONS, TYPE_TEST_CHANGES],
  appliesTo: (_, type) => isCandidate(type) && inferVariances([type], invariantOf(type)).size > 0,

  *run(model, request) {
    const types = targetTypes(model, request, /\binterface\s+[^\s<]+\s*</);
    const candidates = new Map(types.filter(isCandidate).map((type) => [type, type]));
    const reach = new Map([...candidates.keys()].map((type) => [type, reachedFrom(type, candidates)]));
    for (const type of types) {
      // Interfaces that name each other can become variant only together.
      const group = types.filter((each) => reach.get(type)?.has(each) && reach.get(each)?.has(type));
      if (group[0] === type) yield* vary(model, request, type, group);
      else if (!isCandidate(type) && request.types.length)
        yield nearMiss(subjectOf(type), whyNoCandidate(type));
    }
  },
};

function invariantOf(type: SourceType): TypeParameter[] {
  return type.typeParameters.filter(({ variance }) => !variance);
}

function isCandidate(type: SourceType): boolean {
  return type.kind === "interface" && invariantOf(type).length > 0 && !nestedClassOf(type);
}

function whyNoCandidate(type: SourceType): string {
  if (type.kind !== "interface") return `${type.name} is not an interface.`;
  const nested = nestedClassOf(type);
  return nested
    ? `${type.name} holds the ${nested.kind} ${nested.name}, which a variant interface cannot (CS8427).`
    : `${type.name} has no invariant type parameter.`;
}

interface Gain {
  readonly iface: SourceType;
  readonly parameter: TypeParameter;
}

function keyOf({ iface, parameter }: Gain): string {
  return `${iface.key} ${parameter.name}`;
}

function vary(model: Model, request: Request, first: SourceType, group: readonly SourceType[]): Outcome[] {
  const wanted = group.flatMap((iface) => {
    const used = new Set(occurrencesOf(iface).map(({ parameter }) => parameter));
    const parameters = invariantOf(iface).filter((each) => request.types.length > 0 || used.has(each));
    return parameters.map((parameter) => ({ iface, parameter }));
  });
  return proposeMost(request, subjectOf(first), (excluded) => {
    const free = wanted.filter((gain) => !excluded.has(keyOf(gain)));
    const variances = inferVariances(
      group,
      free.map(({ parameter }) => parameter),
    );
    const gains = free.filter(({ parameter }) => variances.has(parameter));
    if (gains.length) return attempt(model, gains, variances);
    return group.map((type) => nearMiss(subjectOf(type), whyNoGain(type, wanted)));
  });
}

function whyNoGain(type: SourceType, wanted: readonly Gain[]): string {
  const unused = invariantOf(type).find((each) => !wanted.some(({ parameter }) => parameter === each));
  return unused
    ? `No member of ${type.name} uses ${unused.name}, so it is marked only if --type names ${type.name}.`
    : `${type.name} has no type parameter that is only an output or only an input.`;
}

function attempt(model: Model, gains: readonly Gain[], variances: Variances): Attempt {
  const ifaces = [...new Set(gains.map(({ iface }) => iface))];
  const checked = check(Draft.of(model).apply(gains.flatMap((gain) => marks(gain, variances))), {
    pinsOverloads: true,
    moreSites: (now) =>
      ifaces.flatMap(({ key }) => now.typeByKey(key) ?? []).flatMap((type) => callsTaking(now, type)),
  });
  const causes = new Map(ifaces.flatMap((iface) => findingsOf(checked.draft, iface, gains)));
  const words = gains.map(({ parameter }) => `${variances.get(parameter)} ${parameter.name}`);
  return {
    checked,
    findings: [...causes.keys()],
    summary: `Declare ${listed(words)} in ${listed(ifaces.map(({ name }) => name))}`,
    covers: { types: ifaces },
    blame: (finding) => {
      const gain = causes.get(finding);
      return gain && { key: keyOf(gain), subject: subjectOf(gain.iface) };
    },
  };
}

/** All parts of a partial interface must agree (CS1067). */
function marks({ iface, parameter }: Gain, variances: Variances): Patch[] {
  const index = iface.typeParameters.indexOf(parameter);
  return iface.declarations
    .flatMap((part) => part.first("type_parameter_list")?.all("type_parameter")[index]?.get("name") ?? [])
    .map((name) => insertBefore(name, `${variances.get(parameter)} `));
}

function findingsOf(draft: Draft, old: SourceType, gains: readonly Gain[]): [Objection, Gain][] {
  const { model } = draft;
  const iface = model.typeByKey(old.key) ?? old;
  const tests = testsFor(model, iface);

  return gains
    .filter((gain) => gain.iface === old)
    .flatMap((gain) =>
      [
        oldFrameworkObstacle(old, gain.parameter) ?? [],
        consequencesOf({ model, iface, index: gain.parameter.index }, tests).map((found) =>
          placedBefore(draft, found),
        ),
      ]
        .flat()
        .map((found): [Objection, Gain] => [blaming(found), gain]),
    );
}

/** The framework's own interfaces and delegates are variant only from .NET Framework 4 on (CS1961). */
function oldFrameworkObstacle(iface: SourceType, parameter: TypeParameter): Obstacle | undefined {
  const target = frameworkBefore("4.0", iface.node.file.projects);
  const isIt = (type: Type): boolean => type.kind === "parameter" && type.parameter === parameter;
  const used = [...iface.interfaces, ...iface.members.flatMap(signatureTypes)]
    .flatMap(flatten)
    .find((type) => type.kind === "named" && !isSourceType(type.symbol) && mentions(type, isIt));
  return target && used?.kind === "named"
    ? obstacle(
        WOULD_NOT_COMPILE,
        iface.nameNode,
        `On ${target}, ${used.symbol.name} is not variant (CS1961).`,
      )
    : undefined;
}
