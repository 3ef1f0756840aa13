import type { Node } from "../../../syntax/tree/types.js";
import { MEMBER_DECLARATIONS, simpleNameOf, TYPE_DECLARATIONS } from "../../../syntax/tree/queries.js";
import { declaresLocal } from "./locals.js";
import { kinds } from "../../../syntax/tree/kinds.js";

/** How an identifier is looked up, which its place in the tree decides. */
type Role =
  /** It declares something, or is a label or the name of an argument. */
  | "none"
  | "namespace-or-type"
  /** After `is` or `case`: a type or a constant. */
  | "type-or-constant"
  /** The member that an initializer, a `with`, a property pattern or an attribute's named argument sets or reads. */
  | "member-of-subject"
  | "member-access"
  | "simple-name";

const TYPE_HOLDERS = kinds(
  "type_argument_list",
  "base_list",
  "explicit_interface_specifier",
  "using_directive",
  "attribute",
  "type_parameter_constraints_clause",
  "tuple_element",
);

const NAME_DECLARERS = kinds(
  ...TYPE_DECLARATIONS,
  ...MEMBER_DECLARATIONS,
  "variable_declarator",
  "type_parameter",
  "tuple_element",
  "argument",
  "using_directive",
  "extern_alias_directive",
  "accessor_declaration",
);

export function roleOf(identifier: Node): Role {
  const name = simpleNameOf(identifier);
  const { parent } = name;
  if (!parent || declaresLocal(name) || (name.field === "name" && NAME_DECLARERS.has(parent.kind)))
    return "none";
  const next = (): string | undefined => parent.children[parent.children.indexOf(name) + 1]?.kind;
  switch (parent.kind) {
    case "type_parameter_constraint":
      // The grammar takes the constraint `default` for the name of a type.
      return name.text === "default" ? "none" : "namespace-or-type";
    case "member_access_expression":
      if (name.field === "name") return "member-access";
      return isSubpatternName(parent) ? "member-of-subject" : "simple-name";
    case "member_binding_expression":
      return "member-access";
    case "qualified_name":
    case "alias_qualified_name":
      return qualifiedRole(name, parent);
    case "namespace_declaration":
    case "file_scoped_namespace_declaration":
    case "labeled_statement":
    case "calling_convention":
      return "none";
    case "goto_statement":
      return parent.first("case") ? "simple-name" : "none";
    case "anonymous_object_creation_expression":
      return next() === "=" ? "none" : "simple-name";
    case "attribute_argument":
      return name.field !== "name" ? "simple-name" : next() === "=" ? "member-of-subject" : "none";
    case "subpattern":
      return parent.parent?.kind === "positional_pattern_clause" ? "none" : "member-of-subject";
    case "with_initializer":
      return next() === "=" ? "member-of-subject" : "simple-name";
    case "assignment_expression":
      return name.field === "left" && isObjectInitializer(parent.parent)
        ? "member-of-subject"
        : "simple-name";
    case "constant_pattern":
    case "type_pattern":
      return "type-or-constant";
    case "is_expression":
      return name.field === "right" ? "type-or-constant" : "simple-name";
    case "as_expression":
      return name.field === "right" ? "namespace-or-type" : "simple-name";
    default:
      return name.field === "type" || name.field === "returns" || TYPE_HOLDERS.has(parent.kind)
        ? "namespace-or-type"
        : "simple-name";
  }
}

function qualifiedRole(name: Node, parent: Node): Role {
  let whole = parent;
  while (whole.parent?.kind === "qualified_name") whole = whole.parent;
  const holder = whole.parent?.kind ?? "";
  if (holder.endsWith("namespace_declaration") || (name.field === "alias" && name.text === "global"))
    return "none";
  if (parent.kind === "alias_qualified_name" && name.field === "alias") return "namespace-or-type";
  const mayBeConstant =
    whole === parent && name.field === "name" && ["is_expression", "type_pattern"].includes(holder);
  return mayBeConstant ? "type-or-constant" : "namespace-or-type";
}

/** Whether a member access is the `A.B` of the pattern `{ A.B: 1 }`. */
function isSubpatternName(access: Node): boolean {
  let whole = access;
  while (whole.parent?.kind === "member_access_expression") whole = whole.parent;
  return whole.parent?.kind === "subpattern";
}

/** Whether braces set members or add elements, unlike those of an array. */
export function isObjectInitializer(node: Node | undefined): boolean {
  if (node?.kind !== "initializer_expression") return false;
  const holder = node.parent?.kind ?? "";
  return holder.endsWith("object_creation_expression") || holder === "assignment_expression";
}
