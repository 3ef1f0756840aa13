import { nameObstacle } from "../../edit/generate/new-type.js";
import { Model } from "../../model/model.js";
import type { Obstacle } from "../../model/obstacle.js";
import { isOverride, isAbstract, type SourceType, type SourceMember } from "../../model/symbols/symbols.js";
import { usesThroughOwner } from "../../model/uses/inherited-uses.js";
import { soleInterface, codeConflict, distinction } from "./dissolve.js";
import { instanceMembers, restatedSlot } from "./roles.js";

/** Where a class's members and uses go: to an interface of a new name, or to one that it implements. */
export type Target =
  { readonly kind: "new"; readonly name: string } | { readonly kind: "existing"; readonly iface: SourceType };

interface Wish {
  /** The name that the user gave the interface. */
  readonly given: string | undefined;
  /** Whether the user named the class. */
  readonly isNamed: boolean;
  readonly keepsCode: boolean;
}

/** `IShape` for `Shape`, `ShapeBase` and `AbstractShape`. */
function interfaceNameFor({ name }: SourceType): string {
  return `I${name.replace(/^Abstract(?=\p{Lu})/u, "").replace(/(?<=.)Base$/, "")}`;
}

/** A class dissolves into its interface if it adds nothing to it, or if it would take that one's name. */
export function targetFor(
  model: Model,
  base: SourceType,
  { given, isNamed, keepsCode }: Wish,
): Target | Obstacle {
  const name = given ?? interfaceNameFor(base);
  const taken =
    name === base.name ? undefined : nameObstacle(model, { beside: base, name, arity: base.arity });
  const iface = soleInterface(base);
  const extras = instanceMembers(base).filter(
    (member) => member.access === "public" && !isOverride(member) && !restatedSlot(model, member),
  );
  const isNamesake = iface?.name === name;
  const isIdle = (member: SourceMember): boolean =>
    (keepsCode || isNamed) &&
    !isAbstract(member) &&
    (keepsCode || usesThroughOwner(model, member).length === 0);
  const fits = isNamesake ? extras.every(isIdle) : given === undefined && extras.length === 0;
  if (!iface || !fits) return taken ?? { kind: "new", name };

  const place = (keepsCode ? codeConflict(model, base, iface) : undefined) ?? distinction(model, base, iface);
  if (!place) return { kind: "existing", iface };
  const message = `This tells ${base.name} from ${iface.name}, so it cannot dissolve, and the name ${name} is taken.`;
  return taken ? { ...taken, place, message } : { kind: "new", name };
}
