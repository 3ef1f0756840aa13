import type { Diagnostic } from "../../src/model/diagnostics/diagnostic.js";
import { hasBody } from "../../src/model/diagnostics/members.js";
import { hiddenBy } from "../../src/model/diagnostics/overrides.js";
import {
  boundMembersNamed,
  finalOverride,
  rootOf,
  resultType,
  sameShape,
  sameSignature,
} from "../../src/model/hierarchy/dispatch.js";
import { referenceConverts } from "../../src/model/binding/conversions/conversions.js";
import { baseChain, subtypesOf } from "../../src/model/hierarchy/hierarchy.js";
import { instantiationOf } from "../../src/model/hierarchy/instantiation.js";
import type { Model } from "../../src/model/model.js";
import type { Obstacle } from "../../src/model/obstacle.js";
import { collide, overridesOf } from "../../src/model/hierarchy/slots.js";
import {
  accessorOf,
  isAbstract,
  isOverride,
  isSourceMember,
  isStatic,
  isVirtual,
  memberLabel,
  type BoundMember,
  type Member,
  type Parameter,
  type SourceMember,
} from "../../src/model/symbols/symbols.js";
import { asDeclared, instanceType } from "../../src/model/symbols/types.js";
import { code, indented, replace, type Patch } from "../../src/edit/code.js";
import { changeModifiers, remodify } from "../../src/edit/generate/modifiers.js";
import { addAccessor, addOverrideStub, overrideHidden } from "../../src/moves/overrides.js";
import { canDeclare, NOT_IMPLEMENTED } from "../../src/edit/generate/signatures.js";
import { beyondRepair, type Fix } from "./repair.js";
import { allowsCovariantReturns } from "../../src/model/features.js";
import { makeAbstract, makeTypeAbstract, overrideHeaders, virtualWords } from "../../src/moves/virtuality.js";
import type { Node } from "../../src/syntax/tree/types.js";
import { alwaysAssigns, completes, ownNodes } from "../../src/model/flow/control-flow.js";
import { bodiesOf } from "../../src/model/symbols/member-syntax.js";
import { commentsIn } from "../../src/syntax/tree/trivia.js";
import { indentAt, lineStart, skipSpaceBack } from "../../src/edit/lines.js";
import { returnsValue } from "../../src/edit/generate/statements.js";

/** CS0238. */
export function overrideOrUnseal(model: Model, { member }: Diagnostic): Fix[] {
  if (!member) return [];
  const label = memberLabel(member);
  const hidden = member.modifiers.has("new") ? undefined : hiddenBy(member);
  const unseal = { summary: `Remove sealed from ${label}`, edits: remodify(member, { drop: ["sealed"] }) };
  const isOpen = hidden && isVirtual(hidden.member) && !hidden.member.modifiers.has("sealed");
  if (!isOpen || !canOverride(model, asDeclared(member), hidden)) {
    const hiding = remodify(member, { drop: ["sealed"], add: ["new"] });
    return [hidden ? { ...unseal, edits: hiding } : unseal];
  }
  // Nothing derives from a struct, whose members cannot be sealed (CS0106).
  const drop = member.owner.kind === "struct" ? ["sealed"] : [];
  return [
    { summary: `Make ${label} an override`, edits: overrideHidden(model, member, hidden.member, drop) },
  ];
}

function canOverride(model: Model, own: BoundMember, hidden: BoundMember): boolean {
  if (isStatic(own.member) || !sameSignature(own, hidden)) return false;
  const isCovariant =
    !accessorOf(own.member, "set", "init", "add") &&
    referenceConverts(model, resultType(own), resultType(hidden)) === "yes";
  return (
    sameShape(own, hidden) ||
    (isCovariant && own.member.declarations.every(({ node }) => allowsCovariantReturns(node) === "yes"))
  );
}

/** CS0500. */
export function makeVirtual(model: Model, error: Diagnostic): Fix[] | Obstacle {
  const { member } = error;
  if (!member) return [];
  if (member.accessors.some(({ node }) => node?.kind === "accessor_declaration" && !node.get("body")))
    return beyondRepair(error, "its other accessor has none");
  const { owner } = member;
  const isClosed = owner.kind === "struct" || owner.modifiers.has("sealed") || member.access === "private";
  const add = isClosed ? [] : virtualWords(member);
  const unfinished = bodiesOf(member.node).filter((body) => givesNoResult(member, body));
  const isBlank = (body: Node): boolean => body.namedChildren.length + commentsIn(body).length === 0;
  if (unfinished.some((body) => body.namedChildren.length > 0))
    return beyondRepair(error, "that body can end without a result (CS0161, CS0177)");
  const staysAbstract =
    unfinished.length > 0 &&
    bodiesOf(member.node).every(isBlank) &&
    !isClosed &&
    (owner.kind === "interface" || isAbstract(owner) || !instantiationOf(model, owner));
  // Once the member is virtual, nothing would show that these lack their `override`.
  const meant = (owner.kind === "class" ? subtypesOf(model, owner) : [])
    .flatMap((type) => type.membersNamed(member.name))
    .filter((each) => {
      const hidden = isOverride(each) || each.modifiers.has("new") ? undefined : hiddenBy(each);
      return hidden?.member === member && canOverride(model, asDeclared(each), hidden);
    });
  const label = memberLabel(member);
  const overrides = meant.flatMap((each) => overrideHidden(model, each, member));
  if (staysAbstract) {
    const edits = [...makeAbstract(member), ...(owner.kind === "class" ? makeTypeAbstract(owner) : [])];
    return [{ summary: `Remove the empty body of ${label}`, edits: [...edits, ...overrides] }];
  }
  return [
    {
      summary: add.length ? `Make ${label} virtual` : `Remove abstract from ${label}`,
      edits: [...remodify(member, { drop: ["abstract"], add }), ...unfinished.map(throwAtEnd), ...overrides],
    },
  ];
}

