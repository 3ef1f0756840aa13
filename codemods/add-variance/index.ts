import type { Codemod, Outcome, Request } from "../../src/engine/codemod.js";
import {
  listed,
  nearMiss,
  proposeMost,
  subjectOf,
  targetTypes,
  type Attempt,
} from "../../src/engine/outcomes.js";
import type { Model } from "../../src/model/model.js";
import type { Obstacle } from "../../src/model/obstacle.js";
import type { SourceType, TypeParameter } from "../../src/model/symbols.js";
import { check } from "../../src/rewrite/checks/check.js";
import { blaming, type Finding } from "../../src/rewrite/checks/findings.js";
import { CHECK_REASONS } from "../../src/rewrite/checks/reasons.js";
import { insertBefore, type Patch } from "../../src/rewrite/code.js";
import { Draft } from "../../src/rewrite/draft.js";
import { consequencesOf, TYPE_TEST_CHANGES } from "./consequences.js";
import { inferVariances, nestedClassOf, occurrencesOf, reachedFrom, type Variances } from "./inference.js";
import { oldFrameworkObstacle } from "./old-frameworks.js";
import { callsTaking, testsFor } from "./sites.js";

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
  readonly contract: SourceType;
  readonly parameter: TypeParameter;
}

function keyOf({ contract, parameter }: Gain): string {
  return `${contract.key} ${parameter.name}`;
}

function vary(model: Model, request: Request, first: SourceType, group: readonly SourceType[]): Outcome[] {
  const wanted = group.flatMap((contract) => {
    const used = new Set(occurrencesOf(contract).map(({ parameter }) => parameter));
    const parameters = invariantOf(contract).filter((each) => request.types.length > 0 || used.has(each));
    return parameters.map((parameter) => ({ contract, parameter }));
  });
  return proposeMost(request, subjectOf(first), (excluded) => {
    const free = wanted.filter((gain) => !excluded.has(keyOf(gain)));
    const variances = inferVariances(
      group,
      free.map(({ parameter }) => parameter),
    );
    const gains = free.filter(({ parameter }) => variances.has(parameter));
    if (gains.length) return attempt(model, gains, variances);
    return group.map((type) =>
      nearMiss(
        subjectOf(type),
        `${type.name} has no type parameter that is only an output or only an input.`,
      ),
    );
  });
}

function attempt(model: Model, gains: readonly Gain[], variances: Variances): Attempt {
  const contracts = [...new Set(gains.map(({ contract }) => contract))];
  const checked = check(Draft.of(model).apply(gains.flatMap((gain) => marks(gain, variances))), {
    pinsOverloads: true,
    moreSites: (now) =>
      contracts.flatMap(({ key }) => now.typeByKey(key) ?? []).flatMap((type) => callsTaking(now, type)),
  });
  const causes = new Map(contracts.flatMap((contract) => findingsOf(checked.draft, contract, gains)));
  const words = gains.map(({ parameter }) => `${variances.get(parameter)} ${parameter.name}`);
  return {
    checked,
    findings: [...causes.keys()],
    summary: `Declare ${listed(words)} in ${listed(contracts.map(({ name }) => name))}`,
    covers: { types: contracts },
    blame: (finding) => {
      const gain = causes.get(finding);
      return gain && { key: keyOf(gain), subject: subjectOf(gain.contract) };
    },
  };
}

/** All parts of a partial interface must agree (CS1067). */
function marks({ contract, parameter }: Gain, variances: Variances): Patch[] {
  const index = contract.typeParameters.indexOf(parameter);
  return contract.declarations
    .flatMap((part) => part.first("type_parameter_list")?.all("type_parameter")[index]?.get("name") ?? [])
    .map((name) => insertBefore(name, `${variances.get(parameter)} `));
}

function findingsOf(draft: Draft, old: SourceType, gains: readonly Gain[]): [Finding, Gain][] {
  const { model } = draft;
  const contract = model.typeByKey(old.key) ?? old;
  const tests = testsFor(model, contract);
  const placeBefore = ({ place }: Obstacle): Obstacle["place"] => {
    const file = model.fileAt(place.file.path);
    return (file && draft.placeBefore({ file, start: place.start, end: place.end })) ?? place;
  };
  return gains
    .filter((gain) => gain.contract === old)
    .flatMap((gain) =>
      [
        oldFrameworkObstacle(old, gain.parameter) ?? [],
        consequencesOf({ model, contract, index: gain.parameter.index }, tests).map((found) => ({
          ...found,
          place: placeBefore(found),
        })),
      ]
        .flat()
        .map((found): [Finding, Gain] => [blaming(found, []), gain]),
    );
}
