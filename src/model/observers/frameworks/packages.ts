import { memoize } from "../../../base/memoize.js";
import { attributesOf, nameOf, receiverOf, wholeNameOf } from "../../../syntax/tree/queries.js";
import type { Node } from "../../../syntax/tree/types.js";
import { bind } from "../../binding/bind.js";
import { candidatesOf } from "../../binding/bindings.js";
import { baseChain, supertypesOf } from "../../hierarchy/hierarchy.js";
import type { Model } from "../../model.js";
import { attributeName } from "../../symbols/attributes.js";
import {
  isSourceType,
  type SourceMember,
  type SourceType,
  type Type,
  type TypeSymbol,
} from "../../symbols/symbols.js";
import { instanceType, partsOf } from "../../symbols/types.js";
import { usingsAt } from "../../uses/imports.js";
import { typeUses } from "../../uses/uses.js";
import { argumentValues } from "../callers.js";
import { formatBuiltBy } from "../formats.js";
import { PROXY_MAKERS } from "../type-lists.js";
import type { Framework } from "./framework.js";
import { FRAMEWORKS } from "./table.js";

/** The other attributes of libraries in the table, and annotations that only editors and analyzers read. */
const HARMLESS_ATTRIBUTES =
  /^((Json|Yaml|Proto|Notify)\w+|InlineData|Trait|UsedImplicitly|PublicAPI|Pure|(Item)?(CanBeNull|NotNull)|AllowNull|MaybeNull|DisallowNull|MustUseReturnValue|ContractAnnotation|StringFormatMethod|MessageTemplateFormatMethod)$/;

/** Assertions and argument matchers, which take a type only to test for it. */
const TYPE_TESTS =
  /^(Assert\w*|\w+Assert|Is|It|Arg|A|Throws\w*|Should\w*|(Not)?Be[A-Z]\w+|IsAny|ReturnsAsync)$/;

/** Whether a type comes from neither the workspace nor .NET itself. It gives the same answer restored or not. */
function isOfPackage(model: Model, type: Type): boolean {
  return type.kind === "named" ? isPackageSymbol(model, type.symbol) : type.kind === "unread";
}

function isPackageSymbol(model: Model, symbol: TypeSymbol): boolean {
  return !isSourceType(symbol) && model.framework(symbol.key).kind !== "named";
}

export function simpleName(type: Type): string {
  if (type.kind === "named") return type.symbol.name;
  return type.kind === "unread" ? type.name.slice(type.name.lastIndexOf(".") + 1) : "";
}

export function importsFramework(model: Model, at: Node, { owners }: Framework): boolean {
  return usingsAt(model, at).some(({ name }) => owners?.test(name));
}

/** The base classes of a type that are not the workspace's. An unread `IThing` is taken for an interface. */
export function compiledBases(type: SourceType): Type[] {
  return baseChain(instanceType(type)).filter((base) =>
    base.kind === "named" ? !isSourceType(base.symbol) : !/^I[A-Z]/.test(simpleName(base)),
  );
}

/** Whether a base class belongs to a framework. An unread one may, where the framework's namespace is imported. */
export function ownsBase(framework: Framework, type: SourceType, base: Type): boolean {
  if (base.kind === "named") return !!framework.owners?.test(base.symbol.qualifiedName);
  if (base.kind !== "unread") return false;
  const isEngine = type.project.kind === "unity" && !!framework.owners?.test("UnityEngine");
  return (
    isEngine ||
    !!framework.owners?.test(base.name) ||
    importsFramework(type.model, base.node ?? type.node, framework)
  );
}

/** The first base class of a type that is from a package, unless a row of the table speaks for it. */
export function unknownPackageBase(type: SourceType): Type | undefined {
  const [base] = compiledBases(type);
  if (!base || !isOfPackage(type.model, base)) return undefined;
  const isKnown = (framework: Framework): boolean =>
    [...(framework.finds.bases ?? []), ...(framework.needs?.bases ?? [])].includes(simpleName(base)) ||
    (!!framework.finds.otherBases && ownsBase(framework, type, base));
  return FRAMEWORKS.some(isKnown) ? undefined : base;
}

