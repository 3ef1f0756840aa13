import { nameOf } from "../../src/syntax/tree/queries.js";
import type { SourceMember } from "../../src/model/symbols/symbols.js";
import { extentOf } from "../../src/syntax/tree/trivia.js";
import { keywordOf } from "../../src/model/symbols/types.js";
import { localNamesAround } from "../../src/model/binding/names/locals.js";
import {
  code,
  insertAfter,
  insertBefore,
  join,
  replace,
  type Code,
  type Patch,
} from "../../src/edit/code.js";
import { angled } from "../../src/edit/generate/type-code.js";
import type { Node, Place } from "../../src/syntax/tree/types.js";
import type { NamedStep } from "./step-names.js";

/** Puts the call of a step in its hole in the first version of the method, which becomes the skeleton. */
export function callPatch(method: SourceMember, step: NamedStep): Patch {
  const { hole, isAsync } = step;
  const [run = []] = hole.runs;
  const call = callOf(method, step);
  if (hole.kind === "expression") {
    const [node = method.node] = run;
    return replace(
      node,
      isAsync && node.parent?.kind.endsWith("_access_expression") ? code`(${call})` : call,
    );
  }
  const statement = statementOf(step, call);
  const [next = method.node] = hole.next;
  const place = spanOf(run);
  if (place) return replace(place, statement);
  const previous = next.kind === "}" ? next.parent?.namedChildren.at(-1) : undefined;
  return previous
    ? insertAfter(extentOf(previous), code`\n${statement}`)
    : insertBefore(extentOf(next), code`${statement}\n`);
}

function callOf(method: SourceMember, { name, hole, inputs, isAsync, answer, resultName }: NamedStep): Code {
  const args = [
    ...inputs.map(({ names, refKind }) => join([refKind, names[0]?.text ?? ""], " ")),
    answer.kind === "early-result" ? `out var ${resultName}` : "",
  ];
  const [at = method.node] = hole.runs[0] ?? [];
  const isHidden = localNamesAround(at).has(name) || method.parameters.some((each) => each.name === name);
  const typeArguments = angled(method.typeParameters.map((each) => each.name));
  const call = code`${isHidden ? "this." : ""}${name}${typeArguments}(${join(args, ", ")})`;
  const keepsContext = !method.node.text.includes("ConfigureAwait(false)");
  return isAsync ? code`await ${call}${keepsContext ? "" : ".ConfigureAwait(false)"}` : call;
}

function statementOf({ answer, resultName }: NamedStep, call: Code): Code {
  switch (answer.kind) {
    case "local": {
      const [name] = answer.names;
      const type = answer.isNew ? name?.parent?.parent?.get("type") : undefined;
      return code`${join([type ?? "", (answer.isNew && name) || nameOf(name)], " ")} = ${call};`;
    }
    case "result":
      return keywordOf(answer.type) === "void" ? code`${call};\nreturn;` : code`return ${call};`;
    case "go-on":
      return code`if (!${call}) ${answer.jump};`;
    case "early-result":
      return code`if (${call}) return ${resultName};`;
    default:
      return code`${call};`;
  }
}

/** A run of statements with the comments above and beside it. */
export function spanOf(run: readonly Node[]): Place | undefined {
  const [first, last] = [run[0], run.at(-1)];
  return first && last && { ...extentOf(first), end: extentOf(last).end };
}
