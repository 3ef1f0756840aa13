import { covers } from "../../src/model/symbols/access.js";
import { converts } from "../../src/model/binding/conversions/conversions.js";
import type { Diagnostic } from "../../src/model/diagnostics/diagnostic.js";
import { overridden, resultType, rootOf } from "../../src/model/hierarchy/dispatch.js";
import { isAutoProperty, isPositional } from "../../src/model/symbols/member-syntax.js";
import type { Model } from "../../src/model/model.js";
import type { Obstacle } from "../../src/model/obstacle.js";
import { overridesOf } from "../../src/model/hierarchy/slots.js";
import {
  accessorOf,
  isAbstract,
  isSourceMember,
  isStatic,
  memberLabel,
  type Accessor,
  type Member,
  type SourceMember,
} from "../../src/model/symbols/symbols.js";
import { asDeclared } from "../../src/model/symbols/types.js";
import { isDuringConstruction, ownWrites } from "../../src/model/flow/value-use.js";
import { code } from "../../src/edit/code.js";
import { addMember } from "../../src/edit/edits.js";
import { forwardTo } from "../../src/moves/forwarders.js";
import { removeWithSpace } from "../../src/edit/generate/members.js";
import { addAccessor } from "../../src/moves/overrides.js";
import { frameworkCode, typeCode } from "../../src/edit/generate/type-code.js";
import { behindCore } from "./core-property.js";
import { beyondRepair, type Fix } from "./repair.js";
import { underIntermediate } from "./intermediate-class.js";
import { remodify } from "../../src/edit/generate/modifiers.js";

/** CS0154. */
export function restoreGetter(model: Model, error: Diagnostic): Fix[] | Obstacle {
  const { member, other } = error;
  if (!member || !other) return [];
  if (converts(model, resultType(other), member.type) !== "yes")
    return beyondRepair(error, "that getter has another type");
  const inherited = (accessorOf(other.member, "get") ?? other.member).access;
  const getter = {
    kind: "get",
    access: covers(inherited, member.access) ? member.access : inherited,
  } as const;
  const receiver = isStatic(other.member) ? typeCode(other.owner) : "base";
  const body = isAbstract(member) ? undefined : forwardTo(receiver)("get", member);
  const edits = [...remodify(member, { add: ["new"] }), ...addAccessor(member, getter, body)];
  return [{ summary: `Give ${memberLabel(member)} a getter${body ? " that calls its base's" : ""}`, edits }];
}

/** CS0545 and CS0546. Every override that adds the accessor is repaired at once. */
export function separateAccessor(model: Model, error: Diagnostic): Fix[] | Obstacle {
  const { member } = error;
  if (member && error.other && isPositional(member)) return [declarePositional(member, error.other.member)];
  const root = member && rootOf(member);
  const added = root && member.accessors.find((accessor) => !sameRole(root, accessor));
  if (!member || !root || !added) return [];
  const isAdder = (each: Member | undefined): boolean => !!each && !!sameRole(each, added);
  if (isAdder(overridden(asDeclared(member))?.member)) return [];
  const local = inPlace(model, member, added);
  if (local) return [local];
  if (!isSourceMember(root) || root.node.file.generated) return underIntermediate(model, error, member);
  const overrides = overridesOf(model, root);
  const adders = overrides.filter((each) => isAdder(each) && !chainAbove(each).some(isAdder));
  const repairs = [inRoot(root, overrides, added), behindCore(model, root, overrides, adders)].filter(
    (each) => each !== undefined,
  );
  return repairs.length ? repairs : underIntermediate(model, error, member);
}

/** A record that declares the property itself gets no `init` accessor for it. */
function declarePositional(member: SourceMember, { access }: Member): Fix {
  const { text } = member.nameNode;
  const property = code`${access} override ${typeCode(member.type)} ${text} { get; } = ${text};`;
  return {
    summary: `Declare ${memberLabel(member)} with only a getter`,
    edits: [addMember(member.owner.node, { kind: "property", code: property })],
    keepsCalls: true,
  };
}

/** A private setter that only constructors call can go, and a member with nothing but the new accessor can hide. */
function inPlace(model: Model, member: SourceMember, added: Accessor): Fix | undefined {
  const label = memberLabel(member);
  const isIdle =
    added.access === "private" &&
    added.kind !== "get" &&
    isAutoProperty(member) &&
    member.attributes.length === 0;
  if (
    isIdle &&
    added.node &&
    ownWrites(model, member).every((site) => isDuringConstruction(model, site, member))
  )
    return {
      summary: `Remove the setter of ${label}, which only constructors use`,
      edits: [removeWithSpace(added.node)],
    };
  const above = overridden(asDeclared(member))?.member;
  if (member.accessors.length > 1 || !above || isAbstract(above) || overridesOf(model, member).length > 0)
    return undefined;
  const kind = added.kind === "get" ? "set" : "get";
  const edits = [
    ...remodify(member, { add: ["new"], drop: ["override", "sealed"] }),
    ...addAccessor(member, { kind, access: member.access }, forwardTo("base")(kind, member)),
  ];
  return { summary: `Let ${label} hide its base's, and call that for the other accessor`, edits };
}

function sameRole(member: Member, { kind }: Accessor): Accessor | undefined {
  return kind === "get" ? accessorOf(member, "get") : accessorOf(member, "set", "init");
}

function chainAbove(member: Member): Member[] {
  const above = member === rootOf(member) ? undefined : overridden(asDeclared(member))?.member;
  return above ? [above, ...chainAbove(above)] : [];
}

/** Where every override has the accessor, the abstract root simply lacks it. An indexer's other overrides throw. */
function inRoot(root: SourceMember, overrides: readonly SourceMember[], added: Accessor): Fix | undefined {
  const having = overrides.flatMap((each) => sameRole(each, added) ?? []);
  const lacking = overrides.filter((each) => !sameRole(each, added));
  const agrees =
    added.access !== "private" &&
    having.every(({ kind, access }) => kind === added.kind && access === added.access);
  const needsNoStub = isAbstract(root) && lacking.length === 0;
  if (!agrees || !(needsNoStub || root.kind === "indexer")) return undefined;
  const unsupported = code`throw new ${frameworkCode("System.NotSupportedException")}()`;
  const needy = isAbstract(root) ? lacking.filter((each) => chainAbove(each).every(isAbstract)) : [];
  const edits = [root, ...needy].flatMap((each) =>
    addAccessor(each, added, isAbstract(each) ? undefined : unsupported),
  );
  return { summary: `Declare the ${added.kind} accessor in ${memberLabel(root)}`, edits };
}
