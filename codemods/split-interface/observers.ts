import type { Model } from "../../src/model/model.js";
import { attributeName, attributesOf } from "../../src/syntax/tree/queries.js";
import { obstacle } from "../../src/model/obstacle.js";
import { isStatic, type SourceMember, type SourceType } from "../../src/model/symbols/symbols.js";
import { blaming, type Objection } from "../../src/check/faults.js";
import {
  interfaceListFindings,
  interfaceMemberFindings,
} from "../../src/check/compare/observers/interface-inquiries.js";
import { SEEN_BY_REFLECTION } from "../../src/check/reasons.js";
import { serializedAsInterface } from "../../src/check/compare/observers/interface-serializers.js";

/** COM, service interfaces and HTTP clients are built from the members that the marked interface itself declares. */
const BUILT_FROM_MEMBERS = /^(ComImport|Guid|InterfaceType|GeneratedComInterface|ServiceContract)$/;

/** What code that lists an interface's members, and does not name them, would make of some of them leaving it. */
export function observerFindings(
  model: Model,
  iface: SourceType,
  leaving: readonly SourceMember[],
  isDetached: boolean,
): Objection[] {
  const mark = iface.declarations
    .flatMap(attributesOf)
    .find((each) => BUILT_FROM_MEMBERS.test(attributeName(each)));
  const marked =
    mark &&
    obstacle(
      SEEN_BY_REFLECTION,
      mark,
      `[${attributeName(mark)}] covers only the members that ${iface.name} declares.`,
    );
  return [
    ...(marked ? [blaming(marked, [])] : []),
    ...leaving.flatMap((member) => interfaceMemberFindings(model, member)),
    ...interfaceListFindings(model, [iface]),
    ...serializerFindings(model, iface, leaving, isDetached),
  ];
}

/** An interface's own properties are written first, and then the inherited ones. */
function serializerFindings(
  model: Model,
  iface: SourceType,
  leaving: readonly SourceMember[],
  isDetached: boolean,
): Objection[] {
  const properties = iface.members.filter((member) => member.kind === "property" && !isStatic(member));
  const lastToStay = properties.findLastIndex((member) => !leaving.includes(member));
  const displaced = properties.filter(
    (member, index) => leaving.includes(member) && (isDetached || index < lastToStay),
  );
  const found = displaced.length > 0 ? serializedAsInterface(model, iface) : undefined;
  return found ? displaced.map((member) => blaming(found, [member])) : [];
}
