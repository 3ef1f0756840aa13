import { withContainers } from "../../model/symbols/access.js";
import type { Node } from "../../syntax/tree/types.js";
import type { NamedType, Type, TypeSymbol } from "../../model/symbols/symbols.js";
import { flatten, keywordOf, tupleElements, withoutNullable } from "../../model/symbols/types.js";
import { code, copy, join, toCode, type Code, type Fragment, type TypeName } from "../code.js";

export const RESERVED = new Set(
  `abstract as base bool break byte case catch char checked class const continue decimal default delegate do double
  else enum event explicit extern false finally fixed float for foreach goto if implicit in int interface internal is
  lock long namespace new null object operator out override params private protected public readonly ref return sbyte
  sealed short sizeof stackalloc static string struct switch this throw true try typeof uint ulong unchecked unsafe
  ushort using virtual void volatile while`.split(/\s+/),
);

/** A name as it must be written: with `@` if it is a keyword. */
export function identifier(name: string): string {
  return RESERVED.has(name) ? `@${name}` : name;
}

export function typeNameOf(symbol: TypeSymbol): TypeName {
  const path = withContainers(symbol).map((each) => each.name);
  return { namespace: symbol.namespace, path: path.reverse(), arity: symbol.arity };
}

export function qualifiedName({ namespace, path }: TypeName): string {
  return [namespace, ...path].filter(Boolean).join(".");
}

/** The simple name of a type, which the checker makes good with a using or a qualifier. */
export function nameCode(means: TypeName, args: readonly Fragment[] = [], replaces?: Node): Code {
  const origin = replaces && { file: replaces.file, start: replaces.start };
  return [{ kind: "text", text: identifier(means.path.at(-1) ?? ""), means, origin }, ...angled(args)];
}

/** A top-level framework type, such as `System.NotImplementedException`. */
export function frameworkCode(name: string): Code {
  const dot = name.lastIndexOf(".");
  return nameCode({ namespace: name.slice(0, dot), path: [name.slice(dot + 1)], arity: 0 });
}

/** `<A, B>`, or nothing. */
export function angled(args: readonly Fragment[]): Code {
  return args.length ? code`<${join(args, ", ")}>` : [];
}

/** Whether `typeCode` can write a type. */
export function isWritable(type: Type): boolean {
  const hasNoName = (part: Type): boolean =>
    part.kind === "unread" ? !part.name : ["unknown", "typeless", "anonymous"].includes(part.kind);
  return !flatten(type).some(hasNoName);
}

export function typeCode(type: Type): Code {
  return type.annotated ? [...plainTypeCode(type), { kind: "annotation" }] : plainTypeCode(type);
}

function plainTypeCode(type: Type): Code {
  switch (type.kind) {
    case "named":
      return namedCode(type);
    case "array": {
      // The ranks of an array of arrays are written from the outermost in.
      let ranks = "";
      let element: Type = type;
      for (
        ;
        element.kind === "array" && (element === type || !element.annotated);
        element = element.element
      ) {
        ranks += `[${",".repeat(element.rank - 1)}]`;
      }
      return code`${typeCode(element)}${ranks}`;
    }
    case "pointer":
      return code`${typeCode(type.element)}*`;
    case "parameter":
      return toCode(identifier(type.parameter.name));
    case "unread": {
      const list = type.node && (type.node.get("name") ?? type.node).first("type_argument_list");
      const name = type.node
        ? copy({ file: type.node.file, start: type.node.start, end: list?.start ?? type.node.end })
        : type.name;
      return code`${name}${angled(type.args.map(typeCode))}`;
    }
    case "dynamic":
      return toCode("dynamic");
    default:
      throw new Error(`A type that is ${type.kind} cannot be written.`);
  }
}

function namedCode(type: NamedType): Code {
  const { symbol, args } = type;
  const keyword = keywordOf(type);
  if (keyword && keyword !== "nint" && keyword !== "nuint") return toCode(keyword);
  if (withoutNullable(type) !== type) return code`${typeCode(withoutNullable(type))}?`;
  const elements = tupleElements(type);
  if (elements && elements.length > 1) {
    const parts = elements.map((element, index) =>
      join([typeCode(element), identifier(type.tupleNames?.[index] ?? "")], " "),
    );
    return code`(${join(parts, ", ")})`;
  }
  const outer = args.slice(0, args.length - symbol.arity);
  const own = args.slice(outer.length).map(typeCode);
  if (!symbol.container || outer.length === 0) return nameCode(typeNameOf(symbol), own);
  return code`${namedCode({ kind: "named", symbol: symbol.container, args: outer })}.${identifier(symbol.name)}${angled(own)}`;
}
