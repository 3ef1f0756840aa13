import { withContainers } from "../../src/model/symbols/access.js";
import { bind } from "../../src/model/binding/bind.js";
import { candidatesOf } from "../../src/model/binding/bindings.js";
import { bindType, typeArgumentsOf, typeParameterOf } from "../../src/model/binding/names/type-names.js";
import { unique } from "../../src/base/collections.js";
import { implementedBy, rootOf } from "../../src/model/hierarchy/dispatch.js";
import { allSupertypes, subtypesOf } from "../../src/model/hierarchy/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import { enclosing, isInNameof, nameOf, simpleNameOf } from "../../src/syntax/tree/queries.js";
import { obstacle, refusal, type Obstacle } from "../../src/model/obstacle.js";
import { memberOf, parameterNodes } from "../../src/model/symbols/source-member.js";
import {
  isSourceMember,
  memberLabel,
  type Member,
  type SourceMember,
  type SourceType,
  type Type,
  type TypeParameter,
} from "../../src/model/symbols/symbols.js";
import { flatten, symbolOf, typeLabel, UNKNOWN } from "../../src/model/symbols/types.js";
import { sitesNamed, typeUses, usesOf } from "../../src/model/uses/uses.js";
import { SEEN_BY_REFLECTION, UNKNOWN_RECEIVER } from "../../src/check/reasons.js";
import type { Node } from "../../src/syntax/tree/types.js";
import { codeTextOf } from "../../src/syntax/code-text.js";
import { tokenTextOf } from "../../src/syntax/tree/tokens.js";

export const CONSTRAINT_NOT_MET = refusal(
  "constraint-not-met",
  "Every type argument of a constrained parameter must implement the new interface, and this one would not.",
  "Name that type with --type too.",
);

/** A type parameter that takes the constraint. */
export interface Constrained {
  readonly parameter: TypeParameter;
  /** Each part or half that declares it. */
  readonly declarations: readonly Node[];
  /** Nothing for a local function or an extension block. */
  readonly owner: SourceType | SourceMember | undefined;
}

export interface Spread {
  readonly constrained: readonly Constrained[];
  readonly obstacles: readonly Obstacle[];
  /** Whether some argument may be null, which the constraint must then allow (CS8631). */
  readonly allowsNull: boolean;
}

interface Argument {
  readonly site: Node;
  readonly type: Type;
}

export function constrainedOf(owner: SourceType, parameter: TypeParameter): Constrained {
  return { parameter, declarations: owner.declarations, owner };
}

/** Follows a new constraint to every generic that passes a parameter of its own on (CS0311, CS0314). */
export function spreadConstraint(
  model: Model,
  roots: readonly Constrained[],
  implementers: readonly SourceType[],
): Spread {
  const found = new Map(roots.map((each) => [each.parameter, each]));
  const obstacles: Obstacle[] = [];
  let allowsNull = false;
  const isMet = (type: Type): boolean =>
    allSupertypes(model, type).some((each) =>
      each.kind === "parameter"
        ? found.has(each.parameter)
        : implementers.some((one) => one === symbolOf(each)),
    );
  for (const current of found.values()) {
    for (const relative of relativesOf(model, current)) {
      if ("reason" in relative) obstacles.push(relative);
      else if (!found.has(relative.parameter)) found.set(relative.parameter, relative);
    }
    for (const { site, type } of argumentsOf(model, current)) {
      allowsNull ||= !!type.annotated;
      if (isMet(type)) continue;
      const next = type.kind === "parameter" ? declarerOf(model, site, type.parameter) : undefined;
      if (next) found.set(next.parameter, next);
      else obstacles.push(...misfit(model, current, { site, type }));
    }
  }
  return { constrained: [...found.values()], obstacles, allowsNull };
}

/** What each use of a generic gives one of its parameters. */
export function argumentsOf(model: Model, { parameter, declarations, owner }: Constrained): Argument[] {
  if (!owner) return declarations.flatMap((node) => localArguments(model, node, parameter));
  if (!("owner" in owner)) {
    const { certain, possible } = typeUses(model, owner);
    const index = owner.typeParameters.indexOf(parameter);
    return [...certain, ...possible].map((site) => ({
      site,
      type: typeArgumentsOf(model, simpleNameOf(site))[index] ?? UNKNOWN,
    }));
  }
  const { certain, possible } = usesOf(model, owner);
  return [...certain, ...possible]
    .filter((site) => !isInNameof(site))
    .map((site) => {
      const use = candidatesOf(bind(model, site)).find(({ member }) => member === owner);
      return { site, type: use?.typeArguments[parameter.index] ?? UNKNOWN };
    });
}

