import { localType } from "../../../model/binding/expressions/local-type.js";
import { baseCallOf, constructorSteps } from "../../../model/flow/construction.js";
import type { Model } from "../../../model/model.js";
import { isAbstract } from "../../../model/symbols/symbols.js";
import { substitute } from "../../../model/symbols/types.js";
import { nameOf } from "../../../syntax/tree/queries.js";
import { replace, type Code } from "../../../edit/code.js";
import { unite, uniteStatements, type Edit } from "../../../edit/edits.js";
import { removeDeclaration } from "../../../edit/generate/members.js";
import { copyStatements, removeStatements } from "../../../edit/generate/statements.js";
import { substituteTypeParameters } from "../../../edit/generate/type-arguments.js";
import { parametersRead, type ConstructorCode, type Opening } from "./constructor-code.js";
import type { Destination } from "../movability.js";
import type { Passed } from "./routes.js";
import { isDocComment, leadingComments } from "../../../syntax/tree/trivia.js";
import { identifier } from "../../../edit/generate/type-code.js";
import { constantParameters } from "./constructor-constants.js";

/** The parameters that the statements read, less those that the base's constructor has already, and their constants. */
export function passedToCode(model: Model, code: ConstructorCode, present: readonly string[]): Passed[] {
  const [first] = code;
  if (!first) return [];
  const read = parametersRead(model, first)
    .map((name, index) => ({ name, index }))
    .filter(({ name }) => !present.includes(nameOf(name)))
    .sort((one, other) => one.name.start - other.name.start)
    .map(({ name, index }) => ({
      parameter: name.text,
      type: substitute(localType(model, name), first.constructor.substitution),
      route: new Map(
        code.map((each) => [each.constructor.member, { value: parametersRead(model, each)[index] }]),
      ),
    }));
  const constants = (constantParameters(model, code) ?? []).map(({ name, type, places: [values = []] }) => ({
    parameter: identifier(name),
    type,
    route: new Map(code.map((each, index) => [each.constructor.member, { value: values[index] }])),
  }));
  return [...read, ...constants];
}

export function sharedStatements(model: Model, code: ConstructorCode): Code[] {
  const [first] = code;
  if (!first) return [];
  const constants = constantParameters(model, code) ?? [];
  const statements = first.statements.filter(
    (each) => !constants.some(({ declaration }) => declaration === each),
  );
  const patches = [
    ...constants.flatMap(({ name, places }) =>
      places.flatMap(([own]) => (own ? replace(own, identifier(name)) : [])),
    ),
    ...substituteTypeParameters(model, statements, first.constructor.substitution),
  ];
  return [copyStatements(statements, patches)];
}

export function removeSharedStatements(
  model: Model,
  code: ConstructorCode,
  destination: Destination,
  gainsArguments: boolean,
): Edit[] {
  const [first] = code;
  if (!first) return [];
  const above = destination.kind === "existing" ? destination.type.membersNamed(".ctor") : [];
  const reused = parametersRead(model, first).flatMap((nameNode) =>
    above
      .flatMap(({ parameters }) => parameters.flatMap(({ node }) => node?.get("name") ?? []))
      .filter((name) => nameOf(name) === nameOf(nameNode))
      .map((name) => unite({ nameNode }, { nameNode: name })),
  );
  return [
    ...reused,
    ...uniteStatements(code.map(({ statements }) => statements)),
    ...code.flatMap((each) =>
      !gainsArguments && isLeftIdle(each)
        ? removeDeclaration(each.constructor.member.node)
        : removeStatements(each.statements),
    ),
  ];
}

/** Whether what is left of a constructor is just the one that the compiler would write. */
function isLeftIdle({ constructor: { member }, statements }: Opening): boolean {
  return (
    statements.length === constructorSteps(member).length &&
    member.parameters.length + member.attributes.length === 0 &&
    !baseCallOf(member) &&
    leadingComments(member.node).every(isDocComment) &&
    member.owner.membersNamed(".ctor").length === 1 &&
    member.access === (isAbstract(member.owner) ? "protected" : "public")
  );
}
