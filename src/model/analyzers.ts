import type { Project, SourceFile } from "../workspace/types.js";
import type { Model } from "./model.js";

interface Rule {
  readonly category: string;
  /** The first `AnalysisMode` that makes it a warning. */
  readonly mode: (typeof MODES)[number];
  /** The first `AnalysisLevel` that has it. */
  readonly level: number;
  /** Whether it runs, as a suggestion or hidden, with no setting of its own. Settings for a whole category reach only those. */
  readonly isOnByDefault: boolean;
}

const MODES = ["minimum", "recommended", "all"] as const;

/** From the `.globalconfig` files that the .NET 10 SDK has for each level and mode. */
const SDK_RULES: Readonly<Record<string, Rule>> = {
  CA1033: { category: "Design", mode: "all", level: 5, isOnByDefault: false },
  CA1063: { category: "Design", mode: "all", level: 5, isOnByDefault: false },
  CA1710: { category: "Naming", mode: "recommended", level: 5, isOnByDefault: true },
  CA1822: { category: "Performance", mode: "minimum", level: 5, isOnByDefault: true },
  CA1859: { category: "Performance", mode: "minimum", level: 8, isOnByDefault: true },
  CA2208: { category: "Usage", mode: "minimum", level: 5, isOnByDefault: true },
  CA2254: { category: "Usage", mode: "minimum", level: 6, isOnByDefault: true },
};

/** By the second digit of a rule's number. */
const STYLE_COP_CATEGORIES = [
  "Spacing",
  "Readability",
  "Ordering",
  "Naming",
  "Maintainability",
  "Layout",
  "Documentation",
];

/** Whether a build of a file would warn of a rule: one of the SDK's, of StyleCop's or of the public API analyzer's. */
export function analyzerWarns({ workspace }: Model, file: SourceFile, rule: string): boolean {
  return file.projects.some((project) => {
    if (project.noWarn.has(rule)) return false;
    const settingOf = (key: string): boolean | undefined => {
      const name = `${key}.severity`.toLowerCase();
      const severity =
        workspace.settings(file.path).get(name) ?? project.analysis.settings.get(name) ?? "default";
      return severity.startsWith("default") ? undefined : /^(warning|error)/.test(severity);
    };
    const ofCategory = (category: string): boolean | undefined =>
      settingOf(`dotnet_analyzer_diagnostic.category-${category}`) ?? settingOf("dotnet_analyzer_diagnostic");
    return warnsIn(project, rule, settingOf(`dotnet_diagnostic.${rule}`), ofCategory);
  });
}

function warnsIn(
  project: Project,
  rule: string,
  own: boolean | undefined,
  ofCategory: (category: string) => boolean | undefined,
): boolean {
  if (rule.startsWith("SA")) {
    const category = `StyleCop.CSharp.${STYLE_COP_CATEGORIES[Number(rule[3])]}Rules`;
    return hasAnalyzer(project, "StyleCop.Analyzers") && (own ?? ofCategory(category) ?? true);
  }
  if (rule.startsWith("RS"))
    return (
      hasAnalyzer(project, "Microsoft.CodeAnalysis.PublicApiAnalyzers") &&
      (own ?? ofCategory("ApiDesign") ?? true)
    );
  const known = SDK_RULES[rule];
  if (!known) return project.analysis.enforcesStyle && (own ?? ofCategory("Style") ?? false);
  const modes = project.analysis.modesOf(known.category);
  if (modes.length === 0) return false;
  const isInMode = modes.some(
    ({ mode, level }) =>
      level >= known.level && MODES.findIndex((each) => each === mode) >= MODES.indexOf(known.mode),
  );
  return own ?? (isInMode || (known.isOnByDefault && !!ofCategory(known.category)));
}

function hasAnalyzer({ analysis, dependencies }: Project, id: string): boolean {
  return [...analysis.packages, ...dependencies].some((name) =>
    name.toLowerCase().startsWith(id.toLowerCase()),
  );
}
