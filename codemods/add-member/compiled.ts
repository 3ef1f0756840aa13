import { dirname } from "node:path";
import {
  isStatic,
  memberLabel,
  type BoundMember,
  type SourceMember,
  type TypeParameter,
  type TypeSymbol,
} from "../../src/model/symbols/symbols.js";
import {
  block,
  code,
  insertAfter,
  insertBefore,
  replace,
  type Code,
  type Patch,
} from "../../src/edit/code.js";
import { Draft } from "../../src/edit/draft.js";
import { changeModifiers, INHERITANCE_WORDS } from "../../src/edit/generate/modifiers.js";
import { fileForType, pathIn, type Location } from "../../src/edit/generate/new-type.js";
import type { Model } from "../../src/model/model.js";
import { NOT_A_CANDIDATE } from "../../src/kit/reasons.js";
import type { Node } from "../../src/syntax/tree/types.js";
import type { Outcome, Request } from "../../src/kit/codemod.js";
import { obstacle, type Reason } from "../../src/model/obstacle.js";
import type { SourceFile } from "../../src/workspace/types.js";
import { UserError } from "../../src/base/user-error.js";
import { WOULD_NOT_COMPILE } from "../../src/check/reasons.js";
import { angled, identifier, nameCode, typeNameOf } from "../../src/edit/generate/type-code.js";
import { asDeclared, instanceType, substitute, substitution } from "../../src/model/symbols/types.js";
import { bind } from "../../src/model/binding/bind.js";
import { bodiesOf, isWrittenTwice, soleExpression } from "../../src/model/symbols/member-syntax.js";
import { boundMembersNamed } from "../../src/model/hierarchy/dispatch.js";
import { check } from "../../src/check/check.js";
import { collide } from "../../src/model/hierarchy/slots.js";
import { commonFolder } from "../../src/workspace/paths.js";
import { commonNamespace, folderOf, namedLocation } from "../../src/kit/placement.js";
import { constraintClauses } from "../../src/edit/generate/signatures.js";
import { crefGenerics } from "../../src/model/uses/crefs.js";
import { descendants } from "../../src/syntax/tree/tokens.js";
import { didYouMean } from "../../src/base/near-names.js";
import {
  dottedName,
  lastIdentifier,
  modifiersOf,
  nameOf,
  receiverOf,
  simpleNameOf,
  typeParameterNames,
} from "../../src/syntax/tree/queries.js";
import { extensionClassName } from "../../src/moves/extensions/extension-class.js";
import { libraryOf } from "../../src/metadata/library.js";
import { librarySymbol } from "../../src/model/symbols/library-symbols.js";
import { lookupMembers } from "../../src/model/binding/names/member-lookup.js";
import { misfitOf, parseTypeName } from "../../src/edit/user-code/user-code.js";
import { prependTo } from "../../src/edit/generate/parameters.js";
import { propose } from "../../src/kit/propose.js";
import { receiverName } from "../../src/moves/extensions/as-extension.js";
import { refused } from "../../src/kit/outcomes.js";
import { syntaxOf } from "../../src/syntax/parse.js";
import { unique } from "../../src/base/collections.js";
import { NO_EXTENSION_FORM } from "./forms.js";
import { addMember } from "../../src/edit/edits.js";
import { hasFeature } from "../../src/model/features.js";
import { dialectPatches } from "./dialect.js";
import { withImports } from "./trial.js";
import { wordingOf } from "./wording.js";
import { asExtensionProperty } from "./elsewhere.js";

/** An interface of the framework or a package, as `--type` spells it. */
interface Receiver {
  readonly symbol: TypeSymbol;
  readonly code: Code;
  /** Those of its arguments that the method takes as type parameters of its own. */
  readonly typeParameters: readonly TypeParameter[];
}

