import type { Node } from "../../../syntax/tree/types.js";
import type { Model } from "../../model.js";
import type { Observer } from "../observer.js";
import type { View } from "../views.js";
import { mayBeOn } from "./options.js";

/** A row of the table: how a library or source generator gets hold of a type, and what it looks at there. */
export interface Framework {
  /** Its fixture is named `framework-<id>`. */
  readonly id: string;
  /** What it does with a type, as a clause with "it". A serializer has only its name here. */
  readonly does: string;
  /** The documentation or source code that the row follows. */
  readonly source: string;
  /** A serializer and a binder go on into the types of the members that they take. */
  readonly kind: "serializer" | "binder" | "framework";
  /** The qualified names of its types, or its namespaces. The serializer with none stands for all unknown ones. */
  readonly owners?: RegExp;
  readonly finds: Finder;
  readonly views: readonly View[];
  /** Whether it has a use for an abstract class too. A serializer or binder always has. */
  readonly takesAbstract?: true;
  /** What its generator asks of each class that it writes a part for. */
  readonly needs?: { readonly partial: true; readonly bases?: readonly string[] };
}

/** Any one of these gets a framework a type. */
export interface Finder {
  /** Every type: the views choose the members. */
  readonly all?: true;
  readonly bases?: readonly string[];
  /** Any other base class that it owns. */
  readonly otherBases?: true;
  /** The end of the type's name, in a project that depends on the framework. */
  readonly suffix?: string;
  /** An attribute on the type or on a member. */
  readonly marks?: readonly string[];
  /** An attribute on the type, which its derived classes do not inherit. */
  readonly ownMarks?: readonly string[];
  /** A partial method that the type declares, by its name. */
  readonly hooks?: RegExp;
  /** Methods, generic types and attributes that are given the type, or a value of it. A serializer writes those. */
  readonly calls?: readonly string[];
  /** The same, for a serializer to read. */
  readonly reads?: readonly string[];
  /** Common names among the calls count only in a file that has one of these words too. */
  readonly context?: { readonly of: readonly string[]; readonly words: readonly string[] };
  /** The types in the public signatures of the classes that have one of these bases. */
  readonly signaturesOf?: readonly string[];
  /** A type argument of a mock or proxy. */
  readonly proxies?: true;
  /** By what ties the type to a package that has no row. */
  readonly package?:
    "base-or-attribute" | "type-argument" | "partial" | "partial-attribute" | "generated-from";
}

/** The kinds of observer that a framework can be. */
export function rolesOf({ kind }: Framework): readonly Observer["kind"][] {
  return kind === "serializer" ? ["serializer", "deserializer"] : [kind];
}

/** What only writes a value cannot tell its setters, and what fills one in by name cannot tell the order. */
export function viewsOf(model: Model, framework: Framework, role: Observer["kind"], place?: Node): View[] {
  return framework.views
    .filter(({ option }) => !option || mayBeOn(model, framework, option, place))
    .map((view) => {
      if (role === "deserializer") return { ...view, order: undefined };
      const writesOnly = role === "serializer" && !view.option;
      return writesOnly ? { ...view, tells: view.tells?.filter((trait) => !trait.endsWith("setter")) } : view;
    });
}

export function observerFor(
  model: Model,
  framework: Framework,
  role: Observer["kind"],
  place: Node,
  certain = false,
): Observer {
  const verb = certain ? `${role.slice(0, -1)}s it` : `may ${role.slice(0, -1)} it`;
  const description = framework.kind === "serializer" ? `${framework.does} ${verb}` : framework.does;
  return {
    kind: role,
    framework,
    views: viewsOf(model, framework, role, place),
    certain,
    place,
    description,
  };
}
