import { admits, isPublicApi, isTypeAccessible, withContainers } from "../../../model/symbols/access.js";
import { bind } from "../../../model/binding/bind.js";
import type { Binding } from "../../../model/binding/bindings.js";
import { meaningAt } from "../../../model/binding/names/names.js";
import { lookupType, typeArgumentsOf, typeInNamespace } from "../../../model/binding/names/type-names.js";
import { isTypeAlwaysCompiled, isPolyfillPair } from "../../../model/binding/variants.js";
import { isSubtype } from "../../../model/hierarchy/hierarchy.js";
import { distinctWords, hasTypeNamed, usingsAt, usingDirectivesIn } from "../../../model/uses/imports.js";
import { inheritedAt } from "../../../model/uses/inherited-uses.js";
import type { Model } from "../../../model/model.js";
import { nameOf, receiverOf, simpleNameOf, isInNameof } from "../../../syntax/tree/queries.js";
import { isSourceType, type SourceType, type Type, type TypeSymbol } from "../../../model/symbols/symbols.js";
import { sitesNamed } from "../../../model/uses/uses.js";
import { instanceType, partsOf, symbolOf, typeKey, UNKNOWN } from "../../../model/symbols/types.js";
import type { Node } from "../../../syntax/tree/types.js";
import { code, insertBefore, replace, type Code, type TypeName } from "../../../edit/code.js";
import { changeModifiers } from "../../../edit/generate/modifiers.js";
import { nameCode, qualifiedName, typeCode, typeNameOf } from "../../../edit/generate/type-code.js";
import { importText } from "../../../edit/generate/usings.js";
import { translateType, typeBefore, typeNow } from "../../scope/counterparts.js";
import { patching, type Fault, type Repair } from "../../faults.js";
import { CONDITIONAL_CODE, NAME_LOST, NAME_REBINDS, OTHER_PROJECT_SETTINGS } from "../../reasons.js";
import { faultAt, type Site } from "../../scope/sites.js";
import { libraryOf } from "../../../metadata/library.js";
import { usingOf } from "../../../model/binding/names/scopes.js";
import { librarySymbol } from "../../../model/symbols/library-symbols.js";
import { conditionAt } from "../../../model/conditions.js";

/** A name that must mean a certain type. */
export function checkTypeName(site: Site, wanted: TypeName): Fault | undefined {
  const { draft, node } = site;
  const now = bind(draft.model, node);
  const symbol = now.kind === "type" ? symbolOf(now.type) : undefined;
  const name = qualifiedName(wanted);
  if (symbol?.qualifiedName === name && symbol.arity === wanted.arity)
    return checkCompiled(site, symbol) ?? checkPolyfill(site, symbol);
  const reason = now.kind === "unresolved" ? NAME_LOST : NAME_REBINDS;
  // A copy that could not see the type yet has missed its renaming.
  const isRenamed = ![nameOf(node), `${nameOf(node)}Attribute`].includes(wanted.path.at(-1) ?? "");
  const repairs = isRenamed
    ? patching(replace(node, nameCode(wanted, [], node)))
    : typeRepairs(site, wanted, now);
  const message =
    reason === NAME_LOST
      ? `${name} cannot be seen from where this code would go.`
      : `${node.text} would no longer mean ${name}.`;
  return { ...faultAt(site, reason, message, repairs), namesType: true };
}

/** A new type stands under the `#if` of its neighbour, which may not hold wherever it is named. */
function checkCompiled(site: Site, type: TypeSymbol): Fault | undefined {
  return !isSourceType(type) || isTypeAlwaysCompiled(type, site.node) || typeBefore(site.draft, type)
    ? undefined
    : faultAt(site, CONDITIONAL_CODE, `${type.name} would be compiled only under an #if.`);
}

function typeRepairs(site: Site, wanted: TypeName, now: Binding): Repair[] {
  const { node } = site;
  const { model } = site.draft;
  const { namespace, path } = wanted;
  const declared = model
    .typesNamed(path.at(-1) ?? "")
    .filter((type) => type.qualifiedName === qualifiedName(wanted));
  const isOutOfReach = declared.length > 0 && !declared.some((type) => isTypeAccessible(model, type, node));
  const receiver = receiverOf(node);
  if (isOutOfReach) return declared.flatMap((type) => nestedTypeWidening(model, type, node));
  if (receiver && (path.length === 1 || receiver.text.endsWith(path.at(-2) ?? ""))) return [];
  if (path.length > 1) {
    const outer = declared[0]?.container;
    const container = outer?.allTypeParameters.length
      ? typeCode(genericContainer(site, outer))
      : nameCode({ namespace, path: path.slice(0, -1), arity: 0 });
    return patching(receiver ? replace(receiver, container) : insertBefore(node, code`${container}.`));
  }
  const args = Array.from({ length: wanted.arity }, () => UNKNOWN);
  const isFree =
    now.kind === "unresolved" && lookupType(model, node, nameOf(node), args).kind === "unresolved";
  if (isFree && namespace && canImport(model, node, namespace))
    return [{ kind: "import", at: node, text: namespace }];
  // `global::Name` alone is no expression (CS8083).
  if (!namespace && isInNameof(node) && simpleNameOf(node).parent?.kind === "argument") return [];
  return patching(insertBefore(node, namespaceCode(model, node, namespace, ".")));
}

