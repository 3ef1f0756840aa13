import { signatureTypes } from "../../model/symbols/access.js";
import { bind } from "../../model/binding/bind.js";
import { expectedType } from "../../model/binding/expressions/expected-type.js";
import { typeOf } from "../../model/binding/expressions/expression-type.js";
import { bindType } from "../../model/binding/names/type-names.js";
import { unique } from "../../base/collections.js";
import { baseChain, isSubtype, subtypesOf } from "../../model/hierarchy/hierarchy.js";
import { Model } from "../../model/model.js";
import { enclosing, lastIdentifier, wholeNameOf, wrapped } from "../../syntax/tree/queries.js";
import type { SourceMember, SourceType, Type } from "../../model/symbols/symbols.js";
import {
  isInterface,
  isNamed,
  symbolOf,
  typeLabel,
  UNKNOWN,
  withoutNullable,
} from "../../model/symbols/types.js";
import { filesNaming, seeing, typeUses } from "../../model/uses/uses.js";
import { syntaxOf } from "../../syntax/parse.js";
import { descendants } from "../../syntax/tree/tokens.js";
import type { Node } from "../../syntax/tree/types.js";

const CONVERSIONS = ["op_Implicit", "op_Explicit"];
const VALUES = /^(identifier|this|\w+_literal|\w+_expression)$/;

/** A place that declares or uses a conversion operator from or to a class. None applies to an interface (CS0552, CS0029). */
export function userConversionOf(model: Model, base: SourceType): Node | undefined {
  const own = operatorsNaming(model, base, base)[0];
  if (own) return own.nameNode;
  const holders = [
    ...subtypesOf(model, base)
      .flatMap((type) => operatorsNaming(model, type, base))
      .flatMap((operator) => signatureTypes(operator)),
    ...typeUses(model, base).certain.flatMap((use) => convertingGeneric(model, use)),
  ];
  if (holders.length === 0) return undefined;
  const names = unique([base.name, ...holders.map((type) => typeLabel(type).replace(/<.*/, ""))]);
  const files = unique(names.flatMap((name) => filesNaming(model, name, seeing([base]))));
  return files
    .flatMap((file) => syntaxOf(file).views.flatMap(descendants))
    .find((node) => VALUES.test(node.kind) && runsOperator(model, node, base));
}

function operatorsNaming(model: Model, type: SourceType, base: SourceType): SourceMember[] {
  return model
    .filesWith("word", type.name, seeing([base]))
    .filter(({ text }) => /\b(im|ex)plicit\s+operator\b/.test(text))
    .flatMap((file) => model.typesIn(file))
    .flatMap((each) => CONVERSIONS.flatMap((name) => each.membersNamed(name)))
    .filter((operator) => signatureTypes(operator).some((each) => symbolOf(each) === type));
}

/** The generic type that a name is an argument of, if it may convert from or to that argument, as a `Result<T>` does. */
function convertingGeneric(model: Model, use: Node): Type[] {
  const list = enclosing(use, "type_argument_list");
  const name = lastIdentifier(list?.parent);
  const binding = name && bind(model, name);
  if (!name || (binding?.kind !== "type" && binding?.kind !== "unresolved")) return [];
  const type = bindType(model, wholeNameOf(name));
  const convertsArgument = baseChain(type).some(
    (each) =>
      each.kind === "unread" ||
      CONVERSIONS.flatMap((operator) => symbolOf(each)?.membersNamed(operator) ?? [])
        .flatMap(signatureTypes)
        .some(({ kind }) => kind === "parameter"),
  );
  return convertsArgument ? [type] : [];
}

/** Between the class and a type that is neither above nor below it, only an operator converts. */
function runsOperator(model: Model, value: Node, base: SourceType): boolean {
  const isValue = value.parent?.kind !== "cast_expression" || value.field !== "type";
  const to = isValue ? withoutNullable(expectedType(model, value)) : UNKNOWN;
  if (to.kind === "unknown") return false;
  const from = withoutNullable(typeOf(model, value));
  const other = symbolOf(from) === base ? to : symbolOf(to) === base ? from : UNKNOWN;
  const isCast = wrapped(value).parent?.kind === "cast_expression";
  if (other.kind === "unread") return other.args.length > 0 && !isCast;
  return (
    other.kind === "named" &&
    !isInterface(other) &&
    !isNamed(other, "System.Object") &&
    !isSubtype(other.symbol, base)
  );
}
