import { walk, type Draft } from "./draft.js";

/** After `(name)`, these make it a parenthesized expression, where the grammar sees the operand of a cast. */
const CONTINUES_EXPRESSION = / ?(?:[-+*&^]|\.\.|\[(?! ?\])|with ?\{)/y;

/** In an expression, `<...>` is a type argument list only before one of these. */
const FOLLOWS_TYPE_ARGUMENTS = / ?(?:[()[\]{}:;,.?|^&<]|[=!]=|=>|>=|(?:is|as|and|or|when)\b|$)/y;

const TAKES_OPERAND = new Set(["binary_expression", "assignment_expression", "argument", "range_expression"]);

/** Finds the names that the grammar took for the start of a type, but that C# takes for a value. */
export function valuesReadAsTypes(root: Draft, text: string): Draft[] {
  const names: Draft[] = [];
  const deconstructed = new Set<Draft>();

  function report(type: Draft | undefined): void {
    const name = type && leadingName(type);
    if (name) names.push(name);
  }

  walk(root, (node) => {
    const { kind, children } = node;
    if (kind === "cast_expression") {
      const [, type, close] = children;
      if (type && close && isDottedName(type) && isAt(CONTINUES_EXPRESSION, text, close.end)) report(type);
    } else if (kind === "assignment_expression" || kind === "foreach_statement") {
      const left = children.find(({ field }) => field === "left");
      if (left?.kind === "tuple_expression") walk(left, (part) => deconstructed.add(part));
    } else if (kind === "argument") {
      // A variable is declared only after `out`, or in a tuple that is deconstructed (CS8185).
      const value = children.at(-1);
      const mayDeclare = children.at(-2)?.kind === "out" || deconstructed.has(node);
      if (value?.kind === "declaration_expression" && !mayDeclare) report(value.children[0]);
    }
    if (!TAKES_OPERAND.has(kind)) return;
    for (const child of children) {
      if (child.kind === "generic_name" && !isAt(FOLLOWS_TYPE_ARGUMENTS, text, child.end)) report(child);
    }
  });
  return names;
}

function isAt(pattern: RegExp, text: string, offset: number): boolean {
  pattern.lastIndex = offset;
  return pattern.test(text);
}

function isDottedName(type: Draft): boolean {
  if (type.kind === "qualified_name") return type.children.at(-1)?.kind === "identifier";
  return type.kind === "identifier";
}

function leadingName(type: Draft): Draft | undefined {
  let node: Draft | undefined = type;
  while (node && node.kind !== "identifier" && node.kind !== "alias_qualified_name") node = node.children[0];
  return node;
}
