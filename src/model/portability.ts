import { tokenTextOf, descendants } from "../syntax/tree/tokens.js";
import type { Node } from "../syntax/tree/types.js";
import { bind } from "./binding/bind.js";
import { candidatesOf } from "./binding/bindings.js";
import type { Model } from "./model.js";
import { isSourceType } from "./symbols/symbols.js";
import { symbolOf } from "./symbols/types.js";

/** Syntax that C# 6 has. Anything else is taken to need the version that it was written under. */
const OLD_SYNTAX = new RegExp(
  "^(identifier|modifier|block|this|base|argument|parameter|interpolation\\w*|escape_sequence|string_content|arrow_expression_clause" +
    "|(generic|qualified)_name|(predefined|array|implicit)_type|array_rank_specifier|implicit_parameter|variable_declarat\\w+" +
    "|(argument|bracketed_argument|parameter|bracketed_parameter|type_argument|type_parameter|accessor)_list|type_parameter|accessor_declaration" +
    "|(boolean|character|integer|null|real|string|verbatim_string)_literal" +
    "|(expression|return|if|for|foreach|while|do|break|continue|throw|try|lock|local_declaration)_statement|(catch|finally)_clause|catch_declaration" +
    "|(member_access|member_binding|conditional_access|element_access|invocation|object_creation|array_creation|initializer|binary" +
    "|assignment|postfix_unary|prefix_unary|parenthesized|cast|as|conditional|lambda|await|typeof|interpolated_string)_expression)$",
);

const NEWER_TOKENS = /\?\?=|>>>|\^\w|\w![.;,)]|\b(init|required|static\s*\(|using\s+var)\b/;

/** The C# version that a declaration may need: 7 if it has only long-standing syntax, and else any. */
export function languageNeededBy(declaration: Node): number {
  const isOld =
    descendants(declaration).every(({ kind }) => OLD_SYNTAX.test(kind)) &&
    !NEWER_TOKENS.test(tokenTextOf(declaration));
  return isOld ? 7 : Infinity;
}

/** Types and members that every framework has had. */
const TIMELESS_TYPES =
  /^System\.(Object|String|Boolean|Char|Int32|Int64|Double|Decimal|Math|Console|\w*Exception|IDisposable|Collections\.Generic\.I?(List`1|Dictionary`2|Enumerable`1))$/;
const TIMELESS_MEMBERS =
  /^(\.ctor|this\[\]|Length|Count|Add|Clear|ToString|Equals|GetHashCode|Max|Min|Abs|Substring|Dispose|WriteLine|TryGetValue|ContainsKey|IsNullOrEmpty|Empty|ToUpperInvariant|ToLowerInvariant)$/;

/** Whether a declaration uses compiled types or members that an older framework may lack. */
export function usesFramework(model: Model, declaration: Node): boolean {
  return descendants(declaration).some((node) => {
    const binding = node.kind === "identifier" ? bind(model, node) : undefined;
    if (!binding) return false;
    const type = binding.kind === "type" ? symbolOf(binding.type) : undefined;
    if (type) return !isSourceType(type) && !TIMELESS_TYPES.test(type.key);
    const isTimeless = ({ member: { owner, name } }: ReturnType<typeof candidatesOf>[number]): boolean =>
      isSourceType(owner) || (TIMELESS_TYPES.test(owner.key) && TIMELESS_MEMBERS.test(name));
    return binding.kind === "unknown" || !candidatesOf(binding).every(isTimeless);
  });
}
