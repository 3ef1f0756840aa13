import { bind } from "../../model/binding/bind.js";
import { typeOf } from "../../model/binding/expressions/expression-type.js";
import { bodiesOf } from "../../model/symbols/member-syntax.js";
import type { Model } from "../../model/model.js";
import { obstacle, refusal, type Obstacle } from "../../model/obstacle.js";
import {
  isSourceMember,
  isSourceType,
  memberLabel,
  type SourceMember,
  type Type,
  type TypeParameter,
} from "../../model/symbols/symbols.js";
import { mentions, symbolOf } from "../../model/symbols/types.js";
import { descendants } from "../../syntax/tree/tokens.js";
import type { Node } from "../../syntax/tree/types.js";

export const VARIANT_ARGUMENT = refusal(
  "variant-type-argument",
  "For an `in` or `out` parameter, an extension method gets the caller's type argument and a default member the object's.",
  "Pass the type that the code means as a parameter, then run again.",
);

/** Where a type is used for what it is at run time. */
const RUN_TIME_USES =
  /^((typeof|is|as|cast|array_creation|object_creation)_expression|(declaration|type|constant|recursive)_pattern)$/;

/** The first place where a method's result may hang on which type a variant parameter stands for. */
export function variantObstacle(
  model: Model,
  member: SourceMember,
  variant: readonly TypeParameter[],
): Obstacle | undefined {
  if (variant.length === 0) return undefined;
  const isVariant = (type: Type): boolean =>
    mentions(type, (part) => part.kind === "parameter" && variant.includes(part.parameter));
  const tells = (node: Node): boolean => {
    const binding = bind(model, node);
    if (binding.kind === "member") {
      const looks =
        isSourceMember(binding.member) ||
        /^(OfType|Cast|Serialize\w*|Deserialize\w*)$/.test(binding.member.name);
      return looks && binding.member !== member && binding.typeArguments.some(isVariant);
    }
    if (binding.kind !== "type" || !isVariant(binding.type)) return false;
    let holder = node.parent;
    while (holder && /_(type|name)$|^type_argument_list$/.test(holder.kind)) holder = holder.parent;
    // A new collection of the framework holds the same items whatever it is a collection of.
    const created =
      holder?.kind === "object_creation_expression" ? symbolOf(typeOf(model, holder)) : undefined;
    return !!holder && RUN_TIME_USES.test(holder.kind) && (!created || isSourceType(created));
  };
  const site = bodiesOf(member.node)
    .flatMap(descendants)
    .find((node) => node.kind === "identifier" && tells(node));
  return (
    site &&
    obstacle(
      VARIANT_ARGUMENT,
      site,
      `${memberLabel(member)} depends on what ${variant[0]?.name} is at run time.`,
    )
  );
}
