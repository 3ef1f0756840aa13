import { bind } from "../../model/binding/bind.js";
import { typeOf } from "../../model/binding/expressions/expression-type.js";
import { declaresLocal } from "../../model/binding/names/locals.js";
import { groupBy } from "../../base/collections.js";
import {
  constructorSteps,
  isPlainAssignment,
  isPlainValue,
  baseCallOf,
} from "../../model/flow/construction.js";
import { wordsOf } from "../../model/index/file-facts.js";
import type { Model } from "../../model/model.js";
import { contains, enclosing, isInNameof, nameOf, valueOf } from "../../syntax/tree/queries.js";
import type { SourceMember, SourceType, Type } from "../../model/symbols/symbols.js";
import {
  isReferenceType,
  keywordOf,
  sameType,
  seenThrough,
  substitutionOf,
  symbolOf,
  withoutNullable,
} from "../../model/symbols/types.js";
import { expressionOf, valueUseOf } from "../../model/flow/value-use.js";
import { isInert } from "../../model/flow/initializers.js";
import { descendants } from "../../syntax/tree/tokens.js";
import type { Node } from "../../syntax/tree/types.js";
import {
  code,
  copy,
  indented,
  join,
  remove,
  replace,
  standingFor,
  textOf,
  type Code,
  type Patch,
} from "../../edit/code.js";
import { skipSpace, skipSpaceBack } from "../../edit/lines.js";
import { freeName } from "../../edit/generate/names.js";
import { substituteTypeParameters } from "../../edit/generate/type-arguments.js";
import { identifier, typeCode } from "../../edit/generate/type-code.js";
import { codeOf, storeIn, type Frame, type Given } from "./constructor-calls.js";
import { aliasPatches } from "./copies.js";
import { initializerStep, variableUses } from "./primary-constructors.js";
import { aliasOf, receivedBy, type Share } from "./shares.js";
import { nameofAsLiteral } from "../../edit/generate/spelling.js";
import { respell } from "../../edit/generate/parameters.js";

/** The work of the base's constructors, to be written into one constructor of a derived class. */
export interface Inlining {
  readonly model: Model;
  readonly share: Share;
  readonly caller: SourceMember | SourceType;
  readonly frames: readonly Frame[];
  /** The base's initializers that run as statements, after the arguments. */
  readonly deferred: readonly SourceMember[];
}

/** The statements that do what the call to the base's constructor did: arguments, initializers, then bodies. */
export function inlinedSteps(inlining: Inlining): Code[] {
  const { model, share, caller, frames, deferred } = inlining;
  const own = "owner" in caller ? caller.node : undefined;
  const roots = [...codeOf(frames), ...deferred.map(({ node }) => node)];
  const taken = new Set(
    own ? [own.get("parameters"), own.get("body")].flatMap((node) => wordsOf(node?.text ?? "")) : [],
  );
  const patches = [
    ...aliasPatches(model, share),
    ...substituteTypeParameters(model, roots, substitutionOf(share.owner)),
  ];
  const locals: Code[] = [];
  for (const given of frames.flatMap((frame) => frame.given)) {
    const passed = passArgument(inlining, given, patches, taken);
    patches.push(...passed.patches);
    locals.push(...passed.steps);
  }
  const variables = [...taken];
  const initializers = deferred.map((member) =>
    initializerStep(member, patches, variables, share.aliases.get(member)),
  );
  const bodies = frames
    .toReversed()
    .flatMap(({ constructor }) => bodySteps(inlining, constructor, patches, taken));
  return [...locals, ...initializers, ...bodies];
}

/** The steps of a constructor that a derived class needs: all but those that store a plain value where it has no member. */
export function stepsFor(
  model: Model,
  constructor: SourceMember,
  received?: readonly SourceMember[],
): Node[] {
  return constructorSteps(constructor).filter((step) => {
    const store = storeIn(model, step);
    return !store || !isPlainValue(model, store.value) || !!received?.includes(store.member);
  });
}

