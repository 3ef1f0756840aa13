import { token, walk, type RawNode } from "./raw-node.js";
import { nameToExpression } from "./shapes.js";
import { runParser } from "../parser/tree-sitter.js";

/** Code that the grammar misread. It is overwritten with one unmistakable token, and put back after parsing again. */
export interface Mask {
  readonly node: RawNode;
  readonly fill: typeof AS_VALUE | typeof AS_NAME | typeof AS_OPERATOR;
}

const AS_VALUE = "1";
const AS_NAME = "x";
const AS_OPERATOR = "%";

/** After `(name)`, these make it a parenthesized expression, where the grammar sees the operand of a cast. */
const CONTINUES_EXPRESSION = / ?(?:[-+*&^]|\.\.|\[(?! ?\]))/y;

/** In an expression, `<...>` is a type argument list if, and only if, one of these follows. */
const FOLLOWS_TYPE_ARGUMENTS = / ?(?:[()[\]{}:;,?|^&<]|\.(?![\d.])|[=!]=|=>|$)/y;
const FOLLOWS_PATTERN_TYPE = new RegExp(String.raw`${FOLLOWS_TYPE_ARGUMENTS.source}| ?[\p{L}_@]`, "uy");
const ENDS_IN_PATTERN_TYPE = /\b(?:is|not|and|or) [\p{L}\p{N}_@.:]+$/u;
const TYPED_VARIABLE = /^((?:ref (?:readonly )?)?)(.*[>*]) ?@?[\p{L}\p{N}_]+$/u;
const STARTS_OPERAND = / ?(?:[-+~\d"'$]|!(?!=)|\.\d)/y;
const TYPE_CHARACTERS = /[\p{L}\p{N}_@ .,:?*[\]()<>]{1,2000}/uy;
const BEFORE_TYPE = "_=typeof(";

const TUPLE_PARTS = new Set(["tuple_expression", "argument", "binary_expression"]);

/** A repair may have put a member access around the target of an assignment. */
const AROUND_DECLARATIONS = new Set([
  "tuple_expression",
  "invocation_expression",
  "argument_list",
  "member_access_expression",
]);

/** Finds where the grammar's idea of what is a type differs from that of C#. */
export function findMisreadings(root: RawNode, text: string): Mask[] {
  const names: Mask[] = [];
  const values: Mask[] = [];
  const declaring = new Set<RawNode>();
  const inPattern = new Set<RawNode>();

  walk(root, (node) => {
    const { children } = node;
    if (node.kind === "constant_pattern" || (inPattern.has(node) && TUPLE_PARTS.has(node.kind)))
      for (const child of children) inPattern.add(child);
    if (node.kind === "foreach_statement") names.push(...loopVariableReadAsOperation(node, text));
    switch (node.kind) {
      case "binary_expression":
        names.push(...genericNameReadAsComparison(node, text, inPattern.has(node)));
        return void values.push(...shiftReadAsGenericName(node, text));
      case "cast_expression":
        return void values.push(...valueReadAsCast(node, text));
      case "generic_name":
        return void values.push(...comparisonReadAsGenericName(node, text));
      case "variable_declaration":
        return void values.push(...callReadAsDeconstruction(node, text));
      case "argument": {
        // A variable is declared only after `out`, in a deconstruction or in a pattern (CS8185).
        const value = children.at(-1);
        const mayDeclare = children.at(-2)?.kind === "out" || declaring.has(node);
        if (value?.kind === "declaration_expression" && !mayDeclare)
          values.push(...asValue(value.children[0]));
        return;
      }
      case "assignment_expression":
      case "foreach_statement":
      case "constant_pattern":
      case "switch_section":
        return markDeclaringArguments(node, declaring);
    }
  });
  // What looks wrong inside a misread type argument list is not.
  return names.length > 0 ? names : values;
}

function markDeclaringArguments(owner: RawNode, declaring: Set<RawNode>): void {
  const pending = owner.children.filter(({ field }) => field !== "right");
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.kind === "argument") declaring.add(node);
    else if (!AROUND_DECLARATIONS.has(node.kind)) continue;
    for (const child of node.children) pending.push(child);
  }
}

/** `(a) - b`, `(a.b)[i]`, `(a[i]) + 1` */
function valueReadAsCast({ children: [, type, close] }: RawNode, text: string): Mask[] {
  if (!type || !close) return [];
  const isValue = hasSizes(type) || (isDottedName(type) && isAt(CONTINUES_EXPRESSION, text, close.end));
  return isValue ? asValue(type) : [];
}

