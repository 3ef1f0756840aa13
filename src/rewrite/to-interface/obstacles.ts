import { projectSees } from "../../model/access.js";
import { bind } from "../../model/binding/bind.js";
import { callOf } from "../../model/binding/calls.js";
import { typeOf } from "../../model/binding/expression-type.js";
import { lookupTypes } from "../../model/binding/member-lookup.js";
import { inputType } from "../../model/binding/pattern-types.js";
import { bindType } from "../../model/binding/type-names.js";
import { unique } from "../../model/collections.js";
import { setsOnlyStatics } from "../../model/construction.js";
import { isSubtype, listedBase, ownInterfaces, subtypesOf } from "../../model/hierarchy.js";
import { knownUses } from "../../model/inherited-uses.js";
import { holdsState } from "../../model/member-syntax.js";
import type { Model } from "../../model/model.js";
import {
  after,
  attributeName,
  attributesOf,
  lastIdentifier,
  nameOf,
  receiverOf,
  valueOf,
  wholeNameOf,
  wrapped,
} from "../../model/nodes.js";
import { observersOf, writersOf } from "../../model/observers/observers.js";
import { obstacle, type Obstacle, type Place } from "../../model/obstacle.js";
import { proxiesOf } from "../../model/proxies.js";
import { overridesOf } from "../../model/slots.js";
import {
  isOverride,
  isRecord,
  isStatic,
  isVirtual,
  type Member,
  type SourceMember,
  type SourceType,
  type Type,
  type TypeSymbol,
} from "../../model/symbols.js";
import { instanceType, symbolOf, typeLabel } from "../../model/types.js";
import { sitesNamed, typeUses } from "../../model/uses.js";
import { syntaxOf } from "../../syntax/parse.js";
import { descendants } from "../../syntax/tokens.js";
import type { Node } from "../../syntax/types.js";
import type { TextFile } from "../../workspace/types.js";
import { UNREAD_CODE } from "../checks/reasons.js";
import { usageOf } from "../descent/attributes.js";
import { baseCallIn } from "../descent/primary-constructors.js";
import { NEEDS_CLASS, USED_AS_CLASS } from "../descent/reasons.js";
import { userConversionOf } from "./conversions.js";
import { instanceMembers, isConcrete } from "./roles.js";

/** What a record makes for itself, and an interface has no place for. */
const RECORD_MEMBERS = new Set(["PrintMembers", "EqualityContract", "Equals"]);
const HARMLESS_QUESTIONS = /^(IsAssignableFrom|IsInstanceOfType|Assembly|Namespace|Module)$/;

/** What the class is, has or is used for that an interface cannot be. The cheap questions come first. */
export function classObstacle(model: Model, base: SourceType): Obstacle | undefined {
  const needs = (place: Place | undefined, message: string): Obstacle | undefined =>
    place && obstacle(NEEDS_CLASS, place, message);
  const above = baseClassOf(base);
  const special = base.members.find(
    ({ kind, name, attributes }) =>
      kind === "operator" ||
      (isRecord(base) && RECORD_MEMBERS.has(name)) ||
      attributes.some((text) => /^Conditional\b/.test(text)),
  );
  const starter = base.membersNamed(".cctor").find((member) => !setsOnlyStatics(model, member));
  return (
    needs(
      above && base.nameNode,
      `An interface cannot derive from the class ${above && typeLabel(above)}.`,
    ) ??
    needs(
      special?.nameNode,
      `An interface cannot have ${special?.kind === "operator" ? "this operator" : special?.name} with the same effect.`,
    ) ??
    needs(
      starter?.nameNode,
      `Creating a subclass runs the static constructor of ${base.name}, and would not run an interface's.`,
    ) ??
    needs(
      inheritedPromise(model, base),
      "This may rely on a [MemberNotNull] that an override inherits, and an implementation would not.",
    ) ??
    needs(userConversionOf(model, base), "A conversion operator cannot be from or to an interface.") ??
    needs(
      isRecord(base) ? recordOperation(model, base) : undefined,
      `This works on ${base.name} as a record.`,
    )
  );
}

/** A base that was not read may be an interface, unless the class calls its constructor or overrides its members. */
export function baseClassOf(type: SourceType): Type | undefined {
  const above = listedBase(type);
  const showsClass = (member: SourceMember): boolean =>
    member.kind === "constructor"
      ? !!baseCallIn(member) && !baseCallIn(member)?.first("this")
      : isOverride(member) && !["ToString", "Equals", "GetHashCode"].includes(member.name);
  return above?.kind === "named" || type.members.some(showsClass) ? above : undefined;
}

function inheritedPromise(model: Model, base: SourceType): Node | undefined {
  const promises = ({ attributes }: SourceMember): boolean =>
    attributes.some((text) => text.startsWith("MemberNotNull"));
  return base.members
    .filter(promises)
    .flatMap((member) => overridesOf(model, member))
    .flatMap((override) => (promises(override) ? [] : knownUses(model, override)))[0];
}

/** `==` on a record compares values, and `with` and deconstruction need members that the compiler gives it. */
function recordOperation(model: Model, base: SourceType): Node | undefined {
  const isBase = (operand: Node | undefined): boolean =>
    !!operand && lookupTypes(model, typeOf(model, operand)).map(symbolOf)[0] === base;
  const isRecordLike = (operand: Node): boolean => {
    const symbol = symbolOf(typeOf(model, operand));
    return !!symbol && isSubtype(symbol, base);
  };
  const isOperation = (node: Node): boolean => {
    const operands = node.namedChildren;
    if (node.kind === "with_expression") return isBase(operands[0]);
    if (node.kind === "recursive_pattern" && node.first("positional_pattern_clause")) {
      const written = node.get("type");
      return symbolOf(written ? bindType(model, written) : inputType(model, node)) === base;
    }
    if (node.kind === "variable_declarator") return !!node.first("tuple_pattern") && isBase(after(node, "="));
    if (node.kind === "assignment_expression")
      return operands[0]?.kind === "tuple_expression" && isBase(operands[1]);
    const compares = node.kind === "binary_expression" && !!(node.first("==") ?? node.first("!="));
    const [one, other] = compares ? operands.map((each) => symbolOf(typeOf(model, each))) : [];
    return compares && operands.every(isRecordLike) && (one !== other || one === base);
  };
  const files = model.files.filter((file) => file.projects.some((project) => projectSees(project, base)));
  return files.flatMap((file) => syntaxOf(file).views.flatMap(descendants)).find(isOperation);
}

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
      ? observersOf(model, base).filter(({ format }) => formats.includes(format ?? ""))
      : [];
  return [
    ...(above?.kind === "unread"
      ? [obstacle(UNREAD_CODE, base.nameNode, `${above.name} was not read, and may be a class.`)]
      : []),
    ...attributes.map((each) =>
      doubt(each, `${attributeName(each)} may be meant for a class, or for its subclasses to inherit.`),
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
  const isListed = (member: Member): boolean =>
    member.kind === "property" && member.access === "public" && !isStatic(member);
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
  return sitesNamed("BaseType", model.filesWith("word", "BaseType")).filter((site) => {
    const receiver = receiverOf(site);
    if (receiver?.kind === "typeof_expression") return isBelow(symbolOf(bindType(model, valueOf(receiver))));
    const getter =
      receiver?.kind === "invocation_expression" ? lastIdentifier(receiver.get("function")) : undefined;
    const binding = getter?.text === "GetType" ? bind(model, getter) : undefined;
    return binding?.kind === "member" && isBelow(symbolOf(binding.receiver));
  });
}
