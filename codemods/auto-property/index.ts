import type { Codemod, Outcome } from "../../src/kit/codemod.js";
import type { Model } from "../../src/model/model.js";
import { memberLabel } from "../../src/model/symbols/symbols.js";
import { isPatch } from "../../src/moves/field/redirect.js";
import {
  coveredMembers,
  FIELD_CHANGE_REASONS,
  proposeEach,
  type FieldChange,
} from "../../src/kit/field-change.js";
import { mergeDeclarations } from "./declaration.js";
import { observerRisks, formObstacle, styleRisks } from "./hazards.js";
import { placementOf, type Placement } from "./placement.js";
import * as reasons from "./reasons.js";
import { lastInRegions } from "./region.js";
import { redirectUses } from "./uses.js";
import { mayHaveAccessorBody, mayHaveWrapper, wrapperOf, type Wrapper } from "./wrapper.js";
import { nearMiss, refused, subjectOf } from "../../src/kit/outcomes.js";
import type { SourceFile } from "../../src/workspace/types.js";

export const autoProperty: Codemod = {
  name: "auto-property",
  family: "state",
  scan: { kind: "cleanup", rank: 7 },
  summary: "Merge a property and the private field that it wraps",
  description:
    "A property that only copies to and from a private field becomes an auto-property, and the field's uses come to " +
    "name it. The initializer and comments go along. A get-only property gains a private setter only where the " +
    "field is written after construction.\n\n" +
    "Where the order of initializers matters, the property takes the field's place. With --field-keyword, on C# 14, " +
    "an accessor that does more than copy keeps its body and uses the field keyword.",
  finds: "a property that only wraps a private field",
  options: [
    { name: "type", takes: "type", repeatable: true, description: "only the properties of this type" },
    { name: "member", takes: "member", repeatable: true, description: "only this property" },
    {
      name: "field-keyword",
      takes: "nothing",
      description: "on C# 14, also accessors that do more than copy",
    },
  ],
  example: {
    args: [],
    before: `public class Counter
{
    private int _count = 1;

    public int Count
    {
        get { return _count; }
    }

    public void Add() => _count++;
}
`,
    after: `public class Counter
{
    public int Count { get; private set; } = 1;

    public void Add() => Count++;
}
`,
  },
  reasons: [...FIELD_CHANGE_REASONS, ...Object.values(reasons)],
  appliesTo: (model, type) =>
    type.members.some((member) => typeof wrapperOf(model, member, true) === "object"),
  run(model, request) {
    const found: (FieldChange | Outcome)[] = [];
    const withKeyword = request.has("field-keyword");
    const mayHold = (file: SourceFile): boolean =>
      mayHaveWrapper(file) || (withKeyword && mayHaveAccessorBody(file));
    for (const { members } of coveredMembers(model, request, "property", mayHold)) {
      const wrappers: Wrapper[] = [];
      for (const property of members) {
        const wrapper = wrapperOf(model, property, withKeyword);
        if (typeof wrapper === "string") found.push(nearMiss(subjectOf(property), wrapper));
        else if (wrapper && !request.ignores(wrapper.field.nameNode)) wrappers.push(wrapper);
      }
      found.push(...mergeAll(model, wrappers));
    }
    return proposeEach(model, found);
  },
};

/** A property that would move, or whose field would empty a region, waits for the others, which may clear its way. */
function mergeAll(model: Model, wrappers: readonly Wrapper[]): (FieldChange | Outcome)[] {
  const last = lastInRegions(wrappers.map(({ field }) => field));
  const merges = wrappers.map((wrapper) => {
    const placement = placementOf(model, wrapper);
    const waits = last.has(wrapper.field) || placement.kind === "takes-place-of-field";
    return { waits, outcome: merge(model, wrapper, placement, placement.kind === "stays" && !waits) };
  });
  return merges.sort((one, other) => Number(one.waits) - Number(other.waits)).map(({ outcome }) => outcome);
}

function merge(
  model: Model,
  wrapper: Wrapper,
  placement: Placement,
  independent: boolean,
): FieldChange | Outcome {
  const { property, field } = wrapper;
  const subject = subjectOf(property);
  const blocked =
    formObstacle(model, wrapper) ?? (placement.kind === "blocked" ? placement.obstacle : undefined);
  if (blocked) return refused(subject, blocked);
  const { steps, setter } = redirectUses(model, wrapper);
  const merged = mergeDeclarations(
    wrapper,
    setter,
    steps.filter(isPatch),
    placement.kind === "takes-place-of-field",
  );
  const risks = [...observerRisks(model, wrapper, !!setter), ...styleRisks(model, wrapper)];
  return {
    kind: "field-change",
    steps: [...merged, ...steps, ...risks],
    members: [field, property],
    unites: true,
    subject,
    summary: `Merge ${field.name} into the auto-property ${memberLabel(property)}`,
    breaksPublicApi: false,
    independent,
  };
}
