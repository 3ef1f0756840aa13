import type { Node } from "../../../syntax/tree/types.js";
import { typeNodeOf } from "../../symbols/member-syntax.js";
import type { Model } from "../../model.js";
import { nameOf } from "../../../syntax/tree/queries.js";
import { blockTypeParameters } from "../../symbols/source-member.js";
import { declaredParameter, refKindOf } from "../../symbols/source-signature.js";
import type { BoundMember, Member, Type } from "../../symbols/symbols.js";
import { agreedType, keywordOf, TYPELESS, UNKNOWN } from "../../symbols/types.js";
import { candidatesOf, every, truthOf, type Binding, type Truth, type MethodGroup } from "../bindings.js";
import { resolveGroup } from "./calls.js";
import { referenceConverts } from "../conversions/conversions.js";
import {
  delegateSignature,
  naturalDelegate,
  takesAnyDelegate,
  type DelegateSignature,
} from "../conversions/delegates.js";
import { valueType } from "../expressions/expression-type.js";
import { extensionLevels } from "./extensions.js";
import { meaningOfExpression } from "../names/names.js";
import { bindType, typeArgumentsOf } from "../names/type-names.js";
import { memoizeIn } from "../../../base/memoize.js";

/** The methods, or the local function, that an expression names; nothing if it is not known to name any. */
export function methodGroupOf(model: Model, expression: Node): MethodGroup | undefined {
  const meaning = meaningOfExpression(model, expression);
  if (meaning?.kind === "group") return namesMethods(model, meaning) ? meaning : undefined;
  const declarer = meaning?.kind === "local" ? meaning.declaration.parent : undefined;
  if (declarer?.kind !== "local_function_statement") return undefined;
  return {
    kind: "group",
    name: nameOf(expression),
    at: expression,
    members: localFunction(model, declarer),
    receiver: undefined,
    form: "simple",
    typeArguments: typeArgumentsOf(model, expression),
    open: false,
  };
}

function namesMethods(model: Model, group: MethodGroup): boolean {
  if (group.members.length > 0) return true;
  if (group.open || extensionLevels(model, group.name, group.at).length === 0) return false;
  return resolveGroup(model, group, undefined).kind !== "unresolved";
}

/** A local function in the form of a method, so that calls to it are typed in the same way. */
const localFunction = memoizeIn((model: Model, node: Node): BoundMember[] => {
  const owner = model.framework("object");
  if (owner.kind !== "named") return [];
  const parameters = node.get("parameters")?.all("parameter") ?? [];
  const member: Member = {
    kind: "method",
    name: nameOf(node.get("name")),
    owner: owner.symbol,
    access: "public",
    modifiers: new Set(),
    type: bindType(model, typeNodeOf(node) ?? node),
    refKind: refKindOf(typeNodeOf(node)),
    typeParameters: blockTypeParameters(model, node),
    parameters: parameters.map((parameter) => declaredParameter(model, parameter)),
    accessors: [],
    isExtension: false,
    explicitInterface: undefined,
    attributes: [],
    declarations: [],
  };
  return [{ member, owner }];
});

/** The method of a group that becomes a delegate with some parameters. */
export function resolveAsDelegate(
  model: Model,
  group: MethodGroup,
  parameters: DelegateSignature["parameters"],
  result?: Type,
): Binding {
  const args = parameters.map(({ type, refKind }) => ({ type, refKind }));
  return resolveGroup(model, group, args, { result });
}

/** What a group's method returns, as a delegate with some parameters. */
export function groupResult(
  model: Model,
  group: MethodGroup,
  parameters: DelegateSignature["parameters"],
): Type {
  const binding = resolveAsDelegate(model, group, parameters);
  if (binding.kind === "unresolved") return group.open ? UNKNOWN : model.framework("void");
  return binding.kind === "overloads" && binding.open
    ? UNKNOWN
    : agreedType(candidatesOf(binding).map(valueType));
}

/** The delegate type that a group has by itself, when it is a single method. Methods that differ have none. */
export function groupNaturalType(model: Model, group: MethodGroup): Type {
  const binding = resolveGroup(model, group, undefined);
  if (binding.kind !== "member") {
    const counts = new Set(candidatesOf(binding).map(({ passed }) => passed.length));
    return counts.size > 1 ? TYPELESS : UNKNOWN;
  }
  const isPlain = binding.passed.every(
    ({ parameter }) => !parameter.refKind && !parameter.isParams && parameter.defaultValue === undefined,
  );
  const types = binding.passed.map(({ type }) => type);
  return isPlain ? naturalDelegate(model, types, valueType(binding)) : UNKNOWN;
}

export function groupConverts(model: Model, group: MethodGroup, to: Type): Truth {
  const signature = delegateSignature(to);
  if (!signature) {
    if (!takesAnyDelegate(to)) return to.kind === "unread" ? "maybe" : "no";
    const natural = groupNaturalType(model, group);
    return natural.kind === "unknown" ? "maybe" : truthOf(natural.kind === "named");
  }
  const binding = resolveAsDelegate(model, group, signature.parameters, signature.result);
  const fits = candidatesOf(binding).map((each) => returnsFit(model, valueType(each), signature.result));
  if (group.open && binding.kind !== "member") return "maybe";
  return fits.length > 0 ? every(fits) : "no";
}

/** A method's result must be the delegate's, or convert to it by reference (CS0407). */
export function returnsFit(model: Model, result: Type, wanted: Type): Truth {
  const [givesNothing, wantsNothing] = [result, wanted].map((type) => keywordOf(type) === "void");
  return givesNothing || wantsNothing
    ? truthOf(givesNothing === wantsNothing)
    : referenceConverts(model, result, wanted);
}
