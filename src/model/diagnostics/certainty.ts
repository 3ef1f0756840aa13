import { outlineFault } from "../../syntax/parse.js";
import type { Node } from "../../syntax/tree/types.js";
import { signatureTypes, withContainers } from "../symbols/access.js";
import { baseChain, supertypesOf } from "../hierarchy/hierarchy.js";
import { directivesIn, isConditionalDirective, isWrittenTwice } from "../symbols/member-syntax.js";
import type { Model } from "../model.js";
import { attributesOf } from "../../syntax/tree/queries.js";
import { isSourceMember, isSourceType, type Member, type SourceType } from "../symbols/symbols.js";
import { instanceType, isUncertain, symbolOf } from "../symbols/types.js";
import { foreignMentions } from "../uses/uses.js";
import type { Diagnostic } from "./diagnostic.js";
import { memoize } from "../../base/memoize.js";
import { conditionOf } from "../conditions.js";

/** The errors that another part of a partial type could put right, with a member or a modifier. */
const OMISSIONS = new Set(["CS0513", "CS0534", "CS0535", "CS0736", "CS0737", "CS0738", "CS8705", "CS8928"]);

/**
 * Why the compiler may not give a diagnostic after all, as a clause. With no doubt, the code surely does not compile.
 * The model shows all `#if` branches at once, and nothing of what a build generates.
 */
export function doubtAbout(model: Model, { code, type, member, other }: Diagnostic): string | undefined {
  const above = supertypesOf(instanceType(type));
  const family = above.flatMap((each) => symbolOf(each) ?? []).filter(isSourceType);
  const name = (other?.member ?? member)?.name;
  const namesakes = family.flatMap(({ members }) => members.filter((each) => each.name === name));
  if (isCompiledByNoProject(model, type)) return `no project compiles ${type.name}`;
  if (type.declarations.every(conditionOf) || family.some(hasConditionalHeader))
    return `what ${type.name} is or inherits depends on an #if`;
  if (namesakes.some((each) => dependsOnBranch(each, each === other?.member)))
    return `${name} depends on an #if`;
  if (family.some((each) => hasUnparsedPart(model, each)))
    return `a part of ${type.name} or of its bases did not parse`;
  if (!OMISSIONS.has(code)) return undefined;
  if (code === "CS0513")
    return mayBeCompletedByGenerator(model, type) ? `a source generator may add to ${type.name}` : undefined;
  if (other && mayMatchUnread(other.member, namesakes)) return `${name} names a type that was not read`;
  if (baseChain(instanceType(type)).some(({ kind }) => kind !== "named"))
    return `a base of ${type.name} was not read`;
  // An unread interface can inherit a compiled one, and give its members defaults.
  if (other && !isSourceMember(other.member) && above.some(({ kind }) => kind !== "named"))
    return `${type.name} has a supertype that was not read`;
  const open = family.find((each) => mayBeCompletedByGenerator(model, each));
  return open && `a source generator may add to ${open.name}`;
}

function isCompiledByNoProject({ workspace }: Model, { project }: SourceType): boolean {
  return project.kind === "loose" && workspace.projects.some(({ kind }) => kind !== "loose");
}

function isHeaderCut(declaration: Node): boolean {
  const { file, start, end } = declaration;
  return directivesIn({ file, start, end: declaration.get("body")?.start ?? end }).some(
    isConditionalDirective,
  );
}

/** Whether a type's modifiers or base list differ from one configuration to the next. */
function hasConditionalHeader(type: SourceType): boolean {
  const isSplit = new Set(type.declarations.map(({ start, file }) => `${start} ${file.path}`)).size > 1;
  return type.declarations.some((node) => isHeaderCut(node) || (isSplit && !!conditionOf(node)));
}

/** An `#if` inside a method's body changes nothing of its declaration. */
function dependsOnBranch(member: Member, isWanted: boolean): boolean {
  if (!isSourceMember(member)) return false;
  const isTwin = isWrittenTwice(member) && !member.modifiers.has("partial");
  const differsByView = member.declarations.some(
    ({ node }) => node.start !== member.node.start && node.end === member.node.end,
  );
  const isCut = member.declarations.some(({ node }) => isHeaderCut(node));
  return (
    isTwin ||
    differsByView ||
    isCut ||
    ((isWanted || member.owner.kind !== "interface") && !!conditionOf(member.node))
  );
}

function hasUnparsedPart(model: Model, type: SourceType): boolean {
  const hasGap = (node: Node): boolean => !!node.get("body")?.first("opaque");
  const files = type.modifiers.has("partial") ? model.filesWith("typeNames", type.name) : [type.node.file];
  return type.declarations.some(hasGap) || files.some(outlineFault);
}

/** One unread type can go by several names, so signatures that look different may be the same. */
function mayMatchUnread(wanted: Member, namesakes: readonly Member[]): boolean {
  const isVague = (member: Member): boolean =>
    [...signatureTypes(member), ...(member.explicitInterface ? [member.explicitInterface] : [])].some(
      isUncertain,
    );
  return namesakes.some(
    (each) =>
      each.owner !== wanted.owner &&
      each.parameters.length === wanted.parameters.length &&
      (isVague(each) || isVague(wanted)) &&
      !each.modifiers.has("abstract"),
  );
}

/** A generator comes with a package or a project, or with the SDK, whose own answer to attributes and to markup. */
function mayBeCompletedByGenerator(model: Model, type: SourceType): boolean {
  if (!withContainers(type).every(({ modifiers }) => modifiers.has("partial"))) return false;
  const declarations = [...type.declarations, ...type.members.map(({ node }) => node)];
  return (
    type.project.kind !== "sdk" ||
    type.project.dependencies.length > 0 ||
    declarations.some((node) => attributesOf(node).length > 0) ||
    hasOwnGenerator(model) ||
    foreignMentions(model, type.name).length > 0 ||
    model.workspace.foreignFiles.some(({ path }) => path.endsWith(`${type.name}.razor`))
  );
}

const hasOwnGenerator = memoize((model: Model): boolean =>
  ["IIncrementalGenerator", "ISourceGenerator"].some((word) => model.filesWith("word", word).length > 0),
);
