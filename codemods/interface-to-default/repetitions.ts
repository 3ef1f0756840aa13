import type { Request } from "../../src/kit/codemod.js";
import { bind } from "../../src/model/binding/bind.js";
import { typeOf } from "../../src/model/binding/expressions/expression-type.js";
import { memberKey, nodesOf, selfUses, type SelfUse } from "../../src/model/hierarchy/defaults.js";
import { interfaceSlots } from "../../src/model/hierarchy/dispatch.js";
import { asAncestor, constructionsOf, implementersOf } from "../../src/model/hierarchy/hierarchy.js";
import {
  bodiesOf,
  directivesIn,
  holdsState,
  isConditionalDirective,
} from "../../src/model/symbols/member-syntax.js";
import type { Model } from "../../src/model/model.js";
import { receiverOf, valueOf } from "../../src/syntax/tree/queries.js";
import {
  fingerprintOf,
  fingerprintOfCode,
  placedTypeKey,
  groupSame,
  type PlacedMember,
} from "../../src/model/sameness.js";
import {
  isSourceMember,
  isStatic,
  type BoundMember,
  type NamedType,
  type SourceMember,
  type SourceType,
} from "../../src/model/symbols/symbols.js";
import { instanceType, isInterface, seenThrough, symbolOf, typeKey } from "../../src/model/symbols/types.js";
import { interfaceBase, implementsOnce, ownImplementation } from "../../src/moves/pull-up/interface-base.js";
import { hasOwnDefault } from "../../src/moves/pull-up/interface-members.js";
import { Table, type Row } from "../../src/moves/pull-up/rows.js";
import type { Node } from "../../src/syntax/tree/types.js";
import { dependence } from "./obstacles.js";
import { isChosen } from "../../src/kit/targets.js";

/** The classes that implement one member of an interface with the same code. */
export interface Repetition {
  readonly iface: SourceType;
  readonly slot: BoundMember;
  readonly table: Table;
  readonly row: Row;
  readonly copies: readonly PlacedMember[];
}

/** For each member with no default yet, the largest group of classes whose code for it is the same. */
export function repetitionsOf(model: Model, request: Request, iface: SourceType): Repetition[] {
  const types = implementersOf(model, iface).filter(
    (type) => implementsOnce(type, iface) && !request.ignores(type.node),
  );
  // A static member runs on no boxed copy, so a struct can do without its own too.
  const isOwnStatic = ({ member }: BoundMember): boolean =>
    isStatic(member) && member.owner === iface && member.kind !== "operator";
  return [
    ...repetitionsAmong(
      model,
      request,
      iface,
      types.filter(({ kind }) => kind === "class"),
      ({ member }) => !isStatic(member),
    ),
    ...(iface.members.some(isStatic) ? repetitionsAmong(model, request, iface, types, isOwnStatic) : []),
  ];
}

function repetitionsAmong(
  model: Model,
  request: Request,
  iface: SourceType,
  classes: readonly SourceType[],
  isWanted: (slot: BoundMember) => boolean,
): Repetition[] {
  // A lone class repeats nothing, so its member must be asked for by name.
  const quorum = classes.length === 1 && request.types.length > 0 && request.members.length > 0 ? 1 : 2;
  if (classes.length < quorum) return [];
  const base = interfaceBase(model, iface, classes, true);
  const table = new Table(model, base.sources);
  return interfaceSlots(base.iface)
    .filter((slot) => isChosen(request, slot.member.name) && isWanted(slot) && !hasOwnDefault(base, slot))
    .filter(({ member }) => !isSourceMember(member) || !request.ignores(member.node))
    .flatMap((slot) => {
      const entries = base.sources
        .flatMap((source) => ownImplementation(base, source, slot) ?? [])
        .filter(
          ({ member }) =>
            bodiesOf(member.node).length > 0 && !holdsState(member) && !request.ignores(member.node),
        );
      const groups = sameCode(model, iface, entries).filter((group) => group.length >= quorum);
      const copies =
        groups.find((group) => group.some((placed) => !dependence(model, iface, placed))) ?? groups[0];
      const row = {
        key: memberKey(slot.member) + typeKey(slot.owner),
        name: slot.member.name,
        entries,
        slot,
      };
      return copies ? { iface, slot, table, row, copies } : [];
    });
}

/** The largest group comes first. An explicit implementation can be the same as a public one. */
function sameCode(model: Model, iface: SourceType, entries: readonly PlacedMember[]): PlacedMember[][] {
  const keyOf = (placed: PlacedMember): string => {
    const { member } = placed;
    if (directivesIn(member.node).some(isConditionalDirective)) return fingerprintOf(model, placed).key;
    const accessors = member.node.get("accessors");
    const { key } = fingerprintOfCode(model, placed, accessors ? [accessors] : bodiesOf(member.node));
    return [member.modifiers.has("async"), bySignature(model, iface, placed, key)].join();
  };
  return groupSame(entries, keyOf);
}

/** In a default a member of `this` is the interface's, whether the class declares it, inherits it or casts to reach it. */
function bySignature(model: Model, iface: SourceType, placed: PlacedMember, key: string): string {
  const named = selfUses(model, placed.member).filter(({ site }) => site.kind === "identifier");
  return [...usesThroughCasts(model, iface, placed.member), ...named].reduce((result, { site, binding }) => {
    const { member, owner, typeArguments, passed } = binding;
    const types = [...member.parameters.map(({ type }) => seenThrough(owner, type)), ...typeArguments];
    // A named argument goes to another parameter in a class that names its parameters differently.
    const order = passed.map(({ parameter }) => member.parameters.indexOf(parameter));
    const word = `this.${member.name}(${types.map((type) => placedTypeKey(placed, type)).join()} ${order.join()})`;
    return result.replace(fingerprintOfCode(model, placed, [site]).key, () => word);
  }, key);
}

/** The member accesses on a `this` that is cast to the interface, or to one that it inherits. */
export function usesThroughCasts(
  model: Model,
  iface: SourceType,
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
    const [target, binding] = [asAncestor(iface, symbol), bind(model, site)];
    return target && binding.kind === "member" && isInterface(binding.owner)
      ? { site, binding, cast, target }
      : [];
  });
}
