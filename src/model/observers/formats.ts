import type { Project } from "../../workspace/types.js";
import type { Member, SourceMember } from "../symbols/symbols.js";
import type { Framework } from "./frameworks/framework.js";
import { FRAMEWORKS } from "./frameworks/table.js";

/** The known serializer that a qualified name belongs to. */
export function serializerNamed(name: string): Framework | undefined {
  return FRAMEWORKS.find(({ kind, owners }) => kind === "serializer" && owners?.test(name));
}

/** Whether a method hands its arguments to a serializer whose rules are known, so that its code need not be read. */
export function isKnownEntry({ name, owner }: Member): boolean {
  const { calls = [], reads = [], context } = serializerNamed(owner.qualifiedName)?.finds ?? {};
  return (calls.includes(name) || reads.includes(name)) && !context?.of.includes(name);
}

/** The known serializer whose own source a project is. */
export function formatBuiltBy({ assemblyName }: Project): Framework | undefined {
  return /^(Newtonsoft\.Json|YamlDotNet|System\.Text\.Json)$/.test(assemblyName)
    ? serializerNamed(assemblyName)
    : undefined;
}

/** Whether a member is where such a serializer keeps what it was given. Its entries account for that. */
export function isSerializerState({ kind, owner }: SourceMember): boolean {
  return kind !== "method" && formatBuiltBy(owner.project) !== undefined;
}
