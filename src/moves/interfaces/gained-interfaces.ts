import { signatureTypes } from "../../model/symbols/access.js";
import { bind } from "../../model/binding/bind.js";
import { CONSTRUCTOR_CALLS, ELEMENT_ACCESSES } from "../../model/binding/calls/calls.js";
import { typeOf } from "../../model/binding/expressions/expression-type.js";
import { inputType } from "../../model/binding/expressions/pattern-types.js";
import { unique } from "../../base/collections.js";
import { isSubtype, subtypesOf, supertypeSymbols } from "../../model/hierarchy/hierarchy.js";
import { implicitUses } from "../../model/uses/implicit-uses.js";
import type { Model } from "../../model/model.js";
import { lastIdentifier, wholeNameOf } from "../../syntax/tree/queries.js";
import { observersOf } from "../../model/observers/observers.js";
import { obstacle, risk, type Obstacle } from "../../model/obstacle.js";
import type { SourceMember, SourceType, Type, TypeSymbol } from "../../model/symbols/symbols.js";
import { mentions, symbolOf } from "../../model/symbols/types.js";
import { filesNaming, filesNamingType, sitesNamed } from "../../model/uses/uses.js";
import { syntaxOf } from "../../syntax/parse.js";
import { tokenTextOf, descendants } from "../../syntax/tree/tokens.js";
import type { Node } from "../../syntax/tree/types.js";
import { amend, type Checked } from "../../check/check.js";
import { blaming, type Fault } from "../../check/faults.js";
import { checkMemberSite } from "../../check/compare/bindings/member-sites.js";
import { siteAt } from "../../check/scope/sites.js";
import type { Draft } from "../../edit/draft.js";
import type { SourceFile } from "../../workspace/types.js";

export const GAINS_INTERFACE = risk(
  "gains-interface",
  "Code that tests objects for an interface at run time would treat the class differently once it has that interface.",
  "Check that the test should now succeed for this class, then run again with --unsafe.",
);

