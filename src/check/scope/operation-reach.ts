import { unique } from "../../base/collections.js";
import { memoize } from "../../base/memoize.js";
import type { Draft } from "../../edit/draft.js";
import { callOf } from "../../model/binding/calls/calls.js";
import { lookupMembers } from "../../model/binding/names/member-lookup.js";
import { usingOf } from "../../model/binding/names/scopes.js";
import { bindType } from "../../model/binding/names/type-names.js";
import { baseChain, classChain, subtypesOf } from "../../model/hierarchy/hierarchy.js";
import type { Model } from "../../model/model.js";
import { builderMarks } from "../../model/operations/builders.js";
import { constructCalling, nodesOf, type Construct } from "../../model/operations/constructs.js";
import { signatureTypes } from "../../model/symbols/access.js";
import { isRecord, type SourceType, type TypeSymbol } from "../../model/symbols/symbols.js";
import { instanceType, symbolOf } from "../../model/symbols/types.js";
import { filesHolding } from "../../model/uses/holders.js";
import { constructsServedBy } from "../../model/uses/implicit-extensions.js";
import { extensionClassesNamed, usingDirectivesIn } from "../../model/uses/imports.js";
import { nodesIn, seeing, typeUses } from "../../model/uses/uses.js";
import { enclosing, lastIdentifier, wholeNameOf } from "../../syntax/tree/queries.js";
import { descendants } from "../../syntax/tree/tokens.js";
import type { Node } from "../../syntax/tree/types.js";
import type { SourceFile } from "../../workspace/types.js";
import { disturbanceOf, editedMembers } from "./disturbance.js";

const CONVERSIONS = ["op_Implicit", "op_Explicit", "op_CheckedExplicit", "op_True", "op_False"];

/** A type that gains one of these is no longer served by its interface, by `Count` or by what the compiler wrote. */
const PREFERRED = ["GetEnumerator", "GetAsyncEnumerator", "DisposeAsync", "Dispose", "Deconstruct", "Length"];

/** The nodes that no edit wrote, and whose operations the draft may still have changed. */
export function disturbedOperations(draft: Draft): Node[] {
  const { affected, names } = disturbanceOf(draft);
  const records = affected.flatMap(({ now }) => (now && isRecord(now) ? now.declarations : []));
  return unique([
    ...records.flatMap(descendants).filter((node) => node.get("expression")?.kind === "base"),
    ...(names.size > 0 ? marksNow(draft) : []),
    ...[...names].flatMap((name) => callersOf(draft, name)),
    ...draft.changedFiles.flatMap((file) => underNewUsings(draft, file)),
    ...filesWithNewConversions(draft).flatMap(nodesIn),
  ]);
}

/** The calls that a conversion which comes or goes may send to another overload. */
export function callsWithNewConversions(draft: Draft): Node[] {
  return filesWithNewConversions(draft)
    .flatMap(nodesIn)
    .filter(({ kind }) => kind === "argument")
    .flatMap((argument) => callOf(argument) ?? [])
    .flatMap((call) =>
      call.kind === "invocation_expression" ? (lastIdentifier(call.get("function")) ?? []) : call,
    );
}

function marksNow(draft: Draft): Node[] {
  return builderMarks(draft.before).flatMap((mark) =>
    draft.tokensNow(mark).flatMap((name) => enclosing(name, "attribute") ?? []),
  );
}

function callersOf(draft: Draft, name: string): Node[] {
  const construct = constructCalling(name);
  if (!construct) return [];
  const { affected } = disturbanceOf(draft);
  const extensions = [...editedMembers(draft, "old"), ...editedMembers(draft, "now")].filter(
    (member) => member.isExtension && member.name === name,
  );
  const changed = affected.flatMap(({ old, now }) =>
    old && findsOtherwise(draft, old, now, name) ? old : [],
  );
  const files = [
    ...(extensions.length > 0 ? draft.model.filesWhere(seeing(extensions.map(({ owner }) => owner))) : []),
    ...filesNow(draft, changed),
  ];
  // Inside a type, its private and protected members are found too.
  const atHome = affected
    .flatMap(({ now }) => now?.declarations ?? [])
    .flatMap((part) => constructsIn(part, construct));
  return [...atHome, ...unique(files).flatMap((file) => nodesOf(file, construct))];
}

function constructsIn(part: Node, { hint, kinds }: Construct): Node[] {
  return hint.test(part.text) ? descendants(part).filter(({ kind }) => kinds.has(kind)) : [];
}

function findsOtherwise(draft: Draft, old: SourceType, now: SourceType | undefined, name: string): boolean {
  // Any other type is disposed of through its interface.
  if (name === "Dispose" && !old.modifiers.has("ref")) return false;
  if (name.startsWith("op_")) return true;
  if (disturbanceOf(draft).shifts.some((shift) => shift.type === old && shift.name === name)) return true;
  const count = (model: Model, type: SourceType | undefined, member = name): number =>
    type ? lookupMembers(model, instanceType(type), { name: member }).members.length : 0;
  const isPreferred =
    PREFERRED.includes(name) && (name !== "Length" || count(draft.before, old, "Count") > 0);
  return isPreferred && count(draft.model, now) > count(draft.before, old);
}

function filesNow(draft: Draft, types: readonly SourceType[]): SourceFile[] {
  const files = types.flatMap((type) => filesHolding(draft.before, type));
  const kept = files.filter((file) => draft.model.fileAt(file.path) === file);
  return types.length > 0 ? unique([...kept, ...draft.changedFiles]) : [];
}

/** A new using can bring a better extension member into scope. */
function underNewUsings(draft: Draft, file: SourceFile): Node[] {
  const { model } = draft;
  const added = usingDirectivesIn(file).filter((node) => !draft.originOf(node));
  return added.flatMap((directive) => {
    const isBrought = (name: string): boolean =>
      extensionClassesNamed(model, directive, name).some(
        ({ namespace }) => namespace === usingOf(directive).name,
      );
    return constructsServedBy(model, isBrought).flatMap((construct) => nodesOf(file, construct));
  });
}

/** Conversions come and go with their operators, and with a class that becomes an interface, to which none applies. */
const filesWithNewConversions = memoize((draft: Draft): readonly SourceFile[] => {
  const { affected, names } = disturbanceOf(draft);
  const hasOperators = CONVERSIONS.some((name) => names.has(name));
  const changed = affected.flatMap(({ old, now }) =>
    old && (hasOperators || (now && now.kind !== old.kind && meetsOperators(draft.before, old))) ? old : [],
  );
  return filesNow(draft, changed);
});

/** Whether a class below a type is a record or has operators, or a generic type may convert from it as a `Result<T>` does. */
function meetsOperators(model: Model, type: SourceType): boolean {
  const classes = [type, ...subtypesOf(model, type)].flatMap(classChain);
  if (classes.some((each) => isRecord(each) || each.members.some(({ kind }) => kind === "operator")))
    return true;
  const generics = typeUses(model, type).certain.flatMap(
    (use) => lastIdentifier(enclosing(use, "type_argument_list")?.parent) ?? [],
  );
  if (generics.length === 0) return false;
  const named = generics
    .flatMap((name) => baseChain(bindType(model, wholeNameOf(name))))
    .flatMap((each) => symbolOf(each) ?? []);
  return [...named, ...model.typesInAll(model.filesWith("word", "implicit"))].some(convertsItsArgument);
}

function convertsItsArgument(generic: TypeSymbol): boolean {
  return CONVERSIONS.flatMap((name) => generic.membersNamed(name))
    .flatMap(signatureTypes)
    .some(({ kind }) => kind === "parameter");
}