function localArguments(model: Model, declaration: Node, { index }: TypeParameter): Argument[] {
  const name = declaration.get("name");
  if (!name) return [{ site: declaration, type: UNKNOWN }];
  const isUse = (site: Node): boolean => {
    const binding = bind(model, site);
    return binding.kind === "local" && binding.declaration === name;
  };
  return sitesNamed(nameOf(name), [declaration.file])
    .filter(isUse)
    .map((site) => ({ site, type: typeArgumentsOf(model, simpleNameOf(site))[index] ?? UNKNOWN }));
}

function misfit(model: Model, current: Constrained, { site, type }: Argument): Obstacle[] {
  const label = nameOf(current.declarations[0]?.get("name"));
  if (/<[\s,]*>$/.test(tokenTextOf(simpleNameOf(site)))) {
    const isMade = enclosing(site, "typeof_expression") && codeTextOf(site.file).includes("MakeGenericType");
    return isMade ? [obstacle(SEEN_BY_REFLECTION, site, `Reflection may make a ${label} of any type.`)] : [];
  }
  if (type.kind !== "unknown")
    return [
      obstacle(
        CONSTRAINT_NOT_MET,
        site,
        `${label} is used with ${typeLabel(type)}, which would not implement the new interface.`,
      ),
    ];
  return isVouchedFor(model, current)
    ? []
    : [obstacle(UNKNOWN_RECEIVER, site, `The type argument of ${label} is not known here.`)];
}

/** A method that takes a `Store<T>` can only be called with a `T` that some store has, and stores are checked. */
export function isVouchedFor(model: Model, { declarations, parameter }: Constrained): boolean {
  const isAround = (type: Type): boolean =>
    type.kind === "named" &&
    type.symbol.declarations.length > 0 &&
    type.args.some((arg) => arg.kind === "parameter" && arg.parameter === parameter);
  return declarations
    .flatMap((node) => [...parameterNodes(node), ...node.all("receiver_parameter")])
    .flatMap((node) => node.get("type") ?? [])
    .some((written) => flatten(bindType(model, written)).some(isAround));
}

function declarerOf(model: Model, site: Node, parameter: TypeParameter): Constrained | undefined {
  if (parameter.of === "type") {
    const owner = withContainers(model.typeAround(site)).find(({ typeParameters }) =>
      typeParameters.includes(parameter),
    );
    return owner && constrainedOf(owner, parameter);
  }
  let node = site.parent;
  while (node && typeParameterOf(model, node, parameter.name) !== parameter) node = node.parent;
  const method = node?.kind === "method_declaration" ? memberOf(model, node) : undefined;
  return method
    ? methodParameter(method, parameter.index)
    : node && { parameter, declarations: [node], owner: undefined };
}

function methodParameter(method: SourceMember, index: number): Constrained | undefined {
  const parameter = method.typeParameters[index];
  return parameter && { parameter, declarations: method.declarations.map(({ node }) => node), owner: method };
}

/** A method has the constraints of those that it overrides or implements (CS0425), so they all change together. */
function relativesOf(model: Model, { owner: method, parameter }: Constrained): (Constrained | Obstacle)[] {
  if (!method || !("owner" in method)) return [];
  const above = (member: Member): Member[] => [
    rootOf(member),
    ...implementedBy(member).map((slot) => slot.member),
  ];
  const below = subtypesOf(model, method.owner)
    .flatMap(({ members }) => members)
    .filter((member) => member.name === method.name && above(member).includes(method));
  return unique([...above(method), ...below]).flatMap((member) =>
    isSourceMember(member)
      ? (methodParameter(member, parameter.index) ?? [])
      : obstacle(
          CONSTRAINT_NOT_MET,
          method.nameNode,
          `${memberLabel(method)} must keep the constraints of ${memberLabel(member)}.`,
        ),
  );
}
