import { descendants } from "../../syntax/tokens.js";
import type { Node } from "../../syntax/types.js";
import { bind } from "../binding/bind.js";
import { candidatesOf } from "../binding/bindings.js";
import { typeOf } from "../binding/expression-type.js";
import { codeHolder } from "../binding/locals.js";
import { bindType } from "../binding/type-names.js";
import { cached } from "../collections.js";
import type { Model } from "../model.js";
import { nameOf, receiverOf, unwrap } from "../nodes.js";
import type { NamedType } from "../symbols.js";
import { flatten, instanceType } from "../types.js";
import { argumentValues, typeArgumentsFor, type WrittenType } from "./callers.js";
import { isAnything, isCarrier, sourcesOf, type Source } from "./flow.js";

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

/** A value, a `Type` object or a type that is handed to an observer. */
export type Subject = Node | WrittenType;

/** The types that some subjects stand for. It follows them back through the code. */
export function originsOf(model: Model, subjects: readonly Subject[]): Origins {
  return new Search(model).trace(subjects);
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

/** How a search got to where it is. */
interface Trail extends Extent {
  /** How many calls deep it has gone for results. Parameters there were taken care of at the call. */
  readonly calls: number;
  /** How many fields and properties it has passed through. */
  readonly stores: number;
}

/**
 * A field mixes the values of all its objects, and a result those of all its calls. Past these limits nearly every
 * type of a large program would be reached, and doubt is to stay local.
 */
const MOST_CALLS = 3;
const MOST_STORES = 1;

/** Several traces of one search share their work: each gives only the origins that those before it did not reach. */
export class Search {
  private readonly types: Origin[] = [];
  private readonly listings: Node[] = [];
  private readonly pending: (() => void)[] = [];
  private readonly seen = new Map<number, Set<object>>();

  constructor(private readonly model: Model) {}

  trace(subjects: readonly Subject[]): Origins {
    const trail = { below: false, inside: false, calls: 0, stores: 0 };
    for (const subject of subjects) {
      if ("at" in subject) this.addType(subject, trail);
      else this.addValue(subject, trail);
    }
    for (const step of this.pending) step();
    this.pending.length = 0;
    return { types: this.types.splice(0), listings: this.listings.splice(0) };
  }

  private addValue(node: Node, trail: Trail): void {
    this.once(node, trail, () => this.visit(unwrap(node), trail));
  }

  private addType({ type, at }: WrittenType, trail: Trail): void {
    for (const part of flatten(type)) {
      if (part.kind === "named" && !isAnything(part))
        this.types.push({ type: part, below: trail.below, inside: trail.inside });
      if (part.kind !== "parameter" || trail.calls > 0) continue;
      this.once(part.parameter, trail, () => {
        const given = typeArgumentsFor(this.model, part.parameter, at);
        for (const each of given) this.addType(each, trail);
        if (given.length > 0 && !given.some((each) => each.type.kind === "unknown")) return;
        for (const each of part.parameter.constraints)
          this.addType({ type: each, at }, { ...trail, below: true });
      });
    }
  }

  private once(key: object, { below, inside, calls }: Trail, step: () => void): void {
    const seen = cached(
      this.seen,
      Number(below) + 2 * Number(inside) + 4 * Math.sign(calls),
      () => new Set(),
    );
    if (seen.has(key)) return;
    seen.add(key);
    this.pending.push(step);
  }

  private visit(node: Node, trail: Trail): void {
    const { model } = this;
    if (node.kind === "typeof_expression") {
      this.addType({ type: bindType(model, node.get("type") ?? node), at: node }, trail);
      return;
    }
    const type = typeOf(model, node);
    const isExact = node.kind === "object_creation_expression" && type.kind === "named" && !type.args.length;
    this.addType({ type, at: node }, { ...trail, below: trail.below || !isExact });
    if (!isCarrier(type)) return;
    const callee = node.kind === "invocation_expression" ? (node.get("function") ?? node) : node;
    const [typeName] = nameOf(callee) === "GetType" ? argumentValues(node) : [];
    if (typeName?.kind.endsWith("string_literal")) this.addNamed(typeName.text, trail);
    else if (nameOf(callee) === "GetType" && !typeName) this.followInstance(callee, trail);
    else for (const source of sourcesOf(model, node)) this.follow(source, node, nameOf(callee), trail);
  }

  private follow(source: Source, node: Node, name: string, trail: Trail): void {
    const addAll = (nodes: readonly Node[], changes: Partial<Trail> = {}): void => {
      const next = { ...trail, ...changes };
      // The many uses of one parameter or field all lead to the same list.
      this.once(nodes, next, () => nodes.forEach((each) => this.addValue(each, next)));
    };
    if (TYPE_LISTS.has(name)) {
      const bases = testedBases(codeHolder(node));
      addAll(bases, { below: true });
      if (bases.length > 0) return;
      if (source.kind === "inputs") this.listings.push(node);
    }
    switch (source.kind) {
      case "local":
        return addAll(source.nodes);
      case "inputs": {
        const held = source.nodes.filter((input) => name === "Cast" || isCarrier(typeOf(this.model, input)));
        return addAll(held, {
          inside: trail.inside || ["FieldType", "PropertyType", "GetValue"].includes(name),
        });
      }
      case "arguments":
        return addAll(trail.calls > 0 ? [] : source.find());
      case "results":
        for (const type of candidatesOf(bind(this.model, node)).flatMap(({ typeArguments }) => typeArguments))
          this.addType({ type, at: node }, { ...trail, below: true });
        return addAll(trail.calls < MOST_CALLS ? source.find() : [], { calls: trail.calls + 1 });
      case "stored":
        return addAll(trail.stores < MOST_STORES ? source.find() : [], {
          calls: 0,
          stores: trail.stores + 1,
        });
    }
  }

  /** `Type.GetType("Shop.Order, Shop")`. */
  private addNamed(literal: string, { below, inside }: Trail): void {
    const name = /([^".+`,]+)(`\d+)?[,"]/.exec(literal.slice(1))?.[1] ?? "";
    for (const type of this.model.typesNamed(name))
      this.types.push({ type: instanceType(type), below, inside });
  }

  private followInstance(callee: Node, trail: Trail): void {
    const receiver = receiverOf(callee);
    const around = this.model.typeAround(callee);
    if (receiver) this.addValue(receiver, trail);
    else if (around) this.types.push({ type: instanceType(around), below: true, inside: trail.inside });
  }
}
