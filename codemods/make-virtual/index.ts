import type { Codemod, Outcome, Request } from "../../src/kit/codemod.js";
import { listed, nearMiss, refused, subjectOf } from "../../src/kit/outcomes.js";
import { defaultSupportObstacle, SUPPORT_REASONS } from "../../src/model/hierarchy/default-support.js";
import {
  bodiesOf,
  isWrittenTwice,
  sharesDeclaration,
  soleExpression,
} from "../../src/model/symbols/member-syntax.js";
import type { Model } from "../../src/model/model.js";
import { obstacle } from "../../src/model/obstacle.js";
import {
  isAbstract,
  isSourceMember,
  memberLabel,
  type SourceMember,
  accessorOf,
  type Accessor,
} from "../../src/model/symbols/symbols.js";
import { check, CHECK_REASONS } from "../../src/check/check.js";
import { membersNow } from "../../src/check/scope/counterparts.js";
import { blaming } from "../../src/check/faults.js";
import { WOULD_NOT_COMPILE } from "../../src/check/reasons.js";
import { Draft } from "../../src/edit/draft.js";
import { unite } from "../../src/edit/edits.js";
import { removeMembers } from "../../src/edit/generate/members.js";
import { misfitOf, parseBody, type UserCode } from "../../src/edit/user-code/user-code.js";
import { equalOverrides } from "./equal-overrides.js";
import { example } from "./example.js";
import { withUsersNames } from "../../src/moves/user-names.js";
import { propose, type Attempt } from "../../src/kit/propose.js";
import { awaits } from "../../src/model/flow/control-flow.js";
import { isNamed } from "../../src/model/symbols/types.js";
import { block, code, join, NEW_LINE, type Code, type Patch } from "../../src/edit/code.js";
import { prefersBlocks } from "../../src/moves/stubs.js";
import { giveBody } from "../../src/moves/body.js";
import { virtualWords } from "../../src/moves/virtuality.js";
import { attemptOpening, whyNotVirtual } from "./concrete.js";

export const makeVirtual: Codemod = {
  name: "make-virtual",
  family: "contracts",
  summary: "Make a member virtual, so that a subclass may override it and need not",
  description:
    "Makes an abstract member virtual, and removes the overrides that equal its new body. An override stays where " +
    "a class in between overrides differently. In an interface, the member gets a default. A member that has a body " +
    "keeps it, and a subclass's member that hides it goes on doing so, with new.\n\n" +
    "--body is an expression, read as if in the base class. A property's getter returns it. With no --body, a void " +
    "method does nothing; so does a setter, and an event's accessors.",
  options: [
    {
      name: "type",
      takes: "type",
      repeatable: true,
      required: true,
      description: "the class, or an interface",
    },
    { name: "member", takes: "member", repeatable: true, required: true, description: "the member" },
    { name: "body", takes: "text", description: "the expression that becomes its body" },
  ],
  example,
  reasons: [...SUPPORT_REASONS, ...CHECK_REASONS],
  appliesTo: (_, type) => type.members.some((member) => isAbstract(member) || !whyNotVirtual(member)),
  *run(model, request) {
    const [text] = request.values("body");
    for (const type of request.types) {
      const body = text === undefined ? undefined : parseBody(text, type.node.file);
      for (const member of request.members.flatMap((name) => type.membersNamed(name)))
        yield* convert(model, request, member, body);
    }
  },
};

