import { bind } from "../../model/binding/bind.js";
import { candidatesOf } from "../../model/binding/bindings.js";
import { ownNodes } from "../../model/flow/control-flow.js";
import { isOnThis } from "../../model/flow/value-use.js";
import type { Model } from "../../model/model.js";
import { bodiesOf, initializerOf } from "../../model/symbols/member-syntax.js";
import { isSourceMember, type SourceMember, type SourceType } from "../../model/symbols/symbols.js";
import { invocationOf, isInNameof, nameOf } from "../../syntax/tree/queries.js";
import type { Node } from "../../syntax/tree/types.js";
import { memoizeIn } from "../../base/memoize.js";

/** The members of a class that its constructors and initializers read or run, directly or through others. */
export const usedInConstruction = memoizeIn((model: Model, type: SourceType): ReadonlySet<SourceMember> => {
  const used = new Set<SourceMember>();
  const visit = (code: readonly Node[]): void => {
    for (const site of ownNodes(code)) {
      if (
        site.kind !== "identifier" ||
        !type.membersNamed(nameOf(site)).length ||
        !isOnThis(site) ||
        isInNameof(site)
      )
        continue;
      for (const { member } of candidatesOf(bind(model, site))) {
        const runs = member.kind !== "method" || !!invocationOf(site);
        if (!runs || member.owner !== type || !isSourceMember(member) || used.has(member)) continue;
        used.add(member);
        visit(bodiesOf(member.node));
      }
    }
  };
  for (const member of type.members) {
    const value = initializerOf(member);
    if (member.kind === "constructor") visit(member.node.children);
    else if (value) visit([value]);
  }
  return used;
});
