import { awaits } from "../../src/model/flow/control-flow.js";
import { accessorOf, type Accessor, type SourceMember } from "../../src/model/symbols/symbols.js";
import { isNamed } from "../../src/model/symbols/types.js";
import { block, code, join, NEW_LINE, type Code, type Patch } from "../../src/edit/code.js";
import { prefersBlocks } from "../../src/moves/stubs.js";
import type { UserCode } from "../../src/edit/user-code/user-code.js";
import { giveBody } from "../../src/moves/body.js";
import { virtualWords } from "../../src/moves/virtuality.js";

/** Whether an empty body would not compile (CS0161, CS0177). */
export function needsExpression(member: SourceMember): boolean {
  if (member.kind !== "method") return !!accessorOf(member, "get");
  return !isNamed(member.type, "System.Void") || member.parameters.some(({ refKind }) => refKind === "out");
}

/** Makes an abstract member virtual, with the user's expression as its body. */
export function makeVirtualWith(member: SourceMember, body: UserCode | undefined): Patch[] {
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
