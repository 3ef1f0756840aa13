import { covers } from "../../model/symbols/access.js";
import { bind } from "../../model/binding/bind.js";
import { crefNamesIn, crefTarget } from "../../model/uses/crefs.js";
import { directSubtypes } from "../../model/hierarchy/hierarchy.js";
import { siblingUses, usesThroughOwner } from "../../model/uses/inherited-uses.js";
import { sharesDeclaration } from "../../model/symbols/member-syntax.js";
import type { Model } from "../../model/model.js";
import { receiverOf } from "../../syntax/tree/queries.js";
import { isRecord, isStatic, type SourceMember, type SourceType } from "../../model/symbols/symbols.js";
import { mayChangeInPlace } from "../../model/symbols/types.js";
import { filesNamingType, sitesNamed } from "../../model/uses/uses.js";
import { amend, check, type Checked } from "../../check/check.js";
import { typeBefore, placedBefore } from "../../check/scope/counterparts.js";
import type { Objection, CheckOptions } from "../../check/faults.js";
import { CONDITIONAL_CODE } from "../../check/reasons.js";
import { remove, type Patch } from "../../edit/code.js";
import { initializersThroughSetters } from "../push-down/obstacles.js";
import {
  expandPrimaryConstructor,
  primaryConstructorOf,
  variableUses,
} from "../push-down/primary-constructors.js";
import { Draft } from "../../edit/draft.js";
import type { Edit } from "../../edit/edits.js";
import { renameType } from "../type-uses.js";
import { addUsings } from "../../edit/generate/usings.js";
import { interfaceEdits, classConstraints } from "./declarations.js";
import { dissolve } from "./dissolve.js";
import { inherit } from "./derived-classes.js";
import { forwarderEdits } from "./mapping.js";
import { instanceMembers, isHelper, restatedSlot, rolesOf, type Roles } from "./roles.js";
import { moveStatics } from "./statics.js";
import type { Target } from "./target.js";
import { asProperty } from "../pull-up/shared-fields.js";
import { unsetFieldEdits } from "../push-down/copies.js";
import { needsConstructorBody } from "../push-down/constructor-calls.js";

const POLICY: CheckOptions = { casts: true, pinsOverloads: true };

export interface Conversion {
  readonly checked: Checked;
  readonly findings: readonly Objection[];
  /** The names of the members that became defaults. */
  readonly defaults: readonly string[];
}

/** The edits to the type as it stands in a draft. */
type Stage = (model: Model, type: SourceType, draft: Draft) => Edit[];

export interface ConversionOptions {
  /** Which members become defaults, if they can. */
  readonly mayStay: (member: SourceMember) => boolean;
  /** Whether static members go to a class of their own. */
  readonly movesStatics: boolean;
}

/** Turns an abstract class into an interface.  */
export function convertToInterface(
  before: Model,
  old: SourceType,
  target: Target,
  { mayStay, movesStatics }: ConversionOptions,
): Conversion {
  const find = (model: Model, type: SourceType): SourceType => model.typeByKey(type.key) ?? type;
  const run = (first: Draft, steps: readonly Stage[]): Draft =>
    steps.reduce((draft, step) => {
      const edits = step(draft.model, find(draft.model, old), draft);
      return edits.length ? draft.apply(edits) : draft;
    }, first);

  const prepared = run(Draft.of(before), [prepareBase, prepareDerived]);
  const roles = withTarget(rolesOf(prepared.model, find(prepared.model, old), mayStay), target);
  const wasExpanded = (derived: SourceType): boolean =>
    !!primaryConstructorOf(find(before, derived)) && !primaryConstructorOf(derived);
  const defaults = [...roles.kept].filter(isShared).map(({ name }) => name);
  const { edits, findings, opened } = inherit(roles, wasExpanded);
  const placed = findings.map((finding) => placedBefore(prepared, finding));
  // Without a member that a directive cuts through, its file may not parse, and no further step can be taken.
  if (findings.some(({ reason }) => reason === CONDITIONAL_CODE)) {
    return { checked: check(Draft.of(before)), findings: placed, defaults };
  }
  const converted = run(prepared.apply([...edits, ...interfaceEdits(roles, opened)]), [
    importWhereNamed,
    expandUnread,
    (model, iface, draft) => [
      ...classConstraints(model, iface),

      ...unsetFieldEdits(draft, directSubtypes(model, iface)),
    ],
    (model, iface) => (movesStatics ? moveStatics(model, iface) : []),
    (model, iface) =>
      target.kind === "new"
        ? renameType(model, iface, target.name)
        : dissolve(model, iface, find(model, target.iface)),
  ]);
  return {
    checked: withForwarders(check(converted, POLICY), old),
    findings: [...placed, ...initializersThroughSetters(converted, [old, ...directSubtypes(before, old)])],
    defaults,
  };
}

