import { bind } from "../../../model/binding/bind.js";
import { candidatesOf, omittedParameters, type MemberBinding } from "../../../model/binding/bindings.js";
import { localType } from "../../../model/binding/expressions/local-type.js";
import { declaresLocal } from "../../../model/binding/names/locals.js";
import { isOnThis, isPrimaryParameter } from "../../../model/flow/value-use.js";
import { implementedBy, rootOf } from "../../../model/hierarchy/dispatch.js";
import { constructionsOf } from "../../../model/hierarchy/hierarchy.js";
import type { Model } from "../../../model/model.js";
import { fingerprintOfCode } from "../../../model/sameness.js";
import { isSourceMember, isStatic, type Member, type Type } from "../../../model/symbols/symbols.js";
import { isNamed, symbolOf, UNKNOWN } from "../../../model/symbols/types.js";
import { isInNameof, receiverOf } from "../../../syntax/tree/queries.js";
import type { Node } from "../../../syntax/tree/types.js";
import { pairLocals, type Aligner } from "./aligner.js";
import { allAligned, columnsOf, type Column, type Difference } from "./differences.js";
import { isQuoted } from "./whole-expressions.js";

/** What one token in each copy asks for, to mean the same in all. The same text may bind differently. */
export function alignTokens(aligner: Aligner, tokens: Column): Difference[] | undefined {
  const { model } = aligner;
  if (tokens.every(declaresLocal)) {
    pairLocals(aligner, tokens);
    return [];
  }
  const isRenamed = new Set(tokens.map(({ text }) => text)).size > 1;
  if (tokens.some(({ kind }) => kind !== "identifier")) return isRenamed ? undefined : [];
  if (isRenamed && tokens.some((token) => showsName(model, token))) return undefined;
  const bindings = tokens.map((token) => bind(model, token));
  const declarations = bindings.flatMap((binding) => (binding.kind === "local" ? binding.declaration : []));
  if (declarations.length === tokens.length)
    return isOneLocal(aligner, tokens, declarations) ? [] : undefined;
  if (declarations.length > 0) return undefined;
  if (bindings.some((binding) => candidatesOf(binding).length > 0))
    return isRenamed ? undefined : alignUses(aligner, tokens);
  const named = bindings.flatMap((binding) => (binding.kind === "type" ? binding.type : []));
  const isGeneric = !isRenamed && tokens.every(({ parent }) => parent?.kind === "generic_name");
  if (
    isGeneric &&
    named.length === tokens.length &&
    new Set(named.map(symbolOf)).size === 1 &&
    symbolOf(named[0])
  ) {
    const type = aligner.types.generalize(named, aligner.addsTypes);
    return type?.kind === "named" ? aligner.types.demandsIn(type) : undefined;
  }
  return haveOneFingerprint(aligner, tokens) ? [] : undefined;
}

/** The name of a local can be seen at run time, through `nameof`, a quoted argument, a tuple or an anonymous object. */
function showsName(model: Model, name: Node): boolean {
  return (
    isInNameof(name) || name.parent?.kind === "anonymous_object_creation_expression" || isQuoted(model, name)
  );
}

function isOneLocal(aligner: Aligner, uses: Column, declarations: Column): boolean {
  const { model, locals, types } = aligner;
  const paired = declarations.map((name) => locals.get(name));
  if (paired.some(Boolean)) return new Set(paired).size === 1;
  const isPrimary = uses.some((use) => isPrimaryParameter(model, use));
  // `value` and `field` are declared by their accessor.
  if (declarations.every(({ kind }) => kind.endsWith("_declaration")))
    return new Set(uses.map(({ text }) => text)).size === 1;
  const localTypes = declarations.map((name) => localType(model, name));
  if (isPrimary) {
    const names = uses.map((use) => (isPrimaryParameter(model, use) ? use.text : use));
    return (
      !aligner.pairsOnUse && new Set(names).size === 1 && !!types.generalize(localTypes, aligner.addsTypes)
    );
  }
  if (!aligner.pairsOnUse || !types.agree(localTypes)) return false;
  pairLocals(aligner, declarations);
  return true;
}

