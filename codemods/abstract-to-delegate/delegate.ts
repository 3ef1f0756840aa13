import { constructsQuietly } from "../../src/model/flow/construction.js";
import { wordsOf } from "../../src/model/index/file-facts.js";
import { subtypesOf } from "../../src/model/hierarchy/hierarchy.js";
import { isWrittenTwice } from "../../src/model/symbols/member-syntax.js";
import type { Model } from "../../src/model/model.js";
import { obstacle, refusal, type Obstacle } from "../../src/model/obstacle.js";
import { isOverride, isSourceType, type SourceMember, type Type } from "../../src/model/symbols/symbols.js";
import { keywordOf, symbolOf } from "../../src/model/symbols/types.js";
import { camelCase, freeName } from "../../src/edit/generate/names.js";
import { identifier } from "../../src/edit/generate/type-code.js";
import { frameworkBefore } from "../../src/workspace/msbuild/frameworks.js";
import { mayLackConstructor } from "../../src/moves/pull-up/construction/routes.js";

export const NOT_A_DELEGATE = refusal(
  "not-a-delegate",
  "A Func or Action cannot stand for this member.",
  "Declare a delegate type of your own for it, or keep it abstract.",
);

/** The delegate that takes the place of an abstract member. */
export interface Delegate {
  readonly member: SourceMember;
  readonly type: Type;
  readonly field: string;
  readonly parameter: string;
}

const MOST_PARAMETERS = 16;

export function delegateFor(model: Model, member: SourceMember): Delegate | Obstacle {
  const why = whyNot(model, member);
  if (why) return obstacle(NOT_A_DELEGATE, member.nameNode, `${member.name} ${why}.`);
  const returns = keywordOf(member.type) !== "void";
  const args = [...member.parameters.map(({ type }) => type), ...(returns ? [member.type] : [])];
  const type = model.framework(
    `System.${returns ? "Func" : "Action"}${args.length ? `\`${args.length}` : ""}`,
    ...args,
  );
  const { owner } = member;
  const stem = camelCase(member.kind === "indexer" ? "item" : member.name);
  const constructors = [owner, ...subtypesOf(model, owner)].flatMap((each) => each.membersNamed(".ctor"));
  const inConstructors = new Set(constructors.flatMap(({ node }) => wordsOf(node.text)));
  const parameter = freeName(stem, (name) => inConstructors.has(name) || owner.membersNamed(name).length > 0);
  const field = freeName(`_${stem}`, (name) => owner.membersNamed(name).length > 0);
  return { member, type, field, parameter: identifier(parameter) };
}

/** .NET Framework 2 has only `Action<T>`, and 3.5 none with more than four parameters. */
function targetLackingDelegate({ node, parameters, type }: SourceMember): string | undefined {
  const isOldest = parameters.length === 1 && keywordOf(type) === "void";
  return isOldest ? undefined : frameworkBefore(parameters.length > 4 ? "4.0" : "3.5", node.file.projects);
}

function whyNot(model: Model, member: SourceMember): string | undefined {
  const { owner, parameters, accessors } = member;
  const isByReference = ({ refKind, type }: Pick<SourceMember, "refKind" | "type">): boolean =>
    !!refKind || type.kind === "pointer" || !!symbolOf(type)?.modifiers.has("ref");
  if (accessors.some(({ kind }) => kind !== "get")) return "has more accessors than one delegate can serve";
  if (member.typeParameters.length) return "is generic, and a delegate's value cannot be";
  if ([member, ...parameters].some(isByReference) || parameters.length > MOST_PARAMETERS)
    return "passes values in a way that Func and Action cannot";
  const old = targetLackingDelegate(member);
  if (old) return `needs a Func or Action that ${old} lacks`;
  if ([member, ...owner.membersNamed(".ctor")].some(isWrittenTwice))
    return "or a constructor differs between #if branches";

  const varying = [owner, ...subtypesOf(model, owner)].find(mayLackConstructor);
  if (varying) return `cannot be passed by ${varying.name}, which has a constructor only under an #if`;
  // The constructor of a class further up runs before the delegate is stored, and may reach the member.
  const above = symbolOf(owner.base);
  const isReachedEarly =
    owner.base &&
    above &&
    owner.members.some(isOverride) &&
    isSourceType(above) &&
    !constructsQuietly(model, owner.base);
  return isReachedEarly
    ? `may be called by the constructor of ${above.name}, before the delegate is stored`
    : undefined;
}
