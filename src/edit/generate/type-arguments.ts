import { bind } from "../../model/binding/bind.js";
import type { Model } from "../../model/model.js";
import type { Type } from "../../model/symbols/symbols.js";
import {
  substitute,
  tupleElements,
  typeLabel,
  withoutNullable,
  type Substitution,
} from "../../model/symbols/types.js";
import { descendants } from "../../syntax/tree/tokens.js";
import type { Node } from "../../syntax/tree/types.js";
import { insertAfter, replace, textOf, type Code, type Patch } from "../code.js";
import { docMatches } from "./parameters.js";
import { nameCode, typeCode, typeNameOf } from "./type-code.js";
import { nameofAsLiteral } from "./spelling.js";

/** Where a type stands for what it is at run time, and so takes no annotation (CS8639, CS8116) and is never `dynamic`. */
const RUN_TIME_PLACES =
  /^((typeof|is|as|object_creation|member_access)_expression|\w+_pattern|catch_declaration)$/;

/** Writes the type arguments of a substitution wherever some code names their parameters. */
export function substituteTypeParameters(model: Model, roots: readonly Node[], map: Substitution): Patch[] {
  const names = new Set([...map.keys()].map((parameter) => parameter.name));
  if (names.size === 0) return [];
  const inCode = roots
    .flatMap(descendants)
    .filter((node) => node.kind === "identifier" && names.has(node.text))
    .flatMap((node) => {
      const binding = bind(model, node);
      if (binding.kind !== "type" || binding.type.kind !== "parameter" || !map.has(binding.type.parameter))
        return [];
      const literal = nameofAsLiteral(model, node);
      if (literal) return literal;
      // On a parameter that may be a class, `T?` only annotates: for `int` it is plain `int`.
      const isAnnotation =
        node.parent?.kind === "nullable_type" && !binding.type.parameter.keywords.includes("struct");
      const place = isAnnotation && node.parent ? node.parent : node;
      const type = substitute({ ...binding.type, annotated: isAnnotation }, map);
      if (type.kind === "array" && !type.annotated && place.parent?.kind === "array_type")
        return asElementType(place, type);
      const written = RUN_TIME_PLACES.test(place.parent?.kind ?? "")
        ? runTimeCode(model, place, type)
        : typeCode(type);
      return textOf(written) === place.text ? [] : replace(place, written);
    });
  return [...inCode, ...roots.flatMap((root) => docPatches(root, map))];
}

/** A doc comment can refer only to a type parameter that is in scope (CS1711, CS1735). */
function docPatches(declaration: Node, map: Substitution): Patch[] {
  return [...map].flatMap(([{ name }, type]) => {
    const label = typeLabel(type);
    const [pattern, text] =
      type.kind === "parameter"
        ? [`(?<=<typeparam(ref)? name=")${name}(?=")`, label]
        : [`<typeparamref name="${name}" */>`, `<c>${label.replaceAll("<", "{").replaceAll(">", "}")}</c>`];
    return label === name
      ? []
      : docMatches(declaration, new RegExp(pattern, "g")).map((place) => replace(place, text));
  });
}

/** The ranks of an element type come last: for `int[]`, `new T[2]` is `new int[2][]`. */
function asElementType(place: Node, array: Type): Patch[] {
  const written = typeCode(array);
  let whole = place;
  while (whole.parent?.kind === "array_type") whole = whole.parent;
  return [replace(place, written.slice(0, -1)), insertAfter(whole, written.slice(-1))];
}

/** In a pattern `int?` is not allowed, and there or after `new` a tuple's parentheses would mean something else. */
function runTimeCode(model: Model, place: Node, type: Type): Code {
  if (type.kind === "dynamic") return typeCode(model.framework("object"));
  const holder = place.parent?.kind ?? "";
  const isTest = holder.endsWith("_pattern") || holder === "is_expression";
  const plain = { ...(isTest ? withoutNullable(type) : type), annotated: false };
  return plain.kind === "named" && tupleElements(plain) && (isTest || holder === "object_creation_expression")
    ? nameCode(typeNameOf(plain.symbol), plain.args.map(typeCode))
    : typeCode(plain);
}