/** A nested type is named with the type arguments of its container: those that the name had, or that are inherited there. */
function genericContainer({ draft, node, old, isMoved }: Site, container: SourceType): Type {
  const was = old && bind(draft.before, old);
  const inherited = isMoved || !was ? inheritedAt(draft.model, node, container) : undefined;
  if (inherited || was?.kind !== "type") return inherited ?? instanceType(container);
  const args = partsOf(translateType(draft, was.type)).slice(0, container.allTypeParameters.length);
  return { kind: "named", symbol: container, args };
}

/** Code that has gone down to a subtype goes on using the private nested types that it left. */
function nestedTypeWidening(model: Model, type: SourceType, at: Node): Repair[] {
  const { container, access, declarations } = type;
  const isBelow = (each: SourceType): boolean => !!container && isSubtype(each, container);
  if (!container || access !== "private" || !withContainers(model.typeAround(at)).some(isBelow)) return [];
  const needsNoDocs = !isPublicApi(container) || !type.project.generatesDocumentation;
  const wider = container.kind === "class" && needsNoDocs ? "protected" : "internal";
  return admits(model, wider, container, at) && !declarations.some(({ file }) => file.generated)
    ? patching(...declarations.flatMap((node) => changeModifiers(node, { access: wider })))
    : [];
}

/** A using is of no use if it is there already, and of harm if it brings a second type of some name in the file. */
function canImport(model: Model, at: Node, namespace: string): boolean {
  if (usingsAt(model, at).some((using) => using.kind === "namespace" && using.name === namespace))
    return false;
  const isImportedFromElsewhere = (site: Node): boolean => {
    const binding = bind(model, site);
    return binding.kind === "type" && binding.via?.kind === "namespace";
  };
  const shared = distinctWords(at.file).filter((word) => hasTypeNamed(model, at, namespace, word));
  const clashes = (site: Node): boolean =>
    isImportedFromElsewhere(site) &&
    !!typeInNamespace(model, site, namespace, site.text, typeArgumentsOf(model, simpleNameOf(site)).length);
  return !shared.some((word) => sitesNamed(word, [at.file]).some(clashes));
}

/** A namespace as it must be written at a node: after `global::` where its first name means something else there. */
function namespaceCode(model: Model, at: Node, namespace: string, ending: string): Code {
  const [first = ""] = namespace.split(".");
  const meaning = meaningAt(model, at, first);
  const isPlain = meaning.kind === "namespace" && meaning.name === first;
  return code`${isPlain ? "" : "global::"}${namespace}${namespace && ending}`;
}

/** A name that meant a namespace or a type. */
export function checkNamespaceOrType(
  site: Site,
  was: Extract<Binding, { kind: "namespace" | "type" }>,
): Fault | undefined {
  const { draft, node } = site;
  const now = bind(draft.model, node);
  const lost = (repairs: readonly Repair[]): Fault => ({
    ...faultAt(site, NAME_LOST, `${node.text} would no longer be found.`, repairs),
    namesType: true,
  });
  if (
    was.via?.kind === "alias" &&
    now.kind === "unresolved" &&
    !usingsAt(draft.model, node).some(({ alias }) => alias === nameOf(node))
  ) {
    return lost([{ kind: "import", at: node, text: importText(was.via) }]);
  }
  if (was.kind === "namespace") {
    if (now.kind === "namespace" && now.name === was.name) return undefined;
    return lost(
      receiverOf(node) ? [] : patching(replace(node, namespaceCode(draft.model, node, was.name, ""))),
    );
  }
  if (was.type.kind !== "named") {
    const isSame =
      now.kind === "type" &&
      (was.type.kind === "parameter"
        ? now.type.kind === "parameter"
        : typeKey(now.type) === typeKey(was.type));
    return isSame ? undefined : lost([]);
  }
  const current = typeNow(draft, was.type.symbol);
  if (!current) return lost([]);
  if (was.via?.kind !== "alias") return checkTypeName(site, typeNameOf(current));
  const isSame = now.kind === "type" && symbolOf(now.type) === current;
  return isSame ? undefined : lost(patching(replace(node, typeCode(translateType(draft, was.type)))));
}

/** A name that means a stand-in under one `#if` and a framework type under another needs the usings of both (CS0246). */
function checkPolyfill(site: Site, type: TypeSymbol): Fault | undefined {
  const { draft, node, old, isMoved } = site;
  if (!isMoved || receiverOf(node)) return undefined;
  const library = libraryOf(node.project);
  const namesakes = [
    ...draft.model.typesNamed(type.name),
    ...library.typesNamed(type.name).flatMap((name) => librarySymbol(library, name) ?? []),
  ];
  const present = usingsAt(draft.model, node).map(({ name }) => name);
  const wanted = namesakes
    .filter((each) => isPolyfillPair(type, each) && !present.includes(each.namespace))
    .map(({ namespace }) => namespace);
  if (wanted.length === 0) return undefined;
  const sources = old ? [old.file] : draft.versions.flatMap(({ before }) => before ?? []);
  const directive = sources.flatMap(usingDirectivesIn).find((each) => wanted.includes(usingOf(each).name));
  if (!directive || directive.file.path === node.file.path) return undefined;
  const text = usingOf(directive).name;
  const message = `Under another #if, ${type.name} comes from ${text}.`;
  return conditionAt(directive)
    ? faultAt(site, OTHER_PROJECT_SETTINGS, message)
    : faultAt(site, NAME_LOST, message, [{ kind: "import", at: node, text }]);
}
