import { unique } from "../../base/collections.js";
import { activeInitializers, isPlainValue, baseCallOf } from "../../model/flow/construction.js";
import { nodesOf } from "../../model/hierarchy/defaults.js";
import { usesIn } from "../../model/uses/inherited-uses.js";
import { isAutoProperty, isConditional, isWrittenTwice } from "../../model/symbols/member-syntax.js";
import type { Model } from "../../model/model.js";
import { enclosing, NESTED_FUNCTIONS } from "../../syntax/tree/queries.js";
import { obstacle, type Obstacle } from "../../model/obstacle.js";
import {
  accessorOf,
  isAbstract,
  memberLabel,
  type SourceMember,
  type SourceType,
} from "../../model/symbols/symbols.js";
import { ownWrites } from "../../model/flow/value-use.js";
import { descendants } from "../../syntax/tree/tokens.js";
import { block, code, join, NEW_LINE, remove, type Code, type Patch } from "../../edit/code.js";
import { addMember, unite, type Edit, type NewMember } from "../../edit/edits.js";
import { baseCallers } from "../pull-up/construction/routes.js";
import { removeInitializer, withSpaceBefore, addInitializer } from "../../edit/generate/members.js";
import { appendStatements, prependStatement } from "../../edit/generate/statements.js";
import { bodiesToExtend } from "../../edit/generate/type-parts.js";
import { framesOf, type Frame, asInitializers, positionalTwins } from "./constructor-calls.js";
import { inlinedSteps, stepsFor } from "./inlining.js";
import { primaryConstructorOf } from "./primary-constructors.js";
import { CONSTRUCTOR_WORK } from "./reasons.js";
import { overrideIn, type Share } from "./shares.js";

/** What a derived class does in place of calling the base's constructors. */
export interface Construction {
  readonly edits: readonly Edit[];
  /** For the copies of the base's members. */
  readonly patches: readonly Patch[];
  readonly obstacles: readonly Obstacle[];
}

/** The members of the base that the constructors which a derived class calls cannot do without. */
export function constructorNeeds(model: Model, base: SourceType, derived: SourceType): SourceMember[] {
  const frames = baseCallers(derived).flatMap((caller) => framesOf(model, caller, base) ?? []);
  const code = frames.flatMap(({ constructor }) => [
    ...stepsFor(model, constructor),
    ...[baseCallOf(constructor) ?? []].flat(),
  ]);
  return [...usesIn(model, code, base).map(({ member }) => member), ...activeInitializers(model, base)];
}

/** `wasExpanded` says that the derived class's constructor holds only what its initializers did, which must still come first. */
export function constructionOf(
  model: Model,
  base: SourceType,
  share: Share,
  wasExpanded: boolean,
): Construction {
  const { derived } = share;
  const calls = baseCallers(derived).map((caller) => ({ caller, frames: framesOf(model, caller, base) }));
  const deferred = wasExpanded
    ? activeInitializers(model, base)
    : deferredInitializers(
        model,
        base,
        derived,
        calls.flatMap(({ frames }) => frames ?? []),
      );
  const parts = calls.map(({ caller, frames }): Construction => {
    const found = frames
      ? inliningObstacle(derived, frames)
      : `It is not certain what ${derived.name} passes to a constructor of ${base.name}.`;
    if (!frames || found) return blocked(caller, found ?? "");
    if (caller === primaryConstructorOf(derived)) return primaryConstruction(model, base, share, frames);
    const steps = inlinedSteps({ model, share, caller, frames, deferred });
    const edits =
      wasExpanded && "owner" in caller
        ? [...prependSteps(caller, []), ...appendStatements(caller.node, steps)]
        : prependSteps(caller, steps);
    return { edits, patches: [], obstacles: [] };
  });
  return {
    edits: parts.flatMap(({ edits }) => edits),
    patches: [...deferred.flatMap(removeInitializer), ...parts.flatMap(({ patches }) => patches)],
    obstacles: [...parts.flatMap(({ obstacles }) => obstacles), ...overriddenState(model, base, derived)],
  };
}