/** `At(i) = x`. Only `var` takes a tuple of names. With the mask it does not parse, and so gets its repair. */
function callReadAsDeconstruction({ children: [type, declarator] }: RawNode, text: string): Mask[] {
  const isTuple = declarator?.children[0]?.kind === "tuple_pattern";
  return type && isTuple && text.slice(type.start, type.end) !== "var" ? asValue(type) : [];
}

/** `F(a < b, c > -1)` */
function comparisonReadAsGenericName({ children: [, list], end }: RawNode, text: string): Mask[] {
  if (!list || !isAt(STARTS_OPERAND, text, end)) return [];
  return [{ node: token("<", list.start), fill: AS_OPERATOR }];
}

/** `a < b >> c` */
function shiftReadAsGenericName({ children: [left, operator] }: RawNode, text: string): Mask[] {
  if (!operator?.kind.startsWith(">") || text[operator.start - 1] !== ">") return [];
  let list = left;
  while (list && list.kind !== "type_argument_list") list = list.children.at(-1);
  return list ? [{ node: token("<", list.start), fill: AS_OPERATOR }] : [];
}

/** `foreach (List<T> item in items)`, `foreach (T* item in items)` */
function loopVariableReadAsOperation({ children }: RawNode, text: string): Mask[] {
  const left = children.find(({ field }) => field === "left");
  if (!left || !/^(binary|ref)_expression$/.test(left.kind)) return [];
  const [, modifiers = "", type] = TYPED_VARIABLE.exec(text.slice(left.start, left.end)) ?? [];
  const start = left.start + modifiers.length;
  const node = type ? parseType(text, start, start + type.length) : undefined;
  return node ? [{ node, fill: AS_NAME }] : [];
}

/** `(T)F<U>(x)`, `new List<T>(a.b) { c }`, `x is A.List<T> items` */
function genericNameReadAsComparison(
  { children: [left, operator] }: RawNode,
  text: string,
  isInPattern: boolean,
): Mask[] {
  if (operator?.kind !== "<") return [];
  const end = endOfTypeArguments(text, operator.start);
  if (end === undefined) return [];
  const isPatternType = isInPattern || ENDS_IN_PATTERN_TYPE.test(text.slice(left?.start, operator.start));
  if (!isAt(isPatternType ? FOLLOWS_PATTERN_TYPE : FOLLOWS_TYPE_ARGUMENTS, text, end)) return [];
  let name = left;
  while (name && name.children.length > 0) name = name.children.at(-1);
  const node = name?.kind === "identifier" ? parseType(text, name.start, end) : undefined;
  return node ? [{ node, fill: AS_NAME }] : [];
}

function endOfTypeArguments(text: string, start: number): number | undefined {
  if (!isAt(TYPE_CHARACTERS, text, start)) return undefined;
  let depth = 0;
  for (let offset = start; offset < TYPE_CHARACTERS.lastIndex; offset++) {
    if (text[offset] === "<") depth++;
    if (text[offset] === ">" && --depth === 0) return offset + 1;
  }
  return undefined;
}

function parseType(text: string, start: number, end: number): RawNode | undefined {
  const { root, hasError } = runParser(`${BEFORE_TYPE}${text.slice(start, end)});`);
  let name: RawNode | undefined;
  walk(root, (node) => {
    node.start += start - BEFORE_TYPE.length;
    node.end += start - BEFORE_TYPE.length;
    if (node.start === start && node.end === end) name ??= node;
  });
  return hasError ? undefined : name;
}

function isAt(pattern: RegExp, text: string, offset: number): boolean {
  pattern.lastIndex = offset;
  return pattern.test(text);
}

function hasSizes(type: RawNode): boolean {
  return type.kind === "array_type" && (type.children[1]?.children.some(({ named }) => named) ?? false);
}

function isDottedName(type: RawNode): boolean {
  const last = /qualified_name$/.test(type.kind) ? type.children.at(-1) : type;
  return last?.kind === "identifier";
}

/** Masks the name that a supposed type starts with. */
function asValue(type: RawNode | undefined): Mask[] {
  let node = type;
  while (node && !isDottedName(node)) node = node.children[0];
  if (!node) return [];
  nameToExpression(node);
  return [{ node, fill: AS_VALUE }];
}
