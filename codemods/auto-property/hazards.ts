import { analyzerWarns } from "../../src/model/analyzers.js";
import {
  disabledWarningsAt,
  nullableContextAt,
  sameNullableContext,
} from "../../src/model/directive-context.js";
import {
  directivesIn,
  initializerOf,
  isConditionalDirective,
  isWrittenTwice,
} from "../../src/model/symbols/member-syntax.js";
import type { Model } from "../../src/model/model.js";
import { obstacle, type Obstacle } from "../../src/model/obstacle.js";
import { isStatic, type SourceMember } from "../../src/model/symbols/symbols.js";
import { isValueType } from "../../src/model/symbols/types.js";
import { fieldAttributes } from "../../src/model/variables/field-attributes.js";
import { interopMark } from "../../src/model/variables/layout.js";
import * as reasons from "../../src/model/variables/reasons.js";
import { syntaxOf } from "../../src/syntax/parse.js";
import { STYLE_ANALYZER_OBJECTS } from "../../src/kit/field-change.js";
import { mayStayNull, readBeforeSet } from "./null-state.js";
import { NO_AUTO_FORM } from "./reasons.js";
import { overridesPartly } from "./uses.js";
import type { Wrapper } from "./wrapper.js";
import { hasFeature } from "../../src/model/features.js";
import { STORING_ATTRIBUTES } from "../../src/model/observers/serializer-rules.js";
import { asHiddenField, noticesOfReplacing, observerRisk } from "../../src/moves/field/observers.js";
import { attributeName } from "../../src/model/symbols/attributes.js";
import { conditionAt } from "../../src/model/conditions.js";
import { sameCondition } from "../../src/syntax/preprocessor/logic.js";

/** They mean the same on a hidden field. */
const PORTABLE_ATTRIBUTES =
  /^(NonSerialized|ThreadStatic|ContextStatic|DebuggerBrowsable|EditorBrowsable|SuppressMessage|CompilerGenerated|\w+Ignore|IgnoreDataMember)$/;

/** Why the two declarations cannot be written as one. */
export function formObstacle(model: Model, wrapper: Wrapper): Obstacle | undefined {
  const { property, field } = wrapper;
  const { owner, nameNode } = field;
  const fixed = ["volatile", "fixed"].find((word) => field.modifiers.has(word)) ?? field.refKind;
  if (fixed) return obstacle(reasons.FIELD_ONLY_FORM, nameNode, `An auto-property cannot be ${fixed}.`);
  const mark = isStatic(field) ? undefined : interopMark(model, owner);
  if (mark) return obstacle(reasons.INTEROP_LAYOUT, mark, `${owner.name} is laid out for native code.`);
  const stored = fieldAttributes(field).find((each) => STORING_ATTRIBUTES.test(attributeName(model, each)));
  if (stored)
    return obstacle(
      reasons.STORED_BY_NAME,
      stored,
      `[${attributeName(model, stored)}] saves the value as ${field.name}, and a hidden field has another name.`,
    );
  const lacking = (what: string): Obstacle => obstacle(NO_AUTO_FORM, property.nameNode, what);
  if (overridesPartly(property)) return lacking("An auto-property must override both accessors.");
  if (!hasFeature(nameNode, "backing-field-attributes") && field.attributes.length > 0)
    return lacking("An attribute on a hidden field needs C# 7.3.");
  if (!hasFeature(nameNode, "auto-property-initializers") && initializerOf(field))
    return lacking("An initializer on a property needs C# 6.");
  if (
    !hasFeature(nameNode, "get-only-auto-properties") &&
    owner.kind === "struct" &&
    !isStatic(field) &&
    owner.membersNamed(".ctor").length > 0
  ) {
    return lacking("Before C# 6, a struct's constructor cannot assign an auto-property.");
  }
  const early = readBeforeSet(model, wrapper);
  if (early)
    return obstacle(
      NO_AUTO_FORM,
      early,
      `In a constructor, the compiler would take ${property.name} to be null until it is set.`,
    );
  if (mayStayNull(model, wrapper))
    return lacking(
      `A constructor leaves ${field.name} null, which for the hidden field is a new warning (CS9264).`,
    );
  return directiveObstacle(wrapper);
}

function directiveObstacle({ property, field }: Wrapper): Obstacle | undefined {
  const { file } = field.node;
  if (property.owner.declarations.length === 1 && syntaxOf(file).directives.length === 0) return undefined;
  const split = (message: string): Obstacle => obstacle(reasons.SPLIT_BY_DIRECTIVE, field.nameNode, message);

  const isCut = (member: SourceMember): boolean =>
    isWrittenTwice(member) ||
    directivesIn({ file: member.node.file, start: member.nameNode.start, end: member.node.end }).some(
      isConditionalDirective,
    );
  const hasConditionalHeader = field.declarations.some(
    ({ node }) => node.start !== field.node.start || directivesIn(node).length > 0,
  );
  if (
    isCut(property) ||
    isCut(field) ||
    hasConditionalHeader ||
    !sameCondition(conditionAt(property.nameNode), conditionAt(field.nameNode))
  ) {
    return split(`A directive sets ${field.name} and ${property.name} apart, or cuts through one of them.`);
  }
  if (isValueType(field.type)) return undefined;
  const [here, there] = [field.nameNode, property.nameNode];
  const disabledThere = disabledWarningsAt(there.file, there.start);
  const losesPragma = [...disabledWarningsAt(here.file, here.start)].some(
    (code) => /^(CS86|\*)/.test(code) && !disabledThere.has(code),
  );
  const isSame = sameNullableContext(
    nullableContextAt(here.file, here.start),
    nullableContextAt(there.file, there.start),
  );
  return losesPragma || !isSame
    ? split(`${field.name} and ${property.name} get different nullable warnings.`)
    : undefined;
}

/** The language has no other place for the initializer, so no layout satisfies the analyzer. */
export function styleRisks(model: Model, { property, field, getterWorks, setterWorks }: Wrapper): Obstacle[] {
  const staysSpread =
    (getterWorks || setterWorks) && /[\r\n]/.test(property.node.get("accessors")?.text ?? "");
  const objects = (rule: string): boolean => analyzerWarns(model, property.node.file, rule);
  return staysSpread && initializerOf(field) && ["SA1500", "SA1513"].some(objects)
    ? [
        obstacle(
          STYLE_ANALYZER_OBJECTS,
          property.nameNode,
          "StyleCop warns of an initializer after accessors that span several lines (SA1500, SA1513).",
        ),
      ]
    : [];
}

/** What may notice that the field has another name, or that the property has gained a private setter. */
export function observerRisks(model: Model, { field, property }: Wrapper, gainsSetter: boolean): Obstacle[] {
  const notices = noticesOfReplacing([field, property], (found) => {
    if (found.member === field) return [asHiddenField(found, property.name)];
    return [gainsSetter ? { ...found, setter: "private" } : found];
  });
  const unknown = fieldAttributes(field).filter(
    (each) => !PORTABLE_ATTRIBUTES.test(attributeName(model, each)),
  );
  return [
    ...notices.map(observerRisk),
    ...unknown.map((each) =>
      obstacle(
        reasons.UNKNOWN_FIELD_ATTRIBUTE,
        each,
        `[${attributeName(model, each)}] would be on a hidden field with another name.`,
      ),
    ),
  ];
}
