import { descendants } from "../../syntax/tokens.js";
import type { Node } from "../../syntax/types.js";
import { typeOf } from "../binding/expression-type.js";
import { codeHolder } from "../binding/locals.js";
import { bindType } from "../binding/type-names.js";
import type { Model } from "../model.js";
import { nameOf, receiverOf, unwrap } from "../nodes.js";
import type { NamedType, Type } from "../symbols.js";
import { flatten, mentions } from "../types.js";
import { argumentValues, typeArgumentsFor, type WrittenType } from "./callers.js";
import { sourcesOf } from "./flow.js";

/** How far beyond a type itself something reaches. */
export interface Extent {
  /** To its subtypes. */
  readonly below: boolean;
  /** To the types of its members, and so on. */
  readonly inside: boolean;
}

export interface Origin extends Extent {
  readonly type: NamedType;
}

export interface Origins {
  readonly types: readonly Origin[];
  /** The calls met on the way that list all the types of an assembly, with no test for a base. */
  readonly listings: readonly Node[];
}

export const TYPE_LISTS: ReadonlySet<string> = new Set([
  "GetTypes",
  "GetExportedTypes",
  "DefinedTypes",
  "ExportedTypes",
]);

const CARRIERS = /^System\.(Object|Type|Reflection\.\w+Info)$/;

/** The types that some values, or the `Type` objects among them, stand for. It follows them back through the code. */
export function originsOf(model: Model, starts: readonly (Node | WrittenType)[]): Origins {
  const search = new Search(model);
  const extent = { below: false, inside: false };
  for (const start of starts) {
    if ("at" in start) search.addType(start, extent);
    else search.addValue(start, extent);
  }
  return search.run();
}

/** The expressions for the bases that some code tests types against: `A` in `typeof(A).IsAssignableFrom(t)`. */
export function testedBases(code: Node): Node[] {
  if (!/IsAssignable|IsSubclassOf|GetInterfaces/.test(code.text)) return [];
  return descendants(code).flatMap((node) => {
    const callee = node.kind === "invocation_expression" ? node.get("function") : undefined;
    const name = nameOf(callee);
    const receiver = callee && receiverOf(callee);
    if (name === "IsAssignableFrom") return receiver ?? [];
    const testsInterfaces = nameOf(receiver?.get("function")) === "GetInterfaces";
    return name === "IsAssignableTo" || name === "IsSubclassOf" || testsInterfaces
      ? argumentValues(node)
      : [];
  });
}

/** Whether a static type says too little, so that only the flow can tell what a value is. */
function isCarrier(type: Type): boolean {
  return mentions(type, (part) =>
    part.kind === "named"
      ? CARRIERS.test(part.symbol.key)
      : ["unknown", "dynamic", "typeless"].includes(part.kind),
  );
}

class Search {
  private readonly types: Origin[] = [];
  private readonly listings: Node[] = [];
  private readonly pending: (() => void)[] = [];
  private readonly seen = [0, 1, 2, 3].map(() => new Set<object>());

  constructor(private readonly model: Model) {}

  run(): Origins {
    for (const step of this.pending) step();
    return { types: this.types, listings: this.listings };
  }

  addValue(node: Node, extent: Extent): void {
    this.once(node, extent, () => this.visit(unwrap(node), extent));
  }

  addType({ type, at }: WrittenType, extent: Extent): void {
    for (const part of flatten(type)) {
      if (part.kind === "named" && !CARRIERS.test(part.symbol.key))
        this.types.push({ type: part, ...extent });
      if (part.kind !== "parameter") continue;
      this.once(part.parameter, extent, () => {
        const given = typeArgumentsFor(this.model, part.parameter, at);
        for (const each of given) this.addType(each, extent);
        if (given.length > 0 && !given.some((each) => each.type.kind === "unknown")) return;
        for (const each of part.parameter.constraints)
          this.addType({ type: each, at }, { ...extent, below: true });
      });
    }
  }

  private once(key: object, { below, inside }: Extent, step: () => void): void {
    const seen = this.seen[Number(below) + 2 * Number(inside)];
    if (!seen || seen.has(key)) return;
    seen.add(key);
    this.pending.push(step);
  }

  private visit(node: Node, extent: Extent): void {
    const { model } = this;
    if (node.kind === "typeof_expression") {
      this.addType({ type: bindType(model, node.get("type") ?? node), at: node }, extent);
      return;
    }
    const type = typeOf(model, node);
    const isExact = node.kind === "object_creation_expression" && type.kind === "named" && !type.args.length;
    this.addType({ type, at: node }, { ...extent, below: extent.below || !isExact });
    if (isCarrier(type)) this.follow(node, extent);
  }

  private follow(node: Node, extent: Extent): void {
    const callee = node.kind === "invocation_expression" ? (node.get("function") ?? node) : node;
    const name = nameOf(callee);
    if (name === "GetType" && argumentValues(node).length === 0) return this.followInstance(callee, extent);
    const { values, inputs } = sourcesOf(this.model, node);
    if (TYPE_LISTS.has(name)) {
      const bases = testedBases(codeHolder(node));
      for (const base of bases) this.addValue(base, { ...extent, below: true });
      if (bases.length === 0 && values.length === 0) this.listings.push(node);
    }
    for (const value of values) this.addValue(value, extent);
    const inside = extent.inside || name === "FieldType" || name === "PropertyType";
    for (const input of inputs) {
      const holdsValues = name === "Cast" || isCarrier(typeOf(this.model, input));
      if (holdsValues) this.addValue(input, { ...extent, inside });
    }
  }

  private followInstance(callee: Node, extent: Extent): void {
    const receiver = receiverOf(callee);
    const around = this.model.typeAround(callee);
    if (receiver) this.addValue(receiver, extent);
    else if (around)
      this.types.push({ ...extent, type: { kind: "named", symbol: around, args: [] }, below: true });
  }
}
