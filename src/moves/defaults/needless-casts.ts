import { bind } from "../../model/binding/bind.js";
import { typeOf } from "../../model/binding/expressions/expression-type.js";
import { lookupLocal } from "../../model/binding/names/locals.js";
import { lookupMembers } from "../../model/binding/names/member-lookup.js";
import { unique } from "../../base/collections.js";
import { sameSignature } from "../../model/hierarchy/dispatch.js";
import { allSupertypes } from "../../model/hierarchy/hierarchy.js";
import type { Model } from "../../model/model.js";
import { isInConditionalChain, nameOf, placeKey, receiverOf, valueOf } from "../../syntax/tree/queries.js";
import { isRefusal } from "../../model/obstacle.js";
import { isReferenceType, sameType } from "../../model/symbols/types.js";
import { filesNaming, sitesNamed } from "../../model/uses/uses.js";
import type { Node } from "../../syntax/tree/types.js";
import type { SourceFile } from "../../workspace/types.js";
import { amend, type Checked } from "../../check/check.js";
import { disturbanceOf } from "../../check/scope/disturbance.js";
import { checkUse, isSameUse } from "../../check/compare/bindings/member-sites.js";
import { writtenNodes } from "../../check/scope/reach.js";
import { siteAt } from "../../check/scope/sites.js";
import { remove, type Patch } from "../../edit/code.js";
import { Draft } from "../../edit/draft.js";
import { memoizeIn } from "../../base/memoize.js";

/** `((IFoo)operand).M`, in the model of a draft. */
interface CastUse {
  readonly site: Node;
  /** The cast with its parentheses. */
  readonly receiver: Node;
  readonly operand: Node;
}

/** Whether an expression can stand before a dot with no parentheses. */
export function isPrimaryExpression({ kind }: Node): boolean {
  return /^(identifier|this|(parenthesized|invocation|\w+_access|object_creation|postfix_unary)_expression)$/.test(
    kind,
  );
}

/**
 * Takes the cast out of each `((IFoo)x).M` where a change has let `x` itself reach the same code. A cast that was
 * needless before stays. Only a checked draft shows which those are.
 */
export function withoutNeedlessCasts(checked: Checked): Checked {
  const { draft, findings } = checked;
  if (findings.some(isRefusal)) return checked;
  const named = [...disturbanceOf(draft).names].flatMap((name) => sitesAfterCasts(draft.model, name));
  const moved = writtenNodes(draft).filter((node) => node.kind === "identifier");
  const uses = unique([...named, ...moved])
    .flatMap(castUse)
    .filter((use) => wasNeeded(draft, use));
  if (uses.length === 0) return checked;

  const trial = Draft.of(draft.model).apply(uses.flatMap((use) => uncast(draft.model, use)));
  const needed = new Set(uses.filter((use) => !bindsAlike(trial, use)).map(({ site }) => placeKey(site)));
  const needless = uses.filter(({ site }) => !needed.has(placeKey(site)));
  return amend(
    checked,
    needless.flatMap((use) => uncast(draft.model, use)),
  );
}

function sitesAfterCasts(model: Model, name: string): Node[] {
  return sitesNamed(
    name,
    filesNaming(model, name, (files) => withCastBefore(files, name)),
  );
}

const withCastBefore = memoizeIn((files: readonly SourceFile[], name: string): SourceFile[] => {
  const ending = name === "this[]" ? /\)\??\[/ : new RegExp(String.raw`\)\s*\??\.@?${name}`);
  return files.filter(({ text, generated }) => !generated && text.includes("((") && ending.test(text));
});

function castUse(site: Node): CastUse | [] {
  const receiver = receiverOf(site);
  const cast = receiver?.kind === "parenthesized_expression" ? receiver.first("cast_expression") : undefined;
  if (!receiver || !cast) return [];
  const operand = valueOf(cast);
  // Parentheses end a chain of `?.`, which would otherwise take in what follows.
  const endsChain = isInConditionalChain(operand) && !receiver.parent?.first("?");
  return isPrimaryExpression(operand) && !endsChain ? { site, receiver, operand } : [];
}

function anchorOf(site: Node): Node {
  return site.kind === "identifier" ? site : ((site.get("subscript") ?? site).first("[") ?? site);
}

/** Whether the cast was there before, and its operand had no member to call. */
function wasNeeded(draft: Draft, { site, receiver }: CastUse): boolean {
  const old = draft.tokensBefore(receiver)[0]?.parent?.first("cast_expression");
  const binding = bind(draft.model, site);
  if (!old || binding.kind !== "member") return false;
  const { members } = lookupMembers(draft.before, typeOf(draft.before, valueOf(old)), {
    name: binding.member.name,
  });
  return !members.some((each) => each.member.access === "public" && sameSignature(each, binding));
}

function uncast(model: Model, { site, receiver, operand }: CastUse): Patch[] {
  const { file } = site;
  const binding = bind(model, site);
  const isExtension = binding.kind === "member" && binding.isReduced;
  if (
    operand.kind === "this" &&
    site.kind === "identifier" &&
    !isExtension &&
    !lookupLocal(site, nameOf(site))
  ) {
    return [remove({ file, start: receiver.start, end: site.start })];
  }
  return [
    remove({ file, start: receiver.start, end: operand.start }),
    remove({ file, start: operand.end, end: receiver.end }),
  ];
}

function bindsAlike(trial: Draft, { site, operand }: CastUse): boolean {
  const [was, receiver] = [bind(trial.before, site), typeOf(trial.before, operand)];
  if (was.kind !== "member") return false;
  // A struct is copied by the cast, as it is for an extension that takes the interface.
  const isUpcast = allSupertypes(trial.before, receiver).some(
    (each) => was.receiver && sameType(each, was.receiver),
  );
  if (!isUpcast || !(isReferenceType(receiver) || was.isReduced)) return false;
  return trial.tokensNow(anchorOf(site)).every((token) => {
    const node =
      [token, token.parent, token.parent?.parent].find((each) => each?.kind === site.kind) ?? token;
    const now = bind(trial.model, node);
    const at = siteAt(trial, {}, node);
    return now.kind === "member" && isSameUse(at, { ...was, receiver }, now) && !checkUse(at, now, was);
  });
}
