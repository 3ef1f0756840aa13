import type { Node } from "../../../syntax/tree/types.js";
import type { Model } from "../../model.js";
import { enclosing, valueOf } from "../../../syntax/tree/queries.js";
import type { Type } from "../../symbols/symbols.js";
import { agreedType, isValueType, UNKNOWN, withoutNullable } from "../../symbols/types.js";
import { bind } from "../bind.js";
import { initializedType } from "./expected-type.js";
import { typeOf } from "./expression-type.js";
import { deconstructedType, listElementType, sliceType } from "./language-patterns.js";
import { bindType } from "../names/type-names.js";
import { outsideResult } from "../unread.js";

/** The type whose member is named in an initializer, a `with`, a property pattern or an attribute's argument. */
export function subjectType(model: Model, name: Node): Type {
  const holder = name.parent ?? name;
  switch (holder.kind) {
    case "assignment_expression":
      return initializedType(model, holder.parent ?? holder);
    case "with_initializer":
      return typeOf(model, holder.parent ?? holder);
    case "attribute_argument": {
      const attribute = bind(model, holder.parent?.parent?.get("name") ?? holder);
      return attribute.kind === "type" ? attribute.type : outsideResult([]);
    }
    default:
      return narrowedType(model, enclosing(name, "recursive_pattern") ?? name);
  }
}

/** The type that a pattern with parts takes those parts from. */
export function narrowedType(model: Model, pattern: Node): Type {
  const written = pattern.get("type");
  if (written && written.kind !== "implicit_type") return bindType(model, written);
  return withoutNullable(inputType(model, pattern));
}

/** The type of the value that a pattern tests. */
export function inputType(model: Model, pattern: Node): Type {
  const holder = pattern.parent;
  if (!holder) return UNKNOWN;
  switch (holder.kind) {
    case "is_pattern_expression":
      return typeOf(model, holder.get("expression") ?? holder);
    case "switch_expression_arm":
      return typeOf(model, holder.parent?.namedChildren[0] ?? holder);
    case "switch_section":
      return typeOf(model, holder.parent?.parent?.get("value") ?? holder);
    case "list_pattern": {
      const partOf = pattern.kind === "slice_pattern" ? sliceType : listElementType;
      return partOf(model, narrowedType(model, holder), pattern);
    }
    case "subpattern":
      return subpatternType(model, holder);
    case "and_pattern":
      // What stands on the left may have narrowed the type.
      return pattern.field === "right"
        ? narrowedBy(model, holder.get("left") ?? holder)
        : inputType(model, holder);
    default:
      return holder.kind.endsWith("_pattern") ? inputType(model, holder) : UNKNOWN;
  }
}

/** The type that a value is known to have once it has matched a pattern. */
function narrowedBy(model: Model, pattern: Node): Type {
  switch (pattern.kind) {
    case "and_pattern":
    case "parenthesized_pattern":
      return narrowedBy(model, valueOf(pattern));
    case "or_pattern":
      return agreedType(pattern.namedChildren.map((each) => narrowedBy(model, each)));
    case "constant_pattern":
    case "relational_pattern":
      return constantType(model, pattern);
    case "declaration_pattern":
    case "type_pattern":
    case "recursive_pattern":
    case "list_pattern":
      return pattern.get("type")?.kind === "implicit_type"
        ? inputType(model, pattern)
        : narrowedType(model, pattern);
    default:
      return inputType(model, pattern);
  }
}

/** A constant is converted to the input's type, unless that is a type that it is only boxed to. */
function constantType(model: Model, pattern: Node): Type {
  const value = valueOf(pattern);
  const input = inputType(model, pattern);
  if (value.kind === "null_literal") return input;
  const named = bind(model, value);
  if (named.kind === "type") return named.type;
  return isValueType(input) ? withoutNullable(input) : typeOf(model, value);
}

function subpatternType(model: Model, subpattern: Node): Type {
  const clause = subpattern.parent ?? subpattern;
  if (clause.kind === "property_pattern_clause")
    return typeOf(model, subpattern.namedChildren[0] ?? subpattern);
  const parts = clause.namedChildren;
  const whole = narrowedType(model, clause.parent ?? clause);
  return deconstructedType(model, whole, clause, parts.indexOf(subpattern), parts.length);
}
