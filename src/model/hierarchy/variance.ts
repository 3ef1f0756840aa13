import { isStatic, isVirtual, type Member, type Type, type TypeParameter } from "../symbols/symbols.js";
import { partsOf } from "../symbols/types.js";

/** How a signature uses a type parameter. `unknown` is inside an unread generic type, whose variance we lack. */
export type Position = "output" | "input" | "invariant" | "unknown";

export interface Occurrence {
  readonly parameter: TypeParameter;
  readonly position: Position;
}

/** The variance to take a type parameter to have. With none, what is passed for it is not looked at. */
export type Assumption = (parameter: TypeParameter) => TypeParameter["variance"] | undefined;

const AS_DECLARED: Assumption = ({ variance }) => variance;

export function occurrencesIn(type: Type, position: Position, assumed = AS_DECLARED): Occurrence[] {
  if (type.kind === "parameter") return [{ parameter: type.parameter, position }];
  return partsOf(type).flatMap((part, index) => {
    if (type.kind !== "named")
      return occurrencesIn(
        part,
        type.kind === "unread" && position !== "invariant" ? "unknown" : position,
        assumed,
      );
    const parameter = type.symbol.allTypeParameters[index];
    const variance = parameter ? assumed(parameter) : "";
    if (variance === undefined) return [];
    const flipped = position === "output" ? "input" : position === "input" ? "output" : position;
    return occurrencesIn(
      part,
      variance === "out" ? position : variance === "in" ? flipped : "invariant",
      assumed,
    );
  });
}

/** Each place where an interface member's signature uses a type parameter. */
export function occurrencesInMember(member: Member, assumed = AS_DECLARED): Occurrence[] {
  const kinds = member.accessors.map(({ kind }) => kind);
  const isRead = member.kind === "method" || member.kind === "operator" || kinds.includes("get");
  const isWritten = kinds.some((kind) => kind !== "get");
  const own = member.refKind || (isRead && isWritten) ? "invariant" : isRead ? "output" : "input";
  return [
    ...occurrencesIn(member.type, own, assumed),
    ...member.parameters.flatMap(({ type, refKind }) =>
      occurrencesIn(type, refKind ? "invariant" : "input", assumed),
    ),
    ...member.typeParameters.flatMap(({ constraints }) =>
      constraints.flatMap((type) => occurrencesIn(type, "input", assumed)),
    ),
  ];
}

/** The uses of `in` and `out` parameters that are not allowed (CS1961). A plain static member is free of the rule. */
export function varianceFaults(member: Member): Occurrence[] {
  if ((isStatic(member) && !isVirtual(member)) || member.explicitInterface) return [];
  return occurrencesInMember(member).filter(
    ({ parameter: { variance }, position }) =>
      variance && position !== "unknown" && position !== (variance === "out" ? "output" : "input"),
  );
}