function haveOneFingerprint({ model, members }: Aligner, tokens: Column): boolean {
  const prints = members.map((member, index) =>
    fingerprintOfCode(model, member, tokens.slice(index, index + 1)),
  );
  return prints.every(({ key, isPortable }) => isPortable && key === prints[0]?.key);
}

/** The same for a name, an element access or a creation that refers to a member. */
export function alignUses(aligner: Aligner, sites: Column): Difference[] | undefined {
  const columns = columnsOf(sites.map((site) => candidatesOf(bind(aligner.model, site))));
  return columns && allAligned(columns, (uses) => alignUse(aligner, sites, uses));
}

function alignUse(aligner: Aligner, sites: Column, uses: readonly MemberBinding[]): Difference[] | undefined {
  const { types, members } = aligner;
  const [first] = uses;
  if (!first || new Set(uses.map(argumentsKey)).size > 1) return undefined;
  const columns = columnsOf(uses.map(({ typeArguments }) => typeArguments)) ?? [];
  const args = columns.flatMap((column) => types.generalize(column) ?? []);
  const demands =
    args.length === first.typeArguments.length && types.demandsOf(first.member.typeParameters, args);
  if (!demands) return undefined;

  const used = uses.map(({ member }) => member);
  const own = used
    .filter(isSourceMember)
    .filter((member, index) => rootOf(member).owner === members[index]?.member.owner);
  const isOnOwnObject = sites.every(
    (site) => isOnThis(site) && (!receiverOf(site) || site.kind === "identifier"),
  );
  if (own.length === used.length)
    return aligner.areShared(own) && (isOnOwnObject || used.every(isStatic)) ? demands : undefined;
  const declared = commonDeclaration(aligner, uses);
  if (!declared || own.length > 0) return undefined;
  const receivers = uses.map(({ receiver }) => receiver ?? UNKNOWN);
  if (isOnOwnObject || first.isReduced || first.member.kind === "constructor" || types.agree(receivers))
    return types.generalize(uses.map((use) => ownerOf(use, declared))) && demands;
  const [receiver, owner] = [receivers, uses.map((use) => ownerOf(use, declared))].map((each) =>
    types.generalize(each),
  );
  // Receivers that have no one type come from a step, which gives them as their common base class.
  if (!receiver || !owner) return owner && demands;
  // A value of a type parameter has only the members of its constraints.
  const bound = isNamed(owner, "System.Object")
    ? []
    : canConstrain(owner) || receiver.kind !== "parameter"
      ? types.demand(receiver, owner)
      : undefined;
  return bound && [...demands, ...bound];
}

/** Which parameter each argument goes to, and the defaults of the others. */
function argumentsKey(use: MemberBinding): string {
  const given = use.passed.map(({ parameter }) => use.member.parameters.indexOf(parameter));
  return [...given, ...omittedParameters(use).map(({ defaultValue }) => defaultValue)].join();
}

/** The member that all of these are, override or, on a value whose type differs, implement. */
function commonDeclaration({ types }: Aligner, uses: readonly MemberBinding[]): Member | undefined {
  const roots = uses.map(({ member }) => rootOf(member));
  if (new Set(roots).size === 1) return roots[0];
  const receiver = types.generalize(uses.map((use) => use.receiver ?? UNKNOWN));
  if (receiver?.kind !== "parameter" || !roots.every(isSourceMember)) return undefined;
  const [slots = [], ...others] = uses.map(({ member }) => implementedBy(member).map((slot) => slot.member));
  return slots.find((slot) => others.every((each) => each.includes(slot)));
}

function ownerOf({ owner }: MemberBinding, declared: Member): Type {
  return constructionsOf(owner, declared.owner)[0] ?? UNKNOWN;
}

/** CS0701 and CS0702. */
export function canConstrain(type: Type): boolean {
  const symbol = symbolOf(type);
  if (symbol?.kind !== "class") return symbol?.kind === "interface";
  return !symbol.modifiers.has("sealed") && !/^System\.(Array|ValueType)$/.test(symbol.key);
}