/** Nothing can be added to a compiled interface but an extension, which has no code of the interface to stand beside. */
export function extendCompiled(model: Model, request: Request, spelling: string): Outcome[] {
  const [first] = request.files;
  if (!first) throw new UserError("There is no C# file here, and so no place for an extension.");
  const receiver = compiledReceiver(model, spelling, first);
  const { symbol } = receiver;
  const wording = wordingOf(request, first);
  const isProperty =
    wording.bare.kind === "property" && first.projects.every((each) => hasFeature(each, "extension-blocks"));
  const declared = isProperty ? wording.asMethod : wording.withBody;
  if (!declared || !request.values("as").every((form) => form === "extension"))
    throw new UserError(
      `${symbol.name} is compiled, so it can gain only an extension.`,
      "Give --as extension and --body.",
    );
  const name = request.names[0] ?? extensionClassName(symbol);
  const { location, sample } = homeOf(model, request, name);
  const [old] = model
    .topLevelTypes(name)
    .filter((type) => type.namespace === location.namespace && type.project === location.like.projects[0]);
  const path = pathIn(location.folder, name);
  if (old ? !old.modifiers.has("static") || old.arity > 0 : model.isPathTaken(path))
    throw new UserError(`The name ${name} is taken there.`, "Choose another with --name.");
  const added = Draft.of(model).apply([
    old
      ? addMember(old.node, declared)
      : fileForType(
          { ...location, path },
          code`public static class ${identifier(name)}${block(declared.code)}`,
          sample,
        ),
  ]);
  const written = newMemberIn(added);
  const subject = {
    type: old ?? written.owner,
    place: old?.nameNode ?? { file: sample.file, start: 0, end: 0 },
  };
  const refuse = (reason: Reason, why: string, hint?: string): Outcome[] => [
    refused(subject, obstacle(reason, subject.place, why, hint)),
  ];
  if (written.kind !== "method" || modifiersOf(written.node).some((word) => word === "static"))
    return refuse(
      NO_EXTENSION_FORM,
      `${written.name} can extend ${symbol.name} only as an instance method, or from C# 14 as a property.`,
      "Write it as a method.",
    );
  const extended = added.apply(asExtensionOf(added.model, written, receiver));
  const fitted = withImports(extended.apply(dialectPatches(extended.model, newMemberIn(extended).node)));
  // The first check imports the interface, without which no member of it can be told from an extension.
  const method = withImports(check(fitted).draft);
  const draft = isProperty ? method.apply(asExtensionProperty(newMemberIn(method))) : method;
  const member = newMemberIn(draft);
  const isTwin = (other: BoundMember): boolean =>
    other.member !== member && collide(other, asDeclared(member));
  if (isWrittenTwice(member) || boundMembersNamed(instanceType(member.owner), member.name).some(isTwin))
    return refuse(NOT_A_CANDIDATE, `${memberLabel(member)} is there already.`);
  const checked = check(draft, { pinsOverloads: true, casts: true });
  const final = newMemberIn(checked.draft);
  const [body] = bodiesOf(final.node).flatMap((each) => soleExpression(each) ?? []);
  const misfit = body && misfitOf(checked.draft.model, final, body);
  if (misfit) return refuse(WOULD_NOT_COMPILE, misfit, "Change --body or --signature.");
  return propose(request, subject, {
    checked,
    summary: `Add ${member.name} to ${symbol.name}, as an extension in ${name}`,
  });
}

function newMemberIn(draft: Draft): SourceMember {
  const members = draft.model.typesInAll(draft.changedFiles).flatMap((type) => type.members);
  const member = members.find(({ declarations }) => declarations.some(({ name }) => !draft.originOf(name)));
  if (!member) throw new Error("The extension that was written is not there.");
  return member;
}

/** Beside the named path, or in the project's root. The sample is code whose manner a new file takes. */
function homeOf(model: Model, request: Request, name: string): { location: Location; sample: Node } {
  const { files } = request;
  const [project, ...others] = unique(files.map(({ projects }) => projects[0]));
  if (!project || (others.length > 0 && !request.has("folder")))
    throw new UserError(
      "Several projects could take the extension.",
      "Name a path in one of them, or give --folder.",
    );
  const root = folderOf(project);
  const named = commonFolder(files.map(({ path }) => dirname(path)));
  const folder = model.workspace.isTarget(pathIn(root, name)) ? root : (named ?? root);
  const there = files.filter(({ path }) => dirname(path) === folder);
  const types = model.typesInAll(there.length ? there : files).filter(({ namespace }) => namespace);
  const like = types[0]?.node.file ?? there[0] ?? files[0];
  if (!like) throw new Error("A project was found without a file.");
  const usual = { folder, like, namespace: commonNamespace(types) ?? types[0]?.namespace ?? "" };
  const [view] = syntaxOf(like).views;
  return {
    location: namedLocation(model, request, name, usual),
    sample: types[0]?.node ?? view.children[0] ?? view,
  };
}

