import { tokenTextOf, descendants } from "../../syntax/tree/tokens.js";
import type { Node } from "../../syntax/tree/types.js";
import { bind } from "../binding/bind.js";
import { candidatesOf, type MemberBinding } from "../binding/bindings.js";
import { callOf } from "../binding/calls/calls.js";
import { typeOf } from "../binding/expressions/expression-type.js";
import { elementType } from "../binding/expressions/language-patterns.js";
import { bindType, typeArgumentsOf } from "../binding/names/type-names.js";
import { asAncestor, subtypesOf } from "../hierarchy/hierarchy.js";
import type { Model } from "../model.js";
import { nameOf, simpleNameOf, wholeNameOf } from "../../syntax/tree/queries.js";
import { blockTypeParameters } from "../symbols/source-member.js";
import {
  isSourceMember,
  isSourceType,
  isVirtual,
  type SourceMember,
  type Type,
  type TypeParameter,
} from "../symbols/symbols.js";
import { mentions, sameType } from "../symbols/types.js";
import { codeTextOf } from "../../syntax/code-text.js";

/** Code that asks at run time whether a value is of a type. */
export interface TypeTest {
  readonly place: Node;
  readonly type: Type;
  /** Whether it throws where the answer is no, as a cast does. */
  readonly throws: boolean;
}

/** The compiled methods that test values against a type argument. */
const TESTING_METHODS = /OfType|^Cast$|Assignable|InstanceOf|^Is(Not)?Type$/;
const REFLECTED_TESTS = ["IsAssignableFrom", "IsAssignableTo", "IsInstanceOfType"];

/**
 * The tests, in some code, against the types that mention a wanted one. Passing a type to a generic that tests for its
 * type argument is such a test.
 */
export function typeTestsIn(
  model: Model,
  roots: readonly Node[],
  isWanted: (part: Type) => boolean,
  followed = new Set<TypeParameter>(),
): TypeTest[] {
  const passedOn = (site: Node): TypeTest[] =>
    typeArgumentsAt(model, site)
      .filter(({ type }) => mentions(type, isWanted))
      .flatMap(({ type, receivers }) => {
        const inner = receivers().flatMap(({ parameter, declarations }) => {
          if (followed.has(parameter)) return [];
          const isParameter = (part: Type): boolean =>
            part.kind === "parameter" && part.parameter === parameter;
          return typeTestsIn(model, declarations, isParameter, new Set([...followed, parameter]));
        });
        const isCompiled = TESTING_METHODS.test(site.text) && receivers().length === 0;
        const throws = isCompiled ? site.text === "Cast" : inner.every((test) => test.throws);
        return isCompiled || inner.length ? { place: site, type, throws } : [];
      });
  return roots.flatMap(descendants).flatMap((node) => {
    if (node.kind === "identifier") return passedOn(node);
    const type = testedType(model, node);
    const throws = node.kind === "cast_expression" || node.kind === "foreach_statement";
    return type && mentions(type, isWanted) ? { place: node, type, throws } : [];
  });
}

export function testedType(model: Model, node: Node): Type | undefined {
  const written = writtenType(model, node);
  if (!written || written.kind === "implicit_type") return undefined;
  // A pattern that is only a name is parsed as an expression.
  const named = written.kind === "member_access_expression" ? bind(model, written) : undefined;
  return named?.kind === "type" ? named.type : bindType(model, written);
}

function writtenType(model: Model, node: Node): Node | undefined {
  switch (node.kind) {
    case "is_expression":
    case "as_expression":
      return node.namedChildren[1];
    case "constant_pattern":
      return node.namedChildren.find(({ kind }) => !kind.endsWith("_literal"));
    case "typeof_expression":
      return isReflectedTest(model, node) ? node.get("type") : undefined;
    case "foreach_statement":
      return convertsElements(model, node) ? node.get("type") : undefined;
    case "cast_expression":
    case "declaration_pattern":
    case "recursive_pattern":
    case "type_pattern":
      return node.get("type");
    default:
      return undefined;
  }
}

/** A `foreach` casts each element to the type of its variable. */
function convertsElements(model: Model, loop: Node): boolean {
  const [written, source] = [loop.get("type"), loop.get("right")];
  if (!written?.text.includes("<") || !source) return !!written;
  return !sameType(bindType(model, written), elementType(model, typeOf(model, source)));
}

/** Whether a `typeof` may be tested against: in its own file, or wherever it is passed or stored for. */
function isReflectedTest(model: Model, node: Node): boolean {
  const files = REFLECTED_TESTS.flatMap((name) => model.filesWith("word", name));
  const isUnbound = /<[\s,]*>/.test(tokenTextOf(node));
  if (isUnbound) return files.includes(node.file) && codeTextOf(node.file).includes("MakeGenericType");
  const { parent } = node;
  if (parent?.kind === "argument") {
    const callees = candidatesOf(bind(model, callOf(parent) ?? parent)).map(({ member }) => member);
    return callees.some((member) =>
      isSourceMember(member) ? files.length > 0 : REFLECTED_TESTS.includes(member.name),
    );
  }
  if (parent?.kind === "member_access_expression")
    return [...REFLECTED_TESTS, "GetTypeInfo"].includes(nameOf(parent));
  return parent?.kind !== "binary_expression" && files.length > 0;
}

/** A type parameter, and the code that can name it. */
interface Receiver {
  readonly parameter: TypeParameter;
  readonly declarations: readonly Node[];
}

interface TypeArgument {
  readonly type: Type;
  readonly receivers: () => Receiver[];
}

/** The type arguments, written or inferred, that a name passes to a type or method. */
function typeArgumentsAt(model: Model, site: Node): TypeArgument[] {
  const name = simpleNameOf(site);
  if (name === site && wholeNameOf(site).field !== "function") return [];
  const binding = bind(model, site);
  const candidates = candidatesOf(binding);
  if (candidates.length) return candidates.flatMap((each) => methodArguments(model, each));
  const written = typeArgumentsOf(model, name);
  const symbol = binding.kind === "type" && binding.type.kind === "named" ? binding.type.symbol : undefined;
  const local = binding.kind === "local" ? binding.declaration.parent : undefined;
  return written.map((type, index) => ({
    type,
    receivers: (): Receiver[] => {
      if (local) return localReceivers(model, local, index);
      if (!symbol || !isSourceType(symbol)) return [];
      return [symbol, ...subtypesOf(model, symbol)].flatMap((each) => {
        const passed = asAncestor(each, symbol)?.args.at(index - symbol.arity);
        return passed?.kind === "parameter"
          ? { parameter: passed.parameter, declarations: each.declarations }
          : [];
      });
    },
  }));
}

function localReceivers(model: Model, declaration: Node, index: number): Receiver[] {
  const parameter = blockTypeParameters(model, declaration)[index];
  return parameter ? [{ parameter, declarations: [declaration] }] : [];
}

function methodArguments(model: Model, { member, typeArguments }: MemberBinding): TypeArgument[] {
  const bodies = (): SourceMember[] => {
    if (!isSourceMember(member)) return [];
    const below = isVirtual(member) ? subtypesOf(model, member.owner).flatMap((type) => type.members) : [];
    return [member, ...below.filter(({ name }) => name === member.name)];
  };
  return typeArguments.map((type, index) => ({
    type,
    receivers: (): Receiver[] =>
      bodies().flatMap(({ typeParameters, declarations }) => {
        const parameter = typeParameters[index];
        return parameter ? { parameter, declarations: declarations.map(({ node }) => node) } : [];
      }),
  }));
}
