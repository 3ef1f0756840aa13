import type { Binding } from "../../src/model/binding/bindings.js";
import { rootOf } from "../../src/model/hierarchy/dispatch.js";
import type { Member, Type, TypeSymbol } from "../../src/model/symbols/symbols.js";
import { isUncertain, partsOf } from "../../src/model/symbols/types.js";

// The model's answers, spelled as test/harness/Oracle.cs spells Roslyn's. One that the model is not sure of is undefined.

export function spellType(type: Type): string | undefined {
  return isUncertain(type) ? undefined : spelled(type);
}

function spelled(type: Type): string {
  const parts = partsOf(type).map(spelled);
  return parts.length > 0 ? `${headOf(type)}<${parts.join(",")}>` : headOf(type);
}

function headOf(type: Type): string {
  if (type.kind === "named") return metadataName(type.symbol);
  if (type.kind === "array") return `array${type.rank}`;
  return type.kind === "parameter" ? type.parameter.name : type.kind;
}

function metadataName({ key }: TypeSymbol): string {
  return key.split(" ")[0] ?? key;
}

export function spellMember(member: Member): string | undefined {
  const { owner, name, parameters } = rootOf(member);
  const types = parameters.map(({ type }) => spellType(type));
  return types.includes(undefined) ? undefined : `${metadataName(owner)}.${name}(${types.join(",")})`;
}

export function spellBinding(binding: Binding): string | undefined {
  switch (binding.kind) {
    case "namespace":
      return `namespace ${binding.name}`;
    case "type":
      return binding.type.kind === "named" ? headOf(binding.type) : spellType(binding.type);
    case "local":
      return binding.declaration.kind.endsWith("_declaration")
        ? "local"
        : `local ${binding.declaration.start}`;
    case "member":
      return spellMember(binding.member);
    case "none":
      return "nothing";
    default:
      return undefined;
  }
}