/** Whether the end of a block can be reached where a value or an `out` parameter is still owed. */
function givesNoResult(member: SourceMember, body: Node): boolean {
  const statements = body.namedChildren;
  if (body.kind !== "block" || !completes(statements)) return false;
  if (ownNodes(statements).some(({ kind }) => kind === "yield_statement")) return false;
  if (member.kind !== "method") return body.parent?.get("name")?.text === "get";
  const isOwed = ({ refKind, name }: Parameter): boolean =>
    refKind === "out" && !alwaysAssigns(statements, name);
  return returnsValue(member) || member.parameters.some(isOwed);
}

function throwAtEnd(body: Node): Patch {
  const { file } = body;
  const end = skipSpaceBack(file.text, body.end - 1);
  const isOnOneLine = lineStart(file.text, body.start) === lineStart(file.text, body.end - 1);
  return isOnOneLine
    ? replace({ file, start: end, end: body.end - 1 }, code` ${NOT_IMPLEMENTED}; `)
    : replace(
        { file, start: end, end },
        indented(code`\n${NOT_IMPLEMENTED};`),
        indentAt(file.text, body.end - 1),
      );
}

/** CS0513. The class has one such error for each abstract member, and the first stands for all. */
export function makeClassAbstract(model: Model, error: Diagnostic): Fix[] | Obstacle {
  const { type, member } = error;
  if (member !== type.members.find((each) => isAbstract(each) && !hasBody(each) && !each.explicitInterface))
    return [];
  if (type.kind !== "class" || type.modifiers.has("sealed") || type.modifiers.has("static"))
    return beyondRepair(error, `nothing can derive from ${type.name}`);
  const creation = instantiationOf(model, type);
  if (creation) return { ...beyondRepair(error, `${type.name} is created here`), place: creation };
  return [{ summary: `Make ${type.name} abstract`, edits: makeTypeAbstract(type) }];
}

/** CS0534. */
export function supplyOverride(model: Model, error: Diagnostic): Fix[] | Obstacle {
  const { type, other } = error;
  if (!other || (isSourceMember(other.member) && hasBody(other.member))) return [];
  const own = instanceType(type);
  const chain = baseChain(own);
  const meant = chain
    .slice(
      0,
      chain.findIndex((each) => each.kind === "named" && each.symbol === other.owner.symbol),
    )
    .flatMap((each) => boundMembersNamed(each, other.member.name))
    .findLast((each) => collide(each, other) && !isOverride(each.member));
  if (meant && isSourceMember(meant.member)) {
    const label = memberLabel(meant.member);
    if (!canOverride(model, meant, other))
      return beyondRepair(error, `${label} has its name but cannot override it`);
    const accessors = lackingAccessors(meant.member, other);
    return [
      {
        summary: `Make ${label} an override`,
        edits: [...overrideHidden(model, meant.member, other.member), ...accessors],
      },
      ...underWiderRoot(model, meant.member, other.member, accessors),
    ];
  }
  const partial = finalOverride(own, other).member;
  const summary = `Add a stub for ${memberLabel(other.member)} to ${type.name}`;
  if (partial.owner === type && isSourceMember(partial))
    return [{ summary, edits: lackingAccessors(partial, other) }];
  if (other.member.access === "private" || !canDeclare(other))
    return beyondRepair(error, "no override of it can be written");
  const accessors = other.member.accessors.filter(
    ({ kind }) => partial === other.member || !accessorOf(partial, kind),
  );
  return [{ summary, edits: [addOverrideStub(model, type, other, accessors)] }];
}

/** Where callers need the member as public as it is, what it overrides becomes public too (CS0507). */
function underWiderRoot(model: Model, member: SourceMember, hidden: Member, more: readonly Patch[]): Fix[] {
  const root = rootOf(hidden);
  if (member.access !== "public" || root.access === "public" || !isSourceMember(root)) return [];
  const edits = [
    ...[root, ...overridesOf(model, root)].flatMap((each) => remodify(each, { access: "public" })),
    ...overrideHeaders(member),
    ...more,
  ];
  return [{ summary: `Make ${memberLabel(member)} an override, and ${memberLabel(root)} public`, edits }];
}

function lackingAccessors(member: SourceMember, { member: wanted }: BoundMember): Patch[] {
  return wanted.accessors
    .filter(
      ({ kind }) => !accessorOf(member, ...(kind === "get" ? [kind] : (["set", "init", kind] as const))),
    )
    .flatMap(({ kind, access }) =>
      addAccessor(
        member,
        { kind, access: access === wanted.access ? member.access : access },
        NOT_IMPLEMENTED,
      ),
    );
}

/** CS0714. The next round gives its static members their forwarders. */
export function dropStatic(_: Model, error: Diagnostic): Fix[] | Obstacle {
  const { type } = error;
  const extension = type.members.find(({ isExtension }) => isExtension);
  if (extension) return beyondRepair(error, `its extension ${extension.name} needs it static (CS1106)`);
  const edits = type.declarations.flatMap((part) => changeModifiers(part, { drop: ["static"] }));
  return [{ summary: `Remove static from ${type.name}`, edits }];
}
