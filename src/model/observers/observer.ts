import type { Place } from "../../syntax/tree/types.js";
import type { TextFile } from "../../workspace/types.js";
import type { Member } from "../symbols/symbols.js";
import type { Framework } from "./frameworks/framework.js";
import { reflect } from "./shape.js";
import { isInView, type View } from "./views.js";

/** Code that looks at a type without naming its members in C#. */
export interface Observer {
  readonly kind: "serializer" | "deserializer" | "binder" | "framework" | "reflection";
  /** None for reflection in the workspace. */
  readonly framework?: Framework;
  readonly views: readonly View[];
  /** What it asks of the type itself. */
  readonly inquiry?: Inquiry;
  /** It gets hold of members that code turns into delegates or expression trees, and not of types. */
  readonly through?: "delegate" | "expression-tree";
  /** False where a value of the type only may get there. */
  readonly certain: boolean;
  readonly place: Place<TextFile>;
  /** A clause about the type: "System.Text.Json serializes it". */
  readonly description: string;
}

export interface Inquiry {
  readonly about: "base" | "interfaces";
  /** The one type that it looks for there, by its simple name. */
  readonly name?: string;
  /** It reads only the attributes of what it finds. */
  readonly readsAttributes?: boolean;
}

/** Whether an observer of a member's type takes that member in, as it is or as another kind. */
export function observes({ views }: Observer, member: Member, kind = member.kind): boolean {
  const found = { ...reflect(member.owner, member)[0], kind };
  return views.some((view) => isInView(view, found));
}
