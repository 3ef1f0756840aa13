import { bind } from "../../model/binding/bind.js";
import { callOf } from "../../model/binding/calls/calls.js";
import { bindType } from "../../model/binding/names/type-names.js";
import { unique } from "../../base/collections.js";
import { isSubtype, listedBase, ownInterfaces, subtypesOf } from "../../model/hierarchy/hierarchy.js";
import { holdsState } from "../../model/symbols/member-syntax.js";
import type { Model } from "../../model/model.js";
import {
  attributesOf,
  lastIdentifier,
  nameOf,
  receiverOf,
  valueOf,
  wholeNameOf,
  wrapped,
} from "../../syntax/tree/queries.js";
import { observersOf, writersOf } from "../../model/observers/observers.js";
import { obstacle, type Obstacle } from "../../model/obstacle.js";
import { isVirtual, type Member, type SourceType, type TypeSymbol } from "../../model/symbols/symbols.js";
import { instanceType, symbolOf } from "../../model/symbols/types.js";
import { typeUses, sitesOfWords } from "../../model/uses/uses.js";
import { isPublicData } from "../../model/observers/serializer-rules.js";
import type { Node, Place } from "../../syntax/tree/types.js";
import type { TextFile } from "../../workspace/types.js";
import { UNREAD_CODE } from "../../check/reasons.js";
import { usageOf } from "../push-down/attributes.js";
import { USED_AS_CLASS } from "../push-down/reasons.js";
import { instanceMembers, isConcrete } from "./roles.js";
import { proxiesOf } from "../../model/observers/type-lists.js";
import { attributeName } from "../../model/symbols/attributes.js";

const HARMLESS_QUESTIONS = /^(IsAssignableFrom|IsInstanceOfType|Assembly|Namespace|Module)$/;

/** What may depend on the type being a class, where source cannot tell. */
export function classRisks(model: Model, base: SourceType): Obstacle[] {
  const doubt = (place: Place<TextFile>, message: string): Obstacle =>
    obstacle(USED_AS_CLASS, place, message);
  const above = listedBase(base);
  const attributes = base.declarations
    .flatMap(attributesOf)
    .filter((attribute) => !usageOf(model, attribute));
  const formats = ["xml", "data-contract", "unity"];
  const isStored =
    instanceMembers(base).some(holdsState) ||
    base.declarations.some((node) => attributesOf(node).length > 0) ||
    model.filesWith("word", "XmlSerializer").length > 0;
  const serializers = changesListedProperties(base)
    ? writersOf(model, base)
    : isStored
      ? observersOf(model, base).filter(({ framework }) => formats.includes(framework?.id ?? ""))
      : [];
  return [
    ...(above?.kind === "unread"
      ? [obstacle(UNREAD_CODE, base.nameNode, `${above.name} was not read, and may be a class.`)]
      : []),
    ...attributes.map((each) =>
      doubt(
        each,
        `${attributeName(model, each)} may be meant for a class, or for its subclasses to inherit.`,
      ),
    ),
    ...serializers.map(({ place, description }) =>
      doubt(place, `${description}, and may not take an interface.`),
    ),
    ...typeUses(model, base)
      .certain.filter(isInspected)
      .map((use) => doubt(use, `This may ask for the name, kind or members of ${base.name}.`)),
    ...mocksOfCode(model, base).map((site) =>
      doubt(site, `This proxy may rely on which members of ${site.text} have code or can be overridden.`),
    ),
    ...baseTypeQuestions(model, base).map((site) =>
      doubt(site, `This may expect ${base.name} as a base type.`),
    ),
  ];
}

/**
 * An interface lists its own properties before those that it inherits, explicit ones among them. Serializers differ on
 * whether an override has the attributes of an abstract property.
 */
function changesListedProperties(base: SourceType): boolean {
  const isListed = (member: Member): boolean => member.kind === "property" && isPublicData(member);
  const own = base.members.filter(isListed);
  const inherited = ownInterfaces(instanceType(base))
    .flatMap((each) => symbolOf(each)?.members.filter(isListed) ?? [])
    .map(({ name }) => name);
  const names = own.map(({ name }) => name);
  const after = unique([...names.filter((name) => !inherited.includes(name)), ...inherited]);
  return (
    after.join() !== names.join() || own.some((member) => isVirtual(member) && member.attributes.length > 0)
  );
}

/** A proxy of an interface runs none of the class's code, and one of a subclass cannot replace a former override. */
function mocksOfCode(model: Model, base: SourceType): Node[] {
  const types = [...(base.members.some(isConcrete) ? [base] : []), ...subtypesOf(model, base)];
  return types.flatMap((type) => proxiesOf(model, type)).slice(0, 1);
}

/** Whether a `typeof` is asked more than what is assignable to it. */
function isInspected(use: Node): boolean {
  const written = wholeNameOf(use).parent;
  const holder = written?.kind === "typeof_expression" ? wrapped(written).parent : undefined;
  if (!holder) return false;
  if (holder.kind === "member_access_expression") return !HARMLESS_QUESTIONS.test(nameOf(holder));
  return holder.kind !== "argument" || nameOf(callOf(holder)?.get("function")) !== "IsAssignableTo";
}

function baseTypeQuestions(model: Model, base: SourceType): Node[] {
  const isBelow = (type: TypeSymbol | undefined): boolean => !!type && isSubtype(type, base);
  return sitesOfWords(model, ["BaseType"]).filter((site) => {
    const receiver = receiverOf(site);
    if (receiver?.kind === "typeof_expression") return isBelow(symbolOf(bindType(model, valueOf(receiver))));
    const getter =
      receiver?.kind === "invocation_expression" ? lastIdentifier(receiver.get("function")) : undefined;
    const binding = getter?.text === "GetType" ? bind(model, getter) : undefined;
    return binding?.kind === "member" && isBelow(symbolOf(binding.receiver));
  });
}
