import type { Node } from "../../syntax/tree/types.js";
import { EMPTY } from "../../base/collections.js";
import type { BoundMember, Member, Parameter, Type } from "../symbols/symbols.js";
import type { Using } from "./names/scopes.js";

/** What a name, an element access or a constructor call refers to. */
export type Binding =
  | { readonly kind: "namespace"; readonly name: string; readonly via?: Using }
  | { readonly kind: "type"; readonly type: Type; readonly via?: Using }
  /** A local, parameter, local function or range variable, by its name node; `value` and `field` by their accessor. */
  | { readonly kind: "local"; readonly declaration: Node }
  | MemberBinding
  /** One of these, or with `open` perhaps an unread member: the types of the arguments do not settle which. */
  | { readonly kind: "overloads"; readonly candidates: readonly MemberBinding[]; readonly open: boolean }
  /** Nothing that was read fits. In code that compiles, it comes from an unread assembly or a source generator. */
  | { readonly kind: "unresolved"; readonly receiver?: Type; readonly inaccessible?: Member }
  /** A member of a receiver whose type is unknown: it could be any member of that name. */
  | { readonly kind: "unknown" }
  /** A name that declares something, a label, an argument's name, a tuple's part or a contextual keyword. */
  | { readonly kind: "none" };

export interface MemberBinding extends BoundMember {
  readonly kind: "member";
  /** The type that the member was looked up in: of the receiver, or of the class around a simple name. */
  readonly receiver: Type | undefined;
  readonly typeArguments: readonly Type[];
  /** Whether it is an extension member, used on its receiver. */
  readonly isReduced: boolean;
  /** Where each written argument goes. */
  readonly passed: readonly Passed[];
  readonly via?: Using;
}

export interface Passed {
  readonly parameter: Parameter;
  /** With type arguments put in; for an expanded `params` parameter, the type of one element. */
  readonly type: Type;
}

/** A member that a name finds, with the using that brought it in. */
export interface Candidate extends BoundMember {
  readonly via?: Using;
}

/** The methods that a name finds, before arguments choose among them. Extension methods may join them later. */
export interface MethodGroup {
  readonly kind: "group";
  readonly name: string;
  readonly at: Node;
  readonly members: readonly Candidate[];
  readonly receiver: Type | undefined;
  /** What stands before the dot: a value, a type, or nothing. */
  readonly form: "value" | "type" | "simple";
  /** The members that can be called here, unless it is both kinds. */
  readonly only?: "static" | "instance";
  readonly typeArguments: readonly Type[];
  /** Whether an unread supertype may have more. */
  readonly open: boolean;
  readonly inaccessible?: Member;
}

export type Meaning = Binding | MethodGroup;

export const NONE: Binding = { kind: "none" };

export function memberBinding({ member, owner, via }: Candidate, receiver: Type | undefined): MemberBinding {
  return {
    kind: "member",
    member,
    owner,
    receiver,
    typeArguments: EMPTY,
    isReduced: false,
    passed: EMPTY,
    via,
  };
}

/** The parameters for which a call has no argument. */
export function omittedParameters({ member, passed }: MemberBinding): Parameter[] {
  return member.parameters.filter((each) => !passed.some(({ parameter }) => parameter === each));
}

/** The members that a binding may be. */
export function candidatesOf(binding: Binding): readonly MemberBinding[] {
  return binding.kind === "member" ? [binding] : binding.kind === "overloads" ? binding.candidates : [];
}

/** Whether something holds: known to, known not to, or hanging on a type that is unknown or unread. */
export type Truth = "yes" | "maybe" | "no";

export function every(fits: Iterable<Truth>): Truth {
  let all: Truth = "yes";
  for (const fit of fits) {
    if (fit === "no") return fit;
    if (fit === "maybe") all = fit;
  }
  return all;
}

export function some(fits: readonly Truth[]): Truth {
  return fits.includes("yes") ? "yes" : fits.includes("maybe") ? "maybe" : "no";
}

export function truthOf(holds: boolean): Truth {
  return holds ? "yes" : "no";
}
