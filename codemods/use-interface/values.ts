import { bind } from "../../src/model/binding/bind.js";
import { callOf } from "../../src/model/binding/calls/calls.js";
import { referenceConverts } from "../../src/model/binding/conversions/conversions.js";
import { mayBeInExpressionTree } from "../../src/model/binding/expressions/expression-trees.js";
import { branchesOf, typeOf } from "../../src/model/binding/expressions/expression-type.js";
import { lookupMembers } from "../../src/model/binding/names/member-lookup.js";
import { bindType } from "../../src/model/binding/names/type-names.js";
import { expressionOf, recipientsOf, valueUseOf } from "../../src/model/flow/value-use.js";
import { classChain, isSubtype, supertypesOf } from "../../src/model/hierarchy/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import { sitesOfLocal } from "../../src/model/observers/onward.js";
import { typeNodeOf } from "../../src/model/symbols/member-syntax.js";
import type { NamedType, Parameter, SourceType, Type } from "../../src/model/symbols/symbols.js";
import { isNamed, keywordOf, sameType, symbolOf, UNKNOWN } from "../../src/model/symbols/types.js";
import { kinds } from "../../src/syntax/tree/kinds.js";
import {
  enclosing,
  LAMBDAS,
  lastIdentifier,
  MEMBER_DECLARATIONS,
  nameOf,
  NESTED_FUNCTIONS,
  unwrap,
  valueOf,
  wrapped,
} from "../../src/syntax/tree/queries.js";
import { descendants } from "../../src/syntax/tree/tokens.js";
import type { Node } from "../../src/syntax/tree/types.js";
import { needsClass, needsDeclaration, type Need } from "./needs.js";

export const FUNCTIONS = kinds(...NESTED_FUNCTIONS, ...MEMBER_DECLARATIONS);
const NULL_OR_TYPE_PATTERNS = kinds(
  "negated_pattern",
  "constant_pattern",
  "declaration_pattern",
  "type_pattern",
);

/** Follows the values of a declaration that is to take an interface. Whatever is not known to hold needs the class. */
export class Values {
  constructor(
    private readonly model: Model,
    private readonly type: SourceType,
    private readonly iface: NamedType,
  ) {}

  /** A name of the variable or property. */
  atSite(site: Node): Need[] {
    const [use, node] = [valueUseOf(site), expressionOf(site)];
    const { parent } = node;
    if (use === "nameof" && parent?.kind === "argument") return [];
    if (use === "by-reference") return needsClass(site, `${site.text} is passed by reference.`);
    if (use === "read" || use === "nameof" || !parent) return this.read(node);
    if (parent.kind === "with_initializer") return this.stored(valueOf(parent));
    const isPlain = parent.kind === "assignment_expression" && (parent.first("=") ?? parent.first("??="));
    return isPlain ? [...this.stored(valueOf(parent)), ...this.read(parent)] : this.unknown(node);
  }

  /** Each use of a local or parameter. */
  ofLocal(name: Node | undefined): Need[] {
    return name ? sitesOfLocal(this.model, name).flatMap((site) => this.atSite(site)) : [];
  }

  /** A value that was converted to the class, and would be converted to the interface. */
  stored(expression: Node): Need[] {
    const node = unwrap(expression);
    if (node.kind === "implicit_object_creation_expression")
      return [{ kind: "explicit-creation", creation: node }];
    if (
      node.kind === "null_literal" ||
      node.kind === "throw_expression" ||
      node.kind === "default_expression"
    )
      return [];
    const branches = choicesOf(node);
    if (branches.length > 0) return branches.flatMap((branch) => this.stored(branch));
    const type = typeOf(this.model, node);
    const isInstance =
      type.kind === "unknown"
        ? !this.declares("op_Implicit")
        : referenceConverts(this.model, type, this.iface) === "yes";
    const symbol = symbolOf(type);
    return isInstance && (!symbol || isSubtype(symbol, this.type))
      ? []
      : needsClass(node, `This value is converted to ${this.type.name}.`);
  }

  /** An expression that had the class as its type, and would have the interface. */
  read(expression: Node): Need[] {
    const node = wrapped(expression);
    const { parent } = node;
    if (!parent) return [];
    if (mayBeInExpressionTree(node))
      return needsClass(node, "An expression tree holds this value with its type.");
    switch (parent.kind) {
      case "expression_statement":
      case "interpolation":
      case "lock_statement":
      case "for_statement":
        return [];
      case "initializer_expression":
        return node.kind === "assignment_expression" ? [] : this.unknown(node);
      case "member_access_expression":
      case "conditional_access_expression":
      case "element_access_expression":
        return this.receiver(node, parent);
      case "argument":
        return this.argument(node, callOf(parent));
      case "variable_declarator":
        return parent.parent?.get("type")?.kind === "implicit_type"
          ? [...this.disposed(parent.parent), ...this.ofLocal(parent.get("name"))]
          : this.into(parent.parent, node);
      case "property_declaration":
        return this.into(parent, node);
      case "assignment_expression":
        return node.field === "right" && (parent.first("=") ?? parent.first("??="))
          ? this.assigned(parent, node)
          : this.unknown(node);
      case "return_statement":
      case "arrow_expression_clause":
        return this.returned(node);
      case "conditional_expression":
        return node.field === "condition" ? this.unknown(node) : this.chosen(parent);
      case "switch_expression_arm":
        return this.chosen(parent.parent ?? parent);
      case "binary_expression":
        return parent.first("??") ? this.chosen(parent) : this.operand(node, parent);
      case "is_pattern_expression":
        return isNullOrTypePattern(valueOf(parent)) ? [] : this.unknown(node);
      case "is_expression":
      case "as_expression":
      case "cast_expression":
        return this.declares("op_Implicit") || this.declares("op_Explicit") || !this.isRelated(parent)
          ? this.unknown(node)
          : [];
      case "using_statement":
        return this.disposed(node);
      default:
        return this.unknown(node);
    }
  }

