import type { Codemod, Outcome, Request } from "../../src/kit/codemod.js";
import { listed, nearMiss, subjectOf } from "../../src/kit/outcomes.js";
import { isDefault, isStaticDefault, memberKey } from "../../src/model/hierarchy/defaults.js";
import { implementersOf } from "../../src/model/hierarchy/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import type { SourceMember, SourceType } from "../../src/model/symbols/symbols.js";
import { copyableDefaults, interfacesWithDefaults } from "../../src/kit/default-handover.js";
import { example } from "./example.js";
import { blamedMover } from "../../src/kit/member-parts.js";
import { proposeMost } from "../../src/kit/propose.js";
import { handOver, foreignImplementers } from "../../src/moves/defaults/edits.js";
import { CHECK_REASONS } from "../../src/check/check.js";

export const defaultToInterface: Codemod = {
  name: "default-to-interface",
  family: "patterns",
  summary: "Copy an interface's default members into the classes that rely on them",
  description:
    "Gives each implementer a copy of the most specific default that it runs, with the private helpers that it needs, " +
    "and leaves the interface a pure contract. A subclass inherits its base's copy. A copy is public, or explicit " +
    "where a public one would collide or change a call. Casts that the copies make needless go. A static virtual " +
    "member becomes static abstract.\n\n" +
    "Prefer it when the classes are about to differ, or when the interface must build for an old runtime.",
  finds: "an interface with default members",
  options: [
    { name: "type", takes: "type", repeatable: true, description: "the interface" },
    { name: "member", takes: "member", repeatable: true, description: "copy only this default" },
  ],
  example,
  reasons: [...CHECK_REASONS],
  appliesTo: (_model, type) => type.kind === "interface" && type.members.some(hasBody),
  *run(model, request) {
    for (const found of interfacesWithDefaults(model, request, hasBody)) {
      if ("kind" in found) yield found;
      else yield* copyDown(model, request, found.iface, found.defaults);
    }
  },
};

function hasBody(member: SourceMember): boolean {
  return isDefault(member) || isStaticDefault(member);
}

function copyDown(
  model: Model,
  request: Request,
  iface: SourceType,
  all: readonly SourceMember[],
): Outcome[] {
  const subject = subjectOf(iface);
  if (implementersOf(model, iface).length === 0) {
    return [nearMiss(subject, `Nothing here implements ${iface.name}, so its defaults would be lost.`)];
  }
  return proposeMost(request, subject, (excluded) => {
    const { copyable: defaults, leftBehind } = copyableDefaults(
      model,
      all.filter((member) => !excluded.has(memberKey(member))),
    );
    if (defaults.length === 0) return leftBehind;
    const { checked, copies } = handOver(model, defaults);
    const names = defaults.map(({ name }) => name);
    return {
      checked,
      findings: foreignImplementers(model, iface),
      summary: copies.length
        ? `Copy ${listed(names)} from ${iface.name} into ${listed(copies.map(({ type }) => type.name))}`
        : `Remove the default of ${listed(names)} from ${iface.name}, on which no class relies`,
      covers: { members: names },
      leftBehind,
      blame: (finding) => blamedMover(model, defaults, finding),
    };
  });
}