/** An argument takes the place of its parameter where nothing can tell, and else becomes a local. */
function passArgument(
  inlining: Inlining,
  given: Given,
  patches: readonly Patch[],
  taken: Set<string>,
): { patches: Patch[]; steps: Code[] } {
  const { model, share, frames } = inlining;
  const { parameter, values, isExpanded } = given;
  const declaration = parameter.node?.get("name");
  const steps = frames.flatMap(({ constructor }) => stepsFor(model, constructor, receivedBy(share)));
  const chained = frames.flatMap(({ constructor }) => baseCallOf(constructor) ?? []);
  const all = variableUses(model, [...chained, ...steps], declaration);
  const uses = all.filter((site) => !isInNameof(site));
  const type = seenThrough(share.owner, parameter.type);
  const written = join(
    values.map((value) => copy(value, patches)),
    ", ",
  );
  const value = isExpanded ? expandedCode(type, written) : written;
  const [only] = isExpanded ? [] : values;
  const spelled = (name: string): Patch[] =>
    all.flatMap((site) => {
      if (name === site.text) return replace(site, name);
      return isInNameof(site) ? (nameofAsLiteral(model, site) ?? []) : respell(model, site, name);
    });
  if (only && isAlias(inlining, only, given, uses)) return { patches: spelled(textOf(value)), steps: [] };
  const isPlain = values.every((each) => isPlainValue(model, each));
  if ((isPlain && uses.length === 0) || (only && isStoredAtOnce(inlining, only, given, uses))) {
    const names = all.flatMap((site) =>
      isInNameof(site) ? (nameofAsLiteral(model, site) ?? []) : replace(site, value),
    );
    return { patches: names, steps: [] };
  }
  const name = identifier(claim(parameter.name, taken));
  return {
    patches: [...spelled(name), ...idleGuards(only, type, uses)],
    steps: [code`${typeCode(type)} ${name} = ${value};`],
  };
}

/** A new object or a literal is never null, and its `?? throw` would name a parameter that is gone. */
function idleGuards(value: Node | undefined, type: Type, uses: readonly Node[]): Patch[] {
  const isNeverNull =
    isReferenceType(type) && /(creation_expression|string_literal)$/.test(value?.kind ?? "");
  if (!isNeverNull || uses.some((site) => valueUseOf(site) !== "read")) return [];
  return uses.flatMap(({ parent, field, file, end }) =>
    field === "left" && parent?.first("??") && parent.first("throw_expression")
      ? remove({ file, start: end, end: parent.end })
      : [],
  );
}

function expandedCode(type: Type, elements: Code): Code {
  if (type.kind !== "array") return code`[${elements}]`;
  return code`new ${typeCode({ ...type, annotated: false })} { ${elements}${elements.length ? " " : ""}}`;
}

function claim(name: string, taken: Set<string>): string {
  const free = taken.has(name) ? freeName(aliasOf(name), (each) => taken.has(each)) : name;
  taken.add(free);
  return free;
}

/** A parameter that is passed on as it is, and that neither constructor changes, can stand for the other. */
function isAlias(
  { model, share, caller, frames }: Inlining,
  value: Node,
  { parameter }: Given,
  uses: readonly Node[],
): boolean {
  const binding = value.kind === "identifier" ? bind(model, value) : undefined;
  if (binding?.kind !== "local") return false;
  if (parameter.refKind === "ref" || parameter.refKind === "out") return true;
  const passer = "owner" in caller && contains(caller.node, value) ? undefined : frames;
  const [from, to] = [typeOf(model, value), parameter.type];
  const own = passer ? seenThrough(share.owner, from) : from;
  const wanted = seenThrough(share.owner, to);
  const isRead = (site: Node): boolean => ["read", "nameof"].includes(valueUseOf(site));
  const source = enclosing(value, "constructor_declaration");
  // A method of a struct may change the variable that it is called on.
  const mayChange =
    symbolOf(wanted)?.kind === "struct" &&
    !keywordOf(withoutNullable(wanted)) &&
    uses.some((site) => expressionOf(site).field === "expression");
  const isPassedOn =
    !passer ||
    frames
      .flatMap(({ given }) => given)
      .some(
        (each) =>
          each.parameter.node?.get("name") === binding.declaration &&
          each.values.length === 1 &&
          each.values[0]?.kind === "identifier",
      );
  return (
    isPassedOn &&
    sameType(own, wanted) &&
    !mayChange &&
    uses.every(isRead) &&
    variableUses(model, source ? [source] : [], binding.declaration).every(isRead)
  );
}

