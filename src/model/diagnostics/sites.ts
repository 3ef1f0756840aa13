import type { Node } from "../../syntax/tree/types.js";
import { isMemberAccessible, withContainers } from "../symbols/access.js";
import type { MemberBinding } from "../binding/bindings.js";
import { disabledWarningsAt } from "../directive-context.js";
import { rootOf } from "../hierarchy/dispatch.js";
import { isSubtype } from "../hierarchy/hierarchy.js";
import { isAutoProperty, isFieldLikeEvent } from "../symbols/member-syntax.js";
import type { Model } from "../model.js";
import { enclosing, receiverOf } from "../../syntax/tree/queries.js";
import { memberAround } from "../symbols/source-member.js";
import {
  accessorOf,
  isAbstract,
  isSourceMember,
  isStatic,
  memberLabel,
  type Accessor,
  type Member,
} from "../symbols/symbols.js";
import {
  expressionOf,
  isDuringConstruction,
  isOnThis,
  isWrite,
  valueUseOf,
  type ValueUse,
} from "../flow/value-use.js";
import type { Rule } from "./diagnostic.js";
import { isObsolete } from "./overrides.js";
import { markOn } from "../symbols/attributes.js";

export interface SiteFault {
  readonly code: string;
  readonly message: string;
  /** The accessor that is out of reach, where that is the fault. */
  readonly accessor?: Accessor;
}

interface Use {
  readonly model: Model;
  readonly site: Node;
  readonly member: Member;
  readonly use: ValueUse;
}

const USES: readonly Rule<Use>[] = [
  {
    code: "CS0200",
    fault: "lacks the accessor that this use needs",
    when: ({ model, site, member }) => neededAccessors(model, site, member).includes(undefined),
  },
  { code: "CS0191", fault: "can be set only while its own class is constructed", when: isSetTooLate },
  {
    code: "CS0206",
    fault: "cannot be passed by reference",
    when: ({ use, member }) =>
      use === "by-reference" && member.kind !== "field" && member.kind !== "event" && !member.refKind,
  },
  {
    code: "CS0070",
    fault: "can be raised only where it is declared",
    when: ({ model, site, member, use }) =>
      member.kind === "event" && use !== "read-write" && !isOwnEvent(model, site, member),
  },
  {
    code: "CS0205",
    fault: "is abstract, so base has no code for it",
    when: ({ site, member }) => receiverOf(site)?.kind === "base" && isAbstract(member),
  },
  {
    code: "CS0120",
    fault: "needs an instance",
    when: ({ model, site, member }) =>
      isSimpleName(site) && !isStatic(member) && !hasInstance(model, site, member),
  },
  {
    code: "CS0618",
    fault: "is obsolete",
    when: ({ model, site, member }) => isObsolete(rootOf(member)) && !allowsObsolete(model, site),
  },
];

/** What the compiler would say of a use of a member that does bind. */
export function siteFault(model: Model, site: Node, binding: MemberBinding): SiteFault | undefined {
  const { member } = binding;
  const label = memberLabel(member);
  const use = valueUseOf(site);
  if (use === "nameof" || member.kind === "constructor") return undefined;
  const through = receiverOf(site)?.kind === "base" || isOnThis(site) ? undefined : binding.receiver;
  const accessor = neededAccessors(model, site, member).find(
    (each) => each && !isMemberAccessible(model, member, site, through, each.access),
  );
  if (accessor)
    return { code: "CS0272", message: `The ${accessor.kind} accessor of ${label} is out of reach`, accessor };
  const broken = USES.find(({ when }) => when({ model, site, member, use }));
  return broken && { code: broken.code, message: `${label} ${broken.fault}` };
}

function isSimpleName(site: Node): boolean {
  return site.kind === "identifier" && !receiverOf(site) && isOnThis(site);
}

function isSetTooLate({ model, site, member, use }: Use): boolean {
  const isChanged = isWrite(use) || (use === "by-reference" && !expressionOf(site).parent?.first("in"));
  if (!isChanged) return false;
  const isSetOnce =
    member.kind === "field"
      ? member.modifiers.has("readonly")
      : !!accessorOf(member, "init") && !isInitializing(model, site);
  return isSetOnce && !isDuringConstruction(model, site, member);
}

/** The accessors that a use calls. A missing one is there as `undefined`. */
function neededAccessors(model: Model, site: Node, member: Member): (Accessor | undefined)[] {
  if (member.kind !== "property" && member.kind !== "indexer") return [];
  const use = member.refKind ? "read" : valueUseOf(site);
  const find = (...kinds: Accessor["kind"][]): Accessor | undefined =>
    accessorOf(member, ...kinds) ?? accessorOf(rootOf(member), ...kinds);
  const setsField =
    isSourceMember(member) &&
    isAutoProperty(member) &&
    !find("set", "init") &&
    isDuringConstruction(model, site, member);
  return [
    ...(use === "write" ? [] : [find("get")]),
    ...(isWrite(use) && !setsField ? [find("set", "init")] : []),
  ];
}

/** An `init` accessor can be called from an object initializer, a `with`, a constructor and another `init`. */
function isInitializing(model: Model, site: Node): boolean {
  if (!receiverOf(site) && !isOnThis(site)) return true;
  const inInit = enclosing(site, "accessor_declaration")?.get("name")?.text === "init";
  return isOnThis(site) && (inInit || memberAround(model, site)?.kind === "constructor");
}

function isOwnEvent(model: Model, site: Node, event: Member): boolean {
  return (
    isSourceMember(event) &&
    isFieldLikeEvent(event) &&
    withContainers(model.typeAround(site)).includes(event.owner)
  );
}

function hasInstance(model: Model, site: Node, member: Member): boolean {
  const [around, type] = [memberAround(model, site), model.typeAround(site)];
  if (!around || !type || isStatic(around) || enclosing(site, "constructor_initializer")) return false;
  return isSubtype(type, member.owner) || member.owner.key === "System.Object";
}

export function allowsObsolete(model: Model, site: Node): boolean {
  const around = memberAround(model, site);
  const disabled = disabledWarningsAt(site.file, site.start);
  return (
    (!!around && isObsolete(around)) ||
    withContainers(model.typeAround(site)).some((type) => markOn(type, "Obsolete")) ||
    disabled.has("CS0618") ||
    disabled.has("CS0612")
  );
}
