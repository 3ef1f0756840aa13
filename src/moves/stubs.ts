import { bodiesOf, soleExpression } from "../model/symbols/member-syntax.js";
import { attributesOf } from "../syntax/tree/queries.js";
import { OPERATOR_TOKENS, operatorMetadataName } from "../model/symbols/operators.js";
import { resultType } from "../model/hierarchy/dispatch.js";
import {
  isStatic,
  type Accessor,
  type BoundMember,
  type Member,
  type SourceType,
  type Type,
  type TypeParameter,
} from "../model/symbols/symbols.js";
import { parameterType, seenThrough, substitute, substitution } from "../model/symbols/types.js";
import { code, join, NEW_LINE, type Code } from "../edit/code.js";
import type { NewMember } from "../edit/edits.js";
import { freeName } from "../edit/generate/names.js";
import {
  declareMember,
  NOT_IMPLEMENTED,
  parameterCode,
  type Declaration,
} from "../edit/generate/signatures.js";
import { typeCode } from "../edit/generate/type-code.js";
import { hasFeature } from "../model/features.js";
import { Model } from "../model/model.js";
import { attributeName } from "../model/symbols/attributes.js";

export type Form = "public" | "explicit";

/** The code of a method or of one accessor. It gets the member as it is written, whose type parameters may be renamed. */
export type Body = (accessor: Accessor["kind"] | undefined, written: Member) => Code;

export const STUB: Body = () => NOT_IMPLEMENTED;

export interface Writing extends Omit<Declaration, "body" | "useBlocks"> {
  readonly body?: Body;
}

/** An implementation of an interface member, for a type that lists `slot.owner`. By default it is a stub. */
export function implementSlot(
  type: SourceType,
  slot: BoundMember,
  form: Form,
  { body = STUB, standsFor }: Pick<Writing, "body" | "standsFor"> = {},
): NewMember {
  const modifiers = [form === "public" ? "public" : "", isStatic(slot.member) ? "static" : ""];
  const explicitInterface = form === "explicit" ? slot.owner : undefined;
  return declareIn(type, slot, { modifiers, explicitInterface, body, standsFor });
}

/** Writes a member that overrides or implements another, in the language version and the manner of a type. */
export function declareIn(type: SourceType, original: BoundMember, writing: Writing): NewMember {
  const member = withFreeTypeParameters(original.member, type);
  const { body } = writing;
  const declaration: Declaration = {
    ...writing,
    body: body && ((accessor) => body(accessor, member)),
    useBlocks: prefersBlocks(type),
  };
  const bound = { member, owner: original.owner };
  const declared =
    member.kind === "operator" ? declareOperator(bound, declaration) : declareMember(bound, declaration);
  return { ...declared, code: join([...promisesOf(type.model, original.member), declared.code], NEW_LINE) };
}

/** `throw` as an expression, and `=>` on an accessor, need C# 7. A type that never uses `=>` does not get its first. */
export function prefersBlocks(type: SourceType): boolean {
  if (!hasFeature(type.node, "throw-expressions")) return true;
  const bodies = type.members
    .filter(({ kind }) => kind !== "constructor")
    .flatMap(({ node }) => bodiesOf(node));
  return bodies.every(({ kind }) => kind === "block") && bodies.some(soleExpression);
}

/** The attributes that an override or implementation warns without (CS0672, CS8766, CS8767, CS8770). */
const PROMISES = /^(Obsolete|AllowNull|DisallowNull|MaybeNull|NotNull|NotNullIfNotNull|DoesNotReturn)\b/;

function promisesOf(model: Model, member: Member): Code[] {
  const node = member.declarations[0]?.node;
  if (!node) return member.attributes.flatMap((text) => libraryPromise(member, text));
  return attributesOf(node)
    .filter((attribute) => PROMISES.test(attributeName(model, attribute)))
    .map(
      (attribute) =>
        code`[${join([attribute.parent?.first("attribute_target_specifier") ?? "", attribute], " ")}]`,
    );
}

function libraryPromise(member: Member, text: string): Code[] {
  const [, name] = PROMISES.exec(text) ?? [];
  if (!name) return [];
  const namespace = name === "Obsolete" ? "System" : "System.Diagnostics.CodeAnalysis";
  const target = member.kind === "method" && name.includes("Null") ? "return: " : "";
  return [code`[${target}${attributeCode(namespace, name)}${text.slice(name.length)}]`];
}

/** The name of an attribute, without its suffix, which the check adds a using for. */
export function attributeCode(namespace: string, name: string): Code {
  return [{ kind: "text", text: name, means: { namespace, path: [`${name}Attribute`], arity: 0 } }];
}

/** A method's type parameter cannot have the name of one of its type's (CS0693). */
function withFreeTypeParameters(member: Member, type: SourceType): Member {
  const outer = new Set(type.allTypeParameters.map(({ name }) => name));
  if (!member.typeParameters.some(({ name }) => outer.has(name))) return member;
  const taken = new Set([...outer, ...member.typeParameters.map(({ name }) => name)]);
  const claim = (name: string): string => {
    const free = freeName(name, (each) => taken.has(each));
    taken.add(free);
    return free;
  };
  const renamed = member.typeParameters.map((old): TypeParameter => ({
    ...old,
    name: outer.has(old.name) ? claim(old.name) : old.name,
    get constraints(): readonly Type[] {
      return old.constraints.map(rename);
    },
  }));
  const map = substitution(member.typeParameters, renamed.map(parameterType));
  const rename = (each: Type): Type => substitute(each, map);
  const { refKind, accessors, attributes } = member;
  const parameters = member.parameters.map((each) => ({ ...each, type: rename(each.type) }));
  return {
    ...member,
    refKind,
    accessors,
    attributes,
    parameters,
    type: rename(member.type),
    typeParameters: renamed,
  };
}

function declareOperator(bound: BoundMember, { modifiers, explicitInterface, body }: Declaration): NewMember {
  const { member, owner } = bound;
  const name = member.name.replace("op_Checked", "op_");
  const token = OPERATOR_TOKENS.find((each) => operatorMetadataName(each, member.parameters.length) === name);
  const result = typeCode(resultType(bound));
  const head = join(
    [
      ...modifiers,
      token ? result : name.slice("op_".length).toLowerCase(),
      code`${explicitInterface ? code`${typeCode(explicitInterface)}.` : ""}operator`,
      name === member.name ? "" : "checked",
      token ?? result,
    ],
    " ",
  );
  const parameters = member.parameters.map((each) => parameterCode(each, (type) => seenThrough(owner, type)));
  const value = body?.(undefined) ?? NOT_IMPLEMENTED;
  return { kind: "operator", code: code`${head}(${join(parameters, ", ")}) => ${value};` };
}
