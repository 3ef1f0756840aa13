import { NEWEST_LANGUAGE_VERSION } from "../projects/loose-project.js";
import type { Project } from "../types.js";

export interface Framework {
  readonly identifier: ".NETCoreApp" | ".NETStandard" | ".NETFramework";
  readonly version: string;
  /** `windows` in `net8.0-windows`, or empty. */
  readonly platform: string;
}

/** What the compiler uses for .NET Framework and whatever else is old. */
export const FALLBACK_LANGUAGE_VERSION = 7.3;

export function parseFramework(moniker: string): Framework | undefined {
  const match = /^(netcoreapp|netstandard|net)(\d[\d.]*)(?:-([a-z]*).*)?$/.exec(moniker.trim().toLowerCase());
  if (!match) return undefined;
  const [, family, digits = "", platform = ""] = match;
  const version = digits.includes(".") ? digits : [...digits.padEnd(2, "0")].join(".");
  if (family === "netstandard") return { identifier: ".NETStandard", version, platform };
  const isCore = family === "netcoreapp" || compareVersions(version, "5") >= 0;
  return { identifier: isCore ? ".NETCoreApp" : ".NETFramework", version, platform };
}

/** Not a number when either is no version. */
export function compareVersions(left: string, right: string): number {
  const [a = [], b = []] = [left, right].map((text) => text.replace(/^v|[-+].*/gi, "").split("."));
  for (let index = 0; index < Math.max(a.length, b.length); index++) {
    const difference = parseInt(a[index] ?? "0") - parseInt(b[index] ?? "0");
    if (difference !== 0) return difference;
  }
  return 0;
}

/** A target of some projects that is a .NET Framework before a version. */
export function frameworkBefore(version: string, projects: readonly Project[]): string | undefined {
  return projects
    .flatMap(({ targetFrameworks }) => targetFrameworks)
    .find((target) => {
      const framework = parseFramework(target);
      return framework?.identifier === ".NETFramework" && compareVersions(framework.version, version) < 0;
    });
}

export function isNet5OrLater({ identifier, version }: Framework): boolean {
  return identifier === ".NETCoreApp" && compareVersions(version, "5") >= 0;
}

/** Default interface members need .NET Core 3.0 or .NET Standard 2.1 (CS8701). */
export function runsDefaultMembers({ identifier, version }: Framework): boolean {
  if (identifier === ".NETFramework") return false;
  return compareVersions(version, identifier === ".NETCoreApp" ? "3.0" : "2.1") >= 0;
}

/** The version that a `LangVersion` value selects. With none, the target decides, and for `latest` the SDK does. */
export function languageVersionOf(written: string, framework: Framework | undefined, sdk = Infinity): number {
  const value = written.trim().toLowerCase();
  if (["latest", "latestmajor", "preview", "default"].includes(value))
    return Math.max(languageOfRelease(sdk), languageVersionOf("", framework));
  const number = /^(?:iso-)?(\d+(?:\.\d+)?)$/.exec(value)?.[1];
  if (number) return Number(number);
  if (value !== "" || !framework || !runsDefaultMembers(framework)) return FALLBACK_LANGUAGE_VERSION;
  return Math.max(8, languageOfRelease(parseInt(framework.version)));
}

/** .NET Core 3 came with C# 8 and .NET 5 with C# 9, and each release since has brought the next version. */
function languageOfRelease(major: number): number {
  if (major < 3) return FALLBACK_LANGUAGE_VERSION;
  return Math.min(Math.max(8, major + 4), NEWEST_LANGUAGE_VERSION);
}

/** Whether a project for `target` can use a library for `candidate`. */
export function isCompatible(target: Framework, candidate: Framework): boolean {
  if (candidate.platform !== "" && candidate.platform !== target.platform) return false;
  if (target.identifier === candidate.identifier)
    return compareVersions(target.version, candidate.version) >= 0;
  return (
    candidate.identifier === ".NETStandard" && compareVersions(standardOf(target), candidate.version) >= 0
  );
}

/** From each version on, the newest .NET Standard that it implements. */
const STANDARDS = {
  ".NETCoreApp": { "3.0": "2.1", "2.0": "2.0", "1.0": "1.6" },
  ".NETFramework": { "4.6.1": "2.0", "4.6": "1.3", "4.5.1": "1.2", "4.5": "1.1" },
  ".NETStandard": {},
};

function standardOf({ identifier, version }: Framework): string {
  const steps = Object.entries<string>(STANDARDS[identifier]);
  return steps.find(([from]) => compareVersions(version, from) >= 0)?.[1] ?? "0";
}
