import { patching, type CheckOptions, type Fault } from "../faults.js";
import { disabledWarningsAt, nullableContextAt } from "../../model/directive-context.js";
import { WARNING_REPEATED, WOULD_NOT_COMPILE } from "../reasons.js";
import { invocationOf, lastIdentifier, wholeNameOf, wrapped } from "../../syntax/tree/queries.js";
import { faultAt, siteAt, sitesToCheck, type Site } from "../scope/sites.js";
import { unique } from "../../base/collections.js";
import { nullableValuesIn, rejectsNull } from "../../model/flow/null-state.js";
import { isValueType } from "../../model/symbols/types.js";
import { Model } from "../../model/model.js";
import { givesNull } from "../../model/flow/null-values.js";
import { codeHolder, declaresLocal } from "../../model/binding/names/locals.js";
import { candidatesOf } from "../../model/binding/bindings.js";
import { bind } from "../../model/binding/bind.js";
import type { Member } from "../../model/symbols/symbols.js";
import { Draft } from "../../edit/draft.js";
import { forgiveNull } from "../../edit/generate/casts.js";
import type { Node } from "../../syntax/tree/types.js";
import type { Kind } from "../../syntax/tree/kinds.js";

/**
 * Follows null state through each member that has changed. Where the compiler knew that a value is not null and no
 * longer would, the same code runs, so a `!` says what it knew (CS8602, CS8604).
 */
export function nullFlowFaults(draft: Draft, options: CheckOptions): Fault[] {
  const { model, before } = draft;
  const holders = unique(
    sitesToCheck(draft, options)
      .filter(mayShiftNullState)
      .map(({ node }) => codeHolder(node)),
  );
  const warned = holders
    .flatMap((holder) => nullableValuesIn(model, holder))
    .filter((value) => rejectsNull(model, value));
  return warned.flatMap((value): Fault | [] => {
    const old = valueBefore(draft, value);
    if (!old || !nullableContextAt(old.file, old.start).warnings) return [];
    const site = siteAt(draft, options, anchorOf(value));
    if (!givesNull(before, old)) {
      const repairs = value.file.generated ? [] : patching(...forgiveNull(value));
      return faultAt(
        site,
        WOULD_NOT_COMPILE,
        `The compiler would no longer know that ${value.text} is not null (CS8602).`,
        repairs,
        membersOf(before, old),
      );
    }
    const isRepeated = draft.destinationsOf(anchorOf(old)).length > 1 || warningOf(old) !== warningOf(value);
    if (!site.isMoved || !isRepeated || !rejectsNull(before, old) || isSilenced(old)) return [];
    return faultAt(
      site,
      WARNING_REPEATED,
      `${value.text} may be null, and this code would warn of that anew.`,
    );
  });
}

/** Moved code may have lost a test, and a field or property that has become another one has another state. */
function mayShiftNullState({ draft, node, old, isMoved }: Site): boolean {
  if (node.kind !== "identifier" || !old || !nullableContextAt(node.file, node.start).warnings) return false;
  if (codeHolder(node).kind === "declaration_list" || declaresLocal(node)) return false;
  const [was, now] = [bind(draft.before, old), bind(draft.model, node)];
  if (was.kind !== "member" || now.kind !== "member") return isMoved && now.kind === "local";
  const isOther = was.member.owner.key !== now.member.owner.key || was.member.name !== now.member.name;
  return (
    (isMoved || isOther) &&
    (now.member.kind === "method" || !isValueType(now.member.type) || now.member.attributes.length > 0)
  );
}

/** The token by which a value is followed from one version to the next. A cast of its receiver leaves that as it is. */
function anchorOf(value: Node): Node {
  return (
    lastIdentifier(value.get("function") ?? value) ?? value.children.find(({ named }) => !named) ?? value
  );
}

function valueBefore(draft: Draft, value: Node): Node | undefined {
  const anchor = anchorOf(value);
  const [token] = draft.tokensBefore(anchor);
  if (!token) return undefined;
  if (anchor.kind !== "identifier") return anchor === value ? token : token.parent;
  return value.kind === "invocation_expression" ? invocationOf(token) : wholeNameOf(token);
}

/** A null that is passed, returned, stored or dereferenced gets a warning with another number in each case. */
function warningOf(value: Node): Kind | undefined {
  const kind = wrapped(value).parent?.kind;
  return kind === "arrow_expression_clause" ? "return_statement" : kind;
}

function membersOf(model: Model, value: Node): Member[] {
  return candidatesOf(bind(model, value)).map(({ member }) => member);
}

function isSilenced({ file, start }: Node): boolean {
  return [...disabledWarningsAt(file, start)].some((code) => /^(CS86|nullable|\*)/i.test(code));
}
