import { isNet5OrLater, parseFramework } from "../workspace/msbuild/frameworks.js";
import type { Truth } from "./binding/bindings.js";
import type { Node } from "../syntax/tree/types.js";
import type { Project } from "../workspace/types.js";

/** The version of C# that brought each feature. */
const FIRST_VERSIONS = {
  "auto-property-initializers": 6,
  /** With them, a constructor assigns the hidden field, so a struct's need not chain to `this()`. */
  "get-only-auto-properties": 6,
  "expression-bodied-members": 6,
  "expression-bodied-accessors": 7,
  "throw-expressions": 7,
  "ref-returns": 7,
  "default-literal": 7.1,
  "private-protected": 7.2,
  "backing-field-attributes": 7.3,
  "default-interface-members": 8,
  "readonly-members": 8,
  "switch-expressions": 8,
  "covariant-returns": 9,
  "variance-exempts-static-members": 9,
  "implicit-implementation-of-non-public-members": 10,
  "file-scoped-namespaces": 10,
  "auto-default-structs": 11,
  "semicolon-type-bodies": 12,
  "ref-struct-interfaces": 13,
  "overload-resolution-priority": 13,
  "extension-blocks": 14,
  "field-keyword": 14,
  "span-conversions": 14,
} as const;

export type Feature = keyof typeof FIRST_VERSIONS;

/** Whether a project's language has a feature. At a node, every project that compiles the file must have it. */
export function hasFeature(place: Project | Node, feature: Feature): boolean {
  const projects = "file" in place ? place.file.projects : [place];
  return projects.every(({ languageVersion }) => languageVersion >= FIRST_VERSIONS[feature]);
}

/** They need C# 9, and .NET 5 too (CS8830). A target that could not be worked out may be older. */
export function allowsCovariantReturns(node: Node): Truth {
  const { projects } = node.file;
  const frameworks = projects
    .flatMap(({ targetFrameworks }) => targetFrameworks)
    .flatMap((each) => parseFramework(each) ?? []);
  if (!hasFeature(node, "covariant-returns") || !frameworks.every(isNet5OrLater)) return "no";
  return projects.some(({ oldRuntime }) => oldRuntime) ? "maybe" : "yes";
}
