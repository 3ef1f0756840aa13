import { createHash } from "node:crypto";
import { sep } from "node:path";
import { pathToFileURL } from "node:url";
import type * as Sarif from "sarif";
import manifest from "#package" with { type: "json" };
import type { Codemod } from "../kit/codemod.js";
import { locationAt } from "../engine/lines.js";
import { identityKey, type Change, type Location } from "../engine/plan/plan.js";
import { settleBlankLines } from "../edit/blank-lines.js";
import type { FileChange } from "../edit/file-change.js";
import { shownPath } from "../workspace/paths.js";
import { annotationsOf, type Annotation } from "./annotations.js";
import { printable, printableJson } from "./printable.js";
import type { Report } from "./report.js";
import { repositoryFolder } from "../workspace/git-ignore.js";

const LEVELS = { suggestion: "note", warning: "warning", error: "error" } as const;
const BASE_ID = "%SRCROOT%";

export function sarifReport(report: Report): string {
  const base = repositoryFolder(report.cwd) ?? report.cwd;
  const repeats = new Map<string, number>();
  const results = annotationsOf(report).map((annotation): Sarif.Result => {
    const key = `${identityKey(annotation.finding.identity)}\n${annotation.refusalId ?? ""}`;
    const repeat = repeats.get(key) ?? 0;
    repeats.set(key, repeat + 1);
    const fingerprint = createHash("sha256").update(`${key}\n${repeat}`).digest("hex");
    return { ...resultOf(annotation, report, base), partialFingerprints: { "oopModSymbol/v1": fingerprint } };
  });
  const run: Sarif.Run = {
    tool: {
      driver: { name: manifest.name, semanticVersion: manifest.version, rules: report.codemods.map(ruleOf) },
    },
    originalUriBaseIds: { [BASE_ID]: { uri: pathToFileURL(base + sep).href } },
    columnKind: "utf16CodeUnits",
    newlineSequences: ["\r\n", "\n", "\r"],
    results,
  };
  const log: Sarif.Log = {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [run],
  };
  return printableJson(log);
}

function ruleOf({ name, summary, description }: Codemod): Sarif.ReportingDescriptor {
  return {
    id: name,
    shortDescription: messageOf([summary]),
    fullDescription: messageOf(description.split("\n")),
    help: messageOf([`Run oop-mod explain ${name} for an example.`]),
    defaultConfiguration: { level: "warning" },
  };
}

function resultOf(
  { finding, severity, message, change }: Annotation,
  report: Report,
  base: string,
): Sarif.Result {
  const physicalLocation = physical(finding.location, base);
  const copies = change?.copies.map((copy, id) => ({ id, physicalLocation: physical(copy, base) }));
  return {
    ruleId: finding.codemod,
    ruleIndex: report.codemods.findIndex(({ name }) => name === finding.codemod),
    level: LEVELS[severity],
    message: messageOf(message),
    locations: [{ physicalLocation, logicalLocations: [{ fullyQualifiedName: finding.identity.symbol }] }],
    relatedLocations: copies?.length ? copies : undefined,
    fixes: change?.included && change.standsAlone && !report.applied ? fixesOf(change, base) : undefined,
  };
}

function physical({ path, line, column }: Location, base: string): Sarif.PhysicalLocation {
  return { artifactLocation: artifactOf(path, base), region: { startLine: line, startColumn: column } };
}

/** A SARIF fix cannot rename or delete a file, and part of a change is worse than none. */
function fixesOf(change: Change, base: string): Sarif.Fix[] | undefined {
  const artifactChanges: Sarif.ArtifactChange[] = [];
  for (const edit of change.edits) {
    if (edit.kind === "delete" || (edit.kind === "edit" && edit.path !== edit.file.path)) return undefined;
    const replacements = replacementsOf(edit);
    if (replacements.length > 0)
      artifactChanges.push({ artifactLocation: artifactOf(edit.file.path, base), replacements });
  }
  return [{ description: messageOf([change.summary]), artifactChanges }];
}

function replacementsOf(change: FileChange): Sarif.Replacement[] {
  const edits =
    change.kind === "edit"
      ? settleBlankLines(change.file.text, change.edits)
      : [{ start: 0, end: 0, text: change.file.text }];
  return edits.map(({ start, end, text }) => {
    const [from, to] = [locationAt(change.file, start), locationAt(change.file, end)];
    return {
      deletedRegion: {
        startLine: from.line,
        startColumn: from.column,
        endLine: to.line,
        endColumn: to.column,
      },
      insertedContent: { text },
    };
  });
}

function artifactOf(path: string, base: string): Sarif.ArtifactLocation {
  return { uri: shownPath(base, path).split("/").map(encodeURIComponent).join("/"), uriBaseId: BASE_ID };
}

/** In a SARIF message, braces mark an argument and `[text](target)` is a link. */
function messageOf(lines: readonly string[]): { text: string } {
  return { text: lines.map(printable).join("\n").replace(/[{}]/g, "$&$&").replaceAll("](", "\\](") };
}
