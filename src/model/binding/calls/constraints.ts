import { holdsState } from "../../symbols/member-syntax.js";
import type { Model } from "../../model.js";
import { isAbstract, isSourceType, isStatic, type Type, type TypeParameter } from "../../symbols/symbols.js";
import { isValueType, seenThrough, tupleElements } from "../../symbols/types.js";
import { every, truthOf, type Truth } from "../bindings.js";
import {
  isNullable,
  isNumeric,
  isReference,
  isRefStruct,
  subtypeConverts,
} from "../conversions/conversions.js";

/** Structs that hold each other do not compile, but must not be followed for ever. */
const DEEPEST_FIELD = 8;

/** Whether a type argument meets its parameter's constraints. `resolve` puts type arguments into a constraint. */
export function satisfies(
  model: Model,
  argument: Type,
  parameter: TypeParameter,
  resolve: (type: Type) => Type,
): Truth {
  const { keywords, constraints } = parameter;
  // A ref struct is a type argument only where that is allowed (CS9244), and a pointer never is (CS0306).
  if (isRefStruct(argument)) return keywords.includes("allows ref struct") ? refStructFits(parameter) : "no";
  if (argument.kind === "pointer") return "no";
  const typeFits = (constraint: Type): Truth =>
    // A nullable value type satisfies no interface constraint (CS0313).
    isNullable(argument) && constraint.kind === "named" && constraint.symbol.kind === "interface"
      ? "no"
      : subtypeConverts(model, argument, resolve(constraint));
  return every([...keywords.map((keyword) => keywordFits(argument, keyword)), ...constraints.map(typeFits)]);
}

function refStructFits({ constraints }: TypeParameter): Truth {
  return constraints.length > 0 ? "maybe" : "yes";
}

function keywordFits(type: Type, keyword: string): Truth {
  const isOpen = type.kind === "unknown" || type.kind === "unread";
  switch (keyword) {
    case "class":
    case "class?":
      return isReference(type);
    case "struct":
      return isOpen ? "maybe" : truthOf(isValueType(type) && !isNullable(type));
    case "unmanaged":
      return isNullable(type) ? "no" : isUnmanaged(type, 0);
    case "new()":
      return isOpen ? "maybe" : truthOf(isCreatable(type));
    default:
      return "yes";
  }
}

function isCreatable(type: Type): boolean {
  if (isValueType(type)) return true;
  if (type.kind === "parameter") return type.parameter.keywords.includes("new()");
  if (type.kind !== "named" || type.symbol.kind !== "class" || isAbstract(type.symbol)) return false;
  const constructors = type.symbol.membersNamed(".ctor");
  if (constructors.length === 0) return isSourceType(type.symbol);
  return constructors.some(({ access, parameters }) => access === "public" && parameters.length === 0);
}

function isUnmanaged(type: Type, depth: number): Truth {
  if (type.kind === "unknown" || type.kind === "unread" || depth > DEEPEST_FIELD) return "maybe";
  if (type.kind === "parameter") return truthOf(type.parameter.keywords.includes("unmanaged"));
  if (type.kind !== "named" || !isValueType(type)) return truthOf(type.kind === "pointer");
  const { symbol } = type;
  if (isNumeric(type) || symbol.kind === "enum") return "yes";
  const parts = isSourceType(symbol)
    ? symbol.members
        .filter((member) => holdsState(member) && !isStatic(member))
        .map((member) => seenThrough(type, member.type))
    : tupleElements(type);
  return parts ? every(parts.map((part) => isUnmanaged(part, depth + 1))) : "maybe";
}