/** Which members implement which can be told only once the check has made the names of their types good. */
function withForwarders(checked: Checked, old: SourceType): Checked {
  return amend(checked, checked.findings.length ? forwarderEdits(checked.draft, old) : []);
}

export function isShared(member: SourceMember): boolean {
  return !isStatic(member) && !isHelper(member);
}

/** Code that came down may name the type in a file that does not import it, where later steps would not find it. */
function importWhereNamed(model: Model, { name, namespace }: SourceType, draft: Draft): Edit[] {
  const lost = sitesNamed(name, namespace ? draft.changedFiles : []).filter(
    (site) => draft.segmentAt(site)?.isMoved && !receiverOf(site) && bind(model, site).kind === "unresolved",
  );
  return addUsings(
    model,
    lost.map((at) => ({ at, text: namespace })),
  );
}

/** An interface that is there already takes no declaration that it can do without. */
function withTarget(roles: Roles, target: Target): Roles {
  if (target.kind === "new") return roles;
  const { model, kept } = roles;
  const needed = new Set([...kept].flatMap((member) => siblingUses(model, member).map((use) => use.member)));
  const declared = [...roles.declared].filter(
    (member) =>
      restatedSlot(model, member) ?? (needed.has(member) || usesThroughOwner(model, member).length > 0),
  );
  return { ...roles, declared: new Set(declared) };
}

/** An interface has no primary constructor, and a field that is used through it must be a property (CS0525). */
function prepareBase(model: Model, base: SourceType): Edit[] {
  const primary = primaryConstructorOf(base);
  const fields = instanceMembers(base).filter(
    (member) =>
      member.kind === "field" &&
      covers(member.access, "internal") &&
      usesThroughOwner(model, member).length > 0,
  );
  return [
    ...(primary?.parameters.length ? expandPrimaryConstructor(model, primary) : []),
    ...fields.filter(canBeProperty).flatMap((field) => asProperty(field)),
    ...constructorCrefs(model, base),
  ];
}

/** A `cref` of a constructor is left to name the type (CS1574). */
function constructorCrefs(model: Model, base: SourceType): Patch[] {
  return filesNamingType(model, base)
    .filter(({ generated }) => !generated)
    .flatMap(crefNamesIn)
    .filter(({ start, end, cref }) => start === cref.start && cref.file.text[end] === "(")
    .filter((name) => crefTarget(model, name) === base)
    .map(({ cref, end }) => remove({ ...cref, start: end }));
}

/** A struct that can change in place, and attributes meant for a field, need a field. */
function canBeProperty(field: SourceMember): boolean {
  return (
    !mayChangeInPlace(field.type) &&
    !sharesDeclaration(field) &&
    field.attributes.length === 0 &&
    !field.modifiers.has("volatile")
  );
}

/** A primary constructor's parameter that only the base took would be unread (CS9113), which an ordinary one may be. */
function expandUnread(model: Model, iface: SourceType, draft: Draft): Edit[] {
  const readCount = (version: Model, type: SourceType | undefined): number =>
    (type && primaryConstructorOf(type))?.parameters.filter(
      ({ node }) => variableUses(version, type.declarations, node?.get("name")).length > 0,
    ).length ?? 0;
  return directSubtypes(model, iface).flatMap((derived) => {
    const primary = isRecord(derived) ? undefined : primaryConstructorOf(derived);
    return primary && readCount(model, derived) < readCount(draft.before, typeBefore(draft, derived))
      ? expandPrimaryConstructor(model, primary)
      : [];
  });
}

/** A record keeps its primary constructor, which gives it more than a constructor. */
function prepareDerived(model: Model, base: SourceType): Edit[] {
  return directSubtypes(model, base).flatMap((derived) => {
    const primary = isRecord(derived) ? undefined : primaryConstructorOf(derived);
    return primary && needsConstructorBody(model, base, derived)
      ? expandPrimaryConstructor(model, primary)
      : [];
  });
}
