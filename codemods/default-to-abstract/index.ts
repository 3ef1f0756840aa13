import type { Codemod, Outcome, Request } from "../../src/kit/codemod.js";
import { listed, nearMiss, refused, subjectOf } from "../../src/kit/outcomes.js";
import { memberKey } from "../../src/model/hierarchy/defaults.js";
import { isSubtype } from "../../src/model/hierarchy/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import { memberLabel, type SourceMember, type SourceType } from "../../src/model/symbols/symbols.js";
import { blaming, type Objection } from "../../src/check/faults.js";
import { baseNameFor, derivableClasses } from "../../src/moves/pull-up/interface-base.js";
import { scanFindings } from "../../src/moves/pull-up/new-base.js";
import { MEETS_ABSTRACT_CLASS } from "../../src/moves/pull-up/reasons.js";
import { NAME_TAKEN, nameObstacle } from "../../src/edit/generate/new-type.js";
import { copyableDefaults, hasDefaults, interfacesWithDefaults } from "../../src/kit/default-handover.js";
import { writeBase } from "./base.js";
import { designBase, type Design } from "./design.js";
import { example } from "./example.js";
import { blamingRows } from "../../src/kit/pull-up.js";
import { blamedMover } from "../../src/kit/member-parts.js";
import { proposeMost, type Attempt, type Part } from "../../src/kit/propose.js";
import { checkCopies, foreignImplementers } from "../../src/moves/defaults/edits.js";
import { CHECK_REASONS } from "../../src/check/check.js";
import { locate, PLACEMENT_OPTIONS } from "../../src/kit/placement.js";
import { WOULD_NOT_COMPILE } from "../../src/check/reasons.js";
import { obstacle } from "../../src/model/obstacle.js";

export const defaultToAbstract: Codemod = {
  name: "default-to-abstract",
  family: "patterns",
  summary: "Move an interface's default members into an abstract base class",
  description:
    "Adds an abstract class that holds the defaults as virtual members, derives the classes from it, and leaves the " +
    "interface a pure contract. A class's own version becomes an override. A struct, or a class that has a base " +
    "already, gets a copy.\n\n" +
    "Prefer it when the shared code is about to need state, or when the interface must build for an old runtime.",
  finds: "an interface with default members",
  options: [
    { name: "type", takes: "type", repeatable: true, description: "the interface" },
    { name: "member", takes: "member", repeatable: true, description: "move only this default" },
    { name: "name", takes: "new-name", description: "the base class; ShapeBase for IShape if not given" },
    ...PLACEMENT_OPTIONS,
  ],
  example,
  reasons: [...CHECK_REASONS, MEETS_ABSTRACT_CLASS, NAME_TAKEN],
  appliesTo: (_model, type) => hasDefaults(type),
  *run(model, request) {
    // A child's base goes first, since it can then derive from its parent's.
    for (const found of [...interfacesWithDefaults(model, request)].reverse()) {
      if ("kind" in found) yield found;
      else
        yield* proposeMost(request, subjectOf(found.iface), (excluded) =>
          attempt(model, request, found, excluded),
        );
    }
  },
};

function attempt(
  model: Model,
  request: Request,
  { iface, defaults: all }: { iface: SourceType; defaults: readonly SourceMember[] },
  excluded: ReadonlySet<string>,
): Attempt | Outcome[] {
  const subject = subjectOf(iface);
  const name = request.names[0] ?? baseNameFor(iface);
  const derivable = derivableClasses(model, iface, name, (node) => request.ignores(node));
  const classes = derivable.classes.filter(({ key }) => !excluded.has(key));
  if (classes.length === 0) {
    return [nearMiss(subject, `No class can derive from a base for ${iface.name}.`)];
  }
  const { copyable: defaults, leftBehind } = copyableDefaults(
    model,
    all.filter((member) => !excluded.has(memberKey(member))),
  );
  if (defaults.length === 0) return leftBehind;

  const design = designBase(model, iface, classes, excluded);
  const arity = design.base.typeParameters.length;
  const placement = locate(model, request, { beside: iface, name, arity }, design.classes);
  const taken = nameObstacle(model, placement);
  if (taken) return [refused(subject, taken)];

  const names = defaults.map((member) => member.name);
  const { checked, copies } = checkCopies((explicit) =>
    writeBase(model, { design, placement, defaults }, explicit),
  );
  const lost = defaults.filter(
    (member) => !copies.some(({ cause }) => memberKey(cause) === memberKey(member)),
  );
  return {
    checked,
    findings: [
      ...lost.map((member) => lostBody(member, name)),
      ...foreignImplementers(model, iface),
      ...(design.listsInterface ? scanFindings(model, [iface]) : []),
    ],
    summary: `Move ${listed(names)} from ${iface.name} to a new base class ${name} of ${listed(design.classes.map((type) => type.name))}`,
    covers: { members: names },
    leftBehind,
    // The base can do without an abstract member, by leaving the interface to the classes.
    blame: (finding) =>
      blamedMover(model, lost, finding) ??
      blamingRows(iface, design.declared)(finding) ??
      blamedClass(design, finding) ??
      blamedMover(model, defaults, finding),
  };
}

/** Only a base that lists the interface can hold an explicit implementation (CS0540). */
function lostBody(member: SourceMember, base: string): Objection {
  const message = `${base} could not hold the body of ${memberLabel(member)}, and no class relies on it.`;
  const hint = "Keep the default, or make each class implement the interface's other members publicly.";
  return blaming(obstacle(WOULD_NOT_COMPILE, member.nameNode, message, hint), [member]);
}

/** A class that cannot bear the base gets copies instead. */
function blamedClass({ classes }: Design, { types }: Objection): Part | undefined {
  const type = classes.find((each) => types.some((blamed) => isSubtype(blamed, each)));
  return type && classes.length > 1 ? { key: type.key, subject: subjectOf(type) } : undefined;
}
