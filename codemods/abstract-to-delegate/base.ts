import { isCopyConstructor } from "../../src/model/flow/construction.js";
import { finalOverride } from "../../src/model/hierarchy/dispatch.js";
import { baseChain } from "../../src/model/hierarchy/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import { enclosing } from "../../src/syntax/tree/queries.js";
import { obstacle, risk } from "../../src/model/obstacle.js";
import { isAbstract, type SourceMember, type SourceType } from "../../src/model/symbols/symbols.js";
import { instanceType, keywordOf } from "../../src/model/symbols/types.js";
import { typeUses } from "../../src/model/uses/uses.js";
import { blaming, type Objection } from "../../src/check/faults.js";
import { block, code, replace, type Code, type Patch } from "../../src/edit/code.js";
import { addMember, type Edit } from "../../src/edit/edits.js";
import { changeModifiers } from "../../src/edit/generate/modifiers.js";
import { forwardedArguments } from "../../src/edit/generate/signatures.js";
import { prependStatement } from "../../src/edit/generate/statements.js";
import { identifier, typeCode } from "../../src/edit/generate/type-code.js";
import type { Node } from "../../src/syntax/tree/types.js";
import { addArgument, addParameter, constructorsOf } from "./constructors.js";
import type { Delegate } from "./delegate.js";
import { hasFeature } from "../../src/model/features.js";
import { tailOf } from "../../src/edit/generate/members.js";
import { primaryConstructorOf } from "../../src/moves/push-down/primary-constructors.js";
import { staysOverridden, virtualWords } from "../../src/moves/virtuality.js";
import { codeTextOf } from "../../src/syntax/code-text.js";

export const SCAN_MEETS_CLASS = risk(
  "stops-being-abstract",
  "Code that lists types and skips the abstract ones would now meet this class.",
  "Make that code skip the class, then run again with --unsafe.",
);

/** The base stores the delegate and calls it. `overrides` are the members that go. */
export function baseEdits(
  model: Model,
  delegate: Delegate,
  overrides: readonly SourceMember[],
): { edits: Edit[]; becomesConcrete: boolean } {
  const { member, field, parameter } = delegate;
  const { owner } = member;
  const becomesConcrete = !owesMore(owner, member);

  const constructors = constructorsOf(owner);
  const isPrimary = !!primaryConstructorOf(owner);
  const declared = code`${typeCode(delegate.type)} ${parameter}`;
  const store = code`${field} = ${parameter};`;
  const fresh = code`${becomesConcrete ? "public" : "protected"} ${owner.nameNode.text}(${declared})${block(store)}`;
  const edits = [
    addMember(owner.node, {
      kind: "field",
      code: code`private readonly ${typeCode(delegate.type)} ${field}${isPrimary ? ` = ${parameter}` : ""};`,
    }),
    ...(constructors.length ? [] : [addMember(owner.node, { kind: "constructor", code: fresh })]),
    ...constructors.flatMap((each) => [
      ...addParameter(each, declared),
      ...storing(model, each, parameter, store),
    ]),
    ...owner
      .membersNamed(".ctor")
      .filter(isCopyConstructor)
      .flatMap(({ node, parameters: [original] }) =>
        prependStatement(node, code`${field} = ${identifier(original?.name ?? "")}.${field};`),
      ),
    ...changeModifiers(member.node, {
      drop: ["abstract"],
      add: staysOverridden(model, owner, [member], overrides) ? virtualWords(member) : [],
    }),
    callingBody(delegate),
    ...(becomesConcrete ? makeConcrete(owner) : []),
  ];
  return { edits, becomesConcrete };
}

/** Whether a class has or inherits an abstract member other than this one. */
function owesMore(type: SourceType, member: SourceMember): boolean {
  const own = instanceType(type);
  return baseChain(own).some(
    (owner) =>
      owner.kind !== "named" ||
      owner.symbol.members.filter(isAbstract).some((each) => {
        const last = finalOverride(own, { member: each, owner }).member;
        return last !== member && isAbstract(last);
      }),
  );
}

/** The delegate is stored before the constructor's own code, which may call the member. */
function storing(model: Model, constructor: SourceMember, parameter: string, store: Code): Patch[] {
  const { node } = constructor;
  if (node.first("constructor_initializer")?.first("this"))
    return addArgument(model, constructor, { name: parameter, value: parameter, isNamed: false });
  return node.kind === "parameter_list" ? [] : prependStatement(node, store);
}

function callingBody({ member, field }: Delegate): Patch {
  const call = code`${member.parameters.some(({ name }) => name === field) ? "this." : ""}${field}(${forwardedArguments(member)})`;

  const statement = code`${keywordOf(member.type) === "void" ? "" : "return "}${call};`;
  const old = member.kind === "method" ? block(statement) : code` { get { ${statement} } }`;
  return replace(
    tailOf(member.node),
    hasFeature(member.owner.node, "expression-bodied-members") ? code` => ${call};` : old,
  );
}

function makeConcrete(type: SourceType): Patch[] {
  const constructors = constructorsOf(type).filter(({ access }) => access.includes("protected"));
  return [
    ...type.declarations.flatMap((node) => changeModifiers(node, { drop: ["abstract"] })),
    ...constructors.flatMap(({ node, access }) =>
      changeModifiers(node, { access: access === "private protected" ? "internal" : "public" }),
    ),
  ];
}

export function concreteScanFindings(model: Model, type: SourceType): Objection[] {
  const isScan = (use: Node): boolean =>
    !!enclosing(use, "typeof_expression") &&
    /IsAbstract/.test(codeTextOf(use.file)) &&
    /IsAssignable(From|To)/.test(codeTextOf(use.file));
  return typeUses(model, type)
    .certain.filter(isScan)
    .map((use) => blaming(obstacle(SCAN_MEETS_CLASS, use)));
}
