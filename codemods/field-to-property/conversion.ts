import { boundMembersNamed, mappedMember, resultType } from "../../src/model/hierarchy/dispatch.js";
import { asAncestor, isSubtype, ownInterfaces, subtypesOf } from "../../src/model/hierarchy/hierarchy.js";
import { initializerOf } from "../../src/model/symbols/member-syntax.js";
import type { Model } from "../../src/model/model.js";
import { contains, enclosing, isInNameof, modifiersOf } from "../../src/syntax/tree/queries.js";
import { obstacle, type Obstacle } from "../../src/model/obstacle.js";
import {
  isStatic,
  isVirtual,
  memberLabel,
  type SourceMember,
  type SourceType,
} from "../../src/model/symbols/symbols.js";
import { instanceType, isInterface, seenThrough, typeKey } from "../../src/model/symbols/types.js";
import { isWrite, valueUseOf } from "../../src/model/flow/value-use.js";
import { attributeHome, fieldAttributes } from "../../src/model/variables/field-attributes.js";
import {
  expressionTreeRisks,
  fieldUses,
  needObstacle,
  type FieldUse,
} from "../../src/model/variables/field-uses.js";
import { interopMark } from "../../src/model/variables/layout.js";
import * as reasons from "../../src/model/variables/reasons.js";
import { tellsFromProperty } from "../../src/model/variables/telling-sites.js";
import { isPatch, redirect, type PatchOrObstacle } from "../../src/moves/field/redirect.js";
import { backingName, takesBackingField, toBackedProperty } from "./backing-field.js";
import { needsBlankLines, setApart, toAutoProperty, type Form } from "./declaration.js";
import { STARTS_TO_IMPLEMENT } from "./reasons.js";
import { suitsRefProperty } from "./ref-property.js";
import { renameSteps } from "./rename.js";
import { isObserved, noticeOf } from "./serializers.js";
import { styleRisks } from "./style.js";
import { memoizeIn } from "../../src/base/memoize.js";
import { hasFeature } from "../../src/model/features.js";
import { attributeLookups, assignWholeFirst } from "../../src/moves/field/obstacles.js";
import { attributeName, isInNullPromise } from "../../src/model/symbols/attributes.js";
import { sitesNamed } from "../../src/model/uses/uses.js";

export interface PropertyGoal {
  /** The property's name. */
  readonly name: string;
  /** Whether all the public fields of the type change at once. */
  readonly together?: boolean;
  /** Whether it may return a reference. That hides nothing from callers, so it is only for a field that was asked for. */
  readonly mayReturnReference?: boolean;
  /** Set where the property is meant to implement an interface's. */
  readonly implementing?: { readonly needsSetter: boolean };
}

/** The edits that make a field a property, and whatever stands in their way. */
export function conversionOf(model: Model, field: SourceMember, goal: PropertyGoal): PatchOrObstacle[] {
  const blocked = formObstacle(model, field, goal);
  if (blocked) return [blocked];
  const { name, implementing } = goal;
  const isPromised = (): boolean =>
    sitesNamed(field.name, [field.node.file]).some((site) => isInNullPromise(model, site));
  const seesAll = name !== field.name || field.owner.declarations.length > 1 || isPromised();
  const uses = fieldUses(model, field, seesAll ? {} : { isWanted: tellsFromProperty(field) });

  const { certain, possible, doubts } = uses;
  const isInside = ({ site }: FieldUse): boolean =>
    field.owner.declarations.some((node) => contains(node, site));
  const sites = certain.map(({ site }) => site);
  const outside = certain.filter((use) => !isInside(use));
  const returnsReference =
    !!goal.mayReturnReference && suitsRefProperty(model, field, uses, outside) && !isObserved(model, field);
  const backing =
    returnsReference || needsBackingField(model, field, certain.filter(isInside))
      ? backingName(field)
      : undefined;
  const isBacked = (use: FieldUse): boolean => !!backing && isInside(use) && takesBackingField(model, use);
  const throughProperty = certain.filter((use) => !isBacked(use));
  const hint = `Move this code into a method of ${field.owner.name}, then run again.`;
  const notice = noticeOf(model, field, name, goal.together ?? false);
  const steps = [
    ...throughProperty.flatMap((use) =>
      use.need && !returnsReference
        ? needObstacle(use, use.need, hint)
        : assignWholeFirst(model, use.site, field),
    ),
    ...certain.flatMap((use) => {
      const target = (isBacked(use) && backing) || name;
      return target === field.name ? [] : redirect(model, use.site, { from: field, name: target });
    }),
    ...(name === field.name
      ? []
      : [...renameSteps(model, field, name, possible), ...attributeLookups(model, field, sites)]),
    ...brokenPromises(field, certain.filter(isBacked), outside),
    ...notice.steps,
    ...doubts,
    ...expressionTreeRisks(model, sites),
    ...attributeRisks(model, field),
    ...styleRisks(model, field),
  ];
  const form: Form = {
    name: name === field.name ? field.nameNode.text : name,
    modifiers: { drop: ["readonly", "volatile"], access: implementing && "public" },
    needsSetter: implementing?.needsSetter ?? false,
    mark: notice.mark,
    returnsReference,
  };
  const inner = steps.filter(isPatch);
  if (backing) return [...steps, ...toBackedProperty(model, field, form, backing, inner)];
  const declared = toAutoProperty(model, field, form, inner);
  return [...steps, ...(needsBlankLines(model, field) ? setApart(field, declared, inner) : declared)];
}

