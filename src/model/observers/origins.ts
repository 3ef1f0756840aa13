import type { Node } from "../../syntax/tree/types.js";
import { signatureTypes } from "../symbols/access.js";
import { bind } from "../binding/bind.js";
import { candidatesOf } from "../binding/bindings.js";
import { typeOf } from "../binding/expressions/expression-type.js";
import { codeHolder } from "../binding/names/locals.js";
import { bindType } from "../binding/names/type-names.js";
import { subtypesOf } from "../hierarchy/hierarchy.js";
import type { Model } from "../model.js";
import { nameOf, receiverOf, unwrap } from "../../syntax/tree/queries.js";
import { isSourceMember, isSourceType, type NamedType, type SourceType } from "../symbols/symbols.js";
import { flatten, instanceType, isNamed } from "../symbols/types.js";
import { argumentValues, callNamedBy, typeArgumentsFor, type WrittenType } from "./callers.js";
import { isAnything, isCarrier, sourcesOf, type Source } from "./flow.js";
import { formatBuiltBy } from "./formats.js";
import { constantText } from "./requests/arguments.js";
import {
  castsOfCreated,
  markedTypes,
  picksByName,
  testedBases,
  TYPE_LISTS,
  typesSpelledBy,
} from "./type-lists.js";
import { cached } from "../../base/memoize.js";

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

export interface Listing {
  readonly call: Node;
  /** Whether its types get to the observer through locals and parameters alone, and unsifted by a whole name. */
  readonly isDirect: boolean;
}

export interface Origins {
  readonly types: readonly Origin[];
  /** The calls met on the way that list all the types of an assembly, with no test for a base or an attribute. */
  readonly listings: readonly Listing[];
}

/** A value, a `Type` object or a type that is handed to an observer. */
export type Subject = Node | WrittenType;

/** The types that some subjects stand for. It follows them back through the code. */
export function originsOf(model: Model, subjects: readonly Subject[]): Origins {
  return new Search(model).trace(subjects);
}

/** How a search got to where it is. It has no limit of depth: it ends because it visits nothing twice. */
interface Trail extends Extent {
  /** Whether it has gone into a method for its result. Parameters there were taken care of at the call. */
  readonly inCallee: boolean;
  /** Whether it has passed only through locals and parameters. */
  readonly isDirect: boolean;
  /** Set where what is wanted is not a type itself, but those that reflection finds through it. */
  readonly through?: "nested" | "signatures";
}

const STEPS_THROUGH = new Map<string, Trail["through"]>([
  ["GetNestedType", "nested"],
  ["GetNestedTypes", "nested"],
  ["DeclaredNestedTypes", "nested"],
  ["ParameterType", "signatures"],
  ["ReturnType", "signatures"],
]);

function typesFoundThrough(type: SourceType, through: Trail["through"]): NamedType[] {
  if (through === "nested")
    return type.nestedTypes.flatMap((each) => [instanceType(each), ...typesFoundThrough(each, through)]);
  return type.members
    .filter(({ kind }) => kind === "method" || kind === "constructor")
    .flatMap(signatureTypes)
    .flatMap(flatten)
    .filter((each) => each.kind === "named");
}

/** The variable of a `catch` holds whatever may be thrown. */
function isCaught(model: Model, node: Node): boolean {
  const binding = node.kind === "identifier" ? bind(model, node) : undefined;
  return binding?.kind === "local" && binding.declaration.parent?.kind === "catch_declaration";
}

/** Several traces of one search share their work: each gives only the origins that those before it did not reach. */
export class Search {
  private readonly types: Origin[] = [];
  private readonly listings: Listing[] = [];
  private readonly pending: (() => void)[] = [];
  private readonly seen = new Map<number, Set<object>>();

  constructor(private readonly model: Model) {}

