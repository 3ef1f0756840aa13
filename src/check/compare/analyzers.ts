import { groupBy, unique } from "../../base/collections.js";
import type { Draft } from "../../edit/draft.js";
import { RULES, type Violation } from "../../model/analyzer-rules.js";
import { analyzerWarns } from "../../model/analyzers.js";
import { disabledWarningsAt } from "../../model/directive-context.js";
import { signatureKey } from "../../model/hierarchy/dispatch.js";
import { obstacle } from "../../model/obstacle.js";
import { isPublicApi, withContainers } from "../../model/symbols/access.js";
import type { SourceMember, SourceType } from "../../model/symbols/symbols.js";
import { asDeclared, typeKey } from "../../model/symbols/types.js";
import { attributesOf } from "../../syntax/tree/queries.js";
import { blaming, type Objection } from "../faults.js";
import { ANALYZER_WARNS } from "../reasons.js";
import { memberBefore } from "../scope/counterparts.js";
import { disturbanceOf, type TypePair } from "../scope/disturbance.js";

/** Would an analyzer that the project runs have more to report than before? */
export function analyzerFindings(draft: Draft): Objection[] {
  const { edited } = disturbanceOf(draft);
  return [
    ...Object.keys(RULES).flatMap((rule) => ruleFindings(draft, edited, rule)),
    ...edited.flatMap((pair) => publicApiFindings(draft, pair)),
  ];
}

interface Report extends Violation {
  readonly type: SourceType;
}

/** A warning that moves with its member is no new one. */
function ruleFindings(draft: Draft, edited: readonly TypePair[], rule: string): Objection[] {
  const reportsOn = (side: keyof TypePair): Map<string, Report[]> =>
    groupBy(
      unique(edited.flatMap((pair) => pair[side] ?? [])).flatMap((type) => reportsOf(type, rule)),
      ({ member, type }) => (member ?? type).name,
    );
  const nows = reportsOn("now");
  const olds = nows.size > 0 ? reportsOn("old") : nows;
  return [...nows].flatMap(([name, reports]) =>
    reports.slice(olds.get(name)?.length ?? 0).map(({ member, type, message }) => {
      const { nameNode } = member ?? type;
      const place = draft.placeBefore(nameNode) ?? edited.find(({ old }) => old)?.old?.nameNode ?? nameNode;
      return blaming(obstacle(ANALYZER_WARNS, place, `${rule} is on, and ${message}.`), [
        memberBefore(draft, member),
      ]);
    }),
  );
}

function reportsOf(type: SourceType, rule: string): Report[] {
  if (!analyzerWarns(type.model, type.node.file, rule)) return [];
  const reports = RULES[rule]?.(type).map((violation) => ({ ...violation, type })) ?? [];
  return reports.filter((report) => !isSuppressed(report, rule));
}

/** By a directive, by `[SuppressMessage]` on or around it, or by one on the assembly that names it. */
function isSuppressed({ type, member }: Report, rule: string): boolean {
  const { node, nameNode } = member ?? type;
  const disabled = disabledWarningsAt(node.file, nameNode.start);
  const around = [node, ...withContainers(type).flatMap(({ declarations }) => declarations)].flatMap(
    attributesOf,
  );
  const target = member ? `${type.name}.${member.name}` : `${type.name}"`;
  const isTargeted = type.model
    .filesWith("word", "SuppressMessage")
    .some(({ text }) =>
      text.split("SuppressMessage").some((entry) => entry.includes(`"${rule}`) && entry.includes(target)),
    );
  return (
    node.file.generated ||
    disabled.has(rule) ||
    disabled.has("*") ||
    isTargeted ||
    around.some(({ text }) => text.includes(`"${rule}`))
  );
}

/** `PublicAPI.Shipped.txt` lists each visible declaration under the type that has it, with its modifiers and accessors. */
function publicApiFindings(draft: Draft, { old, now }: TypePair): Objection[] {
  const type = old ?? now;
  if (!type || !["RS0016", "RS0017"].some((rule) => analyzerWarns(type.model, type.node.file, rule)))
    return [];
  const [olds, nows] = [declaredApi(old), declaredApi(now)];
  const gone = [...olds].filter(([entry]) => !nows.has(entry));
  const come = [...nows].filter(([entry]) => !olds.has(entry));
  if (gone.length + come.length === 0) return [];
  const place =
    old?.nameNode ?? disturbanceOf(draft).edited.find((pair) => pair.old)?.old?.nameNode ?? type.nameNode;
  const message = `The public declarations of ${type.name} would differ from those in PublicAPI.Shipped.txt (RS0016, RS0017).`;
  const blamed = [
    ...gone.map(([, member]) => member),
    ...come.map(([, member]) => memberBefore(draft, member)),
  ];
  const hint = "Run again with --unsafe, and then update the PublicAPI files with the analyzer's code fix.";
  return [blaming(obstacle(ANALYZER_WARNS, place, message, hint), blamed, [old])];
}

const LISTED_MODIFIERS = ["static", "abstract", "virtual", "override", "sealed", "readonly", "const"];

function declaredApi(type: SourceType | undefined): Map<string, SourceMember | undefined> {
  if (!type || !isPublicApi(type)) return new Map();
  const hasImplicitConstructor = type.kind === "class" && type.membersNamed(".ctor").length === 0;
  const members = type.members.filter((member) => !member.explicitInterface && isPublicApi(member));
  const entryOf = (member: SourceMember): string => {
    if (member.kind === "constructor" && member.parameters.length === 0) return ".ctor";
    const modifiers =
      type.kind === "interface" ? [] : LISTED_MODIFIERS.filter((word) => member.modifiers.has(word));
    const accessors = member.accessors.filter(
      ({ access }) => access === "public" || access.startsWith("protected"),
    );
    const parameters = member.parameters.map(({ name, defaultValue }) => [name, defaultValue]);
    return [
      member.kind,
      member.name,
      signatureKey(asDeclared(member)),
      typeKey(member.type),
      modifiers,
      accessors.map(({ kind }) => kind),
      parameters,
    ].join(" ");
  };
  return new Map<string, SourceMember | undefined>([
    [type.key, undefined],
    ...(hasImplicitConstructor ? [[".ctor", undefined] as const] : []),
    ...members.map((member) => [entryOf(member), member] as const),
  ]);
}
