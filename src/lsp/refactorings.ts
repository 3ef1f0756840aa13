import type { Codemod } from "../kit/codemod.js";
import { spellingOf } from "../engine/task/type-names.js";
import type { Model } from "../model/model.js";
import { bodiesOf } from "../model/symbols/member-syntax.js";
import { memberAround } from "../model/symbols/source-member.js";
import type { SourceMember, SourceType } from "../model/symbols/symbols.js";
import { syntaxOf } from "../syntax/parse.js";
import { contains, enclosing, TYPE_DECLARATIONS } from "../syntax/tree/queries.js";
import type { SourceFile } from "../workspace/types.js";
import type { Run } from "./protocol.js";

export interface Refactoring {
  readonly codemod: Codemod;
  readonly options: Run["options"];
}

/** The codemods that may apply to the type or member whose header holds an offset. Nothing is planned yet. */
export function refactoringsAt(
  model: Model,
  file: SourceFile,
  offset: number,
  codemods: readonly Codemod[],
): Refactoring[] {
  const [token] = syntaxOf(file).nodesAt(offset);
  const declaration =
    token && (TYPE_DECLARATIONS.has(token.kind) ? token : enclosing(token, TYPE_DECLARATIONS));
  const type = declaration && model.typeOf(declaration);
  if (!token || !type) return [];
  if (offset < (declaration.get("body")?.start ?? declaration.end))
    return codemods.flatMap((each) => forType(model, each, type));
  const member = memberAround(model, token);
  if (!member || bodiesOf(member.node).some((body) => contains(body, token))) return [];
  return codemods.flatMap((each) => forMember(model, each, member));
}

function forType(model: Model, codemod: Codemod, type: SourceType): Refactoring[] {
  const needsMember = codemod.options.some(({ name, required }) => name === "member" && required);
  const fits = takes(codemod, "type") && !needsMember && codemod.appliesTo(model, type);
  return fits ? [{ codemod, options: { type: spellingOf(model, type) } }] : [];
}

/** A codemod with `--from` moves the member away from its type, so it is another type that it must apply to. */
function forMember(model: Model, codemod: Codemod, { owner, name, kind }: SourceMember): Refactoring[] {
  if (!takes(codemod, "member") || kind === "constructor" || kind === "finalizer") return [];
  const type = spellingOf(model, owner);
  if (takes(codemod, "from")) return [{ codemod, options: { from: type, member: name } }];
  if (!codemod.appliesTo(model, owner)) return [];
  return [
    { codemod, options: takes(codemod, "type") ? { type, member: name } : { member: `${type}.${name}` } },
  ];
}

function takes({ options }: Codemod, option: string): boolean {
  return options.some(({ name }) => name === option);
}
