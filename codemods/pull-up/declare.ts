import type { Outcome, Request } from "../../src/kit/codemod.js";
import { nearMiss, refused, subjectOf } from "../../src/kit/outcomes.js";
import { widest } from "../../src/model/symbols/access.js";
import { isCalledOnlyByInitializers } from "../../src/model/flow/construction.js";
import { sameSignature } from "../../src/model/hierarchy/dispatch.js";
import { asAncestor, subtypesOf } from "../../src/model/hierarchy/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import { isSignaturePortable, type PlacedMember } from "../../src/model/sameness.js";
import { obstacle } from "../../src/model/obstacle.js";
import {
  isFunctionMember,
  isOverride,
  isStatic,
  type SourceMember,
  type SourceType,
} from "../../src/model/symbols/symbols.js";
import { instanceType } from "../../src/model/symbols/types.js";
import { check } from "../../src/check/check.js";
import { WOULD_NOT_COMPILE } from "../../src/check/reasons.js";
import { Draft } from "../../src/edit/draft.js";
import { addMember } from "../../src/edit/edits.js";
import { commonAccessors, makeOverride } from "../../src/moves/pull-up/overriding.js";
import { DEPENDS_ON_CLASS } from "../../src/moves/pull-up/reasons.js";
import { sourceUnder, Table, type Row } from "../../src/moves/pull-up/rows.js";
import { makeTypeAbstract, namesakesBelow } from "../../src/moves/virtuality.js";
import { propose } from "../../src/kit/propose.js";
import { declarationOf, placedAs } from "../../src/moves/interfaces/new-interface.js";

/** `--abstract`: the base declares the member, and each subclass's member of that signature overrides it. */
export function declareInBase(
  model: Model,
  request: Request,
  base: SourceType,
  from: SourceType | undefined,
): Outcome[] {
  const table = new Table(
    model,
    subtypesOf(model, base).map((type) => sourceUnder(type, asAncestor(type, base) ?? instanceType(base))),
  );
  const rows = table.commonRows(1, (name) => request.members.includes(name));
  const chosen = rows.filter(({ entries }) =>
    entries.some((placed) => (!from || placed.member.owner === from) && isUndeclared(model, base, placed)),
  );
  if (chosen.length === 0)
    return [
      nearMiss(
        subjectOf(base),
        `No subclass of ${base.name} has such a member that is not an override already.`,
      ),
    ];
  return chosen.flatMap((row) => declareRow(model, request, base, row, from));
}

/** One that hides an override further up is not the first of its line, and says nothing about the base. */
function isUndeclared(model: Model, base: SourceType, placed: PlacedMember): boolean {
  return !isOverride(placed.member) && overridersOf(model, base, placed).includes(placed.member);
}

function declareRow(
  model: Model,
  request: Request,
  base: SourceType,
  row: Row,
  from: SourceType | undefined,
): Outcome[] {
  const subject = { ...subjectOf(base), member: row.name };
  const original = row.entries.find(({ member }) => member.owner === from) ?? row.entries[0];
  if (!original) return [];
  const { member, substitution } = original;
  const refuse = (message: string, reason = WOULD_NOT_COMPILE): Outcome[] => [
    refused(subject, obstacle(reason, member.nameNode, message)),
  ];
  const members = overridersOf(model, base, original);
  const accessors = commonAccessors(model, members);
  if (!isFunctionMember(member) || isStatic(member))
    return refuse("A field or a static member cannot be abstract (CS0681, CS0112).");
  if (!isSignaturePortable(original))
    return refuse(`${member.name} uses a type parameter that ${base.name} lacks.`, DEPENDS_ON_CLASS);
  if (!accessors)
    return refuse(
      `The subclasses give ${member.name} different accessors, and an override cannot add one (CS0546).`,
    );
  if (!isCalledOnlyByInitializers(model, base))
    return refuse(`${base.name} would have to be abstract, and may be created (CS0144).`);
  const access = widest(...members.map((each) => (each.access === "private" ? "protected" : each.access)));
  const required = member.modifiers.has("required") ? ["required"] : [];
  const declared = declarationOf(member, substitution, {
    modifiers: [access, "abstract", ...required],
    accessors,
  });
  const opened = Draft.of(model).apply([
    addMember(base.node, declared),
    ...makeTypeAbstract(base),
    ...members.flatMap((each) => makeOverride(each, accessors, access)),
  ]);
  return propose(request, subject, {
    checked: check(opened),
    summary: `Declare ${row.name} abstract in ${base.name}`,
    covers: { types: members.map(({ owner }) => owner) },
  });
}

function overridersOf(model: Model, base: SourceType, placed: PlacedMember): SourceMember[] {
  const declared = placedAs(placed.member, placed.substitution);
  return namesakesBelow(model, base, declared, sameSignature).map(({ member }) => member);
}
