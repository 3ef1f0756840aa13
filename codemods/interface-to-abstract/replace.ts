import { bindType } from "../../src/model/binding/names/type-names.js";
import { directSubtypes, implementersOf, isSubtype } from "../../src/model/hierarchy/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import { attributesOf, contains, enclosing, nameOf, wholeNameOf } from "../../src/syntax/tree/queries.js";
import { obstacle, refusal, risk, type Obstacle } from "../../src/model/obstacle.js";
import { isAbstract, isStatic, type SourceType, type Type } from "../../src/model/symbols/symbols.js";
import { docCommentOf, ownDocCommentOf } from "../../src/syntax/tree/trivia.js";
import { symbolOf } from "../../src/model/symbols/types.js";
import { typeUses } from "../../src/model/uses/uses.js";
import { changeBaseList } from "../../src/edit/generate/base-list.js";
import { blaming, type Objection } from "../../src/check/faults.js";
import { code, insertBefore, join, replace, type Patch, type TypeName } from "../../src/edit/code.js";
import type { Draft } from "../../src/edit/draft.js";
import { qualifiedName, typeCode } from "../../src/edit/generate/type-code.js";
import { redirectUses, removeType } from "../../src/moves/type-uses.js";
import type { Node, Place } from "../../src/syntax/tree/types.js";
import { unrelatedTest } from "./comparisons.js";
import { listsInterface, type Candidate, type Design } from "./design.js";
import { proxiesOf } from "../../src/model/observers/type-lists.js";

export const NEEDS_INTERFACE = refusal(
  "needs-interface",
  "The code relies on something that an interface can do and a class cannot.",
  "Keep the interface.",
);

export const USED_AS_INTERFACE = risk(
  "used-as-interface",
  "A proxy, a mock or reflection may rely on the type being an interface, or on its name.",
  "Check that code, then run again with --unsafe; or run without --replace.",
);

/** What rules out removing the interface, whatever the base class holds. */
export function obstacleToReplacing({ model, iface, classes }: Candidate): Obstacle | undefined {
  const needs = (place: Place | undefined, message: string): Obstacle | undefined =>
    place && obstacle(NEEDS_INTERFACE, place, message);
  const child = directSubtypes(model, iface).find(({ kind }) => kind === "interface");
  const stranger = implementersOf(model, iface).find(
    (type) => !classes.some((each) => isSubtype(type, each)),
  );
  const extra =
    iface.members.find((member) => !isAbstract(member) || isStatic(member)) ?? iface.nestedTypes[0];
  const variant = iface.typeParameters.some(({ variance }) => variance) ? iface.nameNode : undefined;
  return (
    needs(child?.nameNode, `The interface ${child?.name} cannot inherit a class.`) ??
    needs(stranger?.nameNode, `${stranger?.name} cannot derive from a base class.`) ??
    needs(extra?.nameNode, `${extra?.name} would have no place without ${iface.name}.`) ??
    needs(variant, "A class cannot have in or out type parameters.") ??
    needs(
      typeUses(model, iface).certain.find((use) => hasClassConstraint(model, use)),
      "A type parameter can have only one class, or struct, as a constraint.",
    ) ??
    needs(
      unrelatedTest(model, iface),
      `This tests between ${iface.name} and a class that would be unrelated to its replacement.`,
    )
  );
}

function constraintsBeside(use: Node): Node[] {
  const own = wholeNameOf(use).parent;
  return own?.kind === "type_parameter_constraint"
    ? (own.parent?.all("type_parameter_constraint") ?? []).filter((each) => each !== own)
    : [];
}

function hasClassConstraint(model: Model, use: Node): boolean {
  const isClass = (constraint: Node): boolean =>
    symbolOf(bindType(model, constraint.get("type") ?? constraint))?.kind === "class";
  return constraintsBeside(use).some(
    (constraint) => /^(struct|unmanaged)$/.test(constraint.text) || isClass(constraint),
  );
}

