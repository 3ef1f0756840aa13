import { converts } from "../../src/model/binding/conversions/conversions.js";
import { uniqueBy } from "../../src/base/collections.js";
import type { Diagnostic } from "../../src/model/diagnostics/diagnostic.js";
import { inheritedTwins } from "../../src/model/diagnostics/use-errors.js";
import {
  mappedMember,
  resultType,
  sameShape,
  hasPublicAccessor,
} from "../../src/model/hierarchy/dispatch.js";
import { constructionsOf, implementersOf, memberThrough } from "../../src/model/hierarchy/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import type { Obstacle } from "../../src/model/obstacle.js";
import {
  accessorOf,
  type Accessor,
  type BoundMember,
  type NamedType,
  type SourceType,
} from "../../src/model/symbols/symbols.js";
import { instanceType } from "../../src/model/symbols/types.js";
import { addMember, type Edit } from "../../src/edit/edits.js";
import { forwardTo, offersAccessor, castThis } from "../../src/moves/forwarders.js";
import { declareIn, type Body } from "../../src/moves/stubs.js";
import { beyondRepair, type Fix } from "./repair.js";

/** The member that is to hide its inherited twins: the one with the most specific type, with the accessors of all. */
interface Joint {
  readonly pattern: BoundMember;
  readonly accessors: readonly Accessor[];
  /** Those of the pattern's own type. */
  readonly twins: readonly BoundMember[];
}

/** CS0229 and CS0121. */
export function joinInherited(model: Model, error: Diagnostic): Fix[] | Obstacle {
  const { type, other } = error;
  const all = other ? inheritedTwins(model, instanceType(type), other) : [];
  const covers = (one: BoundMember, twin: BoundMember): boolean =>
    sameShape(one, twin) ||
    (one.member.kind === twin.member.kind &&
      !accessorOf(twin.member, "set", "init", "add") &&
      converts(model, resultType(one), resultType(twin)) === "yes");
  const pattern = all.find((each) => all.every((twin) => covers(each, twin)));
  if (!pattern) return beyondRepair(error, "their types differ");
  const twins = all.filter((each) => sameShape(each, pattern));
  const accessors = uniqueBy(
    twins.flatMap(({ member }) => member.accessors),
    ({ kind }) => kind.replace("init", "set"),
  ).sort((one, two) => Number(two.kind === "get") - Number(one.kind === "get"));
  const joint = { pattern, accessors, twins };

  const needy = implementersOf(model, type).flatMap((implementer) =>
    constructionsOf(instanceType(implementer), type)
      .filter((iface) => !isServed(implementer, iface, joint))
      .map((iface) => ({ implementer, iface })),
  );
  const boxed = needy.find(
    ({ implementer }) => implementer.kind === "struct" && !implementer.modifiers.has("readonly"),
  );
  if (boxed && accessors.map(({ kind }) => kind).join() !== "get")
    return beyondRepair(
      error,
      `the struct ${boxed.implementer.name} could pass a call on only to a copy of itself`,
    );
  const edits = [
    addMember(type.node, declareIn(type, pattern, { modifiers: ["new"], accessors })),
    ...needy.map(({ implementer, iface }) => passOn(implementer, iface, joint)),
  ];
  return [
    { summary: `Join the inherited ${pattern.member.name} members in ${type.name}`, edits, keepsCalls: true },
  ];
}

/** Whether a public member that fills one of the twins will fill the new member too. */
function isServed(implementer: SourceType, iface: NamedType, { twins, accessors }: Joint): boolean {
  return twins.some((twin) => {
    const mapped = mappedMember(instanceType(implementer), memberThrough(iface, twin));
    if (mapped.kind !== "member") return mapped.kind !== "compiled";
    const { member } = mapped;
    const isPublic = (accessor: Accessor): boolean => hasPublicAccessor(member, accessor);
    return member.owner.kind !== "interface" && !member.explicitInterface && accessors.every(isPublic);
  });
}

/** An implementer with no public member for it passes the new one on to the first interface that has it. */
function passOn(implementer: SourceType, iface: NamedType, { pattern, accessors, twins }: Joint): Edit {
  const body: Body = (accessor, written) => {
    const source = twins.find(({ member }) => !accessor || offersAccessor(member, accessor)) ?? pattern;
    return forwardTo(castThis(memberThrough(iface, source).owner))(accessor, written);
  };
  return addMember(
    implementer.node,
    declareIn(implementer, memberThrough(iface, pattern), {
      modifiers: [],
      explicitInterface: iface,
      accessors,
      body,
    }),
  );
}