  trace(subjects: readonly Subject[]): Origins {
    const trail = { below: false, inside: false, inCallee: false, isDirect: true };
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
      if (part.kind === "named" && !isAnything(part)) this.addOrigin(part, trail);
      if (part.kind !== "parameter" || (trail.inCallee && part.parameter.of !== "type")) continue;
      this.once(part.parameter, trail, () => {
        const given = typeArgumentsFor(this.model, part.parameter, at);
        for (const each of given) {
          const next = { ...trail, inCallee: false };
          this.addType(each, next);
          // `Dump<object>(value)` says nothing of the value.
          const call = isCarrier(each.type) ? callNamedBy(each.at) : undefined;
          for (const value of call ? argumentValues(call) : []) this.addValue(value, next);
        }
        if (given.length > 0 && !given.some((each) => each.type.kind === "unknown")) return;
        for (const each of part.parameter.constraints)
          this.addType({ type: each, at }, { ...trail, below: true });
      });
    }
  }

  private addOrigin(type: NamedType, trail: Trail): void {
    const { symbol } = type;
    const { below, inside, through } = trail;
    if (!this.isNew(symbol, trail)) return;
    const found = through && isSourceType(symbol) ? typesFoundThrough(symbol, through) : [];
    for (const each of [type, ...found]) this.types.push({ type: each, below, inside });
  }

  private once(key: object, trail: Trail, step: () => void): void {
    if (this.isNew(key, trail)) this.pending.push(step);
  }

  private isNew(key: object, { below, inside, inCallee, through }: Trail): boolean {
    const kind =
      Number(below) +
      2 * Number(inside) +
      4 * Number(inCallee) +
      (through ? (through === "nested" ? 8 : 16) : 0);
    const seen = cached(this.seen, kind, () => new Set());
    return !seen.has(key) && !!seen.add(key);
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
    if (type.kind === "named" && isCaught(model, node)) this.addTypes(subtypesOf(model, type.symbol), trail);
    const callee = node.kind === "invocation_expression" ? (node.get("function") ?? node) : node;
    const [typeName] = nameOf(callee) === "GetType" ? argumentValues(node) : [];
    if (typeName) this.addNamed(node, typeName, trail);
    if (TYPE_LISTS.has(nameOf(callee)) && this.addListed(node, trail)) return;
    if (nameOf(callee) === "GetType" && !typeName) this.followInstance(callee, trail);
    else for (const source of sourcesOf(model, node)) this.follow(source, node, nameOf(callee), trail);
  }

  private follow(source: Source, node: Node, name: string, trail: Trail): void {
    const addAll = (nodes: readonly Node[], changes: Partial<Trail> = {}): void => {
      const next = { ...trail, ...changes };
      // The many uses of one parameter or field all lead to the same list.
      this.once(nodes, next, () => nodes.forEach((each) => this.addValue(each, next)));
    };

    switch (source.kind) {
      case "local":
        return addAll(source.nodes);
      case "inputs": {
        const held = source.nodes.filter((input) => isCarrier(typeOf(this.model, input)));
        return addAll(held, {
          inside: trail.inside || ["FieldType", "PropertyType", "GetValue"].includes(name),
          through: STEPS_THROUGH.get(name) ?? trail.through,
        });
      }
      case "arguments":
        return addAll(trail.inCallee ? [] : source.find());
      case "results":
        for (const type of candidatesOf(bind(this.model, node)).flatMap(({ typeArguments }) => typeArguments))
          this.addType({ type, at: node }, { ...trail, below: true });
        return addAll(source.find(), { inCallee: true, isDirect: false });
      case "stored":
        return addAll(source.find(), { inCallee: false, isDirect: false });
    }
  }

  /** Takes in the types that the code around a list of types picks from it, and tells whether that is all. */
  private addListed(listing: Node, trail: Trail): boolean {
    const holder = codeHolder(listing);
    const bases = testedBases(holder);
    for (const base of bases) this.addValue(base, { ...trail, below: true });
    if (bases.length > 0) return true;
    const marked = markedTypes(this.model, holder);
    if (marked) this.addTypes(marked, { ...trail, below: true });
    else if (picksByName(holder)) this.addTypes(typesSpelledBy(this.model, listing), trail);
    const isCompiled = candidatesOf(bind(this.model, listing)).every(({ member }) => !isSourceMember(member));
    if (!marked && isCompiled)
      this.listings.push({ call: listing, isDirect: trail.isDirect && !picksByName(holder) });
    return !!marked;
  }

  /** A name that the code does not spell comes from data, and may be that of any type which the code goes on to accept. */
  private addNamed(lookup: Node, name: Node, trail: Trail): void {
    const spelled = typesSpelledBy(this.model, name);
    this.addTypes(spelled, trail);
    if (spelled.length > 0 || constantText(this.model, name) !== undefined || formatBuiltBy(lookup.project))
      return;
    const casts = castsOfCreated(codeHolder(lookup));
    for (const at of casts) this.addType({ type: bindType(this.model, at), at }, { ...trail, below: true });
    if (casts.length === 0 && isNamed(typeOf(this.model, lookup), "System.Type"))
      this.addListed(lookup, trail);
  }

  private addTypes(types: readonly SourceType[], trail: Trail): void {
    for (const type of types) this.addOrigin(instanceType(type), trail);
  }

  private followInstance(callee: Node, trail: Trail): void {
    const receiver = receiverOf(callee);
    const around = this.model.typeAround(callee);
    if (receiver) this.addValue(receiver, trail);
    else if (around) this.addTypes([around], { ...trail, below: true });
  }
}