  /** What a `using` declares or names is disposed through `IDisposable`, which the interface must inherit. */
  disposed(node: Node): Need[] {
    const { parent } = node;
    if (!parent?.first("using")) return [];
    const isDisposable = supertypesOf(this.iface).some((each) => isNamed(each, "System.IDisposable"));
    return isDisposable && !parent.first("await")
      ? []
      : needsClass(node, `It is disposed as a ${this.type.name}.`);
  }

  private receiver(node: Node, access: Node): Need[] {
    const site = lastIdentifier(access) ?? access.first("element_binding_expression") ?? access;
    const binding = bind(this.model, site);
    if (binding.kind !== "member") return this.unknown(node);
    if (binding.isReduced) return this.passed(node, binding.member.parameters[0], site);
    const { name } = binding.member;
    return lookupMembers(this.model, this.iface, { name, from: site }).members.length > 0
      ? [{ kind: "same-binding", site }]
      : needsClass(site, `${this.iface.symbol.name} has no ${name === "this[]" ? "indexer" : name}.`);
  }

  private argument(node: Node, call: Node | undefined): Need[] {
    const [recipient] =
      call && bind(this.model, call).kind === "member" ? recipientsOf(this.model, node) : [];
    if (!call || !recipient) return this.unknown(node);
    return this.passed(node, recipient.parameter, lastIdentifier(call.get("function")) ?? call);
  }

  private passed(node: Node, parameter: Parameter | undefined, site: Node): Need[] {
    const type =
      parameter?.isParams && parameter.type.kind === "array" ? parameter.type.element : parameter?.type;
    return [{ kind: "same-binding", site }, ...this.converted(type ?? UNKNOWN, parameter?.node, node)];
  }

  private assigned(assignment: Node, node: Node): Need[] {
    const left = assignment.get("left") ?? assignment;
    if (nameOf(left) === "_" && bind(this.model, left).kind !== "local") return this.read(assignment);
    const target = bind(this.model, left);
    const declared =
      target.kind === "local"
        ? target.declaration.parent
        : target.kind === "member"
          ? target.member.declarations[0]?.name.parent
          : undefined;
    const holder = declared?.kind === "variable_declarator" ? declared.parent : declared;
    return this.converted(typeOf(this.model, left), holder, node);
  }

  private returned(node: Node): Need[] {
    const holder = enclosing(node, FUNCTIONS);
    if (!holder || LAMBDAS.has(holder.kind)) return this.unknown(node);
    const accessor = node.parent?.parent?.kind === "accessor_declaration" ? node.parent.parent : undefined;
    const result = typeNodeOf(holder);
    const isDiscarded =
      !result || result.text === "void" || (accessor && accessor.get("name")?.text !== "get");
    return isDiscarded ? [] : this.into(holder, node);
  }

  private chosen(choice: Node): Need[] {
    return [...choicesOf(choice).flatMap((branch) => this.stored(branch)), ...this.read(choice)];
  }

  /** Only a test for null, and joining it to a string, mean the same whatever the type. */
  private operand(node: Node, operation: Node): Need[] {
    const other = operation.namedChildren.find((each) => each !== node) ?? node;
    const isNullTest = (operation.first("==") ?? operation.first("!=")) && other.kind === "null_literal";
    const isJoined = operation.first("+") && keywordOf(typeOf(this.model, other)) === "string";
    const hasOperator = ["op_Equality", "op_Addition", "op_Implicit"].some((name) => this.declares(name));
    return (isNullTest || isJoined) && !hasOperator ? [] : this.unknown(node);
  }

  private into(declaration: Node | undefined, node: Node): Need[] {
    const written = declaration && typeNodeOf(declaration);
    return this.converted(written ? bindType(this.model, written) : UNKNOWN, declaration, node);
  }

  private converted(to: Type, declaration: Node | undefined, node: Node): Need[] {
    if (
      sameType(this.iface, to) ||
      (to.kind === "named" && referenceConverts(this.model, this.iface, to) === "yes")
    )
      return [];
    return declaration && symbolOf(to) === this.type
      ? needsDeclaration(declaration, node)
      : this.unknown(node);
  }

  private isRelated(test: Node): boolean {
    const written = test.get("type") ?? valueOf(test);
    const symbol = symbolOf(bindType(this.model, written));
    return !!symbol && (symbol.kind === "interface" || isSubtype(symbol, this.type));
  }

  private declares(operator: string): boolean {
    return classChain(this.type).some((each) => each.membersNamed(operator).length > 0);
  }

  private unknown(node: Node): Need[] {
    return needsClass(node, `This use may depend on the value being a ${this.type.name}.`);
  }
}

/** The values that a conditional, a switch expression or `??` chooses among. */
function choicesOf(node: Node): readonly Node[] {
  if (node.kind === "binary_expression") return node.first("??") ? node.namedChildren : [];
  return node.kind === "conditional_expression" || node.kind === "switch_expression" ? branchesOf(node) : [];
}

function isNullOrTypePattern(pattern: Node): boolean {
  return [pattern, ...descendants(pattern)].every(
    ({ kind }) => !kind.endsWith("_pattern") || NULL_OR_TYPE_PATTERNS.has(kind),
  );
}
