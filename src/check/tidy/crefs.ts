import { withContainers } from "../../model/symbols/access.js";
import { lookupType } from "../../model/binding/names/type-names.js";
import { unique } from "../../base/collections.js";
import { crefNamesIn, crefScope, crefTarget, type CrefName, crefGenerics } from "../../model/uses/crefs.js";
import type { Model } from "../../model/model.js";
import type { Member, Type, TypeSymbol } from "../../model/symbols/symbols.js";
import {
  isOpenType,
  keywordOf,
  parameterType,
  partsOf,
  symbolOf,
  typeLabel,
} from "../../model/symbols/types.js";
import { byPath } from "../../workspace/disk.js";
import type { SourceFile } from "../../workspace/types.js";
import { insertAfter, replace, type Patch } from "../../edit/code.js";
import type { Draft } from "../../edit/draft.js";
import { corresponds, membersNow, typeNow } from "../scope/counterparts.js";
import { disturbanceOf } from "../scope/disturbance.js";
import { memoize } from "../../base/memoize.js";
import { filesMatching } from "../../model/index/file-index.js";
import { supertypeSymbols } from "../../model/hierarchy/hierarchy.js";

/** Points each `cref` that a draft would break at what its target has become (CS1574). */
export function crefPatches(draft: Draft): Patch[] {
  const { model } = draft;
  const { names, edited } = disturbanceOf(draft);
  const words = [
    ...names,
    ...edited.flatMap(({ old, now }) => (old && old.key !== now?.key ? old.name : [])),
  ].filter((name) => /^[\p{L}\p{N}_]+$/u.test(name));
  const mention = new RegExp(`cref\\s*=\\s*["'][^"'\\n]*(?<!\\w)(${words.join("|")})(?!\\w)`);
  const naming = unique(words.flatMap((word) => model.filesWith("word", word, withCrefs)));
  const others = filesMatching(naming, mention).sort(byPath);
  return unique([...draft.changedFiles, ...others])
    .filter((file) => !file.generated)
    .flatMap(crefNamesIn)
    .filter((name) => draft.segmentAt(name)?.isMoved || name.parts.some((part) => words.includes(part.name)))
    .flatMap((name) => crefPatch(draft, name) ?? []);
}

const withCrefs = memoize((files: readonly SourceFile[]) => filesMatching(files, /cref/));

function crefPatch(draft: Draft, name: CrefName): Patch | undefined {
  const origin = draft.originOf(name);
  const oldName = origin && crefNamesIn(origin.file).find(({ start }) => start === origin.start);
  const old = oldName && crefTarget(draft.before, oldName);
  const last = name.parts.at(-1);
  if (!old || !last) return undefined;
  const now = crefTarget(draft.model, name);
  const hasList = name.end < name.cref.end;
  if (
    now &&
    "owner" in now &&
    "owner" in old &&
    last.typeArguments &&
    old.owner.name === now.owner.name &&
    old.typeParameters.length !== now.typeParameters.length
  )
    return replace(
      { ...name.cref, start: last.start },
      hasList ? signatureCref(draft.model, name, now) : now.name + crefGenerics(now),
    );
  if (now && "owner" in now && "owner" in old && (!hasList || takesTheSame(draft, old, now))) {
    const start =
      draft.segmentAt(name)?.isMoved && hasList && needsRespelling(old, now) ? last.start : undefined;
    return start === undefined
      ? disambiguation(draft, name, old, now)
      : replace({ ...name.cref, start }, signatureCref(draft.model, name, now));
  }
  if (now && !("owner" in now) && !("owner" in old) && corresponds(draft, old, now)) return undefined;
  if ("owner" in old) {
    const target =
      membersNow(draft, old).find((member) => !member.explicitInterface) ?? inheritedTwin(draft, old);
    if (!target) return unlink(name);
    const owner = typeCref(draft.model, name, target.owner);
    if (hasList && needsRespelling(old, target))
      return replace(name.cref, `${owner}.${signatureCref(draft.model, name, target)}`);
    const written = `${owner}.${name.file.text.slice(last.start, last.end)}`;
    return replace(name, written + missingSignature(draft.model, name, target));
  }
  const target = typeNow(draft, old);
  const typeArguments = target?.arity === old.arity ? last.typeArguments : undefined;
  return target ? replace(name, typeCref(draft.model, name, target, typeArguments)) : unlink(name);
}

