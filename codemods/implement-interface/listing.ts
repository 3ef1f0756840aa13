import { bindType } from "../../src/model/binding/names/type-names.js";
import { supertypesOf } from "../../src/model/hierarchy/hierarchy.js";
import type { Model } from "../../src/model/model.js";
import { lastIdentifier, nameOf } from "../../src/syntax/tree/queries.js";
import { baseListEntries } from "../../src/model/symbols/source-type.js";
import type { SourceType } from "../../src/model/symbols/symbols.js";
import { flatten, instanceType, isInterface, typeKey } from "../../src/model/symbols/types.js";
import { changeBaseList } from "../../src/edit/generate/base-list.js";
import { check } from "../../src/check/check.js";
import { code } from "../../src/edit/code.js";
import { Draft } from "../../src/edit/draft.js";
import { angled } from "../../src/edit/generate/type-code.js";
import { parseTypeName } from "../../src/edit/user-code/user-code.js";
import type { Node } from "../../src/syntax/tree/types.js";
import { UserError } from "../../src/base/user-error.js";
import { typesMeantBy, withUsersNames } from "../../src/moves/user-names.js";
import { didYouMean } from "../../src/base/near-names.js";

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
  const iface = bindType(draft.model, node);
  const unread = flatten(iface).find(({ kind }) => kind === "unread");
  if (unread?.kind === "unread" && unread.node) throw notFound(draft.model, type, unread.node);
  if (iface.kind !== "named" || !isInterface(iface))
    throw new UserError(`${written.text} is not an interface.`);
  // To list again what a base class has would map its members anew, to any that hide them.
  const isListed = supertypesOf(instanceType(type)).some((each) => typeKey(each) === typeKey(iface));
  return isListed ? undefined : { draft, name: iface.symbol.name };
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
