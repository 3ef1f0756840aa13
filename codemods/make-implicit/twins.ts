import { argumentNodes } from "../../src/model/binding/calls/calls.js";
import { bind } from "../../src/model/binding/bind.js";
import { isAlwaysCompiled } from "../../src/model/binding/variants.js";
import { rootOf, sameShape } from "../../src/model/hierarchy/dispatch.js";
import {
  bodiesOf,
  holdsState,
  isWrittenTwice,
  soleExpression,
} from "../../src/model/symbols/member-syntax.js";
import type { Model } from "../../src/model/model.js";
import { lastIdentifier, receiverOf, valueOf } from "../../src/syntax/tree/queries.js";
import { fingerprintOfCode } from "../../src/model/sameness.js";
import { overridesOf } from "../../src/model/hierarchy/slots.js";
import {
  accessorOf,
  isOverride,
  isSourceMember,
  isStatic,
  isVirtual,
  type BoundMember,
  type Member,
  type SourceMember,
} from "../../src/model/symbols/symbols.js";
import { asDeclared, instanceType, substitutionOf } from "../../src/model/symbols/types.js";
import { unite, type Edit } from "../../src/edit/edits.js";
import { openAccessors } from "../../src/moves/interfaces/explicit.js";
import { removeMembers } from "../../src/edit/generate/members.js";
import { changeModifiers } from "../../src/edit/generate/modifiers.js";
import type { Node } from "../../src/syntax/tree/types.js";

/** Where an explicit member adds nothing to the member that it would clash with, it goes and that one serves. */
export function mergeInto(model: Model, explicit: SourceMember, twin: BoundMember): Edit[] | undefined {
  const { member } = twin;
  if (!isSourceMember(member) || explicit.attributes.length > 0 || isWrittenTwice(explicit)) return undefined;
  const fits =
    isAlwaysCompiled(member, explicit.nameNode) &&
    sameShape(asDeclared(explicit), twin) &&
    isStatic(explicit) === isStatic(member) &&
    explicit.accessors.every(({ kind }) => accessorOf(member, kind));
  if (!fits || !(onlyForwards(model, explicit, member) || doesTheSame(model, explicit, member)))
    return undefined;
  const isOpen = [member, ...explicit.accessors.flatMap(({ kind }) => accessorOf(member, kind) ?? [])].every(
    ({ access }) => access === "public",
  );
  if (!isOpen && (isOverride(member) || member.owner !== explicit.owner)) return undefined;
  const family = [member, ...overridesOf(model, member)];
  const opened = family.flatMap((each) => [
    ...each.declarations.flatMap(({ node }) => changeModifiers(node, { access: "public" })),
    ...openAccessors(each, explicit, member.access),
  ]);
  return [...removeMembers([explicit]), ...opened, unite(explicit, ...family)];
}

function onlyForwards(model: Model, explicit: SourceMember, twin: Member): boolean {
  const bodies = bodiesOf(explicit.node);
  return (
    bodies.length > 0 &&
    bodies.every((body) => {
      const expression = soleExpression(body);
      const accessor =
        body.parent?.kind === "accessor_declaration" ? body.parent.get("name")?.text : undefined;
      const use = expression && useIn(expression, accessor);
      return !!use && passesOn(model, use, explicit, twin);
    })
  );
}

/** The `X` of a setter's `X = value`, and so on. Any other body is a use as a whole. */
function useIn(expression: Node, accessor = "get"): Node | undefined {
  const operator = ({ set: "=", init: "=", add: "+=", remove: "-=" } as const)[accessor];
  if (!operator) return expression;
  return expression.first(operator) && expression.get("right")?.text === "value"
    ? expression.get("left")
    : undefined;
}

function passesOn(model: Model, use: Node, explicit: SourceMember, twin: Member): boolean {
  const isCall = explicit.kind === "method" || explicit.kind === "indexer";
  const site = explicit.kind === "indexer" ? use : lastIdentifier(isCall ? use.get("function") : use);
  const binding = site && bind(model, site);
  if (!site || binding?.kind !== "member" || rootOf(binding.member) !== rootOf(twin)) return false;
  const args = isCall ? argumentNodes(use) : [];
  return (
    (receiverOf(site)?.kind ?? "this") === "this" &&
    args.map((each) => (each.get("name") ? "" : valueOf(each).text)).join() ===
      explicit.parameters.map(({ name }) => name).join() &&
    binding.typeArguments.every(
      (type, index) => type.kind === "parameter" && type.parameter === explicit.typeParameters[index],
    )
  );
}

/** Two members with storage of their own never do the same, and a virtual one may be overridden. */
function doesTheSame(model: Model, explicit: SourceMember, twin: SourceMember): boolean {
  if (
    twin.owner !== explicit.owner ||
    isVirtual(twin) ||
    holdsState(twin) ||
    holdsState(explicit) ||
    isWrittenTwice(twin)
  )
    return false;
  const substitution = substitutionOf(instanceType(twin.owner));
  const meaning = (member: SourceMember): string =>
    [
      member.modifiers.has("async"),
      ...member.parameters.map(({ name }) => name),
      ...member.accessors.map(({ kind }) => kind),
      ...bodiesOf(member.node).map(
        (body) => fingerprintOfCode(model, { member, substitution }, [soleExpression(body) ?? body]).key,
      ),
    ].join("\n");
  return meaning(explicit) === meaning(twin);
}
