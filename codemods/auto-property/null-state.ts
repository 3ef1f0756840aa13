import { bind } from "../../src/model/binding/bind.js";
import { candidatesOf } from "../../src/model/binding/bindings.js";
import { nullableContextAt } from "../../src/model/directive-context.js";
import { initializerOf } from "../../src/model/symbols/member-syntax.js";
import type { Model } from "../../src/model/model.js";
import { obstacle } from "../../src/model/obstacle.js";
import { accessorOf, isStatic, type SourceMember } from "../../src/model/symbols/symbols.js";
import { sitesNamed } from "../../src/model/uses/uses.js";
import { isOnThis, ownWrites, valueUseOf } from "../../src/model/flow/value-use.js";
import { hasWord } from "../../src/model/index/word-table.js";
import { needsValue } from "../../src/model/flow/null-values.js";
import { removeLines } from "../../src/edit/generate/members.js";
import type { PatchOrObstacle } from "../../src/moves/field/redirect.js";
import type { Node } from "../../src/syntax/tree/types.js";
import { ACCESSOR_WOULD_RUN } from "./reasons.js";
import { attributesOfAccess, type Wrapper } from "./wrapper.js";
import { attributeName } from "../../src/model/symbols/attributes.js";
import { tokenTextOf, hasToken } from "../../src/syntax/tree/tokens.js";
import { isSetByConstructors } from "../../src/model/flow/construction.js";

function usesIn(model: Model, code: Node, member: SourceMember): Node[] {
  return sitesNamed(member.name, [code.file], [code]).filter((site) =>
    candidatesOf(bind(model, site)).some((each) => each.member === member),
  );
}

/** A constructor starts with each hidden field null, and reads that in place of a getter that makes a value (CS8604). */
export function readBeforeSet(model: Model, { property, field, getterWorks }: Wrapper): Node | undefined {
  if (!getterWorks || !needsValue(property.type) || initializerOf(field)) return undefined;
  return property.owner.membersNamed(isStatic(property) ? ".cctor" : ".ctor").flatMap(({ node }) => {
    const [first] = [property, field]
      .flatMap((member) => usesIn(model, node, member))
      .filter((site) => isOnThis(site) || isStatic(property))
      .sort((one, other) => one.start - other.start);
    const isChained = !!node.first("constructor_initializer")?.first("this");
    return first &&
      !isChained &&
      valueUseOf(first) === "read" &&
      nullableContextAt(first.file, first.start).warnings
      ? first
      : [];
  })[0];
}

/** A field that may stay null warns as CS8618, and the hidden one would as CS9264, which nothing has switched off. */
export function mayStayNull(model: Model, { property, field, getterWorks, setterWorks }: Wrapper): boolean {
  const { nameNode, type, owner } = field;
  if (!(getterWorks || setterWorks) || !needsValue(type) || initializerOf(field)) return false;
  if (!nullableContextAt(nameNode.file, nameNode.start).warnings || property.modifiers.has("required"))
    return false;
  const getter = accessorOf(property, "get")?.node ?? property.node;
  if (getterWorks && ["??", "??=", "null", "!"].some((token) => hasToken(getter, token))) return false;
  const writes = [field, property].flatMap((each) => ownWrites(model, each));
  const startsAsDefault =
    owner.kind === "struct" && !isStatic(field) && owner.membersNamed(".ctor").length === 0;
  return !startsAsDefault && !isSetByConstructors(model, field, writes);
}

/** An accessor cannot promise that its own property is not null (CS8774), and with a hidden field it need not. */
export function dropNullPromises(model: Model, { property, field }: Wrapper): PatchOrObstacle[] {
  return attributesOfAccess(property)
    .filter(
      (attribute) =>
        attributeName(model, attribute).startsWith("MemberNotNull") &&
        hasWord(tokenTextOf(attribute), field.name),
    )
    .map((attribute) => {
      const list = attribute.parent ?? attribute;
      const isAlone = list.all("attribute").length === 1 && !hasToken(attribute, ",");
      return isAlone
        ? removeLines(list)
        : obstacle(
            ACCESSOR_WOULD_RUN,
            attribute,
            `This attribute speaks of ${field.name}, not of ${property.name}.`,
          );
    });
}
