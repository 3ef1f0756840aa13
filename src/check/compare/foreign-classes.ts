import { basename } from "node:path";
import type { Draft } from "../../edit/draft.js";
import { foreignPartOf } from "../../model/foreign/stand-ins.js";
import type { Model } from "../../model/model.js";
import type { ForeignFile, SourceFile } from "../../workspace/types.js";
import { reflectedMembers, type ReflectedMember } from "../../model/observers/shape.js";
import { obstacle } from "../../model/obstacle.js";
import type { SourceType, TypeSymbol } from "../../model/symbols/symbols.js";
import { extensionOf } from "../../workspace/file-kinds.js";
import { symbolOf, typeLabel } from "../../model/symbols/types.js";
import { foreignMentions } from "../../model/uses/uses.js";
import { blaming, type Objection } from "../faults.js";
import { MENTIONED_IN_MARKUP, RESOURCES_RENAMED } from "../reasons.js";
import { memberBefore } from "../scope/counterparts.js";
import { disturbanceOf } from "../scope/disturbance.js";

/** A class in another language may use, override or hide any inherited member that its file names. */
export function foreignClassFindings(draft: Draft): Objection[] {
  const { affected, names } = disturbanceOf(draft);
  return affected.flatMap(({ old, now }) => {
    const file = old && now && foreignPartOf(old);
    if (!old || !now || !file) return [];
    // The members that markup declares are in its stand-in, so there only a use can be missed.
    const isMarkup = file.language === "razor" || file.language === "xaml";
    if (isMarkup && listedClasses(old) !== listedClasses(now) && extensionOf(file.path) !== ".axaml") {
      const message = `${basename(file.path)} names the base class of ${old.name} too, and would have to follow (CS0263).`;
      return blaming(obstacle(MENTIONED_IN_MARKUP, { file, start: 0, end: 0 }, message), [], [old]);
    }
    return [...names].flatMap((name) => {
      // Another class of its language may derive from it in turn.
      const isIn = (each: ForeignFile): boolean =>
        each === file || (!isMarkup && each.language === file.language);
      const isNamed = name === ".ctor" ? !isMarkup : foreignMentions(draft.before, name).some(isIn);
      const [before = [], after = []] = isNamed
        ? [old, now].map((type) => inherited(type, name, isMarkup))
        : [];
      const isChanged = isMarkup ? after.length < before.length : describe(before) !== describe(after);
      if (!isChanged) return [];
      const what = name === ".ctor" ? "a constructor of its base class" : name;
      const message = `${old.name} in ${basename(file.path)} may use or override ${what}, which would change.`;
      const blamed = [
        ...before.map(({ member }) => member),
        ...after.map(({ member }) => memberBefore(draft, member)),
      ];
      return blaming(obstacle(MENTIONED_IN_MARKUP, { file, start: 0, end: 0 }, message), blamed, [old]);
    });
  });
}

/** Avalonia alone leaves the base class to the code behind. */
function listedClasses({ base, interfaces }: TypeSymbol): string {
  const classes = [...(base ? [base] : []), ...interfaces.filter((each) => symbolOf(each)?.kind === "class")];
  return classes.map(typeLabel).sort().join();
}

function inherited(type: TypeSymbol, name: string, isMarkup: boolean): ReflectedMember[] {
  const base = symbolOf(type.base);
  const sources = name === ".ctor" ? [base] : [type, ...(isMarkup ? [] : type.interfaces.map(symbolOf))];
  return sources
    .flatMap((each) => (each ? reflectedMembers(each, name) : []))
    .filter(
      ({ kind, access, isInherited }) =>
        kind !== "hidden field" && (access !== "private" || (isMarkup && !isInherited)),
    );
}

function describe(members: readonly ReflectedMember[]): string {
  return members
    .map(({ kind, parameters, isOverridable, access, declaringType }) => {
      const owner = declaringType.kind === "interface" ? declaringType.key : "";
      return [
        kind,
        parameters.length,
        isOverridable,
        kind === "constructor" ? access === "internal" : access,
        owner,
      ].join();
    })
    .sort()
    .join(" ");
}

/** MSBuild names the resources of `X.resx` after the first class in `X.cs`. */
export function resourceFindings(draft: Draft): Objection[] {
  return draft.versions.flatMap(({ before, after }) => {
    const first =
      before && draft.before.workspace.hasResources(before.path)
        ? firstClassIn(draft.before, before)
        : undefined;
    const firstNow =
      first && after?.path === before?.path && after ? firstClassIn(draft.model, after) : undefined;
    if (!before || !first || first.qualifiedName === firstNow?.qualifiedName) return [];
    const message = `The resources beside ${basename(before.path)} would no longer be named after ${first.name}.`;
    return blaming(obstacle(RESOURCES_RENAMED, first.nameNode, message), [], [first]);
  });
}

function firstClassIn(model: Model, file: SourceFile): SourceType | undefined {
  return model.typesIn(file).find(({ node }) => node.first("class"));
}
