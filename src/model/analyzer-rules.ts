import {
  nameOf,
  receiverOf,
  unwrap,
  enclosing,
  NESTED_FUNCTIONS,
  isInNameof,
  invocationOf,
} from "../syntax/tree/queries.js";
import { descendants, hasToken } from "../syntax/tree/tokens.js";
import type { Node } from "../syntax/tree/types.js";
import { bind } from "./binding/bind.js";
import { candidatesOf } from "./binding/bindings.js";
import { typeOf } from "./binding/expressions/expression-type.js";
import { implementedBy } from "./hierarchy/dispatch.js";
import { classChain, isSubtype } from "./hierarchy/hierarchy.js";
import { argumentValues, passedAt } from "./observers/callers.js";
import { constantText } from "./observers/requests/arguments.js";
import { isPublicApi } from "./symbols/access.js";
import { bodiesOf, holdsState, soleExpression } from "./symbols/member-syntax.js";
import {
  isStatic,
  isVirtual,
  memberLabel,
  type SourceMember,
  type SourceType,
  type Type,
} from "./symbols/symbols.js";
import { agreedType, isInterface, isReferenceType, symbolOf, typeLabel } from "./symbols/types.js";
import { usesOf } from "./uses/uses.js";
import { once } from "../base/memoize.js";

/** What an analyzer would report in a type. */
export interface Violation {
  /** None where the type itself is at fault. */
  readonly member?: SourceMember;
  /** A clause: "Shape.Area uses no instance data". */
  readonly message: string;
}

function ofMembers(test: (member: SourceMember) => string | undefined): (type: SourceType) => Violation[] {
  return ({ members }) =>
    members.flatMap((member) => {
      const fault = test(member);
      return fault ? { member, message: `${memberLabel(member)} ${fault}` } : [];
    });
}

/** The rules of the SDK's analyzers that a change can trip. */
export const RULES: Readonly<Record<string, (type: SourceType) => Violation[]>> = {
  CA1033: ofMembers(hiddenFromDerived),
  CA1710: lacksSuffix,
  CA1822: ofMembers(couldBeStatic),
  CA1859: ofMembers(couldBeConcrete),
  CA2208: ofMembers(namesNoParameter),
};

function onlyThrows(body: Node): boolean {
  const statements = body.kind === "block" ? body.namedChildren : [soleExpression(body)];
  return statements.length === 1 && !!statements[0]?.kind.startsWith("throw_");
}

function hiddenFromDerived(member: SourceMember): string | undefined {
  const { owner, name } = member;
  const iface = symbolOf(member.explicitInterface);
  if (!iface || owner.kind === "struct" || owner.modifiers.has("sealed") || !isPublicApi(owner))
    return undefined;
  if (iface.declarations.length > 0 && !isPublicApi(iface)) return undefined;
  const hasCode = bodiesOf(member.node).some((body) => body.namedChildren.length > 0 && !onlyThrows(body));
  const names = name === "Dispose" ? [name, "Close"] : [name];
  const hasTwin = classChain(owner).some((type) =>
    names
      .flatMap((each) => type.membersNamed(each))
      .some(({ access }) => access === "public" || access.startsWith("protected")),
  );
  return (hasCode || holdsState(member)) && !hasTwin ? "could not be called by derived types" : undefined;
}

/** The first that a type has decides. */
const SUFFIXES: readonly (readonly [RegExp, readonly string[]])[] = [
  [/^System\.Attribute$/, ["Attribute"]],
  [/^System\.EventArgs$/, ["EventArgs"]],
  [/^System\.Exception$/, ["Exception"]],
  [/^System\.IO\.Stream$/, ["Stream"]],
  [/^System\.Collections\.(Generic\.)?I(ReadOnly)?Dictionary\b/, ["Dictionary", "Collection"]],
  [
    /^System\.Collections\.(Generic\.)?I((ReadOnly)?Collection|Set)\b/,
    ["Collection", "Dictionary", "Set", "Queue", "Stack"],
  ],
];

function lacksSuffix(type: SourceType): Violation[] {
  if (!isPublicApi(type)) return [];
  const keys = [type.base, ...type.interfaces].map((each) => symbolOf(each)?.key ?? "");
  const [, suffixes] = SUFFIXES.find(([pattern]) => keys.some((key) => pattern.test(key))) ?? [];
  if (!suffixes || suffixes.some((suffix) => type.name.endsWith(suffix))) return [];
  return [{ message: `the name ${type.name} would not end in ${suffixes[0]}` }];
}