/** The framework tests every object for these: to compare it, and to format it. */
const TESTED_BY_FRAMEWORK = /^System\.(IEquatable`1|IFormattable)$/;

/**
 * Judges what follows from a type listing an interface that existed before, for a check with `changesSupertypes`.
 * A call that another overload would take over gets a cast, and a type test that may answer differently is a risk.
 */
export function withGainedInterfaces(checked: Checked, old: SourceType): Checked {
  const had = new Set(supertypeSymbols(old).map(({ key }) => key));
  const gained = supertypeSymbols(checked.draft.model.typeByKey(old.key)).filter(({ key }) => !had.has(key));
  if (gained.length === 0) return checked;
  let faults = reboundCalls(checked.draft, old, gained);
  const patches = faults.flatMap(({ repairs }) =>
    repairs.flatMap((each) => (each.kind === "patch" ? each.patches : [])),
  );
  const amended = amend(checked, patches);
  const { draft } = amended;
  if (patches.length) faults = reboundCalls(draft, old, gained);
  const tests = gained.flatMap((iface) =>
    [...typeTests(draft.before, old, iface), ...unwrittenCalls(draft.before, old, iface)].slice(0, 1),
  );
  const findings = [
    ...faults.map(({ finding }) => finding),
    ...tests.map((each) => blaming(each, [], [old])),
  ];
  return { ...amended, findings: [...amended.findings, ...findings] };
}

function reboundCalls(draft: Draft, old: SourceType, gained: readonly TypeSymbol[]): Fault[] {
  return unique(callsAtStake(draft, old, gained)).flatMap((node) => {
    const site = siteAt(draft, { pinsOverloads: true }, node);
    return (site.old && checkMemberSite(site, bind(draft.before, site.old))) ?? [];
  });
}

/** The calls in files that name the class, and those of the workspace's methods that take one of the interfaces. */
function callsAtStake({ model }: Draft, old: SourceType, gained: readonly TypeSymbol[]): Node[] {
  const type = model.typeByKey(old.key) ?? old;
  const files = unique([type, ...subtypesOf(model, type)].flatMap((each) => filesNamingType(model, each)));
  return [
    ...files.flatMap((file) => syntaxOf(file).views.flatMap(descendants)).flatMap(siteOfCall),
    ...unique(takersOf(model, gained).map(({ name }) => name)).flatMap((name) =>
      sitesNamed(name, filesNaming(model, name)),
    ),
  ].filter(({ kind }) => kind !== "opaque");
}

function takersOf(model: Model, ifaces: readonly TypeSymbol[]): SourceMember[] {
  const isGained = (part: Type): boolean => ifaces.some(({ key }) => key === symbolOf(part)?.key);
  const files = unique(ifaces.flatMap(({ name }) => model.filesWith("word", name)));
  return membersTaking(model, files, isGained).filter(({ kind }) => kind === "method");
}

/** What the language does with an interface where no call is written, and so none can be given a cast. */
function unwrittenCalls(model: Model, type: SourceType, iface: TypeSymbol): Obstacle[] {
  const isEnumerator = [type, ...supertypeSymbols(type)].some((each) =>
    ["MoveNext", "MoveNextAsync"].some((name) => each.membersNamed(name).length),
  );
  if (isEnumerator && /^System\.I(Async)?Disposable$/.test(iface.key))
    return [obstacle(GAINS_INTERFACE, type.nameNode, `A foreach would start to dispose of a ${type.name}.`)];
  return takersOf(model, [iface])
    .filter(({ owner, name }) => name === "Add" && owner.membersNamed(name).length > 1)
    .flatMap(({ owner, name }) => implicitUses(model, owner, name).certain)
    .map((use) => obstacle(GAINS_INTERFACE, use, `This may call another Add for a ${type.name}.`));
}

function siteOfCall(node: Node): Node | readonly Node[] {
  if (node.kind === "invocation_expression") return lastIdentifier(node.get("function")) ?? [];
  return CONSTRUCTOR_CALLS.has(node.kind) || ELEMENT_ACCESSES.has(node.kind) ? node : [];
}

function typeTests(model: Model, type: SourceType, iface: TypeSymbol): Obstacle[] {
  if (TESTED_BY_FRAMEWORK.test(iface.key))
    return [
      obstacle(
        GAINS_INTERFACE,
        type.nameNode,
        `The framework would start to use ${type.name} as an ${iface.name}.`,
      ),
    ];
  const observers = iface.key === "System.Collections.IEnumerable" ? observersOf(model, type) : [];
  const tests = sitesNamed(iface.name, filesNaming(model, iface.name)).filter((site) => {
    const [binding, tested] = [bind(model, site), testedType(model, wholeNameOf(site))];
    return (
      binding.kind === "type" &&
      symbolOf(binding.type)?.key === iface.key &&
      !!tested &&
      mayHold(model, tested, type)
    );
  });
  return [
    ...observers
      .filter(({ framework }) => framework?.kind === "serializer" && framework.owners)
      .map(({ place, description }) =>
        obstacle(GAINS_INTERFACE, place, `${type.name} would become a collection, and ${description}.`),
      ),
    ...tests.map((site) =>
      obstacle(GAINS_INTERFACE, site, `This test would now succeed for a ${type.name}.`),
    ),
  ];
}

/** The type of the value that a name of a type is tested against, if it stands in a test. */
function testedType(model: Model, name: Node): Type | undefined {
  const { parent } = name;
  if (!parent) return undefined;
  if (parent.kind.endsWith("_pattern")) return inputType(model, parent);
  if (parent.kind === "as_expression" || parent.kind === "is_expression")
    return typeOf(model, parent.namedChildren[0] ?? parent);
  const isFilter = parent.kind === "type_argument_list" && lastIdentifier(parent.parent)?.text === "OfType";
  const isScan =
    parent.kind === "typeof_expression" && /^[^;]*\bIsAssignable/.test(tokenTextOf(parent.parent ?? parent));
  return isFilter || isScan ? { kind: "unknown" } : undefined;
}

function mayHold(model: Model, holder: Type, type: SourceType): boolean {
  const symbol = symbolOf(holder);
  return !symbol || [type, ...subtypesOf(model, type)].some((each) => isSubtype(each, symbol));
}

/** The members in some files that have a type of some sort in a parameter or a constraint. */
export function membersTaking(
  model: Model,
  files: readonly SourceFile[],
  isWanted: (part: Type) => boolean,
): SourceMember[] {
  return files
    .flatMap((file) => model.typesIn(file))
    .flatMap(({ members }) => members)
    .filter((member) =>
      signatureTypes(member)
        .slice(1)
        .some((each) => mentions(each, isWanted)),
    );
}
