import type { Project } from "../../workspace/types.js";
import type { Member, SourceMember } from "../symbols/symbols.js";
import type { Observer } from "./observer.js";
import type { Node } from "../../syntax/tree/types.js";

/** What a serializer or binder takes of a type, unless attributes or options say otherwise. */
export type Serializer = Pick<Observer, "sees" | "seesPrivate" | "format"> & { readonly label: string };

function takingPublic(label: string, sees: Observer["sees"], format?: Observer["format"]): Serializer {
  return { label, sees, seesPrivate: false, format };
}

export const SYSTEM_TEXT_JSON = takingPublic("System.Text.Json", "properties", "system-text-json");
export const NEWTONSOFT = takingPublic("Json.NET", "both", "newtonsoft");
export const XML = takingPublic("XmlSerializer", "both", "xml");
export const YAML = takingPublic("YamlDotNet", "both", "yaml");
export const DATA_CONTRACT = takingPublic("DataContractSerializer", "both", "data-contract");
export const UNITY = takingPublic("Unity", "fields", "unity");
export const ASP_NET = takingPublic("ASP.NET", "properties");
export const CONFIGURATION = takingPublic("The configuration binder", "properties");
export const VALIDATOR = takingPublic("Validator", "properties");
export const UNKNOWN_SERIALIZER = takingPublic("A serializer", "both");
export const SERIALIZABLE: Serializer = {
  label: "A [Serializable] format",
  sees: "fields",
  seesPrivate: true,
  format: "serializable",
};

const BY_NAME: readonly (readonly [RegExp, Serializer])[] = [
  [/System\.Text\.Json|System\.Net\.Http\.Json|(As|From)JsonAsync/, SYSTEM_TEXT_JSON],
  [/Newtonsoft|\bJsonConvert\b|\bJ(Object|Token|Array)\b/, NEWTONSOFT],
  [/XmlSerializer/, XML],
  [/YamlDotNet/, YAML],
  [/DataContract|XmlObjectSerializer/, DATA_CONTRACT],
  [/JsonUtility/, UNITY],
  [/BinaryFormatter|IFormatter\b/, SERIALIZABLE],
];

/** The serializer that a qualified name, or some code, speaks of. */
export function formatNamed(text: string): Serializer | undefined {
  return BY_NAME.find(([pattern]) => pattern.test(text))?.[1];
}

export const WRITERS =
  `Serialize SerializeAsync SerializeToUtf8Bytes SerializeToNode SerializeToElement SerializeToDocument
  SerializeObject SerializeToString SerializeToFile SerializeToStream FromObject ToJson WriteObject PostAsJsonAsync
  PutAsJsonAsync PatchAsJsonAsync WriteAsJsonAsync`.split(/\s+/);

export const READERS =
  `Deserialize DeserializeAsync DeserializeAsyncEnumerable DeserializeObject DeserializeAnonymousType DeserializeFromFile
  DeserializeFromStream DeserializeFromString PopulateObject Populate ToObject FromJson FromJsonOverwrite
  ReadFromJsonAsync GetFromJsonAsync`.split(/\s+/);

/** Whether a method hands its arguments to a serializer whose rules are known, so that its code need not be read. */
export function isKnownEntry({ name, owner }: Member): boolean {
  return (WRITERS.includes(name) || READERS.includes(name)) && formatNamed(owner.qualifiedName) !== undefined;
}

/** The known serializer whose own source a project is. */
export function formatBuiltBy({ assemblyName }: Project): Serializer | undefined {
  return /^(Newtonsoft\.Json|YamlDotNet|System\.Text\.Json)$/.test(assemblyName)
    ? formatNamed(assemblyName)
    : undefined;
}

/** Whether a member is where such a serializer keeps what it was given. Its entries account for that. */
export function isSerializerState({ kind, owner }: SourceMember): boolean {
  return kind !== "method" && formatBuiltBy(owner.project) !== undefined;
}

/** `does` is the clause that follows the serializer's name, as in "binds it". */
export function asObserver(
  { label, ...traits }: Serializer,
  kind: Observer["kind"],
  place: Node,
  does: string,
): Observer {
  return { ...traits, kind, certain: false, place, description: `${label} ${does}` };
}
