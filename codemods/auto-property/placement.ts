import { holdsState, initializerOf, sharesDeclaration } from "../../src/model/symbols/member-syntax.js";
import type { Model } from "../../src/model/model.js";
import { obstacle, type Obstacle } from "../../src/model/obstacle.js";
import { observersOf, observes } from "../../src/model/observers/observers.js";
import { isRecord, isStatic, type SourceMember } from "../../src/model/symbols/symbols.js";
import { startsInert } from "../../src/model/flow/initializers.js";
import { mayBeReinterpreted } from "../../src/model/variables/layout.js";
import { isPublicData } from "../../src/model/observers/serializer-rules.js";
import { INITIALIZER_CANNOT_MOVE } from "./reasons.js";
import type { Wrapper } from "./wrapper.js";

/** Where the auto-property goes. Initializers run, and a struct's fields lie, in the order of the text. */
export type Placement =
  /** It stays, whatever else moves in the type. */
  | { readonly kind: "stays" }
  /** It stays, provided that nothing else moves at the same time. */
  | { readonly kind: "stays-alone" }
  | { readonly kind: "takes-place-of-field" }
  | { readonly kind: "blocked"; readonly obstacle: Obstacle };

export function placementOf(model: Model, { property, field }: Wrapper): Placement {
  const blocked = (message: string): Placement => ({
    kind: "blocked",
    obstacle: obstacle(INITIALIZER_CANNOT_MOVE, field.nameNode, message),
  });

  const isOnePart = field.node.parent === property.node.parent;
  if (!isOnePart && field.owner.kind === "struct" && !isStatic(field)) {
    const other = field.owner.members.find((each) => each !== field && !isStatic(each) && holdsState(each));
    if (other) return blocked(`${field.name} and ${other.name} would lie in two parts of a struct (CS0282).`);
  }
  const rivals = rivalsOf(model, field);
  if (rivals.length === 0) return { kind: "stays" };
  const [from, to] = [field.nameNode.start, property.node.start].sort((one, other) => one - other);
  const isPassed = ({ nameNode }: SourceMember): boolean =>
    !isOnePart ||
    (nameNode.file === field.node.file && (from ?? 0) < nameNode.start && nameNode.start < (to ?? 0));
  const passed = rivals.find(isPassed);
  if (!passed) return { kind: "stays-alone" };
  // A record prints its members, and a serializer writes them, in the order of the text.
  const showsOrder = (): boolean =>
    isRecord(field.owner) || observersOf(model, field.owner).some((observer) => observes(observer, property));
  const reorders =
    !isStatic(property) &&
    field.owner.members.some((member) => member !== property && isPublicData(member) && isPassed(member)) &&
    showsOrder();
  if (isOnePart && !sharesDeclaration(field) && !reorders) return { kind: "takes-place-of-field" };
  return blocked(`${field.name} would change places with ${passed.name}, and their order matters.`);
}

/** The members whose order with a field can be observed. */
function rivalsOf(model: Model, field: SourceMember): readonly SourceMember[] {
  const { owner } = field;
  const peers = (): SourceMember[] =>
    owner.members.filter((each) => each !== field && isStatic(each) === isStatic(field) && holdsState(each));
  if (!isStatic(field) && mayBeReinterpreted(model, owner)) return peers();
  // An instance initializer cannot read the object's other fields; a static one can read the type's.
  const isQuiet = startsInert(model, field);
  if (!initializerOf(field) || (isQuiet && !isStatic(field))) return [];
  return peers().filter((each) =>
    isStatic(field) && !isQuiet ? initializerOf(each) : !startsInert(model, each),
  );
}
