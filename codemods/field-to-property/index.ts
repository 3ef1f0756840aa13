import type { Codemod, Outcome, Request } from "../../src/kit/codemod.js";
import { isPublicApi } from "../../src/model/symbols/access.js";
import { sharesDeclaration } from "../../src/model/symbols/member-syntax.js";
import type { Model } from "../../src/model/model.js";
import {
  isStatic,
  memberLabel,
  type SourceMember,
  type SourceType,
} from "../../src/model/symbols/symbols.js";
import { isPublicData } from "../../src/model/observers/serializer-rules.js";
import { pascalCase } from "../../src/edit/generate/names.js";
import {
  coveredMembers,
  FIELD_CHANGE_REASONS,
  proposeEach,
  type FieldChange,
} from "../../src/kit/field-change.js";
import { conversionOf } from "./conversion.js";
import { needsBlankLines } from "./declaration.js";
import { interfaceFieldSteps } from "./interface-field.js";
import { NAME_IS_PRINTED, STARTS_TO_IMPLEMENT } from "./reasons.js";
import { mustChangeTogether } from "./serializers.js";
import type { SourceFile } from "../../src/workspace/types.js";
import { nearMiss, subjectOf } from "../../src/kit/outcomes.js";
import { isPatch } from "../../src/moves/field/redirect.js";
import { codeTextOf } from "../../src/syntax/code-text.js";
import { isAdvised } from "./advice.js";

export const fieldToProperty: Codemod = {
  name: "field-to-property",
  family: "state",
  scan: { kind: "cleanup", rank: 8 },
  summary: "Turn public fields into properties",
  description:
    "A public field becomes { get; set; }, or { get; } if it is readonly, and keeps its name, initializer and comments. " +
    "Where the class itself needs a variable, the property gets a backing field. A field in an interface becomes a " +
    "property of the interface and of its implementers. With --type or --member, a struct that other types change in " +
    "place gets a property that returns a reference.\n\n" +
    "A property can be virtual, implement an interface and gain checks later without breaking compiled callers. " +
    "A field that System.Text.Json skips today gets [JsonIgnore], so that the JSON stays the same.",
  finds: "a public instance field, or an instance field in an interface",
  options: [
    { name: "type", takes: "type", repeatable: true, description: "only the fields of this type" },
    { name: "member", takes: "member", repeatable: true, description: "only this field" },
    { name: "static", takes: "nothing", description: "static fields too" },
    { name: "protected", takes: "nothing", description: "protected fields too" },
    { name: "pascal-case", takes: "nothing", description: "rename each field, and its uses, to PascalCase" },
  ],
  example: {
    args: [],
    before: `public class Car
{
    public readonly string Make = "unknown";
    public int Year;
}
`,
    after: `public class Car
{
    public string Make { get; } = "unknown";
    public int Year { get; set; }
}
`,
  },
  reasons: [...FIELD_CHANGE_REASONS, STARTS_TO_IMPLEMENT, NAME_IS_PRINTED],
  appliesTo: (_, type) => type.members.some((member) => isVariable(member) && isPublicData(member)),
  run(model, request) {
    const covered = coveredMembers(model, request, "field", mayHaveOpenField);
    // An interface goes first, since its change takes in the fields of its implementers.
    covered.sort(
      (one, other) => Number(other.type.kind === "interface") - Number(one.type.kind === "interface"),
    );
    return proposeEach(
      model,
      covered.flatMap(({ type, members }) => [...changesIn(model, request, type, members)]),
    );
  },
};