function convert(
  model: Model,
  request: Request,
  member: SourceMember,
  body: UserCode | undefined,
): Outcome[] {
  const [subject, label] = [subjectOf(member), memberLabel(member)];

  if (!isAbstract(member)) {
    const why = body ? `${label} has a body already; leave out --body.` : whyNotVirtual(member);
    return why ? [nearMiss(subject, why)] : propose(request, subject, attemptOpening(model, member));
  }
  if (!body && needsExpression(member))
    return [nearMiss(subject, `${label} must give a value, so it needs --body.`)];
  if (sharesDeclaration(member)) return [nearMiss(subject, `${label} is declared along with other events.`)];

  const support = member.owner.kind === "interface" ? defaultSupportObstacle(model, member.owner) : undefined;
  // The first check gives the body its usings, without which it would equal no override.
  const { draft } = check(withUsersNames(Draft.of(model).apply(makeVirtualWith(member, body))), {
    keepsAccess: true,
  });
  const [virtual] = membersNow(draft, member).filter(isSourceMember);
  const misfit = virtual && misfitOfBody(draft.model, virtual);
  if (misfit)
    return [refused(subject, obstacle(WOULD_NOT_COMPILE, member.nameNode, misfit, "Give another --body."))];

  const equal = virtual && !isWrittenTwice(virtual) ? equalOverrides(draft.model, virtual) : [];
  const attempt = (gone: readonly SourceMember[]): Attempt => ({
    checked: check(draft.apply([...removeMembers(gone), unite(virtual ?? member, ...gone)]), {
      keepsAccess: true,
    }),
    findings: support ? [blaming(support)] : [],
    summary: `Make ${label} virtual${gone.length ? `, and remove the overrides in ${listed(gone.map(({ owner }) => owner.name))}` : ""}`,
  });
  return propose(request, subject, withMostRemoved(equal, attempt));
}

function misfitOfBody(model: Model, member: SourceMember): string | undefined {
  const [expression] = bodiesOf(member.node).flatMap((each) => soleExpression(each) ?? []);
  const throws = bodiesOf(member.node).some(({ namedChildren: [only] }) => only?.kind.startsWith("throw_"));
  if (member.attributes.includes("DoesNotReturn") && !throws)
    return `${memberLabel(member)} must not return (CS8763).`;
  return expression && misfitOf(model, member, expression);
}

/** An override that something depends on, such as a call that uses its default argument, simply stays. */
function withMostRemoved(
  gone: readonly SourceMember[],
  attempt: (gone: readonly SourceMember[]) => Attempt,
): Attempt {
  const tried = attempt(gone);
  const { findings } = tried.checked;
  if (findings.length === 0 || gone.length === 0) return tried;
  const blamed = new Set(
    findings
      .flatMap(({ members, types }) => [...members.map(({ owner }) => owner), ...types])
      .map(({ key }) => key),
  );
  const rest = gone.filter(({ owner }) => !blamed.has(owner.key));
  return withMostRemoved(rest.length < gone.length ? rest : [], attempt);
}

/** Whether an empty body would not compile (CS0161, CS0177). */
function needsExpression(member: SourceMember): boolean {
  if (member.kind !== "method") return !!accessorOf(member, "get");
  return !isNamed(member.type, "System.Void") || member.parameters.some(({ refKind }) => refKind === "out");
}

/** Makes an abstract member virtual, with the user's expression as its body. */
function makeVirtualWith(member: SourceMember, body: UserCode | undefined): Patch[] {
  const isAsync = body && member.kind === "method" && awaits([body.node]);
  const add = [...virtualWords(member), ...(isAsync ? ["async"] : [])];
  const written = member.kind === "method" ? methodBody(member, body) : accessorList(member, body);
  return member.declarations.flatMap(({ node, name }) => giveBody(node, name, written, add));
}

function statementOf({ node, code: expression }: UserCode, returns: boolean): Code {
  return code`${returns && node.kind !== "throw_expression" ? "return " : ""}${expression};`;
}

function methodBody(member: SourceMember, body: UserCode | undefined): Code {
  if (!body) return block("");
  if (!prefersBlocks(member.owner)) return code` => ${body.code};`;
  const isBareTask = awaits([body.node]) && member.type.kind === "named" && member.type.args.length === 0;
  return block(statementOf(body, !isNamed(member.type, "System.Void") && !isBareTask));
}

/** The expression is the getter's, or that of each accessor if it throws or there is no getter. */
function accessorList(member: SourceMember, body: UserCode | undefined): Code {
  const useBlocks = prefersBlocks(member.owner);
  const hasGetter = !!accessorOf(member, "get");
  if (body && hasGetter && member.accessors.length === 1 && !useBlocks) return code` => ${body.code};`;
  const line = ({ kind, access }: Accessor): Code => {
    const head = access === member.access ? kind : `${access} ${kind}`;
    if (!body || (hasGetter && kind !== "get" && body.node.kind !== "throw_expression"))
      return code`${head} { }`;
    return useBlocks
      ? code`${head} { ${statementOf(body, kind === "get")} }`
      : code`${head} => ${body.code};`;
  };
  return block(join(member.accessors.map(line), NEW_LINE));
}
