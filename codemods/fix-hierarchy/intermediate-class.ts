import { bind } from "../../src/model/binding/bind.js";
import { candidatesOf } from "../../src/model/binding/bindings.js";
import { unique } from "../../src/base/collections.js";
import type { Diagnostic } from "../../src/model/diagnostics/diagnostic.js";
import { boundMembersNamed, overridden, rootOf } from "../../src/model/hierarchy/dispatch.js";
import { listedBase } from "../../src/model/hierarchy/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import { receiverOf } from "../../src/syntax/tree/queries.js";
import type { Obstacle } from "../../src/model/obstacle.js";
import { overridesOf } from "../../src/model/hierarchy/slots.js";
import {
  isAbstract,
  isRecord,
  memberLabel,
  type Member,
  type NamedType,
  type SourceMember,
  type SourceType,
} from "../../src/model/symbols/symbols.js";
import { extentOf } from "../../src/syntax/tree/trivia.js";
import { asDeclared, seenThrough, typeLabel } from "../../src/model/symbols/types.js";
import { sitesNamed } from "../../src/model/uses/uses.js";
import { changeBase } from "../../src/edit/generate/base-list.js";
import { block, code, insertBefore, join, replace } from "../../src/edit/code.js";
import { freeName } from "../../src/edit/generate/names.js";
import type { NewMember } from "../../src/edit/edits.js";
import { forwardTo, passingTo } from "../../src/moves/forwarders.js";
import { memberList } from "../../src/edit/generate/member-order.js";
import { constraintClauses, forwardedArguments, parameterCode } from "../../src/edit/generate/signatures.js";
import { declareIn } from "../../src/moves/stubs.js";
import { angled, typeCode } from "../../src/edit/generate/type-code.js";
import { coreName, coreProperty, hideAndServe, type Core } from "./core-property.js";
import { beyondRepair, type Fix } from "./repair.js";
import { baseCallOf } from "../../src/model/flow/construction.js";

/** Where the base cannot change, a new class between the two overrides its property, and calls a `Core` one. */
export function underIntermediate(model: Model, error: Diagnostic, adder: SourceMember): Fix[] | Obstacle {
  const { owner } = adder;
  const [base, above] = [listedBase(owner), overridden(asDeclared(adder))];
  if (base?.kind !== "named" || !above || adder.kind !== "property" || isRecord(owner))
    return beyondRepair(error, "its base cannot be changed to allow that");
  const root = rootOf(adder);
  const core: Core = { root, core: coreName(model, owner, adder.name), access: "protected" };
  const taken = new Set(model.declaredNames());
  const name = freeName(`${owner.name}Base`, (each) => taken.has(each));
  const header = code`${name}${angled(owner.typeParameters.map((each) => each.name))}`;
  const members = [
    ...constructorsOf(model, owner, base, name),
    declareIn(owner, above, { modifiers: [adder.access, "sealed", "override"], body: passingTo(core.core) }),
    isAbstract(above.member)
      ? coreProperty(adder, core, ["abstract"])
      : coreProperty(adder, core, ["virtual"], (accessor) => forwardTo("base")(accessor, adder)),
  ];
  const modifiers = join([owner.modifiers.has("file") ? "file" : owner.access, "abstract class"], " ");
  const declaration = code`${modifiers} ${header} : ${typeCode(base)}${constraintClauses(owner.typeParameters)}${block(memberList(members))}`;
  const baseUses = sitesNamed(adder.name, unique(owner.declarations.map(({ file }) => file))).filter(
    (site) => receiverOf(site)?.kind === "base" && model.typeAround(site) === owner,
  );
  const edits = [
    insertBefore(extentOf(owner.node), code`${declaration}\n\n`),
    ...changeBase(model, owner, header),
    ...hideAndServe(adder, overridesOf(model, adder), core),
    ...baseUses.map((site) => replace(site, core.core)),
  ];
  return [
    {
      summary: `Let ${memberLabel(adder)} hide the property of ${typeLabel(base)}, which ${name} overrides`,
      edits,
      keepsCalls: true,
    },
  ];
}

/** The constructors of the old base that the class calls. None are needed if it calls only one with no parameters. */
function constructorsOf(model: Model, type: SourceType, base: NamedType, name: string): NewMember[] {
  const offered = boundMembersNamed(base, ".ctor")
    .map(({ member }) => member)
    .filter((each) => each.access !== "private");
  const calls = type.membersNamed(".ctor").map(baseCallOf);
  const called = new Set(
    calls.flatMap((call) => (call ? candidatesOf(bind(model, call)) : [])).map(({ member }) => member),
  );
  const isImplied = ({ parameters }: Member): boolean =>
    (calls.length === 0 || calls.includes(undefined)) &&
    parameters.every((each) => each.isParams || each.defaultValue !== undefined);
  const needed = offered.filter((each) => called.has(each) || isImplied(each));
  if (needed.every(({ parameters }) => parameters.length === 0)) return [];
  return needed.map((member) => {
    const parameters = join(
      member.parameters.map((each) => parameterCode(each, (part) => seenThrough(base, part))),
      ", ",
    );
    const initializer = member.parameters.length ? code` : base(${forwardedArguments(member)})` : "";
    return { kind: "constructor", code: code`protected ${name}(${parameters})${initializer}${block("")}` };
  });
}
