import { bind } from "../../../model/binding/bind.js";
import { candidatesOf } from "../../../model/binding/bindings.js";
import { CONSTRUCTOR_CALLS } from "../../../model/binding/calls/calls.js";
import { signatureKey } from "../../../model/hierarchy/dispatch.js";
import { enclosing, receiverOf } from "../../../syntax/tree/queries.js";
import { asDeclared } from "../../../model/symbols/types.js";
import type { Node } from "../../../syntax/tree/types.js";
import type { Draft } from "../../../edit/draft.js";
import { memberBefore, sameName } from "../../scope/counterparts.js";
import type { Fault, CheckOptions } from "../../faults.js";
import { checkMarkedType } from "./marked-types.js";
import { widening } from "../../repair/member-repairs.js";
import { checkMemberSite, checkUse } from "./member-sites.js";
import { NAME_LOST, NAME_REBINDS, UNREAD_CODE } from "../../reasons.js";
import { faultAt, unwrittenSites, writtenSites, type Site } from "../../scope/sites.js";
import { checkNamespaceOrType, checkTypeName } from "./type-sites.js";
import { checkExtensionScope, checkUnknownSite, checkUnresolvedSite, mayBeUnread } from "./unread-sites.js";
import { kinds } from "../../../syntax/tree/kinds.js";

const BASE_CALLS = kinds("constructor_initializer", "primary_constructor_base_type", "base_list");

/** Whether a fault is put right by a using or by another spelling of a type. */
function isBasic({ namesType, repairs }: Fault): boolean {
  return repairs.some(({ kind }) => namesType || kind === "import");
}

/**
 * Does every name, in the code that moved and in the code that stayed, still bind as before? Types and usings are put
 * right first, for the other names hang on them.
 */
export function bindingFaults(draft: Draft, options: CheckOptions): Fault[] {
  const faults = siteFaults(draft, options);
  if (faults.some(isBasic)) return faults.filter(isBasic);
  // A call is not settled while one of its arguments is out of reach, and a cast for it would be needless.
  const unreached = faults.filter(
    ({ finding, repairs }) => finding.reason === NAME_LOST && repairs.length > 0,
  );
  return unreached.length ? unreached : faults;
}

function siteFaults(draft: Draft, options: CheckOptions): Fault[] {
  const written = writtenSites(draft, options).flatMap(
    (site) => checkSite(site) ?? checkMarkedType(site) ?? [],
  );
  // Until new code has its usings, it is wasted work to ask what it disturbs.
  if (written.some(isBasic)) return written;
  return [...written, ...unwrittenSites(draft, options).flatMap((site) => checkSite(site) ?? [])];
}

function checkSite(site: Site): Fault | undefined {
  const { draft, node, old } = site;
  if (node.kind === "opaque") return checkUnknownSite(site);
  const segment = node.kind === "identifier" ? draft.segmentAt(node) : undefined;
  if (segment?.means && segment.start === node.start) return checkTypeName(site, segment.means);
  // The constructor that an initializer calls changes with the base class, so it need only exist.
  if (!old || (BASE_CALLS.has(node.kind) && !keepsItsClass(site, old))) return checkNewSite(site);
  const was = bind(draft.before, old);
  switch (was.kind) {
    case "none":
      return undefined;
    case "namespace":
    case "type":
      return checkNamespaceOrType(site, was);
    case "local":
      return checkLocal(site, was.declaration);
    case "member":
    case "overloads":
      return checkMemberSite(site, was) ?? checkExtensionScope(site, old);
    case "unresolved":
      return checkUnresolvedSite(site, old, was) ?? checkExtensionScope(site, old);
    case "unknown":
      return checkUnknownSite(site) ?? checkExtensionScope(site, old);
  }
}

/** Whether an initializer that no edit touched still calls a constructor of the same class, which has the same ones. */
function keepsItsClass({ draft, node, isMoved }: Site, old: Node): boolean {
  if (isMoved || node.text !== old.text) return false;
  const [was, now] = [bind(draft.before, old), bind(draft.model, node)].map((each) => {
    const owner = candidatesOf(each)[0]?.member.owner;
    return (
      owner &&
      [owner.key, ...owner.membersNamed(".ctor").map((member) => signatureKey(asDeclared(member)))].join()
    );
  });
  return !!was && was === now;
}

/** A local may have been declared anew, as a parameter of the method that its code moved to. */
function checkLocal(site: Site, declaration: Node): Fault | undefined {
  const { draft, node } = site;
  const now = bind(draft.model, node);
  const isVariable = declaration.kind === "identifier" || declaration.kind === "implicit_parameter";
  if (
    now.kind === "local" &&
    (!isVariable || !draft.originOf(now.declaration) || sameName(draft, declaration, now.declaration))
  )
    return undefined;
  if (now.kind === "unresolved" || now.kind === "none")
    return faultAt(site, NAME_LOST, `${node.text} would no longer be in scope.`);
  const taker = now.kind === "member" ? memberBefore(draft, now.member) : undefined;
  return faultAt(site, NAME_REBINDS, `${node.text} would mean another variable or member.`, [], [taker]);
}

/** New text has no past to keep to. It only has to compile. */
function checkNewSite(site: Site): Fault | undefined {
  const { draft, node } = site;
  if (node.text === "default") return undefined;
  const now = bind(draft.model, node);
  if (now.kind === "member") return checkUse(site, now);
  const isInUsing = enclosing(node, "using_directive");
  if (now.kind !== "unresolved" || isInUsing || (now.receiver && now.receiver.kind !== "named"))
    return undefined;
  const label = CONSTRUCTOR_CALLS.has(node.kind)
    ? "No constructor takes these arguments"
    : `${node.text} is not found there`;
  const repairs = now.inaccessible ? widening(site, now.inaccessible, receiverOf(node) && now.receiver) : [];
  return faultAt(site, mayBeUnread(site, node, now) ? UNREAD_CODE : NAME_LOST, `${label}.`, repairs);
}
