import { createHash } from "node:crypto";
import type { MemberOutline, TypeOutline } from "./outline.js";

export type Arguments = readonly string[];

interface Family {
  readonly type: TypeOutline;
  readonly bases: readonly TypeOutline[];
  readonly derived: readonly TypeOutline[];
  readonly siblings: readonly TypeOutline[];
}

/** For a type, what could follow its `--type`. */
type Recipe = (family: Family) => Arguments[];

const FOR_INTERFACES: Readonly<Record<string, Recipe>> = {
  "default-to-extension": ({ type }) => eachMember(type, "method", "body"),
  "split-interface": ({ type }) => {
    const forms = type.members.length < 2 ? [] : [...eachMember(type).slice(0, 2), ["--read-only"]];
    return forms.map((form) => [...form, "--name", `${type.name}Part`]);
  },
  "add-member": ({ type }) =>
    ["default", "extension", "derived", "stub"].map((form) => [
      ...["--signature", `int Rank${type.name}()`, "--body", "0", "--as", form],
      ...(form === "derived" ? ["--name", `${type.name}Ranked`] : []),
    ]),
};

const FOR_CLASSES: Readonly<Record<string, Recipe>> = {
  "abstract-to-interface": ({ type }) => when(having(type, "abstract").length > 0),
  "abstract-to-default": ({ type }) => when(having(type, "abstract").length > 0),
  "pull-up": ({ derived }) =>
    derived.flatMap((subclass) =>
      eachMember(subclass).map((member) => [...member, "--from", subclass.qualifiedName]),
    ),
  "push-down": ({ type, derived }) => (derived.length > 0 ? eachMember(type) : []),
  "extract-base": ({ type, siblings }) =>
    siblings
      .filter((sibling) => shareMember(type, sibling))
      .map((sibling) => ["--type", sibling.qualifiedName, "--name", `${type.name}Shared`]),
  "abstract-to-delegate": ({ type }) => eachMember(type, "abstract", "method"),
  "extract-interface": ({ type }) =>
    when(having(type, "public").length > 0, "--name", `I${type.name}Contract`),
  "make-explicit": ({ bases }) =>
    bases.filter((base) => base.isInterface).map((base) => ["--interface", base.qualifiedName]),
  "make-implicit": ({ type }) => when(having(type, "explicit").length > 0),
  "make-virtual": ({ type }) => eachMember(type, "abstract", "void"),
  "hide-setter": ({ type }) => eachMember(type, "public", "set"),
};

/** Arguments that aim a codemod at real types, one type each. The seed alone decides the choice. */
export function sampleArguments(
  codemod: string,
  types: readonly TypeOutline[],
  seed: string,
  count: number,
): Arguments[] {
  const samples: Arguments[] = [];
  for (const type of shuffled(types, (one) => `${seed} ${codemod} ${one.qualifiedName}`)) {
    const recipe = (type.isInterface ? FOR_INTERFACES : FOR_CLASSES)[codemod];
    if (!recipe) continue;
    if (samples.length === count) break;
    const [chosen] = shuffled(recipe(familyOf(type, types)), (args) => `${seed} ${args.join(" ")}`);
    if (chosen) samples.push(["--type", type.qualifiedName, ...chosen]);
  }
  return samples;
}

function familyOf(type: TypeOutline, types: readonly TypeOutline[]): Family {
  const others = types.filter((other) => other.qualifiedName !== type.qualifiedName);
  return {
    type,
    bases: others.filter((other) => type.bases.includes(other.name)),
    derived: others.filter((other) => other.bases.includes(type.name)),
    siblings: others.filter(
      (other) => !other.isInterface && other.bases[0] && other.bases[0] === type.bases[0],
    ),
  };
}

function shareMember(one: TypeOutline, other: TypeOutline): boolean {
  return one.members.some(({ name }) => other.members.some((member) => member.name === name));
}

function having(type: TypeOutline, ...traits: string[]): MemberOutline[] {
  return type.members.filter((member) => traits.every((trait) => member.traits.includes(trait)));
}

function eachMember(type: TypeOutline, ...traits: string[]): Arguments[] {
  return having(type, ...traits).map((member) => ["--member", member.name]);
}

function when(condition: boolean, ...args: string[]): Arguments[] {
  return condition ? [args] : [];
}

function shuffled<T>(items: readonly T[], keyOf: (item: T) => string): T[] {
  const ranked = items.map((item) => ({
    item,
    rank: createHash("sha256").update(keyOf(item)).digest().readUInt32BE(),
  }));
  return ranked.sort((one, other) => one.rank - other.rank).map(({ item }) => item);
}
