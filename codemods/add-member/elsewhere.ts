import type { Obstacle } from "../../src/model/obstacle.js";
import type { SourceMember } from "../../src/model/symbols/symbols.js";
import { instanceType } from "../../src/model/symbols/types.js";
import { varianceFaults } from "../../src/model/hierarchy/variance.js";
import { check, type Checked } from "../../src/check/check.js";
import { block, code, copy, join, replace, type Patch } from "../../src/edit/code.js";
import { Draft } from "../../src/edit/draft.js";
import { extensionHome, moveToExtensions } from "../../src/moves/extensions/extension-class.js";
import { copyMember, removeMembers, removeWithSpace } from "../../src/edit/generate/members.js";
import { addInterface } from "../../src/moves/interfaces/new-interface.js";
import { crefFrom, nameObstacle } from "../../src/edit/generate/new-type.js";
import type { Trial } from "./trial.js";

/** Moves the trial's member to a second interface, whose parameters keep the variance that the member allows. */
export function moveToDerived(
  { draft: { model }, iface, member, place }: Trial,
  name: string,
): Checked | Obstacle {
  const placement = place({ beside: iface, name, arity: iface.arity });
  const pinned = varianceFaults(member).map(({ parameter }) => parameter);
  const typeParameters = iface.typeParameters.map((parameter) => {
    const { name: own, of, index, keywords, constraints, variance } = parameter;
    return {
      name: own,
      of,
      index,
      keywords,
      constraints,
      variance: pinned.includes(parameter) ? "" : variance,
    } as const;
  });
  const derived = addInterface(model, {
    ...{ placement, typeParameters, access: iface.access },
    parents: [instanceType(iface)],
    members: [copyMember(model, member)],
    summary: `An ${crefFrom(placement, iface)} that also has ${member.name}.`,
  });
  return (
    nameObstacle(model, placement) ??
    check(Draft.of(model).apply([...derived, ...removeMembers([member])]), { keepsAccess: true })
  );
}

export function moveToExtension(
  { draft: { model }, iface, member, place }: Trial,
  name: string | undefined,
): Checked | Obstacle {
  const home = extensionHome(model, iface, name, place);
  return "reason" in home ? home : moveToExtensions(model, [member], home);
}

/** Rewrites an extension method that takes only its receiver as a property in an extension block of C# 14. */
export function asExtensionProperty({ node, nameNode }: SourceMember): Patch[] {
  const receiver = node.get("parameters")?.first("parameter");
  const [type, body] = [node.get("returns"), node.first("arrow_expression_clause")];
  if (!receiver || !type || !body) return [];
  const bare = copy(receiver, receiver.all("modifier").map(removeWithSpace));
  const header = join(
    [
      code`extension${node.first("type_parameter_list") ?? ""}(${bare})`,
      ...node.all("type_parameter_constraints_clause"),
    ],
    " ",
  );
  const access = node.all("modifier").filter(({ text }) => text !== "static");
  return [replace(node, code`${header}${block(code`${join([...access, type, nameNode, body], " ")};`)}`)];
}
