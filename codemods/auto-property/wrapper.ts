import { bind } from "../../src/model/binding/bind.js";
import { unique } from "../../src/base/collections.js";
import { bodiesOf, holdsState, soleExpression } from "../../src/model/symbols/member-syntax.js";
import type { Model } from "../../src/model/model.js";
import { attributesOf, contains, lastIdentifier, nameOf, unwrap } from "../../src/syntax/tree/queries.js";
import {
  accessorOf,
  isSourceMember,
  isStatic,
  memberLabel,
  type SourceMember,
  type Type,
} from "../../src/model/symbols/symbols.js";
import { flatten, instanceType, sameType } from "../../src/model/symbols/types.js";
import { usesOf } from "../../src/model/uses/uses.js";
import { isDuringConstruction, isOnThis, valueUseOf } from "../../src/model/flow/value-use.js";
import { descendants } from "../../src/syntax/tree/tokens.js";
import type { Node } from "../../src/syntax/tree/types.js";
import type { SourceFile } from "../../src/workspace/types.js";
import { hasFeature } from "../../src/model/features.js";
import { codeTextOf } from "../../src/syntax/code-text.js";

/** A property whose state is one private field. */
export interface Wrapper {
  readonly property: SourceMember;
  readonly field: SourceMember;
  /** The bodies that only copy to or from the field. */
  readonly plain: readonly Node[];
  /** Whether the accessor does more than copy, so that it keeps its body and uses `field`. */
  readonly getterWorks: boolean;
  readonly setterWorks: boolean;
}

const NAME = String.raw`[\w\u0080-\uffff]+`;
const RETURNED_NAME = new RegExp(
  String.raw`(?:\bget ?\{ ?return\b|=>) ?\(?(?:${NAME}\.)?@?(${NAME})!?\)? ?;`,
  "g",
);
const DECLARED_NAME = new RegExp(
  String.raw`(?<=[\w>\]?*),\u0080-\uffff]\s+@?|,)(?<!(?:return|=>)\s+)${NAME}(?=\s*[;,=#])`,
  "g",
);

/** Whether some getter in a file's text returns a name that the file may declare as a field. It parses nothing. */
export function mayHaveWrapper(file: SourceFile): boolean {
  const text = codeTextOf(file);
  if (text.search(RETURNED_NAME) < 0) return false;
  if (/\bpartial\s/.test(text)) return true;
  const declared = new Set<string | undefined>(text.match(DECLARED_NAME));
  return [...text.matchAll(RETURNED_NAME)].some((match) => declared.has(match[1]));
}

export function mayHaveAccessorBody(file: SourceFile): boolean {
  const getter = /\bget\s*\{|[\w>?\])][ \t]+\w+\s*=>|\bget\s*=>/;
  return hasFeature(file.projects[0], "field-keyword") && getter.test(codeTextOf(file));
}

/** What a property wraps, or why it is no candidate though it comes close. */
export function wrapperOf(
  model: Model,
  property: SourceMember,
  withKeyword: boolean,
): Wrapper | string | undefined {
  const getter = bodyOf(property, "get");
  if (property.kind !== "property" || property.isExtension || !getter) return undefined;
  const canUseKeyword = withKeyword && hasFeature(property.node, "field-keyword");
  const returned = fieldNamed(model, soleExpression(getter));
  const field =
    returned ??
    storedIn(model, property, getter) ??
    (canUseKeyword ? readOnlyBy(model, property, getter) : undefined);
  if (!field || holdsState(property)) return undefined;
  const setter = bodyOf(property, "set", "init");
  const forgivesNull = !!field.type.annotated && !property.type.annotated;
  const getterWorks = forgivesNull || returned !== field;
  const setterWorks = !!setter && !copiesValue(model, setter, field);
  const label = memberLabel(property);
  if (field.access !== "private") return `${label} wraps ${field.name}, which is not private.`;
  if (isStatic(field) !== isStatic(property)) return `${label} is not static, but ${field.name} is.`;
  if (property.refKind) return `${label} returns a reference.`;
  if (!holdsSameType(field, property, getterWorks)) return `${label} has another type than ${field.name}.`;
  if ((getterWorks || setterWorks) && !canUseKeyword) {
    return `An accessor of ${label} does more than copy, which takes --field-keyword and C# 14.`;
  }
  const plain = [...(getterWorks ? [] : [getter]), ...(setter && !setterWorks ? [setter] : [])];
  return { property, field, plain, getterWorks, setterWorks };
}