/** Whether the one use of a parameter stores it as it is, before anything that could tell when it was worked out. */
function isStoredAtOnce(
  { model, frames, deferred }: Inlining,
  value: Node,
  { parameter }: Given,
  uses: readonly Node[],
): boolean {
  const steps = frames.toReversed().flatMap(({ constructor }) => constructorSteps(constructor));
  const index = steps.findIndex((step) => storeIn(model, step)?.value === uses[0]);
  const store = steps[index] && storeIn(model, steps[index]);
  if (uses.length !== 1 || !store || !sameType(store.member.type, parameter.type)) return false;
  if (isInert(model, value)) return true;
  const others = frames
    .flatMap(({ given }) => given.flatMap(({ values }) => values))
    .filter((each) => each !== value);
  return (
    deferred.length === 0 &&
    others.every((each) => isPlainValue(model, each)) &&
    steps.slice(0, index).every((step) => isPlainAssignment(model, step))
  );
}

function bodySteps(
  { model, share }: Inlining,
  constructor: SourceMember,
  patches: readonly Patch[],
  taken: Set<string>,
): Code[] {
  const body = constructor.node.get("body");
  const steps = stepsFor(model, constructor, receivedBy(share));
  if (!body || steps.length === 0) return [];
  const all = [...patches, ...localRenames(model, body, taken)];
  if (body.kind !== "block") return [code`${copy(valueOf(body), all)};`];

  const { file } = body;
  const skipped = body.namedChildren
    .filter((step) => !steps.includes(step))
    .map((step) =>
      remove({
        file,
        start: step.start,
        end: Math.min(skipSpace(file.text, step.end), skipSpaceBack(file.text, body.end - 1)),
      }),
    );
  const inner = {
    file,
    start: skipSpace(file.text, body.start + 1),
    end: skipSpaceBack(file.text, body.end - 1),
  };
  const written = trimEnd(copy(inner, [...all, ...skipped]));
  // A `using` declaration lasts to the end of its block.
  const needsBlock = steps.some((step) => step.kind === "local_declaration_statement" && step.first("using"));
  return [needsBlock ? code`{${indented(code`\n${written}`)}\n}` : written];
}

function trimEnd(written: Code): Code {
  return written.slice(0, written.findLastIndex((piece) => piece.kind !== "break") + 1);
}

/** A local cannot have the name of another in the same body (CS0136), and must not hide a member that is used there. */
function localRenames(model: Model, body: Node, taken: Set<string>): Patch[] {
  const identifiers = descendants(body).filter(({ kind }) => kind === "identifier");
  const sites = identifiers.flatMap((site) => {
    const binding = bind(model, site);
    const declaration =
      binding.kind === "local" ? binding.declaration : declaresLocal(site) ? site : undefined;
    return declaration && contains(body, declaration) && declaration.kind === "identifier" ? site : [];
  });
  return [...groupBy(sites, nameOf)].flatMap(([name, own]) => {
    const free = name === "_" ? name : claim(name, taken);
    return free === name
      ? []
      : own.map((site) => nameofAsLiteral(model, site) ?? replace(site, standingFor(site, free)));
  });
}