function blocked({ nameNode }: SourceMember | SourceType, message: string): Construction {
  return { edits: [], patches: [], obstacles: [obstacle(CONSTRUCTOR_WORK, nameNode, message)] };
}

function inliningObstacle(derived: SourceType, frames: readonly Frame[]): string | undefined {
  for (const { constructor } of frames) {
    const label = `The constructor of ${constructor.owner.name}`;
    const returns = descendants(constructor.node).some(
      (node) => node.kind === "return_statement" && !enclosing(node, NESTED_FUNCTIONS),
    );
    if (returns) return `${label} returns early, which in ${derived.name} would skip that class's own code.`;
    if (isConditional(constructor.node) || isWrittenTwice(constructor))
      return `${label} stands under an #if.`;
    if (nodesOf(constructor).some(({ kind }) => kind === "opaque")) return `${label} did not parse.`;
  }
  return undefined;
}

/** An initializer, and a constructor that sets a get-only property, write the base's storage even under an override. */
function overriddenState(model: Model, base: SourceType, derived: SourceType): Obstacle[] {
  return base.members
    .filter((member) => isAutoProperty(member) && overrideIn(model, derived, member))
    .filter(
      (member) =>
        activeInitializers(model, base).includes(member) ||
        (!accessorOf(member, "set", "init") && ownWrites(model, member).length > 0),
    )
    .map((member) =>
      obstacle(
        CONSTRUCTOR_WORK,
        member.nameNode,
        `${memberLabel(member)} is set while ${base.name} is constructed, and ${derived.name} overrides it.`,
      ),
    );
}

/** The base's initializers ran after the derived class's and after the arguments, in the order of their text. */
function deferredInitializers(
  model: Model,
  base: SourceType,
  derived: SourceType,
  frames: readonly Frame[],
): SourceMember[] {
  const active = activeInitializers(model, base);
  const keepsOrder =
    activeInitializers(model, derived).length === 0 &&
    unique(active.map(({ kind }) => kind)).length === 1 &&
    frames.every(({ given }) =>
      given.every(({ values }) => values.every((value) => isPlainValue(model, value))),
    );
  return keepsOrder ? [] : active;
}

/** Puts statements first in a constructor, which stops calling the base's. A class that has none gets one. */
function prependSteps(caller: SourceMember | SourceType, steps: readonly Code[]): Edit[] {
  const lines = join(steps, NEW_LINE);
  if (!("owner" in caller)) {
    const header = `${isAbstract(caller) ? "protected" : "public"} ${caller.nameNode.text}()`;
    const member: NewMember = { kind: "constructor", code: code`${header}${block(lines)}` };
    return lines.length ? bodiesToExtend(caller).map((part) => addMember(part, member)) : [];
  }
  return caller.declarations.flatMap(({ node }) => {
    const call = node.first("constructor_initializer");
    const removal = call ? [remove(withSpaceBefore(call, call.end))] : [];
    return node.get("body") && lines.length ? [...removal, ...prependStatement(node, lines)] : removal;
  });
}

function primaryConstruction(
  model: Model,
  base: SourceType,
  { derived }: Share,
  frames: readonly Frame[],
): Construction {
  const stored = asInitializers(model, base, derived, frames);
  const primary = primaryConstructorOf(derived);
  if (!stored || !primary)
    return blocked(
      derived,
      `${derived.name} has a primary constructor, with no body for the work of ${base.name}'s.`,
    );
  const args = baseCallOf(primary)?.first("argument_list");
  const patches = stored.map(({ member, value }) => addInitializer(member, value));
  const twins = [...positionalTwins(model, base, derived)].map(([member, nameNode]) =>
    unite(member, { nameNode }),
  );
  return { edits: [...(args ? [remove(args)] : []), ...twins], patches, obstacles: [] };
}
