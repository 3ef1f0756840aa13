import type { Codemod, Outcome, Request } from "../../src/kit/codemod.js";
import {
  listed,
  nearMiss,
  proposeMost,
  refused,
  subjectOf,
  type Attempt,
  type Part,
} from "../../src/kit/outcomes.js";
import { withContainers } from "../../src/model/symbols/access.js";
import { memberKey } from "../../src/model/hierarchy/defaults.js";
import { implementersOf, isSubtype } from "../../src/model/hierarchy/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import { isRecord, type SourceMember, type SourceType } from "../../src/model/symbols/symbols.js";
import type { Objection } from "../../src/check/faults.js";
import { CHECK_REASONS } from "../../src/check/reasons.js";
import { baseNameFor, implementsOnce, listsAlways } from "../../src/moves/pull-up/interface-base.js";
import { scanFindings, whyNoBase } from "../../src/moves/pull-up/new-base.js";
import { MEETS_ABSTRACT_CLASS } from "../../src/moves/pull-up/reasons.js";
import { blamedRow } from "../../src/moves/pull-up/rows.js";
import { NAME_TAKEN, nameObstacle } from "../../src/edit/generate/new-type.js";
import {
  blamedMember,
  checkCopies,
  copyableDefaults,
  foreignImplementers,
  hasDefaults,
  interfacesWithDefaults,
} from "../../src/kit/default-handover.js";
import { writeBase } from "./base.js";
import { designBase, type Design } from "./design.js";
import { example } from "./example.js";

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
  const classes = derivableClasses(model, request, iface, name).filter(({ key }) => !excluded.has(key));
  if (classes.length === 0) {
    return [
      nearMiss(
        subject,
        `No class can derive from a base for ${iface.name}; default-to-interface gives each a copy.`,
      ),
    ];
  }
  const { copyable: defaults, leftBehind } = copyableDefaults(
    model,
    all.filter((member) => !excluded.has(memberKey(member))),
  );
  if (defaults.length === 0) return leftBehind;

  const design = designBase(model, iface, classes, excluded);
  const placement = { beside: iface, name, arity: design.base.typeParameters.length };
  const taken = nameObstacle(model, placement);
  if (taken) return [refused(subject, taken)];

  const names = defaults.map((member) => member.name);
  return {
    checked: checkCopies((explicit) => writeBase(model, { design, placement, defaults }, explicit)).checked,
    findings: [
      ...foreignImplementers(model, iface),
      ...(design.listsInterface ? scanFindings(model, [iface]) : []),
    ],
    summary: `Move ${listed(names)} from ${iface.name} to a new base class ${name} of ${listed(design.classes.map((type) => type.name))}`,
    covers: { members: names },
    leftBehind,
    blame: (finding) =>
      blamedDeclaration(iface, design, finding) ??
      blamedClass(design, finding) ??
      blamedMember(model, defaults, finding),
  };
}

/** The base can do without an abstract member, by leaving the interface to the classes. */
function blamedDeclaration(
  iface: SourceType,
  { declared }: Design,
  { members }: Objection,
): Part | undefined {
  const row = blamedRow(declared, members);
  return row && { key: row.key, subject: { ...subjectOf(iface), member: row.name } };
}

/** A class that cannot bear the base gets copies instead. */
function blamedClass({ classes }: Design, { types }: Objection): Part | undefined {
  const type = classes.find((each) => types.some((blamed) => isSubtype(blamed, each)));
  return type && classes.length > 1 ? { key: type.key, subject: subjectOf(type) } : undefined;
}

/** A record's base is a record and a class's is not, so the more numerous kind gets it. */
function derivableClasses(model: Model, request: Request, iface: SourceType, name: string): SourceType[] {
  const free = implementersOf(model, iface).filter(
    (type) =>
      implementsOnce(type, iface) &&
      listsAlways(model, type, iface) &&
      !withContainers(iface).includes(type) &&
      type.name !== name &&
      !request.ignores(type.node) &&
      !whyNoBase(model, type),
  );
  const [records, plain] = [free.filter(isRecord), free.filter((type) => !isRecord(type))];
  return records.length > plain.length ? records : plain;
}
