import { didYouMean } from "../../src/engine/near-names.js";
import { bindType } from "../../src/model/binding/type-names.js";
import { supertypesOf } from "../../src/model/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import { lastIdentifier, nameOf } from "../../src/model/nodes.js";
import { baseListEntries } from "../../src/model/source-type.js";
import type { SourceType } from "../../src/model/symbols.js";
import { flatten, instanceType, isInterface, typeKey } from "../../src/model/types.js";
import { changeBaseList } from "../../src/rewrite/base-list.js";
import { check } from "../../src/rewrite/checks/check.js";
import { code } from "../../src/rewrite/code.js";
import { Draft } from "../../src/rewrite/draft.js";
import { angled } from "../../src/rewrite/type-code.js";
import { parseTypeName } from "../../src/rewrite/user-code.js";
import { typesMeantBy, withUsersNames } from "../../src/rewrite/user-names.js";
import type { Node } from "../../src/syntax/types.js";
import { UserError } from "../../src/workspace/user-error.js";

export interface Listing {
  readonly draft: Draft;
  readonly name: string;
}

/** Adds the interface of `--interface` to a type's base list, with its usings. Nothing if the type has it already. */
export function listInterface(model: Model, type: SourceType, spelling: string): Listing | undefined {
  const written = parseTypeName("interface", spelling, type.node.file);
  const entry = code`${written.text}${angled(impliedArguments(model, type, written))}`;
  const added = Draft.of(model).apply(changeBaseList(model, type, { add: [entry] }));
  const { draft } = check(withUsersNames(added), { changesSupertypes: true });
  const entries = draft.model.typeByKey(type.key)?.declarations.flatMap(baseListEntries) ?? [];
  const node = entries.find((each) => !draft.originOf(lastIdentifier(each) ?? each)) ?? written;
  const contract = bindType(draft.model, node);
  const unread = flatten(contract).find(({ kind }) => kind === "unread");
  if (unread?.kind === "unread" && unread.node) throw notFound(draft.model, type, unread.node);
  if (contract.kind !== "named" || !isInterface(contract))
    throw new UserError(`${written.text} is not an interface.`);
  // To list again what a base class has would map its members anew, to any that hide them.
  const isListed = supertypesOf(instanceType(type)).some((each) => typeKey(each) === typeKey(contract));
  return isListed ? undefined : { draft, name: contract.symbol.name };
}

/** On a `Store<T>`, `IStore` can only mean `IStore<T>` if there is no other. */
function impliedArguments(model: Model, type: SourceType, written: Node): string[] {
  const named = written.text.includes("<") ? [] : model.typesNamed(nameOf(written));
  const isImplied = named.length > 0 && named.every(({ arity }) => arity === type.arity);
  return isImplied ? type.typeParameters.map(({ name }) => name) : [];
}

function notFound(model: Model, type: SourceType, node: Node): UserError {
  const name = nameOf(node);
  const rivals = typesMeantBy(model, lastIdentifier(node) ?? node).map((each) => each.qualifiedName);
  if (rivals.length > 1)
    return new UserError(`Several types are named ${name}.`, `Choose from ${rivals.join(", ")}.`);
  const generic = model.typesNamed(name).find(({ arity }) => arity > 0);
  if (generic && !node.text.includes("<"))
    return new UserError(
      `${name} needs type arguments.`,
      `Write them out, in quotes: --interface "${name}<...>".`,
    );
  const hint =
    didYouMean(name, model.declaredNames()) ??
    "Give its namespace, and if it is in a package, restore the project.";
  return new UserError(`${type.name} cannot see a type named ${node.text}.`, hint);
}
