import { bind } from "../../model/binding/bind.js";
import { wordsOf } from "../../model/index/file-facts.js";
import { initializerOf, isPositional, typeNodeOf } from "../../model/symbols/member-syntax.js";
import type { Model } from "../../model/model.js";
import { contains, nameOf, placeKey } from "../../syntax/tree/queries.js";
import {
  isAbstract,
  isStatic,
  type Parameter,
  type SourceMember,
  type SourceType,
} from "../../model/symbols/symbols.js";
import { isValueType, keywordOf } from "../../model/symbols/types.js";
import { valueUseOf } from "../../model/flow/value-use.js";
import { isInert } from "../../model/flow/initializers.js";
import { baseCallOf } from "../../model/flow/construction.js";
import { descendants } from "../../syntax/tree/tokens.js";
import type { Node } from "../../syntax/tree/types.js";
import {
  block,
  code,
  copy,
  join,
  NEW_LINE,
  remove,
  standingFor,
  toCode,
  type Code,
  type Patch,
} from "../../edit/code.js";
import { addMember, type Edit } from "../../edit/edits.js";
import { removeInitializer } from "../../edit/generate/members.js";
import { freeName } from "../../edit/generate/names.js";
import { identifier, typeCode } from "../../edit/generate/type-code.js";
import { respell } from "../../edit/generate/parameters.js";

export function primaryConstructorOf(type: SourceType): SourceMember | undefined {
  return type.membersNamed(".ctor").find(({ node }) => node.kind === "parameter_list");
}

/** The sites in some code that use a local or parameter. */
export function variableUses(model: Model, roots: readonly Node[], declaration: Node | undefined): Node[] {
  const name = nameOf(declaration);
  return roots
    .flatMap((root) => [root, ...descendants(root)])
    .filter((site) => {
      const binding = site.kind === "identifier" && nameOf(site) === name ? bind(model, site) : undefined;
      return (
        binding?.kind === "local" && !!declaration && placeKey(binding.declaration) === placeKey(declaration)
      );
    });
}

/** The fields and properties of a type that have an initializer to run for each instance. */
function initializedMembers(type: SourceType): SourceMember[] {
  return type.members.filter((member) => !isStatic(member) && initializerOf(member));
}

/**
 * Writes a primary constructor as an ordinary one, which can take statements. A captured parameter becomes a field, a
 * positional one a property, and the initializers that are not inert become statements.
 */
export function expandPrimaryConstructor(model: Model, constructor: SourceMember): Edit[] {
  const { owner, node: list } = constructor;
  const call = baseCallOf(constructor)?.first("argument_list");
  const deferred = initializedMembers(owner).filter(
    (member) => !isInert(model, initializerOf(member) ?? member.node),
  );
  const early = [...deferred.flatMap((member) => initializerOf(member) ?? []), ...(call ? [call] : [])];
  const stores = constructor.parameters.map((parameter) => storeFor(model, owner, parameter, early));
  const steps = [
    ...stores.flatMap((store) => store?.step ?? []).map((step) => toCode(step)),
    ...deferred.map((member) =>
      initializerStep(
        member,
        [],
        constructor.parameters.map(({ name }) => name),
      ),
    ),
  ];
  const access = isAbstract(owner) ? "protected" : "public";
  const name = standingFor(constructor.nameNode, owner.nameNode.text);
  const header = code`${access} ${name}${list}${call ? code` : base${call}` : ""}`;
  return [
    remove(list),
    ...(call ? [remove(call)] : []),
    ...deferred.flatMap(removeInitializer),
    ...stores.flatMap((store) => store?.edits ?? []),
    addMember(owner.node, { kind: "constructor", code: code`${header}${block(join(steps, NEW_LINE))}` }),
  ];
}

/** An initializer as a statement of a constructor that has some variables. */
export function initializerStep(
  member: SourceMember,
  patches: readonly Patch[],
  variables: readonly string[],
  name = member.name,
): Code {
  const value = initializerOf(member) ?? member.node;
  const type =
    value.kind === "initializer_expression"
      ? code`new ${copy(typeNodeOf(member.node) ?? value, patches)} `
      : "";
  return code`${variables.includes(name) ? "this." : ""}${identifier(name)} = ${type}${copy(value, patches)};`;
}

function storeFor(
  model: Model,
  owner: SourceType,
  parameter: Parameter,
  early: readonly Node[],
): { step: string; edits: Edit[] } | undefined {
  const declaration = parameter.node?.get("name");
  if (!declaration) return undefined;
  const type = typeCode(parameter.type);
  const positional = owner.membersNamed(parameter.name).find(isPositional);
  if (positional) {
    const property = code`public ${type} ${standingFor(declaration, declaration.text)} { get; init; }`;
    return {
      step: `this.${declaration.text} = ${declaration.text};`,
      edits: [addMember(owner.node, { kind: "property", code: property })],
    };
  }
  const bodies = owner.declarations.flatMap((part) => part.get("body") ?? []);
  const captures = variableUses(model, bodies, declaration).filter(
    (site) => !early.some((each) => contains(each, site)),
  );
  if (captures.length === 0) return undefined;
  const taken = new Set(bodies.flatMap(({ text }) => wordsOf(text)));
  const name = freeName(`_${parameter.name}`, (each) => taken.has(each));
  const isFixed = !isValueType(parameter.type) || !!keywordOf(parameter.type);
  const isReadonly = isFixed && captures.every((site) => ["read", "nameof"].includes(valueUseOf(site)));
  return {
    step: `${name} = ${declaration.text};`,
    edits: [
      addMember(owner.node, {
        kind: "field",
        code: code`private ${isReadonly ? "readonly " : ""}${type} ${name};`,
      }),
      ...captures.flatMap((site) => respell(model, site, name)),
    ],
  };
}
