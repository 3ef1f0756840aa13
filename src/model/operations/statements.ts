import { after, valueOf } from "../../syntax/tree/queries.js";
import type { Node } from "../../syntax/tree/types.js";
import { operandOf, type Operand } from "../binding/conversions/classification.js";
import { isRefStruct } from "../binding/conversions/conversions.js";
import { enumeratorMethod, iterationType } from "../binding/expressions/language-patterns.js";
import { localType } from "../binding/expressions/local-type.js";
import { bindType } from "../binding/names/type-names.js";
import { isChecked } from "../binding/operators/user-operators.js";
import type { Model } from "../model.js";
import type { Type } from "../symbols/symbols.js";
import { isNamed, isValueType, keywordOf, withoutNullable } from "../symbols/types.js";
import { asStep, call, interfaceMethod, isOwn, isUnseen, read, resultOf } from "./calls.js";
import { conversion, isInferred } from "./conversions.js";
import { INVALID, operationOn, predefined, UNKNOWN_TARGET, type Operation } from "./operation.js";

const SEQUENCES = ["System.Collections.Generic.IEnumerable`1", "System.Collections.IEnumerable"];
const ASYNC_SEQUENCES = ["System.Collections.Generic.IAsyncEnumerable`1"];

export function loopOperations(model: Model, loop: Node): Operation[] {
  const written = loop.get("type");
  const isTyped = written && written.kind !== "implicit_type";
  return enumeration(model, loop.get("right") ?? loop, loop, isTyped ? bindType(model, written) : undefined);
}

/** A collection's own `GetEnumerator` comes first, then that of its interface, and then an extension. */
export function enumeration(model: Model, value: Node, at: Node, variable: Type | undefined): Operation[] {
  const isAsync = !!at.first("await");
  const collection = operandOf(model, value);
  const name = enumeratorMethod(isAsync);
  const found = call(model, collection, name, at);
  const isPattern = isOwn(found) && found.target.candidates.every(({ member }) => member.access === "public");
  const listed = interfaceMethod(model, collection.type, isAsync ? ASYNC_SEQUENCES : SEQUENCES, name);
  const start = isPattern || !listed ? found : { ...found, target: listed };
  const enumerator = resultOf(start);
  const element = { type: iterationType(model, withoutNullable(collection.type), at) };
  const cast = at.kind === "foreach_statement" ? { isChecked: isChecked(at) } : undefined;
  const steps = [
    call(model, enumerator, isAsync ? "MoveNextAsync" : "MoveNext", at),
    read(model, enumerator, ["Current"], at),
    disposal(model, enumerator, at, isAsync),
  ];
  return [start, ...steps.map(asStep), ...(variable ? [conversion(model, element, variable, cast)] : [])];
}

export function awaitOperations(model: Model, node: Node): Operation[] {
  const start = call(model, operandOf(model, valueOf(node)), "GetAwaiter", node);
  const awaiter = resultOf(start);
  const steps = [read(model, awaiter, ["IsCompleted"], node), call(model, awaiter, "GetResult", node)];
  return [start, ...steps.map(asStep)];
}

/** Of a `using` statement or declaration. */
export function usingOperations(model: Model, statement: Node): Operation[] {
  if (!statement.first("using")) return [];
  const declarators = statement.first("variable_declaration")?.all("variable_declarator");
  const resources = declarators?.map((declarator): Operand => ({
    type: localType(model, declarator.get("name") ?? declarator),
    node: isInferred(declarator) ? after(declarator, "=") : undefined,
  })) ?? [operandOf(model, statement.namedChildren[0] ?? statement)];
  return resources.map((resource) => disposal(model, resource, statement, !!statement.first("await")));
}

/** A method of the right name is enough for a ref struct, and for `await using`, where it wins over the interface's. */
function disposal(model: Model, resource: Operand, at: Node, isAsync: boolean): Operation {
  const [name, iface] = isAsync
    ? ["DisposeAsync", "System.IAsyncDisposable"]
    : ["Dispose", "System.IDisposable"];
  const found = isAsync || isRefStruct(resource.type) ? call(model, resource, name, at) : undefined;
  if (found && isOwn(found)) return found;
  const missing = isUnseen(model, resource.type) ? UNKNOWN_TARGET : INVALID;
  return operationOn("call", name, resource, interfaceMethod(model, resource.type, [iface], name) ?? missing);
}

/** A `System.Threading.Lock` is entered, and any other object's monitor is. A value has neither (CS0185). */
export function lockOperations(model: Model, statement: Node): Operation[] {
  const gate = operandOf(model, statement.namedChildren[0] ?? statement);
  const target = predefined(isNamed(gate.type, "System.Threading.Lock") ? "lock" : "monitor");
  return [operationOn("operator", "lock", gate, isValueType(gate.type) ? INVALID : target)];
}

export function fixedOperations(model: Model, statement: Node): Operation[] {
  const declarators = statement.first("variable_declaration")?.all("variable_declarator") ?? [];
  return declarators
    .map((declarator) => operandOf(model, valueOf(declarator)))
    .filter(({ type }) => type.kind !== "array" && type.kind !== "pointer" && keywordOf(type) !== "string")
    .map((pinned) => call(model, pinned, "GetPinnableReference", statement));
}
