import { argumentNodes } from "../../../model/binding/calls/calls.js";
import { isInert } from "../../../model/flow/initializers.js";
import { expressionOf, valueUseOf } from "../../../model/flow/value-use.js";
import type { Model } from "../../../model/model.js";
import { holdsState, initializerOf } from "../../../model/symbols/member-syntax.js";
import { isSourceType, isStatic, type SourceMember, type Type } from "../../../model/symbols/symbols.js";
import { keywordOf, partsOf, symbolOf } from "../../../model/symbols/types.js";
import { usesOf } from "../../../model/uses/uses.js";
import { nameOf, valueOf } from "../../../syntax/tree/queries.js";
import type { Node } from "../../../syntax/tree/types.js";

const IMMUTABLE_TYPES =
  /^System\.(TimeSpan|Guid|Version|Type|Text\.RegularExpressions\.Regex|Text\.CompositeFormat|Buffers\.SearchValues`1)$/;

const COLLECTIONS = /^System\.Collections\.Generic\.(List`1|HashSet`1|Dictionary`2)$/;

/** These neither change a collection nor give it away. */
const QUERIES = /^(Length|Count|Contains|ContainsKey|ContainsValue|TryGetValue|IndexOf|Any|All)$/;

/** Whether static state never changes and has no identity to tell, and so is the same whoever holds it. */
export function isConstant(model: Model, member: SourceMember): boolean {
  const initializer = initializerOf(member);
  if (!initializer || !isReadonly(member)) return false;
  if (isLookupTable(model, member) || isOwnValueType(member.type)) return isInert(model, initializer);
  const isMade =
    initializer.kind.endsWith("object_creation_expression") && !initializer.first("initializer_expression");
  const parts = isMade ? argumentNodes(initializer).map(valueOf) : [initializer];
  return isImmutable(member.type) && parts.every((part) => isInert(model, part));
}

function isReadonly({ modifiers, kind, accessors }: SourceMember): boolean {
  return modifiers.has("readonly") || (kind === "property" && accessors.length === 1);
}

function isImmutable(type: Type): boolean {
  const symbol = symbolOf(type);
  return (
    (keywordOf(type) ?? "object") !== "object" ||
    symbol?.kind === "enum" ||
    IMMUTABLE_TYPES.test(symbol?.key ?? "")
  );
}

/** A struct of the workspace that holds only immutable values. */
function isOwnValueType(type: Type): boolean {
  const symbol = symbolOf(type);
  if (symbol?.kind !== "struct" || !isSourceType(symbol)) return false;
  const state = symbol.members.filter((each) => holdsState(each) && !isStatic(each));
  return state.every((each) => isReadonly(each) && isImmutable(each.type));
}

/** A private array or collection of immutable values, which its class only looks things up in. */
function isLookupTable(model: Model, member: SourceMember): boolean {
  const { type, access } = member;
  const isCollection = type.kind === "array" || COLLECTIONS.test(symbolOf(type)?.key ?? "");
  if (access !== "private" || !isCollection || !partsOf(type).every(isImmutable)) return false;
  const { certain, possible } = usesOf(model, member);
  return possible.length === 0 && certain.every(isLookup);
}

function isLookup(site: Node): boolean {
  const { parent, field } = expressionOf(site);
  if (parent?.kind === "foreach_statement") return field === "right";
  if (field !== "expression") return false;
  if (parent?.kind === "element_access_expression") return valueUseOf(parent) === "read";
  return parent?.kind === "member_access_expression" && QUERIES.test(nameOf(parent));
}
