import { identical, referenceConverts } from "../../src/model/binding/conversions/conversions.js";
import { constructionsOf, ownInterfaces, subtypesOf } from "../../src/model/hierarchy/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import { enclosing } from "../../src/syntax/tree/queries.js";
import { obstacle, risk, type Obstacle } from "../../src/model/obstacle.js";
import type { NamedType, SourceType, Type } from "../../src/model/symbols/symbols.js";
import type { TypeTest } from "../../src/model/uses/type-tests.js";
import {
  instanceType,
  isNamed,
  isValueType,
  mentions,
  partsOf,
  symbolOf,
  typeKey,
  typeLabel,
  UNKNOWN,
} from "../../src/model/symbols/types.js";
import { foreignMentions, typeUses } from "../../src/model/uses/uses.js";
import { DISPATCH_CHANGES, MENTIONED_IN_MARKUP, UNKNOWN_RECEIVER } from "../../src/check/reasons.js";
import { kinds } from "../../src/syntax/tree/kinds.js";

export const TYPE_TEST_CHANGES = risk(
  "type-test-changes",
  "With in or out, an object passes a type test or a cast that it fails now.",
  "Check that the test may take in those objects, then run again with --unsafe.",
);

/** A type parameter that has gained its variance in a model. */
export interface Widened {
  readonly model: Model;
  readonly iface: SourceType;
  /** Among `allTypeParameters`. */
  readonly index: number;
}

const SWITCHES = kinds("switch_statement", "switch_expression");
const FOREIGN_TEST = /\b(is|as|case|OfType|Cast|TryCast|TypeOf)\b|:\?/;

/** What the new conversions of one type parameter can change at run time. */
export function consequencesOf(widened: Widened, tests: readonly TypeTest[]): Obstacle[] {
  const { model, iface } = widened;
  const classes = subtypesOf(model, iface).filter(({ kind }) => kind !== "interface");
  const flipped = tests.find(
    (test) => mayFlip(widened, test, classes) || takesLaterCase(widened, test, tests),
  );
  const unparsed = typeUses(model, iface).possible[0];
  return [
    ...classes.flatMap((type) => interception(widened, type) ?? []),
    ...(flipped
      ? [
          obstacle(
            TYPE_TEST_CHANGES,
            flipped.place,
            `More objects would pass this test for ${typeLabel(flipped.type)}.`,
          ),
        ]
      : []),
    ...(unparsed
      ? [obstacle(UNKNOWN_RECEIVER, unparsed, `This code did not parse, and may test for ${iface.name}.`)]
      : []),
    ...foreignTests(model, iface),
  ];
}

function mayFlip(widened: Widened, { type }: TypeTest, classes: readonly SourceType[]): boolean {
  const { iface, index } = widened;
  if (symbolOf(type) !== iface) return isNestedInVariant(widened, type);
  const flipsOn = (each: SourceType): boolean => {
    const implemented = constructionsOf(instanceType(each), iface);
    const passesNow = !isOpen(type) && implemented.some((own) => identical(own, type) === "yes");
    return !passesNow && implemented.some((own) => mayNewlyConvert(widened, own, type));
  };
  const others = partsOf(type).filter((_, at) => at !== index && iface.allTypeParameters[at]?.variance);
  return classes.some(flipsOn) || others.some((part) => isNestedInVariant(widened, part));
}

/** Whether the interface stands where conversions carry through, as in `IEnumerable<I<T>>`, which any list can be. */
function isNestedInVariant(widened: Widened, type: Type): boolean {
  if (symbolOf(type) === widened.iface) return !isValueType(partsOf(type)[widened.index] ?? UNKNOWN);
  const varies = (at: number): boolean =>
    type.kind !== "named" || !!type.symbol.allTypeParameters[at]?.variance;
  return partsOf(type).some((part, at) => varies(at) && isNestedInVariant(widened, part));
}

/** A case that comes to cover a later one is an error (CS8120), even if no class has that type. */
function takesLaterCase(widened: Widened, test: TypeTest, tests: readonly TypeTest[]): boolean {
  const around = enclosing(test.place, SWITCHES);
  const isLater = ({ place }: TypeTest): boolean =>
    place.start > test.place.start && enclosing(place, SWITCHES) === around;
  return !!around && tests.filter(isLater).some(({ type }) => mayNewlyConvert(widened, type, test.type));
}

/** The runtime searches class by class, and takes a variant match in a subclass before an exact one in its base. */
function interception(widened: Widened, type: SourceType): Obstacle | undefined {
  const { iface } = widened;
  const listed = ownInterfaces(instanceType(type)).filter((each) => symbolOf(each) === iface);
  const isInherited = (each: NamedType): boolean => !listed.some((own) => typeKey(own) === typeKey(each));
  const taken = constructionsOf(instanceType(type), iface)
    .filter(isInherited)
    .find((inherited) => listed.some((own) => mayNewlyConvert(widened, own, inherited)));
  return (
    taken &&
    obstacle(
      DISPATCH_CHANGES,
      type.nameNode,
      `On a ${type.name}, its own ${iface.name} would take the calls of ${typeLabel(taken)}.`,
    )
  );
}

function isOpen(type: Type): boolean {
  return mentions(type, ({ kind }) => kind === "parameter" || kind === "unknown" || kind === "unread");
}

/** Whether one construction may convert to another, and needs the new variance to. */
function mayNewlyConvert({ model, iface, index }: Widened, from: Type, to: Type): boolean {
  if (symbolOf(from) !== iface || symbolOf(to) !== iface) return false;
  return iface.allTypeParameters.every(({ variance }, at) => {
    const [source = UNKNOWN, target = UNKNOWN] = [partsOf(from)[at], partsOf(to)[at]];
    const mayBeSame = isOpen(source) || isOpen(target) || identical(source, target) !== "no";
    if (at !== index && mayBeSame) return true;
    return (
      !!variance &&
      (variance === "out" ? mayBeBelow(model, source, target) : mayBeBelow(model, target, source))
    );
  });
}

/** Variance applies only between reference types. */
function mayBeBelow(model: Model, lower: Type, upper: Type): boolean {
  const top = symbolOf(upper);
  const isSealed = top?.kind === "class" && top.modifiers.has("sealed");
  if (isValueType(lower) || isValueType(upper) || isSealed || isNamed(lower, "System.Object")) return false;
  if (isOpen(lower) || isOpen(upper)) return true;
  return identical(lower, upper) !== "yes" && referenceConverts(model, lower, upper) !== "no";
}

function foreignTests(model: Model, { name }: SourceType): Obstacle[] {
  return foreignMentions(model, name).flatMap((file) => {
    const lines = [...file.text.matchAll(/^.+$/gm)];
    const line = lines.find(([text]) => text.includes(name) && FOREIGN_TEST.test(text));
    return line
      ? obstacle(
          MENTIONED_IN_MARKUP,
          { file, start: line.index, end: line.index + line[0].length },
          `This may test for ${name}.`,
        )
      : [];
  });
}
