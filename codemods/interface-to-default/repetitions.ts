import type { Request } from "../../src/engine/codemod.js";
import { isChosen } from "../../src/engine/outcomes.js";
import { bind } from "../../src/model/binding/bind.js";
import { typeOf } from "../../src/model/binding/expression-type.js";
import { groupBy } from "../../src/model/collections.js";
import { memberKey, nodesOf, selfUses, type SelfUse } from "../../src/model/defaults.js";
import { interfaceSlots } from "../../src/model/dispatch.js";
import { asAncestor, constructionsOf, implementersOf } from "../../src/model/hierarchy.js";
import { bodiesOf, directivesIn, holdsState, isConditionalDirective } from "../../src/model/member-syntax.js";
import type { Model } from "../../src/model/model.js";
import { receiverOf, valueOf } from "../../src/model/nodes.js";
import {
  fingerprintOf,
  fingerprintOfCode,
  seenTypeKey,
  sketchOf,
  type Seen,
} from "../../src/model/sameness.js";
import {
  isSourceMember,
  isStatic,
  type BoundMember,
  type NamedType,
  type SourceMember,
  type SourceType,
} from "../../src/model/symbols.js";
import { instanceType, isInterface, seenThrough, symbolOf, typeKey } from "../../src/model/types.js";
import { contractBase, implementsOnce, ownImplementation } from "../../src/rewrite/lift/contract-base.js";
import { hasOwnDefault } from "../../src/rewrite/lift/contract-members.js";
import { Table, type Row } from "../../src/rewrite/lift/rows.js";
import type { Node } from "../../src/syntax/types.js";
import { dependence } from "./obstacles.js";

/** The classes that implement one member of an interface with the same code. */
export interface Repetition {
  readonly contract: SourceType;
  readonly slot: BoundMember;
  readonly table: Table;
  readonly row: Row;
  readonly copies: readonly Seen[];
}

/** For each member with no default yet, the largest group of classes whose code for it is the same. */
export function repetitionsOf(model: Model, request: Request, contract: SourceType): Repetition[] {
  const classes = implementersOf(model, contract).filter(
    (type) => type.kind === "class" && implementsOnce(type, contract) && !request.ignores(type.node),
  );
  if (classes.length < 2) return [];
  const base = contractBase(contract, classes, true);
  const table = new Table(model, base.sources);
  return interfaceSlots(base.contract)
    .filter(
      (slot) => isChosen(request, slot.member.name) && !isStatic(slot.member) && !hasOwnDefault(base, slot),
    )
    .filter(({ member }) => !isSourceMember(member) || !request.ignores(member.node))
    .flatMap((slot) => {
      const entries = base.sources
        .flatMap((source) => ownImplementation(base, source, slot) ?? [])
        .filter(
          ({ member }) =>
            bodiesOf(member.node).length > 0 && !holdsState(member) && !request.ignores(member.node),
        );
      const groups = sameCode(model, contract, entries);
      const copies =
        groups.find((group) => group.some((seen) => !dependence(model, contract, seen))) ?? groups[0];
      const row = {
        key: memberKey(slot.member) + typeKey(slot.owner),
        name: slot.member.name,
        entries,
        slot,
      };
      return copies ? { contract, slot, table, row, copies } : [];
    });
}

/** Groups of two or more, the largest first. An explicit implementation can be the same as a public one. */
function sameCode(model: Model, contract: SourceType, entries: readonly Seen[]): Seen[][] {
  const keyOf = (seen: Seen): string => {
    const { member } = seen;
    if (directivesIn(member.node).some(isConditionalDirective)) return fingerprintOf(model, seen).key;
    const accessors = member.node.get("accessors");
    const { key } = fingerprintOfCode(model, seen, accessors ? [accessors] : bodiesOf(member.node));
    return [member.modifiers.has("async"), bySignature(model, contract, seen, key)].join();
  };
  return [...groupBy(entries, ({ member }) => sketchOf(member)).values()]
    .flatMap((alike) => (alike.length < 2 ? [] : [...groupBy(alike, keyOf).values()]))
    .filter((group) => group.length >= 2)
    .sort((one, other) => other.length - one.length);
}

/** In a default a member of `this` is the interface's, whether the class declares it, inherits it or casts to reach it. */
function bySignature(model: Model, contract: SourceType, seen: Seen, key: string): string {
  const named = selfUses(model, seen.member).filter(({ site }) => site.kind === "identifier");
  return [...usesThroughCasts(model, contract, seen.member), ...named].reduce((result, { site, binding }) => {
    const { member, owner, typeArguments, passed } = binding;
    const types = [...member.parameters.map(({ type }) => seenThrough(owner, type)), ...typeArguments];
    // A named argument goes to another parameter in a class that names its parameters differently.
    const order = passed.map(({ parameter }) => member.parameters.indexOf(parameter));
    const word = `this.${member.name}(${types.map((type) => seenTypeKey(seen, type)).join()} ${order.join()})`;
    return result.replace(fingerprintOfCode(model, seen, [site]).key, () => word);
  }, key);
}

/** The member accesses on a `this` that is cast to the interface, or to one that it inherits. */
export function usesThroughCasts(
  model: Model,
  contract: SourceType,
  member: SourceMember,
): (SelfUse & { readonly cast: Node; readonly target: NamedType })[] {
  return nodesOf(member).flatMap((site) => {
    const cast =
      site.kind === "member_access_expression" ? receiverOf(site)?.first("cast_expression") : undefined;
    const symbol = cast && valueOf(cast).kind === "this" ? symbolOf(typeOf(model, cast)) : undefined;
    if (
      !cast ||
      symbol?.kind !== "interface" ||
      constructionsOf(instanceType(member.owner), symbol).length > 1
    )
      return [];
    const [target, binding] = [asAncestor(contract, symbol), bind(model, site)];
    return target && binding.kind === "member" && isInterface(binding.owner)
      ? { site, binding, cast, target }
      : [];
  });
}
