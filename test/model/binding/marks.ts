import { expect } from "vitest";
import { bind } from "../../../src/model/binding/bind.js";
import type { Binding, MemberBinding } from "../../../src/model/binding/bindings.js";
import { CALLS } from "../../../src/model/binding/calls/calls.js";
import { localType } from "../../../src/model/binding/expressions/local-type.js";
import { Model } from "../../../src/model/model.js";
import { enclosing } from "../../../src/syntax/tree/queries.js";
import { memberLabel } from "../../../src/model/symbols/symbols.js";
import { typeLabel } from "../../../src/model/symbols/types.js";
import { loadParser, syntaxOf } from "../../../src/syntax/parse.js";
import type { Node } from "../../../src/syntax/tree/types.js";
import type { Project } from "../../../src/workspace/types.js";
import { memoryWorkspace } from "../../memory-workspace.js";

await loadParser();

const MARK = /\/\*([=:]) .*? \*\//g;

const USINGS = ["System", "System.Collections.Generic", "System.Linq", "System.Threading.Tasks"].map(
  (name) => ({
    name,
    isStatic: false,
    alias: undefined,
  }),
);

export function modelOf(files: Record<string, string>, project: Partial<Project> = {}) {
  return new Model(memoryWorkspace(files, { usings: USINGS, ...project }));
}

/**
 * Checks the comments that mark a program. One that opens with `=` says what the name, `new` or `[` after it binds
 * to. One that opens with `:` gives the type of the local that is declared after it.
 */
export function expectMarks(code: string, project: Partial<Project> = {}) {
  const model = modelOf({ "Code.cs": code }, project);
  const [file] = model.files;
  const found = code.replace(MARK, (mark: string, sign: string, offset: number) => {
    const tokens = file ? syntaxOf(file).nodesAt(offset + mark.length) : [];
    const answers = tokens.map((token) =>
      sign === ":"
        ? typeLabel(localType(model, token)) || "unread"
        : bindingLabel(bind(model, siteAt(token))),
    );
    return `/*${sign} ${[...new Set(answers)].sort().join(" and ")} */`;
  });
  expect(code).toMatch(MARK);
  expect(found).toBe(code);
}

function siteAt(token: Node) {
  return token.kind === "identifier" ? token : (enclosing(token, CALLS) ?? token);
}

export function bindingLabel(binding: Binding): string {
  switch (binding.kind) {
    case "member":
      return signatureLabel(binding);
    case "overloads":
      return [...binding.candidates.map(signatureLabel), ...(binding.open ? ["unread"] : [])].join(" or ");
    case "type":
      return `type ${typeLabel(binding.type)}`;
    case "namespace":
      return `namespace ${binding.name}`;
    case "local": {
      const { kind, parent } = binding.declaration;
      return `local ${kind === "identifier" ? parent?.kind : kind}`;
    }
    default:
      return binding.kind;
  }
}

function signatureLabel({ member, typeArguments }: MemberBinding) {
  const generics = typeArguments.length ? `<${typeArguments.map(typeLabel).join(", ")}>` : "";
  const parameters = member.parameters.map(({ type, refKind }) => `${refKind} ${typeLabel(type)}`.trim());
  const hasList = ["method", "constructor", "indexer"].includes(member.kind);
  return memberLabel(member) + generics + (hasList ? `(${parameters.join(", ")})` : "");
}
