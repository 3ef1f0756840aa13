import type { Option, Outcome, Request } from "./codemod.js";
import { listed, nearMiss, refused, subjectOf } from "./outcomes.js";
import { defaultSupportObstacle, SUPPORT_REASONS } from "../model/hierarchy/default-support.js";
import { directSubtypes } from "../model/hierarchy/hierarchy.js";
import { holdsState } from "../model/symbols/member-syntax.js";
import type { Model } from "../model/model.js";
import { isRefusal, type Obstacle, type Reason } from "../model/obstacle.js";
import { isAbstract, isStatic, type SourceMember, type SourceType } from "../model/symbols/symbols.js";
import { typeLabel } from "../model/symbols/types.js";
import { blaming } from "../check/faults.js";
import { CONSTRUCTOR_WORK, NEEDS_CLASS, USED_AS_CLASS } from "../moves/push-down/reasons.js";
import { NAME_TAKEN } from "../edit/generate/new-type.js";
import { convertToInterface } from "../moves/class-to-interface/convert.js";
import { baseClassOf, classObstacle } from "../moves/class-to-interface/obstacles.js";
import { classRisks } from "../moves/class-to-interface/risks.js";
import { isConcrete } from "../moves/class-to-interface/roles.js";
import { canHoldStatics, hasSharedStatics } from "../moves/class-to-interface/statics.js";
import { targetFor } from "../moves/class-to-interface/target.js";
import { proposeMost } from "./propose.js";
import { targetTypes } from "./targets.js";
import { CHECK_REASONS } from "../check/check.js";

export const CONVERSION_OPTIONS: readonly Option[] = [
  {
    name: "type",
    takes: "type",
    repeatable: true,
    description: "the abstract class, which may then have state",
  },
  {
    name: "name",
    takes: "new-name",
    description: "the interface; IShape for Shape, ShapeBase or AbstractShape if not given",
  },
];

export const CONVERSION_REASONS: readonly Reason[] = [
  ...CHECK_REASONS,
  NAME_TAKEN,
  NEEDS_CLASS,
  USED_AS_CLASS,
  CONSTRUCTOR_WORK,
  ...SUPPORT_REASONS,
];

export function isAbstractClass(type: SourceType): boolean {
  return type.kind === "class" && isAbstract(type);
}

/** What sets one of the two codemods apart. */
export interface ConversionMode {
  /** Why a class is no candidate unless it is named. */
  whyNot(model: Model, base: SourceType): string | undefined;
  readonly keepsCode: boolean;
}

export function* conversions(model: Model, request: Request, mode: ConversionMode): Iterable<Outcome> {
  const isNamed = request.types.length > 0;
  for (const base of targetTypes(model, request, /\babstract\s+(\w+\s+)*(class|record)\b/)) {
    const subject = subjectOf(base);
    if (!isAbstractClass(base)) {
      if (isNamed) yield nearMiss(subject, `${base.name} is not an abstract class.`);
      continue;
    }
    const why = isNamed ? whyNotNamed(model, base, mode) : whyNotFound(model, base, mode);
    if (why) yield nearMiss(subject, why);
    else yield* convert(model, request, base, mode);
  }
}

function whyNotNamed(model: Model, base: SourceType, { keepsCode }: ConversionMode): string | undefined {
  const goesDown = base.members.some(
    (member) => isConcrete(member) && !isStatic(member) && (!keepsCode || holdsState(member)),
  );
  return goesDown && directSubtypes(model, base).length === 0
    ? `${base.name} has no subclass to take its code and state.`
    : undefined;
}

function whyNotFound(model: Model, base: SourceType, mode: ConversionMode): string | undefined {
  const above = baseClassOf(base);
  return above ? `${base.name} derives from the class ${typeLabel(above)}.` : mode.whyNot(model, base);
}

function convert(model: Model, request: Request, base: SourceType, { keepsCode }: ConversionMode): Outcome[] {
  const subject = subjectOf(base);
  const lack =
    keepsCode || hasSharedStatics(model, base) ? supportObstacle(model, base, keepsCode) : undefined;
  const canMoveStatics = !keepsCode && hasSharedStatics(model, base) && canHoldStatics(model, base);
  const support = canMoveStatics ? undefined : lack;
  const found = (support && isRefusal(support) ? support : undefined) ?? classObstacle(model, base);
  const isNamed = request.types.length > 0;
  const target = found ?? targetFor(model, base, { given: request.names[0], isNamed, keepsCode });
  if ("reason" in target) return [refused(subject, target)];

  // An interface that is there already has other implementers, to which the statics of this class are nothing.
  const movesStatics = canMoveStatics && (!!lack || target.kind === "existing");
  const risks = [...(support ? [support] : []), ...classRisks(model, base)].map((each) => blaming(each));
  return proposeMost(request, subject, (excluded) => {
    const mayStay = (member: SourceMember): boolean => keepsCode && !excluded.has(member.name);
    const { checked, findings, defaults } = convertToInterface(model, base, target, {
      mayStay,
      movesStatics,
    });
    if (excluded.size > 0 && defaults.length === 0 && !isNamed) return [];
    const rest = defaults.length ? `, with ${listed(defaults)} as default members` : "";
    return {
      checked,
      findings: [...findings, ...risks],
      summary:
        target.kind === "new"
          ? `Turn ${base.name} into the interface ${target.name}${rest}`
          : `Dissolve ${base.name} into ${target.iface.name}${rest}`,
      because: keepsCode ? "the shared code needs no state" : "the class has only abstract members",
      // A member that cannot be a default goes to the subclasses.
      blame: ({ members }) => {
        const name = members.find(
          (member) => member.owner.key === base.key && defaults.includes(member.name),
        )?.name;
        return name === undefined ? undefined : { key: name, subject: { ...subject, member: name } };
      },
    };
  });
}

function supportObstacle(model: Model, base: SourceType, keepsCode: boolean): Obstacle | undefined {
  const found = defaultSupportObstacle(model, base);
  if (!found || keepsCode) return found;
  const message = `${base.name} has static members or nested types, which must stay in the interface. ${found.message}`;
  return { ...found, message, hint: "Move them to a class of their own, then run again." };
}
