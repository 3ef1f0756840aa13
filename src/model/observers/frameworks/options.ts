import { memoizeIn } from "../../../base/memoize.js";
import { contains, after, LAMBDAS, nameOf } from "../../../syntax/tree/queries.js";
import { hasToken } from "../../../syntax/tree/tokens.js";
import type { Node } from "../../../syntax/tree/types.js";
import { codeHolder } from "../../binding/names/locals.js";
import type { Model } from "../../model.js";
import { sitesOfWords, typeUses } from "../../uses/uses.js";
import { formatBuiltBy } from "../formats.js";
import type { Framework } from "./framework.js";
import { simpleName } from "./packages.js";
import { bind } from "../../binding/bind.js";
import { recipientsOf, type Recipient } from "../../flow/value-use.js";
import { isSourceMember } from "../../symbols/symbols.js";
import { sitesOfLocal } from "../onward.js";

/**
 * Whether an option of a framework may be on at a place, or with no place anywhere. One that a method sets, uses and
 * does not give away stays there. Any other may reach every call.
 */
export function mayBeOn(model: Model, framework: Framework, option: string, place?: Node): boolean {
  const { calls = [], reads = [] } = framework.finds;
  const entries = [...calls, ...reads].filter((name) => /erialize/.test(name));
  const isLocal = (site: Node, holder: Node): boolean =>
    framework.kind === "serializer" &&
    holder.kind === "method_declaration" &&
    entries.some((name) => hasToken(holder, name)) &&
    staysInMethod(model, site, entries);
  return settersOf(model, option).some((site) => {
    const holder = codeHolder(site);
    return !place || contains(holder, place) || !isLocal(site, holder);
  });
}

/** The sites that name an option. For the constructor of a contract resolver, those that name the class. */
const settersOf = memoizeIn((model: Model, option: string): readonly Node[] =>
  sitesOfWords(model, [option])
    .filter((site) => !formatBuiltBy(site.project))
    .flatMap((site) => {
      const holder = codeHolder(site);
      const type = holder.kind === "constructor_declaration" ? model.typeAround(holder) : undefined;
      const isResolver = !!type?.base && simpleName(type.base).endsWith("ContractResolver");
      return type && isResolver
        ? typeUses(model, type).certain.filter((use) => !contains(type.node, use))
        : site;
    }),
);

/** Whether the object that a site sets up is made in its method, and gets only to locals and to the serializer. */
function staysInMethod(model: Model, site: Node, entries: readonly string[]): boolean {
  const reached = new Set([site]);
  const follow = (name: Node | undefined): boolean => {
    const binding = name && bind(model, name);
    const declaration = binding?.kind === "local" ? binding.declaration : name;
    const value = declaration?.parent?.kind === "variable_declarator" && after(declaration.parent, "=");
    const isOwn =
      !!declaration && !!value && (isMade(value) || [...reached].some((each) => contains(value, each)));
    for (const use of isOwn ? sitesOfLocal(model, declaration) : []) reached.add(use);
    return isOwn;
  };
  for (const node of reached) {
    const { parent = node } = node;
    const isEntry = node.kind === "invocation_expression" && entries.includes(nameOf(node.get("function")));
    const isOwn = ({ member }: Recipient): boolean =>
      isSourceMember(member) && !formatBuiltBy(member.owner.project);
    const isSet = parent.kind === "assignment_expression" && parent.parent?.kind !== "initializer_expression";
    if (isEntry) continue;
    if (recipientsOf(model, node).some(isOwn)) return false;
    if (parent.kind === "variable_declarator") {
      if (!follow(parent.get("name"))) return false;
    } else if (isSet || parent.kind === "expression_statement") {
      const root = rootOfChain(isSet ? (parent.get("left") ?? node) : node);
      if (!isMade(root) && !follow(root.kind === "identifier" ? root : undefined)) return false;
    } else if (/_expression$|^argument(_list)?$|_name$/.test(parent.kind) && !LAMBDAS.has(parent.kind)) {
      reached.add(parent);
    } else {
      return false;
    }
  }
  return true;
}

/** The `a` of `a.B().C`. */
function rootOfChain(expression: Node): Node {
  const inner = expression.get("function") ?? expression.get("expression");
  return inner ? rootOfChain(inner) : expression;
}

function isMade(value: Node): boolean {
  return rootOfChain(value).kind.endsWith("object_creation_expression");
}
