import { createHash } from "node:crypto";
import { UserError } from "../../src/base/user-error.js";
import { planCodemod } from "../../src/engine/plan/planner.js";
import { valuesOf } from "../../src/engine/task/task.js";
import { spellingOf } from "../../src/engine/task/type-names.js";
import type { Codemod, Option } from "../../src/kit/codemod.js";
import { supertypesOf } from "../../src/model/hierarchy/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import { isSourceType, type SourceType } from "../../src/model/symbols/symbols.js";
import { instanceType, symbolOf } from "../../src/model/symbols/types.js";
import { flagsOf } from "../../src/report/command.js";

type Options = Readonly<Record<string, string | true>>;

const MOST_TRIES = 40;

/**
 * Flags that aim a codemod at a real type, in the form of its example. They are the first in a seeded order with which
 * it has a change to offer, or else the first that it refuses.
 */
export function targetFlags(model: Model, codemod: Codemod, seed: string): string[] | undefined {
  let refused: Options | undefined;
  let tries = 0;
  for (const type of shuffled(
    model.typesInAll(model.files),
    (each) => `${seed} ${codemod.name} ${each.qualifiedName}`,
  )) {
    const options =
      !type.node.file.generated && codemod.appliesTo(model, type) && aimedAt(type, codemod, seed);
    if (!options) continue;
    if (++tries > MOST_TRIES) break;
    try {
      if (planCodemod(model, codemod, options).changes.length > 0) return flagsOf(valuesOf(options));
      refused ??= options;
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
    }
  }
  return refused && flagsOf(valuesOf(refused));
}

function aimedAt(type: SourceType, { options, example }: Codemod, seed: string): Options | undefined {
  const pick = (names: readonly string[]): string | undefined =>
    shuffled(names, (name) => `${seed} ${name}`)[0];
  const valueOf = ({ name, takes }: Option): string | true | undefined => {
    if (name === "type") return spellingOf(type.model, type);
    if (name === "body") return "default";
    if (takes === "nothing") return true;
    if (takes === "new-name") return `${type.name}Part`;
    if (takes === "member")
      return pick(
        type.members.flatMap(({ kind, name }) => (kind === "method" || kind === "property" ? name : [])),
      );
    if (name === "interface") return pick(interfacesOf(type).map((base) => spellingOf(type.model, base)));
    return example.args[example.args.indexOf(`--${name}`) + 1];
  };
  const given: Record<string, string | true> = {};
  for (const option of options.filter(({ name }) => name === "type" || example.args.includes(`--${name}`))) {
    const value = valueOf(option);
    if (value === undefined) return undefined;
    given[option.name] = value;
  }
  return given;
}

function interfacesOf(type: SourceType): SourceType[] {
  return supertypesOf(instanceType(type))
    .flatMap((each) => symbolOf(each) ?? [])
    .filter(isSourceType)
    .filter((base) => base.kind === "interface" && base !== type);
}

export function shuffled<T>(items: readonly T[], keyOf: (item: T) => string): T[] {
  return items
    .map((item) => ({ item, rank: createHash("sha256").update(keyOf(item)).digest().readUInt32BE() }))
    .sort((one, other) => one.rank - other.rank)
    .map(({ item }) => item);
}
