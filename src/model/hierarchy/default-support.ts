import type { Project } from "../../workspace/types.js";
import { subtypesOf } from "./hierarchy.js";
import type { Model } from "../model.js";
import { isRefusal, obstacle, refusal, risk, type Obstacle, type Reason } from "../obstacle.js";
import type { SourceType } from "../symbols/symbols.js";
import { hasFeature } from "../features.js";
import { projectsOf } from "../uses/uses.js";

const OLD_RUNTIME = refusal(
  "old-runtime",
  "Default interface members need C# 8, and a runtime newer than .NET Framework and .NET Standard 2.0.",
  "Share the code in a base class, or in an extension method.",
);

const UNKNOWN_RUNTIME = risk(
  "unknown-runtime",
  "A project's target framework could not be worked out, and may not run default interface members.",
  "Check that every target is .NET Core 3.0, .NET Standard 2.1 or newer, then run again with --unsafe.",
);

export const SUPPORT_REASONS: readonly Reason[] = [OLD_RUNTIME, UNKNOWN_RUNTIME];

/** What keeps a type from holding default members: a target of its own projects, or of those of a type below it. */
export function defaultSupportObstacle(model: Model, type: SourceType): Obstacle | undefined {
  const projects = projectsOf([type, ...subtypesOf(model, type)]);
  const found = projects.flatMap((project) => projectObstacle(project, type) ?? []);
  return found.find(isRefusal) ?? found[0];
}

/** Both the runtime (CS8701) and the language (CS8370) must have them. */
function projectObstacle(project: Project, { nameNode }: SourceType): Obstacle | undefined {
  const { assemblyName, oldRuntime, languageVersion } = project;
  const lacking = (reason: Reason, why: string): Obstacle =>
    obstacle(reason, nameNode, `${assemblyName} ${why} default interface members.`);
  if (oldRuntime?.certain) return lacking(OLD_RUNTIME, `targets ${oldRuntime.target}, which cannot run`);
  // The language version follows from the target, so it is no more certain than that is.
  if (oldRuntime) return lacking(UNKNOWN_RUNTIME, `may be built for ${oldRuntime.target}, and so may lack`);
  if (hasFeature(project, "default-interface-members")) return undefined;
  return lacking(OLD_RUNTIME, `is compiled as C# ${languageVersion}, which has no`);
}
