import { signatureTypes } from "../../src/model/access.js";
import { bind } from "../../src/model/binding/bind.js";
import { candidatesOf } from "../../src/model/binding/bindings.js";
import { CONSTRUCTOR_CALLS, ELEMENT_ACCESSES } from "../../src/model/binding/calls.js";
import { typeOf } from "../../src/model/binding/expression-type.js";
import { unique } from "../../src/model/collections.js";
import type { Model } from "../../src/model/model.js";
import { enclosing, receiverOf, wholeNameOf } from "../../src/model/nodes.js";
import { argumentValues, callNamedBy } from "../../src/model/observers/callers.js";
import type { SourceMember, SourceType, Type } from "../../src/model/symbols.js";
import { typeTestsIn, type TypeTest } from "../../src/model/type-tests.js";
import { mentions, symbolOf } from "../../src/model/types.js";
import { filesNaming, filesNamingType, sitesNamed } from "../../src/model/uses.js";
import { syntaxOf } from "../../src/syntax/parse.js";
import { descendants } from "../../src/syntax/tokens.js";
import type { Node } from "../../src/syntax/types.js";

function codeNaming(model: Model, contract: SourceType): Node[] {
  return filesNamingType(model, contract).flatMap((file) => syntaxOf(file).views);
}

function isBuiltFrom(type: Type, contract: SourceType): boolean {
  return mentions(type, (part) => symbolOf(part) === contract);
}

/** The members that have the interface in a parameter or a constraint. */
function takersOf(model: Model, contract: SourceType): SourceMember[] {
  return filesNamingType(model, contract)
    .flatMap((file) => model.typesIn(file))
    .flatMap(({ members }) => members)
    .filter((member) =>
      signatureTypes(member)
        .slice(1)
        .some((type) => isBuiltFrom(type, contract)),
    );
}

function sitesOf(model: Model, members: readonly SourceMember[]): Node[] {
  const names = unique(members.map(({ kind, name, owner }) => (kind === "constructor" ? owner.name : name)));
  return names.flatMap((name) => sitesNamed(name, filesNaming(model, name)));
}

/** The calls that may choose an overload which takes the interface, now that more arguments convert to it. */
export function callsTaking(model: Model, contract: SourceType): Node[] {
  const takers = takersOf(model, contract);
  const named = sitesOf(model, takers).map((site) =>
    wholeNameOf(site).field === "type" ? (wholeNameOf(site).parent ?? site) : site,
  );
  const isCall = (node: Node): boolean =>
    node.kind === "identifier"
      ? wholeNameOf(node).field === "function"
      : CONSTRUCTOR_CALLS.has(node.kind) || ELEMENT_ACCESSES.has(node.kind);
  const nearby = codeNaming(model, contract).flatMap(descendants).filter(isCall);
  return unique([...named, ...nearby]).filter((site) =>
    candidatesOf(bind(model, site)).some(
      ({ member, passed }) =>
        takers.some((each) => each === member) || passed.some(({ type }) => isBuiltFrom(type, contract)),
    ),
  );
}

export function testsFor(model: Model, contract: SourceType): TypeTest[] {
  const isCaught = (test: TypeTest): boolean =>
    !!enclosing(test.place, "try_statement")?.first("catch_clause") ||
    model.filesWith("word", "InvalidCastException").length > 0;
  const tests = typeTestsIn(model, codeNaming(model, contract), (part) => symbolOf(part) === contract);
  // A cast that fails today, and that nothing expects to, is the error that variance is wanted for.
  return [...tests.filter((test) => !test.throws || isCaught(test)), ...unseenChoices(model, contract)];
}

/** An overload that an operator or a `dynamic` call chooses cannot be pinned, and tests the types of its parameters. */
function unseenChoices(model: Model, contract: SourceType): TypeTest[] {
  const isDynamic = (site: Node): boolean =>
    [receiverOf(site) ?? [], argumentValues(callNamedBy(site) ?? site)]
      .flat()
      .some((value) => typeOf(model, value).kind === "dynamic");
  return takersOf(model, contract)
    .filter(({ owner, name }) => owner.membersNamed(name).length > 1)
    .flatMap((member) => {
      const place = member.kind === "operator" ? member.nameNode : sitesOf(model, [member]).find(isDynamic);
      return place ? member.parameters.map(({ type }) => ({ place, type, throws: false })) : [];
    });
}
