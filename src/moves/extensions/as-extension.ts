import { bind } from "../../model/binding/bind.js";
import { candidatesOf } from "../../model/binding/bindings.js";
import { crefOf, crefNamesIn, crefTarget, type CrefName } from "../../model/uses/crefs.js";
import { nodesOf, selfUses } from "../../model/hierarchy/defaults.js";
import type { Model } from "../../model/model.js";
import { isInNameof, nameOf, receiverOf } from "../../syntax/tree/queries.js";
import { isStatic, type SourceMember, type TypeSymbol } from "../../model/symbols/symbols.js";
import { instanceType } from "../../model/symbols/types.js";
import type { Node } from "../../syntax/tree/types.js";
import { code, insertAfter, insertBefore, replace, type Patch, remove } from "../../edit/code.js";
import type { NewMember } from "../../edit/edits.js";
import { copyMember } from "../../edit/generate/members.js";
import { INHERITANCE_WORDS } from "../../edit/generate/modifiers.js";
import { camelCase, freeName } from "../../edit/generate/names.js";
import { docMatches, prependTo } from "../../edit/generate/parameters.js";
import { constraintClauses } from "../../edit/generate/signatures.js";
import { angled, identifier, typeCode } from "../../edit/generate/type-code.js";
import { filesNaming } from "../../model/uses/uses.js";

/** `workQueue` for `IWorkQueue`, or `self` where the method uses that name. */
export function receiverName(iface: TypeSymbol, member: SourceMember): string {
  const noun = camelCase(iface.name.replace(/^I(?=\p{Lu})/u, ""));
  const used = new Set(nodesOf(member).map(nameOf));
  return identifier(noun) === noun && !used.has(noun) ? noun : freeName("self", (name) => used.has(name));
}

/** A default method as an extension, which takes the interface's type parameters before its own. */
export function asExtension(model: Model, member: SourceMember, calls: readonly Patch[]): NewMember {
  const { node, owner, nameNode } = member;
  const name = receiverName(owner, member);
  const [parameters = node, list] = [node.get("parameters"), node.first("type_parameter_list")];
  const shared = owner.allTypeParameters.map((parameter) => identifier(parameter.name));
  const isNamedOnly = (site: Node): boolean =>
    site.kind === "identifier" &&
    isInNameof(site) &&
    candidatesOf(bind(model, site)).some((each) => !isStatic(each.member));
  const implied = [
    ...selfUses(model, member).map(({ site }) => site),
    ...nodesOf(member).filter(isNamedOnly),
  ].filter((site) => !receiverOf(site));
  const patches = [
    ...(shared.length
      ? [list ? prependTo(list, shared.join(", ")) : insertAfter(nameNode, angled(shared))]
      : []),
    prependTo(parameters, code`this ${typeCode(instanceType(owner))} ${name}`),
    insertAfter(parameters, constraintClauses(owner.allTypeParameters)),
    ...nodesOf(member)
      .filter(({ kind }) => kind === "this")
      .map((each) => replace(each, name)),
    ...implied.map((site) => insertBefore(site, `${name}.`)),

    ...docPatches(member, name),
    ...calls,
  ];
  const modifiers = { access: member.access, add: ["static"], drop: INHERITANCE_WORDS };
  return copyMember(model, member, { modifiers, patches });
}

/** A doc comment that describes one parameter must describe them all (CS1573, CS1712). */
function docPatches({ node, owner }: SourceMember, receiver: string): Patch[] {
  const [parameter] = docMatches(node, /\/\/\/\s*<param /g);
  const [typeParameter] = docMatches(node, /\/\/\/\s*<typeparam /g);
  const typeLines = owner.allTypeParameters.map(
    ({ name }) => `/// <typeparam name="${name}">The ${name} of the interface.</typeparam>\n`,
  );
  return [
    ...(typeParameter ? [insertBefore(typeParameter, typeLines.join(""))] : []),
    ...(parameter
      ? [
          insertBefore(
            parameter,
            `/// <param name="${receiver}">The <see cref="${crefOf(owner)}"/>.</param>\n`,
          ),
        ]
      : []),
  ];
}

/**
 * A `cref` that lists a method's parameters must gain or lose the receiver as the method becomes an extension or stops
 * being one (CS1574). Where there are no overloads to tell apart, it loses its whole list. The check sees to its name.
 */
export function receiverCrefPatches(model: Model, methods: readonly SourceMember[]): Patch[] {
  return methods.flatMap((method) =>
    filesNaming(model, method.name)
      .filter(({ generated }) => !generated)
      .flatMap(crefNamesIn)
      .filter((name) => name.parts.at(-1)?.name === method.name && crefTarget(model, name) === method)
      .flatMap((name) => listPatch(name, method) ?? []),
  );
}

function listPatch({ file, end, cref, parts }: CrefName, method: SourceMember): Patch | undefined {
  if (method.owner.membersNamed(method.name).length === 1) {
    const start = end - (parts.at(-1)?.typeArguments.length ?? 0);
    return start < cref.end ? remove({ file, start, end: cref.end }) : undefined;
  }
  const [first] = /^\((?:[^,(){}]|\{[^}]*\})*,?\s*/.exec(file.text.slice(end, cref.end)) ?? [];
  if (first === undefined) return undefined;
  const start = end + 1;
  return method.isExtension
    ? remove({ file, start, end: end + first.length })
    : replace({ file, start, end: start }, method.owner.qualifiedName + (first === "(" ? "" : ", "));
}