function bodyOf(property: SourceMember, ...kinds: ("get" | "set" | "init")[]): Node | undefined {
  const accessor = accessorOf(property, ...kinds);
  return accessor && bodiesOf(accessor.node ?? property.node)[0];
}

/** The field of the property's own type and object that an expression names. */
function fieldNamed(model: Model, expression: Node | undefined): SourceMember | undefined {
  const name = lastIdentifier(expression && unwrap(expression));
  const owner = name && model.typeAround(name);
  if (!name || !owner?.membersNamed(nameOf(name)).some(({ kind }) => kind === "field")) return undefined;
  const binding = bind(model, name);
  if (binding.kind !== "member" || !isSourceMember(binding.member) || binding.member.owner !== owner)
    return undefined;
  const isOwn = isStatic(binding.member) ? sameType(binding.owner, instanceType(owner)) : isOnThis(name);
  return isOwn && !binding.member.modifiers.has("const") ? binding.member : undefined;
}

/** The one field that a getter returns: as it is, or as in `f ?? other`, `f ??= made` and `f = made`. */
function storedIn(model: Model, property: SourceMember, getter: Node): SourceMember | undefined {
  const sole = soleExpression(getter);
  const results = sole
    ? [sole]
    : descendants(getter).flatMap((node) => (node.kind === "return_statement" ? node.namedChildren : []));
  const stores = results
    .map(unwrap)
    .map((result) =>
      result.first("??") || result.kind === "assignment_expression" ? result.get("left") : result,
    );
  const [only, ...others] = unique(stores.flatMap((store) => fieldNamed(model, store) ?? []));
  return others.length === 0 && only?.owner === property.owner ? only : undefined;
}

/** The one private field of the property's type that its getter computes from, and that other code at most sets up. */
function readOnlyBy(model: Model, property: SourceMember, getter: Node): SourceMember | undefined {
  const named = descendants(getter).flatMap((node) =>
    node.kind === "identifier" ? (fieldNamed(model, node) ?? []) : [],
  );
  const [only, ...others] = unique(named).filter(
    ({ access, type }) => access === "private" && sameType(type, property.type),
  );
  if (!only || others.length > 0) return undefined;
  const isSetUp = (site: Node): boolean =>
    valueUseOf(site) === "write" && isDuringConstruction(model, site, only);
  return usesOf(model, only).certain.every((site) => contains(property.node, site) || isSetUp(site))
    ? only
    : undefined;
}

function copiesValue(model: Model, setter: Node, field: SourceMember): boolean {
  const assignment = soleExpression(setter);
  const right =
    assignment?.kind === "assignment_expression" && assignment.first("=")
      ? assignment.get("right")
      : undefined;
  return !!right && unwrap(right).text === "value" && fieldNamed(model, assignment?.get("left")) === field;
}

/** From C# 14, the hidden field of a property that is never null may be null if the getter sees to that. */
function holdsSameType(field: SourceMember, property: SourceMember, getterWorks: boolean): boolean {
  const spelling = (type: Type): string =>
    flatten(type)
      .map((part, index) =>
        [
          part.kind,
          part.kind === "named" && part.tupleNames,
          !!part.annotated && !(getterWorks && index === 0),
        ].join(),
      )
      .join();
  return sameType(field.type, property.type) && spelling(field.type) === spelling(property.type);
}

/** The attributes of a property and of its accessors. */
export function attributesOfAccess(property: SourceMember): Node[] {
  return [property.node, ...property.accessors.flatMap(({ node }) => node ?? [])].flatMap(attributesOf);
}
