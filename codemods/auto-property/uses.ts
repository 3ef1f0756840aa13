import { isPublicApi } from "../../src/model/symbols/access.js";
import { meaningAt } from "../../src/model/binding/names/names.js";
import { overridden, rootOf } from "../../src/model/hierarchy/dispatch.js";
import { subtypesOf } from "../../src/model/hierarchy/hierarchy.js";
import { bodiesOf } from "../../src/model/symbols/member-syntax.js";
import type { Model } from "../../src/model/model.js";
import {
  contains,
  enclosing,
  isInNameof,
  NESTED_FUNCTIONS,
  receiverOf,
  wholeNameOf,
} from "../../src/syntax/tree/queries.js";
import { obstacle, type Obstacle } from "../../src/model/obstacle.js";
import {
  accessorOf,
  isOverride,
  isStatic,
  isVirtual,
  memberLabel,
  type SourceMember,
} from "../../src/model/symbols/symbols.js";
import { memberAround } from "../../src/model/symbols/source-member.js";
import { asDeclared } from "../../src/model/symbols/types.js";
import type { ForeignFile } from "../../src/workspace/types.js";
import { foreignMentions } from "../../src/model/uses/uses.js";
import { isDuringConstruction, isOnThis, isWrite, valueUseOf } from "../../src/model/flow/value-use.js";
import {
  expressionTreeRisks,
  fieldUses,
  needObstacle,
  type FieldUse,
} from "../../src/model/variables/field-uses.js";
import { needAt } from "../../src/model/variables/needs.js";
import { FIELD_ONLY_FORM, MEMBER_NAME_TAKEN } from "../../src/model/variables/reasons.js";
import { replace } from "../../src/edit/code.js";
import { redirect, redirectMentions, type PatchOrObstacle } from "../../src/moves/field/redirect.js";
import type { Node } from "../../src/syntax/tree/types.js";
import { dropNullPromises } from "./null-state.js";
import { ACCESSOR_WOULD_RUN, CANNOT_GAIN_SETTER, MAY_BE_OVERRIDDEN } from "./reasons.js";
import { attributesOfAccess, type Wrapper } from "./wrapper.js";
import { keepSpelling, nameofAsLiteral } from "../../src/edit/generate/spelling.js";
import { hasFeature } from "../../src/model/features.js";
import { strandedUses, attributeLookups, assignWholeFirst } from "../../src/moves/field/obstacles.js";
import { attributeName } from "../../src/model/symbols/attributes.js";
import { tokenTextOf, hasToken } from "../../src/syntax/tree/tokens.js";

export interface Redirected {
  readonly steps: readonly PatchOrObstacle[];
  /** The accessor that a get-only property gains. */
  readonly setter: "set" | "init" | undefined;
}

/** Attributes of a property or accessor that give each use of it a warning or an effect. */
const AFFECTS_USES =
  /^(Obsolete|Experimental|MaybeNull|DisallowNull|\w*SupportedOSPlatform|Requires\w+Code)$/;

/** Points the uses of the field at the property, or at `field` inside its accessors. */
export function redirectUses(model: Model, wrapper: Wrapper): Redirected {
  const { property, field, plain } = wrapper;

  const { certain, possible } = fieldUses(model, field, { except: [field.nameNode, ...plain] });
  const bodies = bodiesOf(property.node);
  const isOwn = ({ site }: FieldUse): boolean =>
    bodies.some((body) => contains(body, site)) && (isStatic(field) || isOnThis(site));
  const kept = certain.filter(isOwn);
  const others = certain.filter((use) => !isOwn(use));
  const to = { from: field, name: property.name, member: property };
  const sites = others.map(({ site }) => site);
  const running = sites.filter((site) => !isInNameof(site));
  const setter = gainedSetter(model, property, running);
  const steps = [
    ...others.flatMap((use) =>
      use.need ? needObstacle(use, use.need) : assignWholeFirst(model, use.site, field),
    ),
    ...running.flatMap((site) => accessorObstacle(model, wrapper, site) ?? []),
    ...dispatchObstacles(model, property, running),
    ...setter.obstacles,

    ...dropNullPromises(model, wrapper),
    ...keywordObstacles(model, wrapper, kept),
    ...sites.flatMap((site) => redirect(model, site, to)),
    ...kept.flatMap(
      ({ site }) =>
        nameofAsLiteral(model, site) ?? [...keepSpelling(model, site), replace(wholeNameOf(site), "field")],
    ),
    ...redirectMentions([...new Set(field.owner.declarations.map(({ file }) => file))], to),
    ...expressionTreeRisks(model, running),
    ...attributeLookups(model, field, sites),
    ...strandedUses(field, possible, markupMentions(model, field)),
  ];
  return { steps, setter: setter.kind };
}

/** What keeps the accessors from saying `field` where they name the field now. */
function keywordObstacles(model: Model, { property, field }: Wrapper, kept: readonly FieldUse[]): Obstacle[] {
  if (kept.length === 0) return [];
  // The keyword warns wherever it hides something of that name (CS9258).
  const isTaken =
    field.name !== "field" &&
    (/(?<![.\w])@field\b/.test(tokenTextOf(property.node)) ||
      ["member", "local", "group"].includes(meaningAt(model, field.nameNode, "field").kind));
  return kept.flatMap(({ site }) => {
    if (isTaken)
      return obstacle(
        MEMBER_NAME_TAKEN,
        site,
        `In ${memberLabel(property)}, field already means something else.`,
      );
    // A call on a readonly struct changes a copy, and the hidden field is not readonly.
    const isGuarded =
      field.modifiers.has("readonly") && needAt(model, site, { type: field.type, isReadonly: false });
    return isGuarded
      ? obstacle(
          FIELD_ONLY_FORM,
          site,
          `${field.name} is readonly, so this works on a copy; on the hidden field it would not.`,
        )
      : [];
  });
}