/** `IList<int>` is one construction. `IList<T>`, `IList<>` and a name that only a generic has are all of them. */
function compiledReceiver(model: Model, spelling: string, like: SourceFile): Receiver {
  const isUnbound = /<[\s,]*>$/.test(spelling);
  const written = parseTypeName(
    "type",
    isUnbound ? spelling.slice(0, spelling.indexOf("<")) : spelling,
    like,
  );
  const args = simpleNameOf(lastIdentifier(written) ?? written).first("type_argument_list")?.namedChildren;
  const arity = isUnbound ? spelling.split(",").length : args?.length;
  const library = libraryOf(like.projects[0]);
  const named = library
    .typesNamed(nameOf(written))
    .flatMap((each) => librarySymbol(library, each) ?? [])
    .filter(
      (each) =>
        `.${each.qualifiedName}`.endsWith(`.${dottedName(written)}`) && each.arity === (arity ?? each.arity),
    );
  const [symbol, ...rivals] = named.some((each) => each.arity === 0)
    ? named.filter((each) => each.arity === 0)
    : named;
  if (!symbol)
    throw new UserError(
      `There is no type named ${spelling} in the workspace, the framework or a restored package.`,
      didYouMean(nameOf(written), model.declaredNames()),
    );
  if (rivals.length)
    throw new UserError(
      `${spelling} names several types.`,
      `Choose from ${[symbol, ...rivals].map((each) => each.qualifiedName + crefGenerics(each).replace("{", "<").replace("}", ">")).join(", ")}.`,
    );
  if (symbol.kind !== "interface") throw new UserError(`${symbol.name} is not an interface.`);
  const isOpen = ({ kind, text }: Node): boolean =>
    kind === "identifier" && model.typesNamed(text).length + library.typesNamed(text).length === 0;
  const names = symbol.typeParameters.map(({ name }, index) => args?.[index]?.text ?? name);
  const typeParameters = symbol.typeParameters.flatMap((parameter, index) => {
    const arg = args?.[index];
    const keywords = parameter.keywords.filter((word) => !word.startsWith("allows"));
    const constraints = parameter.constraints.map((each) =>
      substitute(
        each,
        substitution(
          symbol.typeParameters,
          names.map((name) => ({ kind: "unread", name, args: [] })),
        ),
      ),
    );
    return !arg || isOpen(arg)
      ? { ...parameter, name: names[index] ?? parameter.name, keywords, constraints }
      : [];
  });
  return { symbol, typeParameters, code: nameCode(typeNameOf(symbol), names) };
}

/** The body was written as if inside the interface, so what it names of that goes through the receiver. */
function asExtensionOf(
  model: Model,
  member: SourceMember,
  { symbol, code: type, typeParameters }: Receiver,
): Patch[] {
  const { node, nameNode } = member;
  const name = receiverName(symbol, member);
  const isOfInterface = (site: Node): boolean =>
    site.kind === "identifier" &&
    !receiverOf(site) &&
    !["local", "none"].includes(bind(model, site).kind) &&
    lookupMembers(model, instanceType(symbol), { name: nameOf(site) }).members.some(
      (each) => !isStatic(each.member),
    );
  const inBody = bodiesOf(node).flatMap(descendants);
  const own = typeParameters
    .map((each) => each.name)
    .filter((each) => !typeParameterNames(node).includes(each));
  const [parameters = node, list] = [node.get("parameters"), node.first("type_parameter_list")];
  return [
    ...changeModifiers(node, {
      access: member.modifiers.has("internal") ? "internal" : "public",
      add: ["static"],
      drop: INHERITANCE_WORDS,
    }),
    ...(own.length ? [list ? prependTo(list, own.join(", ")) : insertAfter(nameNode, angled(own))] : []),
    prependTo(parameters, code`this ${type} ${name}`),
    insertAfter(parameters, constraintClauses(typeParameters.filter((each) => own.includes(each.name)))),
    ...inBody.filter(({ kind }) => kind === "this").map((each) => replace(each, name)),
    ...inBody.filter(isOfInterface).map((site) => insertBefore(site, `${name}.`)),
  ];
}