const isKnownAttribute = memoize(
  (name: string): boolean =>
    HARMLESS_ATTRIBUTES.test(name) ||
    FRAMEWORKS.some(
      ({ finds, views }) =>
        finds.marks?.includes(name) ||
        views.some(({ marks, invitedBy }) =>
          [marks, invitedBy].some((each) => each instanceof RegExp && each.source !== "." && each.test(name)),
        ),
    ),
);

/** The first attribute of some declarations that is from a package, and that no row of the table knows. */
export function unknownPackageAttribute(model: Model, declarations: readonly Node[]): Node | undefined {
  return declarations.flatMap(attributesOf).find((attribute) => {
    if (isKnownAttribute(attributeName(model, attribute))) return false;
    const binding = bind(model, attribute.get("name") ?? attribute);
    return binding.kind !== "type" || baseChain(binding.type).some((each) => isOfPackage(model, each));
  });
}

export const isMarkedByPackage = memoize(
  ({ owner, declarations }: SourceMember): boolean =>
    !!unknownPackageAttribute(
      owner.model,
      declarations.map(({ node }) => node),
    ),
);

/** A place where a type is a type argument of a method or class from a package that has no row for it. */
export function unknownPackageUse(type: SourceType): Node | undefined {
  const { model } = type;
  return typeUses(model, type).certain.find((use) => {
    const list = wholeNameOf(use).parent;
    const generic = list?.kind === "type_argument_list" ? list.parent?.first("identifier") : undefined;
    return !!generic && !isKnownGeneric(generic) && isFromPackage(model, generic);
  });
}

function isKnownGeneric(generic: Node): boolean {
  const name = nameOf(generic);
  const receiver = nameOf(receiverOf(generic));
  return (
    TYPE_TESTS.test(name) ||
    TYPE_TESTS.test(receiver) ||
    PROXY_MAKERS.test(`${receiver}.${name}`) ||
    FRAMEWORKS.some(
      ({ finds: { calls = [], reads = [], context } }) =>
        [...calls, ...reads].includes(name) && !context?.of.includes(name),
    )
  );
}

function isFromPackage(model: Model, site: Node): boolean {
  const binding = bind(model, site);
  if (binding.kind === "type") return isOfPackage(model, binding.type);
  const callees = candidatesOf(binding);
  return callees.length > 0
    ? callees.some(({ member }) => isPackageSymbol(model, member.owner))
    : binding.kind === "unresolved";
}

/** Converters and resolvers that a serializer calls with whatever it is given. A generic one names its type. */
const CALLED_BACK = /(Converter(Factory)?|Resolver|Inspector(Skeleton)?)$/;

/** The serializers of which the class around a site may be a converter or resolver. */
export function serializersExtendedAt(model: Model, site: Node): Framework[] {
  const type = formatBuiltBy(site.project) ? undefined : model.typeAround(site);
  const hooks = (type ? supertypesOf(instanceType(type)).slice(1) : []).filter(
    (each) => CALLED_BACK.test(simpleName(each)) && partsOf(each).length === 0,
  );
  return FRAMEWORKS.filter(
    (framework) =>
      type && framework.kind === "serializer" && hooks.some((hook) => ownsBase(framework, type, hook)),
  );
}

/** The strings of these are data: names in a format, routes, text for people, or names that the compiler checks. */
const DATA_ATTRIBUTES =
  /^((Json|Xml|Yaml|Display|Http|Debugger|MemberNotNull|Proto|From|NotNull)\w*|Obsolete|Description|DataMember|Column|Table|Route|ActionName|Category|Trait|InlineData|TestCase|DataRow|SuppressMessage|DllImport|LibraryImport)$/;

/** The string literals in the attributes of a type and of its members, such as that of `[MemberData("Cases")]`. */
export const namesInAttributes = memoize((type: TypeSymbol): ReadonlySet<string> => {
  if (!isSourceType(type)) return new Set();
  const declarations = type.declarations.flatMap((node) => [
    node,
    ...(node.get("body")?.namedChildren ?? []),
  ]);
  const literals = declarations
    .flatMap(attributesOf)
    .filter((attribute) => !DATA_ATTRIBUTES.test(attributeName(type.model, attribute)))
    .flatMap(argumentValues)
    .filter(({ kind }) => kind === "string_literal");
  return new Set(literals.map(({ text }) => text.slice(1, -1)));
});