/** The markup of a partial class is compiled into it, and so sees its private members. */
function markupMentions(model: Model, field: SourceMember): ForeignFile[] {
  if (!field.owner.modifiers.has("partial")) return [];
  return foreignMentions(model, field.name).filter(
    ({ path, text }) => path.includes(field.owner.name) || text.includes(field.owner.name),
  );
}

function accessorObstacle(
  model: Model,
  { property, field, getterWorks, setterWorks }: Wrapper,
  site: Node,
): Obstacle | undefined {
  const use = valueUseOf(site);
  const label = memberLabel(property);
  const because = (message: string): Obstacle => obstacle(ACCESSOR_WOULD_RUN, site, message);
  if (property.explicitInterface)
    return because(`This uses ${field.name}, and an explicit implementation has no simple name.`);
  if (!!field.type.annotated !== !!property.type.annotated)
    return because(`${field.name} may be null here, and ${label} may not.`);
  if (getterWorks && use !== "write")
    return because(`This reads ${field.name} without running the getter of ${label}.`);
  if (setterWorks && isWrite(use))
    return because(`This writes ${field.name} without running the setter of ${label}.`);
  const mark = attributesOfAccess(property).find(
    (each) => AFFECTS_USES.test(attributeName(model, each)) || hasToken(each, "Synchronized"),
  );
  // Code that is itself obsolete may use what is obsolete.
  const isExcused =
    mark &&
    attributeName(model, mark) === "Obsolete" &&
    memberAround(model, site)?.attributes.some((each) => each.startsWith("Obsolete"));
  return mark && !isExcused
    ? because(`This uses ${field.name}, and [${attributeName(model, mark)}] on ${label} would apply to it.`)
    : undefined;
}

/** A use of a virtual property runs the override, except that a constructor writes a get-only one directly. */
function dispatchObstacles(model: Model, property: SourceMember, sites: readonly Node[]): Obstacle[] {
  const { owner } = property;
  if (
    !isVirtual(property) ||
    property.modifiers.has("sealed") ||
    owner.modifiers.has("sealed") ||
    owner.kind === "struct"
  )
    return [];
  const site = sites.find((each) => valueUseOf(each) !== "write" || accessorOf(property, "set", "init"));
  if (!site) return [];
  const override = subtypesOf(model, owner)
    .flatMap((type) => type.membersNamed(property.name))
    .find((member) => rootOf(member) === rootOf(property));
  if (override)
    return [
      obstacle(
        ACCESSOR_WOULD_RUN,
        site,
        `This uses the field, where the property would run ${memberLabel(override)}.`,
      ),
    ];
  const constructors = owner.membersNamed(".ctor");
  const isOpen = constructors.length === 0 || constructors.some(isPublicApi);
  return isPublicApi(property) && isOpen ? [obstacle(MAY_BE_OVERRIDDEN, site)] : [];
}

function gainedSetter(
  model: Model,
  property: SourceMember,
  sites: readonly Node[],
): { kind: Redirected["setter"]; obstacles: Obstacle[] } {
  const none = { kind: undefined, obstacles: [] };
  if (accessorOf(property, "set")) return none;
  const isOld = !hasFeature(property.node, "get-only-auto-properties");
  const isInConstructor = (site: Node): boolean =>
    isDuringConstruction(model, site, property) && !!enclosing(site, "constructor_declaration");
  const writes = sites.filter((site) => isWrite(valueUseOf(site)) && !isInConstructor(site));
  const isInInit = (site: Node): boolean =>
    isOnThis(site) &&
    enclosing(site, "accessor_declaration")?.get("name")?.text === "init" &&
    !enclosing(site, NESTED_FUNCTIONS);
  const [late] = writes.filter((site) => !isInInit(site));
  const refuse = (site: Node, why: string): { kind: undefined; obstacles: Obstacle[] } => ({
    kind: undefined,
    obstacles: [
      obstacle(CANNOT_GAIN_SETTER, site, `${memberLabel(property)} would need a setter, but ${why}.`),
    ],
  });
  if (accessorOf(property, "init")) {
    const barred = writes.find((site) => !isInInit(site) && (receiverOf(site) || isOnThis(site)));
    return barred ? refuse(barred, "it has an init accessor") : none;
  }
  const cause = late ?? writes[0] ?? (isOld ? property.nameNode : undefined);
  if (!cause) return none;
  // An override cannot add an accessor (CS0546), nor can an explicit implementation (CS0550).
  if (isOverride(property) || property.explicitInterface)
    return refuse(cause, "it has only the accessors of the member that it stands for");
  return { kind: late || isOld ? "set" : "init", obstacles: [] };
}

/** Whether an override leaves out an accessor, which an auto-property may not (CS8080). */
export function overridesPartly(property: SourceMember): boolean {
  const base = isOverride(property) && overridden(asDeclared(property)) ? rootOf(property) : undefined;
  return (
    !!base && base.accessors.filter(({ access }) => access !== "private").length > property.accessors.length
  );
}
