import { memoize } from "../../../base/memoize.js";
import { attributesOf } from "../../../syntax/tree/queries.js";
import { hasToken } from "../../../syntax/tree/tokens.js";
import type { Node } from "../../../syntax/tree/types.js";
import { baseChain, classChain, supertypesOf } from "../../hierarchy/hierarchy.js";
import { attributeName, markOn } from "../../symbols/attributes.js";
import { isSourceType, type SourceType } from "../../symbols/symbols.js";
import { instanceType, isNamed } from "../../symbols/types.js";
import { usingsAt } from "../../uses/imports.js";
import { proxiesOf } from "../type-lists.js";
import type { Framework } from "./framework.js";
import {
  compiledBases,
  importsFramework,
  ownsBase,
  simpleName,
  unknownPackageAttribute,
  unknownPackageBase,
  unknownPackageUse,
} from "./packages.js";

/** Why a framework has a type. */
export interface Claim {
  readonly place: Node;
  readonly certain: boolean;
}

/** Whether a framework finds a type by how the type itself is declared or named, with no value to follow. */
export function claimOn(framework: Framework, type: SourceType): Claim | undefined {
  const { finds } = framework;
  if (finds.all || hasBaseAmong(framework, type, finds.bases) || hasSuffix(framework, type))
    return { place: type.nameNode, certain: true };
  if (finds.otherBases && compiledBases(type).some((base) => ownsBase(framework, type, base)))
    return { place: type.nameNode, certain: false };
  const stored = storingMark(framework, type);
  if (stored) return { place: stored, certain: framework.id === "unity" };
  const place = markOrHook(framework, type) ?? packageTie(framework, type);
  const proxy = finds.proxies && type.kind === "class" ? proxiesOf(type.model, type)[0] : undefined;
  const found = place ?? proxy;
  return found && { place: found, certain: false };
}

/** An unread base is known by its name alone. */
export function hasBaseAmong(framework: Framework, type: SourceType, names: readonly string[] = []): boolean {
  return (
    names.length > 0 &&
    baseChain(instanceType(type))
      .slice(1)
      .some(
        (base) =>
          names.includes(simpleName(base)) &&
          (base.kind === "unread" || !framework.owners || ownsBase(framework, type, base)),
      )
  );
}

function hasSuffix(framework: Framework, type: SourceType): boolean {
  const { finds, owners } = framework;
  if (!finds.suffix || !type.name.endsWith(finds.suffix) || type.access !== "public") return false;
  return (
    type.project.dependencies.some((name) => owners?.test(name)) ||
    importsFramework(type.model, type.node, framework)
  );
}

/** The attribute by which a format stores the fields of a type. */
function storingMark(framework: Framework, type: SourceType): Node | undefined {
  if (framework.id !== "unity" && framework.id !== "serializable") return undefined;
  const mark = markOn(type, "Serializable");
  const isUnity =
    type.project.kind === "unity" ||
    usingsAt(type.model, type.node).some(({ name }) => name.startsWith("UnityEngine"));
  if (framework.id === "unity") return mark && isUnity ? mark : undefined;
  const byFields = markOn(type, "JsonObject");
  if (byFields && hasToken(byFields, "Fields")) return byFields;
  // With ISerializable, the type chooses what is stored and under which names.
  const storesItself = supertypesOf(instanceType(type)).some((each) =>
    isNamed(each, "System.Runtime.Serialization.ISerializable"),
  );
  return isUnity || storesItself ? undefined : mark;
}

/** The marks of a serializer or binder lead on to other types, and are among its calls. */
function markOrHook({ kind, finds }: Framework, type: SourceType): Node | undefined {
  if (kind !== "framework") return undefined;
  const { marks = [], ownMarks = [], hooks } = finds;
  const inherited = marks.flatMap((name) =>
    classChain(type).flatMap((each) => (isSourceType(each) ? marksIn(each).get(name) : undefined) ?? []),
  );
  const isPartial = type.modifiers.has("partial");
  const methods = hooks && isPartial ? type.membersOfKind("method") : [];
  const hook = methods.find(({ name, modifiers }) => modifiers.has("partial") && hooks?.test(name));
  return inherited[0] ?? ownMarks.map((name) => markOn(type, name)).find(Boolean) ?? hook?.nameNode;
}

/** The attributes of a type and of its members, by name. */
const marksIn = memoize((type: SourceType): ReadonlyMap<string, Node> => {
  const declarations = type.declarations.flatMap((node) => [
    node,
    ...(node.get("body")?.namedChildren ?? []),
  ]);
  return new Map(declarations.flatMap(attributesOf).map((each) => [attributeName(type.model, each), each]));
});

function packageTie({ finds }: Framework, type: SourceType): Node | undefined {
  const attribute = (each: SourceType): Node | undefined =>
    unknownPackageAttribute(type.model, each.declarations);
  const isPartial = type.modifiers.has("partial");
  switch (finds.package) {
    case "base-or-attribute":
      return unknownPackageBase(type)
        ? type.nameNode
        : classChain(type).filter(isSourceType).map(attribute).find(Boolean);
    case "type-argument":
      return unknownPackageUse(type);
    case "partial":
      return isPartial ? type.nameNode : undefined;
    case "partial-attribute":
      return isPartial ? attribute(type) : undefined;
    default:
      return undefined;
  }
}
