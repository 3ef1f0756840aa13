import { element, type Element } from "./xml.js";

/** What the SDK sets between `Directory.Build.props` and the project, unless it is set by then. */
export const SDK_PROPS = {
  usingmicrosoftnetsdk: "true",
  assemblyname: "$(MSBuildProjectName)",
  rootnamespace: "$(MSBuildProjectName.Replace(' ', '_'))",
  outputtype: "Library",
  configurations: "Debug;Release",
  platforms: "AnyCPU",
  debugtype: "portable",
  deterministic: "true",
};

/** What any project has by the time that its items are worked out. */
export const COMMON_TARGETS = {
  language: "C#",
  outputtype: "Exe",
  projectname: "$(MSBuildProjectName)",
  projectfilename: "$(MSBuildProjectFile)",
  projectdir: "$(MSBuildProjectDirectory)/",
  projectpath: "$(MSBuildProjectFullPath)",
  targetname: "$(AssemblyName)",
  packageid: "$(AssemblyName)",
  defaultlanguagesourceextension: ".cs",
};

export const IMPLICIT_USINGS = [
  "System",
  "System.Collections.Generic",
  "System.IO",
  "System.Linq",
  "System.Net.Http",
  "System.Threading",
  "System.Threading.Tasks",
];

const EXTENSIONS = ["Configuration", "DependencyInjection", "Logging"].map(
  (name) => `Microsoft.Extensions.${name}`,
);
const HOSTING = [...EXTENSIONS, "Microsoft.Extensions.Hosting"];
const ASP_NET = ["Builder", "Hosting", "Http", "Routing"].map((name) => `Microsoft.AspNetCore.${name}`);

const USINGS_BY_SDK = new Map([
  ["microsoft.net.sdk.web", ["System.Net.Http.Json", ...ASP_NET, ...HOSTING]],
  ["microsoft.net.sdk.worker", HOSTING],
  ["microsoft.net.sdk.blazorwebassembly", EXTENSIONS],
]);

/** These build no assembly from the files beside them. */
const NO_SOURCES = ["microsoft.build.notargets", "microsoft.build.traversal"];

const IMPLICIT = "('$(ImplicitUsings)' == 'enable' or '$(ImplicitUsings)' == 'true')";
const WPF = "'$(UseWPF)' == 'true'";
const FORMS = "'$(UseWindowsForms)' == 'true'";

/** The SDKs that a project names, in lower case and without versions. An old-style project names none. */
export function sdksOf(project: Element): string[] {
  const nested = project.children.map(({ name, attributes }) =>
    attributes.get(name === "sdk" ? "name" : "sdk"),
  );
  return [project.attributes.get("sdk"), ...nested]
    .flatMap((names) => names?.split(";") ?? [])
    .map((name) => name.replace(/\/.*/, "").trim().toLowerCase())
    .filter((name) => name !== "");
}

/** The items that the SDK puts between those of `Directory.Build.props` and those of the project. */
export function sdkItems(sdks: readonly string[]): Element[] {
  const usings = [...IMPLICIT_USINGS, ...sdks.flatMap((sdk) => USINGS_BY_SDK.get(sdk) ?? [])];
  const sources = element("compile", {
    include: "**/*.cs",
    exclude: "$(DefaultItemExcludes);$(DefaultExcludesInProjectFolder);bin/**;obj/**;**/.*/**",
    condition: "'$(EnableDefaultItems)' != 'false' and '$(EnableDefaultCompileItems)' != 'false'",
  });
  const aspNet = element("frameworkreference", { include: "Microsoft.AspNetCore.App" });
  return [
    ...(sdks.some((sdk) => NO_SOURCES.includes(sdk)) ? [] : [sources]),
    ...(sdks.includes("microsoft.net.sdk.web") ? [aspNet] : []),
    element("frameworkreference", {
      include: "Microsoft.WindowsDesktop.App",
      condition: `${WPF} or ${FORMS}`,
    }),
    element("using", { include: usings.join(";"), condition: IMPLICIT }),
    element("using", {
      include: "System.Drawing;System.Windows.Forms",
      condition: `${IMPLICIT} and ${FORMS}`,
    }),
    element("using", { remove: "System.IO;System.Net.Http", condition: WPF }),
    element("using", {
      remove: "System.Net.Http",
      condition: "'$(TargetFrameworkIdentifier)' == '.NETFramework'",
    }),
  ];
}
