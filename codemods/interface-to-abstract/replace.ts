import { bindType } from "../../src/model/binding/type-names.js";
import { directSubtypes, implementersOf, isSubtype } from "../../src/model/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import { attributesOf, contains, enclosing, nameOf, wholeNameOf } from "../../src/model/nodes.js";
import { obstacle, refusal, risk, type Obstacle, type Place } from "../../src/model/obstacle.js";
import { proxiesOf } from "../../src/model/proxies.js";
import { isAbstract, isRecord, isStatic, type SourceType, type Type } from "../../src/model/symbols.js";
import { docCommentOf } from "../../src/model/trivia.js";
import { symbolOf } from "../../src/model/types.js";
import { typeUses } from "../../src/model/uses.js";
import { changeBaseList } from "../../src/rewrite/base-list.js";
import { blaming, type Finding } from "../../src/rewrite/checks/findings.js";
import { code, insertBefore, join, replace, type Patch, type TypeName } from "../../src/rewrite/code.js";
import type { Draft } from "../../src/rewrite/draft.js";
import { qualifiedName, typeCode } from "../../src/rewrite/type-code.js";
import { redirectUses, removeType } from "../../src/rewrite/type-uses.js";
import type { Node } from "../../src/syntax/types.js";
import { referenceComparison, unrelatedTest } from "./comparisons.js";
import { listsContract, type Candidate, type Design } from "./design.js";

export const NEEDS_INTERFACE = refusal(
  "needs-interface",
  "The code relies on something that an interface can do and a class cannot.",
  "Run without --replace, which keeps the interface.",
);

export const USED_AS_INTERFACE = risk(
  "used-as-interface",
  "A proxy, a mock or reflection may rely on the type being an interface, or on its name.",
  "Check that code, then run again with --unsafe; or run without --replace.",
);

/** What rules out removing the interface, whatever the base class holds. */
export function obstacleToReplacing({ model, contract, classes }: Candidate): Obstacle | undefined {
  const needs = (place: Place | undefined, message: string): Obstacle | undefined =>
    place && obstacle(NEEDS_INTERFACE, place, message);
  const child = directSubtypes(model, contract).find(({ kind }) => kind === "interface");
  const stranger = implementersOf(model, contract).find(
    (type) => !classes.some((each) => isSubtype(type, each)),
  );
  const extra =
    contract.members.find((member) => !isAbstract(member) || isStatic(member)) ?? contract.nestedTypes[0];
  const variant = contract.typeParameters.some(({ variance }) => variance) ? contract.nameNode : undefined;
  return (
    needs(child?.nameNode, `The interface ${child?.name} cannot inherit a class.`) ??
    needs(stranger?.nameNode, `${stranger?.name} cannot derive from a base class.`) ??
    needs(extra?.nameNode, `${extra?.name} would have no place without ${contract.name}.`) ??
    needs(variant, "A class cannot have in or out type parameters.") ??
    needs(
      typeUses(model, contract).certain.find((use) => hasClassConstraint(model, use)),
      "A type parameter can have only one class, or struct, as a constraint.",
    ) ??
    needs(
      unrelatedTest(model, contract),
      `This tests between ${contract.name} and a class that would be unrelated to its replacement.`,
    ) ??
    needs(
      classes.some(isRecord) ? referenceComparison(model, contract) : undefined,
      "Between records, this would compare values in place of references.",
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

export function replacementFindings({ model, contract }: Candidate, design: Design): Finding[] {
  const isInspected = (use: Node): boolean => {
    const holder = enclosing(use, "typeof_expression")?.parent;
    return (
      holder?.kind === "interpolation" || /^(Name|FullName|IsInterface|ToString|Get\w+)$/.test(nameOf(holder))
    );
  };
  const doubts = [
    ...contract.declarations.flatMap(attributesOf),
    ...typeUses(model, contract).certain.filter(isInspected),
    ...proxiesOf(model, contract),
  ];
  const partial = listsContract(design)
    ? []
    : [
        obstacle(
          NEEDS_INTERFACE,
          contract.nameNode,
          `A base class cannot declare every member of ${contract.name}.`,
        ),
      ];
  return [...partial, ...doubts.map((place) => obstacle(USED_AS_INTERFACE, place))].map((found) =>
    blaming(found, []),
  );
}

/** Removes the interface. The class takes over its uses, its doc comments and the interfaces that it inherited. */
export function replaceInterface(draft: Draft, old: SourceType, name: TypeName): Draft {
  const { model } = draft;
  const contract = model.typeByKey(old.key);
  const base = model
    .typesNamed(name.path.at(-1) ?? "")
    .find((type) => type.qualifiedName === qualifiedName(name) && type.arity === name.arity);
  if (!contract || !base) return draft;
  const listers = new Set([base, ...directSubtypes(model, contract)]);
  const isContract = (listed: Type): boolean =>
    symbolOf(listed) === contract || (listed.kind === "unread" && listed.name === contract.name);
  const isListed = (use: Node): boolean => wholeNameOf(use).parent?.kind === "base_list";
  const isGone = (use: Node): boolean => contract.declarations.some((node) => contains(node, use));
  const constrained = typeUses(model, contract).certain.filter((use) => constraintsBeside(use).length > 0);
  const reordered = draft.apply([
    ...removeType(contract),
    ...[...listers].flatMap((type) =>
      changeBaseList(model, type, {
        drop: isContract,
        add: type === base ? contract.interfaces.map(typeCode) : [],
      }),
    ),
    ...redirectUses(model, contract, name, (use) => isListed(use) || isGone(use)),
    ...inheritDocs(contract, base),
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
function inheritDocs(contract: SourceType, base: SourceType): Patch[] {
  const pairs = base.members.flatMap((member) =>
    contract
      .membersNamed(member.name)
      .filter(({ parameters }) => parameters.length === member.parameters.length)
      .slice(0, 1)
      .map((from) => ({ from, to: member })),
  );
  return [{ from: contract, to: base }, ...pairs].flatMap(({ from, to }) => {
    const [docs, own] = [docCommentOf(from.node), docCommentOf(to.node)];
    if (!docs) return [];
    if (!own) return [insertBefore(to.node, code`${docs}\n`)];
    return to === base || own.file.text.slice(own.start, own.end).includes("<inheritdoc")
      ? [replace(own, docs)]
      : [];
  });
}
