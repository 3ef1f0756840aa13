import type { Codemod, Outcome, Request } from "../../src/engine/codemod.js";
import {
  listed,
  nearMiss,
  proposeMost,
  refused,
  subjectOf,
  type Attempt,
  type Part,
} from "../../src/engine/outcomes.js";
import { withContainers } from "../../src/model/access.js";
import { memberKey } from "../../src/model/defaults.js";
import { implementersOf, isSubtype } from "../../src/model/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import { isRecord, type SourceMember, type SourceType } from "../../src/model/symbols.js";
import type { Finding } from "../../src/rewrite/checks/findings.js";
import { CHECK_REASONS } from "../../src/rewrite/checks/reasons.js";
import { baseNameFor, implementsOnce, listsAlways } from "../../src/rewrite/lift/contract-base.js";
import { scanFindings, whyNoBase } from "../../src/rewrite/lift/new-base.js";
import { MEETS_ABSTRACT_CLASS } from "../../src/rewrite/lift/reasons.js";
import { blamedRow } from "../../src/rewrite/lift/rows.js";
import { NAME_TAKEN, nameObstacle } from "../../src/rewrite/new-type.js";
import {
  blamedMember,
  checkCopies,
  copyableDefaults,
  foreignImplementers,
  hasDefaults,
  interfacesWithDefaults,
} from "../default-handover.js";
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
        yield* proposeMost(request, subjectOf(found.contract), (excluded) =>
          attempt(model, request, found, excluded),
        );
    }
  },
};

function attempt(
  model: Model,
  request: Request,
  { contract, defaults: all }: { contract: SourceType; defaults: readonly SourceMember[] },
  excluded: ReadonlySet<string>,
): Attempt | Outcome[] {
  const subject = subjectOf(contract);
  const name = request.names[0] ?? baseNameFor(contract);
  const classes = derivableClasses(model, request, contract, name).filter(({ key }) => !excluded.has(key));
  if (classes.length === 0) {
    return [
      nearMiss(
        subject,
        `No class can derive from a base for ${contract.name}; default-to-interface gives each a copy.`,
      ),
    ];
  }
  const { copyable: defaults, leftBehind } = copyableDefaults(
    model,
    all.filter((member) => !excluded.has(memberKey(member))),
  );
  if (defaults.length === 0) return leftBehind;

  const design = designBase(model, contract, classes, excluded);
  const placement = { beside: contract, name, arity: design.base.typeParameters.length };
  const taken = nameObstacle(model, placement);
  if (taken) return [refused(subject, taken)];

  const names = defaults.map((member) => member.name);
  return {
    checked: checkCopies((explicit) => writeBase(model, { design, placement, defaults }, explicit)).checked,
    findings: [
      ...foreignImplementers(model, contract),
      ...(design.listsContract ? scanFindings(model, [contract]) : []),
    ],
    summary: `Move ${listed(names)} from ${contract.name} to a new base class ${name} of ${listed(design.classes.map((type) => type.name))}`,
    covers: { members: names },
    leftBehind,
    blame: (finding) =>
      blamedDeclaration(contract, design, finding) ??
      blamedClass(design, finding) ??
      blamedMember(model, defaults, finding),
  };
}

/** The base can do without an abstract member, by leaving the interface to the classes. */
function blamedDeclaration(
  contract: SourceType,
  { declared }: Design,
  { members }: Finding,
): Part | undefined {
  const row = blamedRow(declared, members);
  return row && { key: row.key, subject: { ...subjectOf(contract), member: row.name } };
}

/** A class that cannot bear the base gets copies instead. */
function blamedClass({ classes }: Design, { types }: Finding): Part | undefined {
  const type = classes.find((each) => types.some((blamed) => isSubtype(blamed, each)));
  return type && classes.length > 1 ? { key: type.key, subject: subjectOf(type) } : undefined;
}

/** A record's base is a record and a class's is not, so the more numerous kind gets it. */
function derivableClasses(model: Model, request: Request, contract: SourceType, name: string): SourceType[] {
  const free = implementersOf(model, contract).filter(
    (type) =>
      implementsOnce(type, contract) &&
      listsAlways(model, type, contract) &&
      !withContainers(contract).includes(type) &&
      type.name !== name &&
      !request.ignores(type.node) &&
      !whyNoBase(model, type),
  );
  const [records, plain] = [free.filter(isRecord), free.filter((type) => !isRecord(type))];
  return records.length > plain.length ? records : plain;
}
