import { implementedBy } from "../model/dispatch.js";
import type { SourceMember } from "../model/symbols.js";
import { code, insertAfter, remove, type Patch } from "./code.js";
import { changeModifiers } from "./modifiers.js";
import { restateConstraints } from "./signatures.js";

/** Turns an explicit implementation into a public member, with the constraints and default arguments of its interface. */
export function makePublic(member: SourceMember): Patch[] {
  const [slot] = implementedBy(member);
  return member.declarations.flatMap(({ node, name }) => {
    const specifier = node.first("explicit_interface_specifier");
    const defaults = (node.get("parameters")?.all("parameter") ?? []).flatMap((parameter, index) => {
      const declared = slot?.member.parameters[index];
      const value = declared?.node
        ? declared.node.children[declared.node.children.findIndex(({ kind }) => kind === "=") + 1]
        : declared?.defaultValue;
      return declared?.defaultValue !== undefined && value && !parameter.first("=")
        ? insertAfter(parameter, code` = ${value}`)
        : [];
    });
    return [
      ...changeModifiers(node, { access: "public" }),
      ...(specifier ? [remove({ file: node.file, start: specifier.start, end: name.start })] : []),
      ...defaults,
      ...(slot ? restateConstraints(member, node, slot) : []),
    ];
  });
}