function couldBeStatic(member: SourceMember): string | undefined {
  const { owner, kind } = member;
  if ((kind !== "method" && kind !== "property") || isStatic(member) || isVirtual(member)) return undefined;
  if (owner.kind === "interface" || member.explicitInterface || holdsState(member)) return undefined;
  const bodies = bodiesOf(member.node);
  const isStub = (body: Node): boolean =>
    onlyThrows(body) &&
    ["NotImplementedException", "NotSupportedException"].some((name) => hasToken(body, name));
  if (bodies.every(isStub) || implementedBy(member).length > 0) return undefined;
  const usesInstance = (node: Node): boolean => {
    if (node.kind === "this" || node.kind === "base" || node.kind === "opaque") return true;
    if (node.kind !== "identifier" || receiverOf(node) || isInNameof(node)) return false;
    const binding = bind(owner.model, node);
    if (binding.kind === "local") return binding.declaration.start < member.node.start;
    if (binding.kind === "unresolved")
      return classChain(owner).at(-1)?.key !== "System.Object" || owner.modifiers.has("partial");
    return candidatesOf(binding).some(
      (each) => !isStatic(each.member) && isSubtype(owner, each.member.owner),
    );
  };
  return bodies.flatMap(descendants).some(usesInstance) ? undefined : "would use no instance data";
}

/** A private method whose result, or one of whose parameters, is always of one class that is not the one declared. */
function couldBeConcrete(member: SourceMember): string | undefined {
  if (member.kind !== "method" || member.access !== "private" || member.explicitInterface) return undefined;
  if (!isReferenceType(member.type) && !member.parameters.some(({ type }) => isInterface(type)))
    return undefined;
  const { model } = member.owner;
  const narrower = (declared: Type, values: readonly Node[]): Type | undefined => {
    const given = values.map(unwrap).filter(({ kind }) => kind !== "null_literal");
    const type = agreedType(given.map((value) => typeOf(model, value)));
    const isOpen = isReferenceType(declared) && (type.kind === "named" || type.kind === "array");
    return isOpen && !isInterface(type) && symbolOf(type) !== symbolOf(declared) && symbolOf(declared)
      ? type
      : undefined;
  };
  const [body] = bodiesOf(member.node);
  if (!body || member.modifiers.has("async")) return undefined;
  const calls = once(() => usesOf(model, member).certain.map(invocationOf));
  const nodes = descendants(body);
  const results = nodes.filter(
    (node) => node.kind === "return_statement" && !enclosing(node, NESTED_FUNCTIONS),
  );
  const result = narrower(
    member.type,
    body.kind === "block" ? results.flatMap(({ namedChildren }) => namedChildren) : body.namedChildren,
  );
  const parameters = member.parameters.flatMap(({ name, type }, index) => {
    const isCalledOn =
      isInterface(type) &&
      nodes.some((node) => node.kind === "identifier" && nameOf(receiverOf(node)) === name);
    const values = isCalledOn ? calls().flatMap((call) => (call ? passedAt(model, call, index) : [])) : [];
    return narrower(type, values) ?? [];
  });
  const concrete = result ?? parameters[0];
  return concrete && !calls().includes(undefined)
    ? `could be declared with ${typeLabel(concrete)}`
    : undefined;
}

function namesNoParameter(member: SourceMember): string | undefined {
  const { model } = member.owner;
  const nodes = member.parameters.length > 0 ? descendants(member.node) : [];
  const own = nodes.filter(({ kind }) => kind === "parameter").map((node) => nameOf(node.get("name")));
  const known = [
    ...own,
    ...member.typeParameters.map(({ name }) => name),
    ...(member.accessors.length > 0 ? ["value"] : []),
  ];
  const named = nodes
    .filter(
      (node) => node.kind === "object_creation_expression" && nameOf(node.get("type")).startsWith("Argument"),
    )
    .flatMap((creation) => {
      const [callee] = candidatesOf(bind(model, creation));
      const value = argumentValues(creation).find(
        (_, index) => callee?.passed[index]?.parameter.name === "paramName",
      );
      return (value && constantText(model, value)) ?? [];
    });
  const stray = named.find((name) => !known.includes(name));
  return stray && `would throw for an argument ${stray} that it does not have`;
}
