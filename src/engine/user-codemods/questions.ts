import { uniqueBy } from "../../base/collections.js";
import { memoize } from "../../base/memoize.js";
import type * as kit from "../../kit/public.js";
import { valueUseOf } from "../../model/flow/value-use.js";
import { implementedBy } from "../../model/hierarchy/dispatch.js";
import { subtypesOf, supertypesOf } from "../../model/hierarchy/hierarchy.js";
import { overridesOf } from "../../model/hierarchy/slots.js";
import type { Model } from "../../model/model.js";
import { isPublicApi } from "../../model/symbols/access.js";
import { memberAround } from "../../model/symbols/source-member.js";
import {
  isSourceType,
  memberLabel,
  type SourceMember,
  type SourceType,
} from "../../model/symbols/symbols.js";
import { instanceType, symbolOf, typeLabel } from "../../model/symbols/types.js";
import { constructorUses, typeUses, usesOf, type Uses } from "../../model/uses/uses.js";
import { attributesOf, placeKey } from "../../syntax/tree/queries.js";
import type { Node } from "../../syntax/tree/types.js";
import { locationAt } from "../lines.js";
import { attributeName } from "../../model/symbols/attributes.js";

/** What an object of the kit stands for. */
export interface Original {
  readonly node: Node;
  readonly symbol?: SourceType | SourceMember;
}

/** One model as the kit shows it. */
export class Questions {
  private readonly originals = new WeakMap<kit.Source, Original>();

  constructor(private readonly model: Model) {}

  /** Nothing for an object that a codemod made up, or kept from an earlier round. */
  originalOf(source: kit.Source): Original | undefined {
    return this.originals.get(source);
  }

  readonly type: (type: SourceType) => kit.Type = memoize((type: SourceType) =>
    this.remember<kit.Type>(
      { node: type.node, symbol: type },
      {
        ...declarationOf(this.model, type, type.declarations),
        kind: type.kind,
        fullName: type.qualifiedName,
        uses: () => this.uses(typeUses(this.model, type)),
        members: () => type.members.map(this.member),
        derivedTypes: () => subtypesOf(this.model, type).map(this.type),
        baseClass: () => {
          const base = symbolOf(type.base);
          return base && isSourceType(base) ? this.type(base) : undefined;
        },
        is: (name) =>
          supertypesOf(instanceType(type)).some((each) =>
            `.${each.kind === "unread" ? each.name : symbolOf(each)?.qualifiedName}`.endsWith(`.${name}`),
          ),
      },
    ),
  );

  private readonly member: (member: SourceMember) => kit.Member = memoize((member: SourceMember) =>
    this.remember<kit.Member>(
      { node: member.node, symbol: member },
      {
        ...declarationOf(
          this.model,
          member,
          member.declarations.map(({ node }) => node),
        ),
        kind: member.kind,
        owner: this.type(member.owner),
        typeName: typeLabel(member.type),
        parameters: member.parameters.map(({ name, type }) => ({ name, typeName: typeLabel(type) })),
        uses: () => this.uses((member.kind === "constructor" ? constructorUses : usesOf)(this.model, member)),
        overrides: () => overridesOf(this.model, member).map(this.member),
        implements: () => implementedBy(member).map((slot) => memberLabel(slot.member)),
      },
    ),
  );

  private uses({ certain, possible }: Uses): kit.Use[] {
    const sure = new Set(certain);
    return uniqueBy([...certain, ...possible], placeKey).map((node) => {
      const within = memberAround(this.model, node);
      return this.remember<kit.Use>(
        { node },
        {
          location: locationOf(node),
          text: node.text,
          kind: valueUseOf(node),
          isCertain: sure.has(node),
          within: within && this.member(within),
        },
      );
    });
  }

  private remember<Shown extends kit.Source>(original: Original, shown: Shown): Shown {
    this.originals.set(shown, original);
    return shown;
  }
}

function declarationOf(
  model: Model,
  symbol: SourceType | SourceMember,
  nodes: readonly Node[],
): Omit<kit.Declaration, "uses"> {
  return {
    name: symbol.name,
    location: locationOf(symbol.nameNode),
    text: symbol.node.text,
    access: symbol.access,
    modifiers: [...symbol.modifiers],
    attributes: [...new Set(nodes.flatMap(attributesOf).map((each) => attributeName(model, each)))],
    isPublicApi: isPublicApi(symbol),
  };
}

function locationOf({ file, start }: Node): kit.Location {
  const { path, line, column } = locationAt(file, start);
  return { file: path, line, column };
}