export function replacementFindings({ model, iface }: Candidate, design: Design): Objection[] {
  const isInspected = (use: Node): boolean => {
    const holder = enclosing(use, "typeof_expression")?.parent;
    return (
      holder?.kind === "interpolation" || /^(Name|FullName|IsInterface|ToString|Get\w+)$/.test(nameOf(holder))
    );
  };
  const doubts = [
    ...iface.declarations.flatMap(attributesOf),
    ...typeUses(model, iface).certain.filter(isInspected),
    ...proxiesOf(model, iface),
  ];
  const partial = listsInterface(design)
    ? []
    : [
        obstacle(
          NEEDS_INTERFACE,
          iface.nameNode,
          `A base class cannot declare every member of ${iface.name}.`,
        ),
      ];
  return [...partial, ...doubts.map((place) => obstacle(USED_AS_INTERFACE, place))].map((found) =>
    blaming(found),
  );
}

/** Removes the interface. The class takes over its uses, its doc comments and the interfaces that it inherited. */
export function replaceInterface(draft: Draft, old: SourceType, name: TypeName): Draft {
  const { model } = draft;
  const iface = model.typeByKey(old.key);
  const base = model
    .typesNamed(name.path.at(-1) ?? "")
    .find((type) => type.qualifiedName === qualifiedName(name) && type.arity === name.arity);
  if (!iface || !base) return draft;
  const listers = new Set([base, ...directSubtypes(model, iface)]);
  const isTheInterface = (listed: Type): boolean =>
    symbolOf(listed) === iface || (listed.kind === "unread" && listed.name === iface.name);
  const isListed = (use: Node): boolean => wholeNameOf(use).parent?.kind === "base_list";
  const isGone = (use: Node): boolean => iface.declarations.some((node) => contains(node, use));
  const constrained = typeUses(model, iface).certain.filter((use) => constraintsBeside(use).length > 0);
  // As in `INode : IComparable<INode>`.
  const withBase = (type: Type): Type =>
    type.kind === "named"
      ? { ...type, symbol: type.symbol === iface ? base : type.symbol, args: type.args.map(withBase) }
      : type;
  const reordered = draft.apply([
    ...removeType(iface),
    ...[...listers].flatMap((type) =>
      changeBaseList(model, type, {
        drop: isTheInterface,
        add: type === base ? iface.interfaces.map((each) => typeCode(withBase(each))) : [],
      }),
    ),
    ...redirectUses(model, iface, name, (use) => isListed(use) || isGone(use)),
    ...inheritDocs(iface, base),
  ]);
  return reordered.apply(
    constrained
      .flatMap((use) => draft.tokensBefore(use))
      .flatMap((use) => reordered.tokensNow(use))
      .flatMap(putConstraintFirst),
  );
}

/** A class constraint comes first (CS0406), and makes `class` an error (CS0450). */
function putConstraintFirst(use: Node): Patch[] {
  const own = wholeNameOf(use).parent;
  const others = constraintsBeside(use);
  const all = own?.parent?.all("type_parameter_constraint") ?? [];
  const [first, last] = [all[0], all.at(-1)];
  if (!own || !first || !last) return [];
  const kept = others.filter(({ text }) => !/^(class\??|notnull)$/.test(text));
  return [replace({ file: use.file, start: first.start, end: last.end }, join([own, ...kept], ", "))];
}

/** A member that has no doc comment of its own, or only `<inheritdoc/>`, takes the interface's. */
function inheritDocs(iface: SourceType, base: SourceType): Patch[] {
  const pairs = base.members.flatMap((member) =>
    iface
      .membersNamed(member.name)
      .filter(({ parameters }) => parameters.length === member.parameters.length)
      .slice(0, 1)
      .map((from) => ({ from, to: member })),
  );
  return [{ from: iface, to: base }, ...pairs].flatMap(({ from, to }) => {
    const [docs, own] = [docCommentOf(from.node), docCommentOf(to.node)];
    if (!docs) return [];
    if (!own) return [insertBefore(to.node, code`${docs}\n`)];
    return to === base || !ownDocCommentOf(to.node) ? [replace(own, docs)] : [];
  });
}