function formObstacle(
  model: Model,
  field: SourceMember,
  { name, implementing }: PropertyGoal,
): Obstacle | undefined {
  const { owner, nameNode } = field;
  const mark = isStatic(field) ? undefined : interopMark(model, owner);
  if (mark) return obstacle(reasons.INTEROP_LAYOUT, mark, `${owner.name} is laid out for native code.`);
  if (field.refKind || field.modifiers.has("fixed")) {
    return obstacle(
      reasons.FIELD_ONLY_FORM,
      nameNode,
      `A property cannot be a ${field.refKind ? "ref field" : "fixed buffer"}.`,
    );
  }
  // A property reserves the names of its accessors (CS0082).
  const [reserved] = ["get_", "set_"].flatMap((prefix) => owner.membersNamed(prefix + name));
  if (reserved)
    return obstacle(
      reasons.MEMBER_NAME_TAKEN,
      reserved.nameNode,
      `A property ${name} reserves the name ${reserved.name}.`,
    );
  const forms = field.declarations
    .filter((each) => each.name.start === nameNode.start)
    .map(({ node }) => modifiersOf(node).includes("readonly"));
  if (new Set(forms).size > 1)
    return obstacle(
      reasons.SPLIT_BY_DIRECTIVE,
      nameNode,
      "The field is readonly under only some conditions.",
    );
  return implementing ? undefined : takeover(model, field, name);
}

/** Whether an auto-property cannot do what the field does, or cannot be written in the project's language. */
function needsBackingField(model: Model, field: SourceMember, inside: readonly FieldUse[]): boolean {
  const isReadonly = field.modifiers.has("readonly");
  if (field.modifiers.has("volatile") || inside.some(({ need }) => need)) return true;
  // Only a constructor can assign a get-only property (CS0200); an `init` accessor or an initializer cannot.
  const isLateWrite = ({ site }: FieldUse): boolean =>
    isWrite(valueUseOf(site)) && !enclosing(site, "constructor_declaration");
  if (isReadonly && inside.some(isLateWrite)) return true;
  // `field:` needs C# 7.3 (CS8371).
  if (
    !hasFeature(field.node, "backing-field-attributes") &&
    fieldAttributes(field).some((each) => attributeHome(model, each) === "field")
  )
    return true;
  // C# 5 has no initializer on a property and no get-only form, and a struct's constructor cannot assign one.
  return (
    !hasFeature(field.node, "get-only-auto-properties") &&
    (isReadonly ||
      !!initializerOf(field) ||
      (field.owner.kind === "struct" && field.owner.membersNamed(".ctor").length > 0))
  );
}

/** `[MemberNotNull]` can vouch for the backing field, but then tells other code nothing of the property (CS8602). */
function brokenPromises(
  field: SourceMember,
  backed: readonly FieldUse[],
  outside: readonly FieldUse[],
): Obstacle[] {
  const promise = backed.find(({ site }) => isInNameof(site));
  if (!promise || outside.length === 0 || !field.type.annotated) return [];
  return [
    obstacle(
      reasons.FIELD_ONLY_FORM,
      promise.site,
      `${field.name} needs a backing field, and callers rely on this promise about the variable itself.`,
    ),
  ];
}

function attributeRisks(model: Model, field: SourceMember): Obstacle[] {
  return fieldAttributes(field)
    .filter((attribute) => attributeHome(model, attribute) === "unknown")
    .map((attribute) =>
      obstacle(
        reasons.UNKNOWN_FIELD_ATTRIBUTE,
        attribute,
        `[${attributeName(model, attribute)}] may not suit a property.`,
      ),
    );
}

const implementersBelow = memoizeIn((model: Model, type: SourceType) =>
  [type, ...subtypesOf(model, type)].map(instanceType).filter((each) => ownInterfaces(each).length > 0),
);

/** A class that lists an interface implements its members with the nearest public ones that fit. */
function takeover(model: Model, field: SourceMember, name: string): Obstacle | undefined {
  if (field.access !== "public") return undefined;
  for (const type of implementersBelow(model, field.owner)) {
    const fieldType = seenThrough(asAncestor(type.symbol, field.owner) ?? type, field.type);
    const slot = ownInterfaces(type)
      .flatMap((iface) => boundMembersNamed(iface, name))
      .filter(
        (each) =>
          each.member.kind === "property" &&
          isVirtual(each.member) &&
          isStatic(each.member) === isStatic(field),
      )
      .filter((each) => typeKey(resultType(each)) === typeKey(fieldType))
      .find((each) => {
        const now = mappedMember(type, each);
        if (now.kind !== "member") return now.kind !== "missing";
        return isInterface(now.owner) || !isSubtype(now.owner.symbol, field.owner);
      });
    if (slot)
      return obstacle(
        STARTS_TO_IMPLEMENT,
        field.nameNode,
        `As a property it would start to implement ${memberLabel(slot.member)}.`,
      );
  }
  return undefined;
}