function takesTheSame(draft: Draft, old: Member, now: Member): boolean {
  return parameterLabels(old) === parameterLabels(now) || membersNow(draft, old).includes(now);
}

function parameterLabels({ parameters }: Member): string {
  return parameters.map(({ type }) => typeLabel(type).replaceAll("?", "")).join();
}

/** Whether a list that was written for one method may not fit another, which has other types or type parameters. */
function needsRespelling(old: Member, now: Member): boolean {
  if (old.kind !== "method" || now.kind !== "method") return false;
  const isGeneric = now.parameters.some(({ type }) => isOpenType(type));
  return parameterLabels(old) !== parameterLabels(now) || (isGeneric && old.owner.key !== now.owner.key);
}

function signatureCref(model: Model, at: CrefName, method: Member): string {
  return method.name + crefGenerics(method) + parameterList(model, at, method);
}

/** A name that stood for one method may have come to stand for several (CS0419). */
function disambiguation(draft: Draft, name: CrefName, old: Member, now: Member): Patch | undefined {
  if (old.owner.membersNamed(old.name).length > 1) return undefined;
  const meant = membersNow(draft, old).find(({ owner }) => owner === now.owner) ?? now;
  const signature = missingSignature(draft.model, name, meant);
  return signature ? insertAfter(name, signature) : undefined;
}

/** What must follow a bare name to pick a method from its overloads. */
function missingSignature(model: Model, name: CrefName, method: Member): string {
  const isBare = name.end === name.cref.end;
  if (!isBare || method.kind !== "method" || method.owner.membersNamed(method.name).length < 2) return "";
  return (name.parts.at(-1)?.typeArguments ? "" : crefGenerics(method)) + parameterList(model, name, method);
}

function parameterList(model: Model, name: CrefName, method: Member): string {
  const spelled = (type: Type): string => {
    const parts = partsOf(type).map(spelled);
    if (type.kind === "array") return `${parts.join("")}[${",".repeat(type.rank - 1)}]`;
    if (type.kind !== "named") return typeLabel(type).replaceAll("<", "{").replaceAll(">", "}");
    const own = parts.slice(parts.length - type.symbol.arity);
    return keywordOf(type) ?? typeCref(model, name, type.symbol, own.length ? `{${own.join(", ")}}` : "");
  };

  const parameters = method.parameters.map(
    ({ refKind, type }) => (refKind ? `${refKind} ` : "") + spelled(type),
  );
  return `(${parameters.join(", ")})`;
}

/** The member of that name that the old owner inherits, or that one of its interfaces declares. */
function inheritedTwin(draft: Draft, old: Member): Member | undefined {
  const named = supertypeSymbols(typeNow(draft, old.owner)).flatMap((type) => type.membersNamed(old.name));
  return named.find((each) => takesTheSame(draft, old, each)) ?? named[0];
}

function typeCref(model: Model, at: CrefName, type: TypeSymbol, typeArguments?: string): string {
  const scope = crefScope(at);
  const parts = withContainers(type).map((each, index) => {
    const found = lookupType(model, scope, each.name, each.typeParameters.map(parameterType));
    return {
      text: each.name + ((index === 0 && typeArguments) || crefGenerics(each)),
      isInScope: found.kind === "type" && symbolOf(found.type) === each,
    };
  });
  const count = parts.findIndex(({ isInScope }) => isInScope) + 1;
  const written = (count ? parts.slice(0, count) : parts).map(({ text }) => text).reverse();
  return [count ? "" : type.namespace, ...written].filter(Boolean).join(".");
}

/** A `<see>` whose target is gone becomes plain code text. */
function unlink({ cref }: CrefName): Patch | undefined {
  const { file } = cref;
  const start = file.text.lastIndexOf("<", cref.start);
  const tag = /^<see(?:also)?\s+cref\s*=\s*["'][^"']*["']\s*\/>/.exec(file.text.slice(start, cref.end + 20));
  return tag
    ? replace({ file, start, end: start + tag[0].length }, `<c>${file.text.slice(cref.start, cref.end)}</c>`)
    : undefined;
}
