import { resultType } from "../../src/model/hierarchy/dispatch.js";
import type {
  Accessor,
  BoundMember,
  Member,
  Parameter,
  SourceType,
  TypeParameter,
  Type,
} from "../../src/model/symbols/symbols.js";
import { parameterType } from "../../src/model/symbols/types.js";
import { code, join, type Code } from "../../src/edit/code.js";
import { freeName } from "../../src/edit/generate/names.js";
import type { NewMember } from "../../src/edit/edits.js";
import { forwardTo } from "../../src/moves/forwarders.js";
import { forwardedArguments, NOT_IMPLEMENTED } from "../../src/edit/generate/signatures.js";
import { declareIn, type Body } from "../../src/moves/stubs.js";
import { angled, identifier, typeCode } from "../../src/edit/generate/type-code.js";
import type { Model } from "../../src/model/model.js";

const VERBS = { get: "Get", set: "Set", init: "Set", add: "Add", remove: "Remove" } as const;

/**
 * A cast to an interface copies a struct, but a call on a `ref T` that is constrained to the interface does not.
 * So each accessor goes through a private generic method.
 */
export function withoutBoxing(
  model: Model,
  type: SourceType,
  slot: BoundMember,
  field: { readonly type: Type; receiver(written: Member): Code },
): { body: Body; helpers: NewMember[] } {
  const { member } = slot;
  const taken = new Set(type.members.map(({ name }) => name));
  const nameFor = (accessor: Accessor["kind"] | undefined): string =>
    freeName(
      `${accessor ? VERBS[accessor] : "Call"}${member.kind === "indexer" ? "Item" : member.name}`,
      (name) => taken.has(name),
    );
  const body: Body = (accessor, written) => {
    if (accessor === "init") return NOT_IMPLEMENTED;
    const typeArguments = written.typeParameters.length
      ? [typeCode(field.type), ...written.typeParameters.map(({ name }) => identifier(name))]
      : [];
    const args = [
      code`ref ${field.receiver(written)}`,
      forwardedArguments(written),
      accessor && accessor !== "get" ? "value" : "",
    ];
    return code`${written.refKind ? "ref " : ""}${nameFor(accessor)}${angled(typeArguments)}(${join(args, ", ")})`;
  };
  const kinds =
    member.kind === "method"
      ? [undefined]
      : member.accessors.map(({ kind }) => kind).filter((kind) => kind !== "init");
  return { body, helpers: kinds.map((kind) => helperFor(model, type, slot, kind, nameFor(kind))) };
}

function helperFor(
  model: Model,
  type: SourceType,
  slot: BoundMember,
  accessor: Accessor["kind"] | undefined,
  name: string,
): NewMember {
  const { member } = slot;
  const names = new Set(
    [...type.allTypeParameters, ...member.typeParameters, ...member.parameters].map((each) => each.name),
  );
  const holder: TypeParameter = {
    name: freeName("TTarget", (name) => names.has(name)),
    of: "method",
    index: 0,
    variance: "",
    keywords: [],
    constraints: [slot.owner],
  };
  const plain = {
    refKind: "",
    isParams: false,
    defaultValue: undefined,
    attributes: [],
    node: undefined,
  } as const;
  const target: Parameter = {
    ...plain,
    name: freeName("target", (name) => names.has(name)),
    type: parameterType(holder),
    refKind: "ref",
  };
  const isWrite = !!accessor && accessor !== "get";
  const value: Parameter[] = isWrite ? [{ ...plain, name: "value", type: resultType(slot) }] : [];
  const helper: Member = {
    ...member,
    kind: "method",
    name,
    type: isWrite ? model.framework("void") : member.type,
    refKind: member.refKind,
    typeParameters: [holder, ...member.typeParameters],
    parameters: [
      target,
      ...member.parameters.map((each) => ({
        ...each,
        isParams: false,
        ...(isWrite ? { ...plain, refKind: each.refKind } : {}),
      })),
      ...value,
    ],
    accessors: [],
    attributes: [],
    declarations: [],
  };
  return declareIn(
    type,
    { member: helper, owner: slot.owner },
    { modifiers: ["private", "static"], body: () => forwardTo(target.name)(accessor, member) },
  );
}