function* changesIn(
  model: Model,
  request: Request,
  type: SourceType,
  members: readonly SourceMember[],
): Iterable<FieldChange | Outcome> {
  const isOffered = (field: SourceMember): boolean =>
    !request.scan || !!whyNotWanted(field, request) || isAdvised(model, field);
  const fields = members.filter(isVariable).filter(isOffered);
  const wanted = fields.filter((field) => !whyNotWanted(field, request));
  const together = allAtOnce(model, request, type, wanted);
  if (together) yield together;
  for (const field of fields) {
    const why = whyNotWanted(field, request);
    if (!why && !(together && isPublicData(field))) yield convert(model, request, field);
    else if (why && (field.access !== "private" || request.members.length > 0))
      yield nearMiss(subjectOf(field), why);
  }
}

/** A visible declaration up to its first `;`, `=` or `{`. A field's ends in a name, or holds a directive. */
const VISIBLE_HEADER = /\b(?:public|protected)\b[^;={}]*(?:=>|[;={}]|$)/g;

function mayHaveOpenField(file: SourceFile): boolean {
  const text = codeTextOf(file);
  const isField = (header: string): boolean =>
    header.includes("#") ||
    (/[^)\s]\s*[;=]$/.test(header) && !/\b(const|event)\s|\w\s*\([^)]*$/.test(header));
  return /\binterface\s/.test(text) || [...text.matchAll(VISIBLE_HEADER)].some(([header]) => isField(header));
}

function isVariable(member: SourceMember): boolean {
  return member.kind === "field" && !member.modifiers.has("const");
}

function whyNotWanted(field: SourceMember, request: Request): string | undefined {
  if (field.owner.kind === "interface" && !isStatic(field)) return undefined;
  const isProtected = field.access.includes("protected");
  if (field.access !== "public" && !isProtected) return `${memberLabel(field)} is ${field.access}.`;
  if (isProtected && !request.has("protected"))
    return `${memberLabel(field)} is protected; --protected takes it in.`;
  return isStatic(field) && !request.has("static")
    ? `${memberLabel(field)} is static; --static takes it in.`
    : undefined;
}

function nameFor(field: SourceMember, request: Request): string {
  return request.has("pascal-case") ? pascalCase(field.name) : field.name;
}

function convert(model: Model, request: Request, field: SourceMember): FieldChange {
  const isTheInterface = field.owner.kind === "interface" && !isStatic(field);
  const name = isTheInterface ? field.name : nameFor(field, request);
  const mayReturnReference = request.types.length + request.members.length > 0;
  const steps = isTheInterface
    ? interfaceFieldSteps(model, field)
    : conversionOf(model, field, { name, mayReturnReference });
  return {
    kind: "field-change",
    steps,
    members: [field],
    subject: subjectOf(field),
    summary: `Make ${memberLabel(field)} ${name === field.name ? "a property" : `the property ${name}`}`,
    breaksPublicApi: isPublicApi(field),
    // Two neighbours would each put a blank line between them.
    independent: !isTheInterface && !needsBlankLines(model, field),
  };
}

/** One change for all the public fields of a type, where a serializer's order holds only if none stays behind. */
function allAtOnce(
  model: Model,
  request: Request,
  type: SourceType,
  wanted: readonly SourceMember[],
): FieldChange | undefined {
  const fields = wanted.filter(isPublicData);
  const [first] = fields;
  if (!first || type.kind === "interface" || !mustChangeTogether(type)) return undefined;
  const all = type.members.filter((member) => isVariable(member) && isPublicData(member));
  if (
    fields.length < all.length ||
    fields.some((field) => sharesDeclaration(field) || request.ignores(field.nameNode))
  )
    return undefined;
  const steps = fields.flatMap((field) =>
    conversionOf(model, field, { name: nameFor(field, request), together: true }),
  );
  if (!steps.every(isPatch)) return undefined;
  return {
    kind: "field-change",
    steps,
    members: fields,
    subject: subjectOf(fields.length > 1 ? type : first),
    summary:
      fields.length > 1
        ? `Make the ${fields.length} public fields of ${type.name} properties`
        : `Make ${memberLabel(first)} a property`,
    breaksPublicApi: isPublicApi(first),
    covers: { members: fields.map(({ name }) => name) },
    independent: true,
  };
}
