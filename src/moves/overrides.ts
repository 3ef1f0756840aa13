import { seesInternals } from "../model/symbols/access.js";
import type { Diagnostic } from "../model/diagnostics/diagnostic.js";
import { missingOverrides } from "../model/diagnostics/overrides.js";
import { rootOf } from "../model/hierarchy/dispatch.js";
import { baseSymbols } from "../model/hierarchy/hierarchy.js";
import type { Model } from "../model/model.js";
import { isAutoProperty, isPositional } from "../model/symbols/member-syntax.js";
import {
  accessorOf,
  isAbstract,
  isSourceType,
  type Access,
  type Accessor,
  type BoundMember,
  type Member,
  type SourceMember,
  type SourceType,
} from "../model/symbols/symbols.js";
import {
  block,
  code,
  insertAfter,
  insertBefore,
  join,
  NEW_LINE,
  replace,
  type Code,
  type Patch,
} from "../edit/code.js";
import { addMember, type Edit } from "../edit/edits.js";
import { indentAt, lineStart } from "../edit/lines.js";
import { changeModifiers } from "../edit/generate/modifiers.js";
import { bodyCode } from "../edit/generate/signatures.js";
import { declareIn, prefersBlocks, STUB } from "./stubs.js";
import { tailOf } from "../edit/generate/members.js";
import { overrideHeaders } from "./virtuality.js";

/** From another assembly, `protected internal` is overridden as `protected` (CS0507). */
function accessToOverride(model: Model, type: SourceType, { owner }: Member, access: Access): Access {
  const isFriend = isSourceType(owner) && seesInternals(model, type.project, owner);
  return access === "protected internal" && !isFriend ? "protected" : access;
}

/** The abstract members that a class must override itself. One that its base class owes too is that one's to write. */
export function owedOverrides(type: SourceType): Diagnostic[] {
  const missing = missingOverrides(type);
  const bases = missing.length ? baseSymbols(type).slice(1) : [];
  const owedAbove = bases
    .filter(isSourceType)
    .filter((base) => !base.members.some(isAbstract))
    .flatMap(missingOverrides);
  return missing.filter(({ other }) => !owedAbove.some((each) => each.other?.member === other?.member));
}

/** Adds an override of an abstract member that only throws. */
export function addOverrideStub(
  model: Model,
  type: SourceType,
  original: BoundMember,
  owed = original.member.accessors,
): Edit {
  const { member } = original;
  const within = (access: Access): Access => accessToOverride(model, type, member, access);
  const modifiers = [within(member.access), "override", member.modifiers.has("required") ? "required" : ""];
  const accessors = owed.map(({ kind, access }) => ({ kind, access: within(access) }));
  return addMember(type.node, declareIn(type, original, { modifiers, accessors, body: STUB }));
}

/** Makes a member override the inherited one that it hides, with the access of that one. */
export function overrideHidden(
  model: Model,
  member: SourceMember,
  hidden: Member,
  drop: readonly string[] = [],
): Patch[] {
  if (isPositional(member)) return [];
  const within = (access: Access): Access => accessToOverride(model, member.owner, hidden, access);
  const access = within(hidden.access);
  const add = hidden.modifiers.has("required") ? ["required"] : [];
  const accessors = member.accessors.flatMap(({ kind, node }) => {
    const wanted = accessorOf(rootOf(hidden), kind)?.access;
    if (!node || !wanted) return [];
    return changeModifiers(node, { access: within(wanted) === access ? "none" : within(wanted) });
  });
  return [...overrideHeaders(member, { add, drop, access }), ...accessors];
}

/** Gives a property or indexer one more accessor. An auto-property's has no body, whatever `expression` is. */
export function addAccessor(
  member: SourceMember,
  { kind, access }: Pick<Accessor, "kind" | "access">,
  expression: Code | undefined,
): Patch[] {
  const { node } = member;
  const { file } = node;
  const head = access === member.access || member.explicitInterface ? kind : `${access} ${kind}`;
  const body = expression && !isAutoProperty(member) ? (): Code => expression : undefined;
  const accessor = code`${head}${bodyCode({ body, useBlocks: prefersBlocks(member.owner) }, kind, kind === "get")}`;
  const list = node.get("accessors");
  const [first, last] = [list?.namedChildren[0], list?.namedChildren.at(-1)];
  if (!list || !first || !last) {
    const arrow = node.first("arrow_expression_clause") ?? node;

    const accessors = block(join([code`get ${arrow};`, accessor], NEW_LINE));
    return [{ ...replace(tailOf(node), accessors), margin: indentAt(file.text, member.nameNode.start) }];
  }
  const gap = lineStart(file.text, first.start) === lineStart(file.text, list.start) ? " " : NEW_LINE;
  return [
    kind === "get"
      ? insertBefore(first, code`${accessor}${gap}`)
      : insertAfter(last, code`${gap}${accessor}`),
  ];
}
