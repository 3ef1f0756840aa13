import type { MemberKind } from "../model/symbols/symbols.js";
import type { Node, Place } from "../syntax/tree/types.js";
import type { SourceFile } from "../workspace/types.js";
import type { Code, Patch } from "./code.js";

/** A member to be written into a type. Its kind decides its place among the others. */
export interface NewMember {
  readonly kind: MemberKind | "type";
  readonly code: Code;
}

/** One part of a rewrite. Moves return lists of these, and a draft applies them together. */
export type Edit =
  | Patch
  /** `after` is a member of the same declaration, for the new one to follow. */
  | { readonly kind: "add-member"; readonly into: Node; readonly member: NewMember; readonly after?: Node }
  /** `like` gives the new file its projects, encoding and layout. */
  | {
      readonly kind: "create-file";
      readonly path: string;
      readonly like: SourceFile;
      readonly code: Code;
      readonly annotations: boolean;
    }
  | { readonly kind: "delete-file"; readonly file: SourceFile }
  | { readonly kind: "rename-file"; readonly file: SourceFile; readonly path: string }
  /** The declarations with these names mean the same, so that a use of one may come to refer to another. */
  | { readonly kind: "unite"; readonly names: readonly Place[] };

export function addMember(into: Node, member: NewMember, after?: Node): Edit {
  return { kind: "add-member", into, member, after };
}

export function unite(...symbols: readonly { readonly nameNode: Node }[]): Edit {
  return { kind: "unite", names: symbols.map((symbol) => symbol.nameNode) };
}

/** The statements at each index of some runs are copies, of which one is left. It takes the comments of them all. */
export function uniteStatements(runs: readonly (readonly Node[])[]): Edit[] {
  return (runs[0] ?? []).map((_, index) => ({
    kind: "unite",
    names: runs.flatMap((run) => run[index] ?? []),
  }));
}

export function editsOfKind<K extends Edit["kind"]>(
  edits: readonly Edit[],
  kind: K,
): Extract<Edit, { kind: K }>[] {
  return edits.filter((edit): edit is Extract<Edit, { kind: K }> => edit.kind === kind);
}
