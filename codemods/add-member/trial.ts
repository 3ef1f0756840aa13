import { libraryOf } from "../../src/metadata/library.js";
import { isTypeAccessible } from "../../src/model/symbols/access.js";
import { bind } from "../../src/model/binding/bind.js";
import { typeOf } from "../../src/model/binding/expressions/expression-type.js";
import { usingOf } from "../../src/model/binding/names/scopes.js";
import { unique, uniqueBy } from "../../src/base/collections.js";
import { withDerivedInterfaces } from "../../src/model/hierarchy/hierarchy.js";
import { extensionClassesNamed, usingDirectivesIn, usingsAt } from "../../src/model/uses/imports.js";
import type { Model } from "../../src/model/model.js";
import { contains, enclosing, receiverOf, simpleNameOf } from "../../src/syntax/tree/queries.js";
import { obstacle } from "../../src/model/obstacle.js";
import type { SourceMember, SourceType } from "../../src/model/symbols/symbols.js";
import { extentOf } from "../../src/syntax/tree/trivia.js";
import { filesNamingType, sitesNamed } from "../../src/model/uses/uses.js";
import type { Checked } from "../../src/check/check.js";
import { blaming, type Objection } from "../../src/check/faults.js";
import { sitesToCheck } from "../../src/check/scope/sites.js";
import { copy, type Code, asNewText } from "../../src/edit/code.js";
import { Draft } from "../../src/edit/draft.js";
import { addMember, type Edit, type NewMember } from "../../src/edit/edits.js";
import { underCondition } from "../../src/edit/generate/members.js";
import { addType, type Placement } from "../../src/edit/generate/new-type.js";
import { bodiesToExtend, listingsOf } from "../../src/edit/generate/type-parts.js";
import { addUsings, importText, type Import } from "../../src/edit/generate/usings.js";
import { syntaxOf } from "../../src/syntax/parse.js";
import type { Node } from "../../src/syntax/tree/types.js";
import { isUncertain, symbolOf } from "../../src/model/symbols/types.js";
import { dialectPatches } from "./dialect.js";

/**
 * The member, written into its interface, where its names have their meaning. A form that puts it elsewhere moves it
 * from here, and the check of that move sees to receivers, qualifiers and usings.
 */
export interface Trial {
  readonly draft: Draft;
  /** In the draft's model. */
  readonly iface: SourceType;
  readonly member: SourceMember;
  /** Where a new type goes. */
  readonly place: (usual: Placement) => Placement;
}

export function tryInside(model: Model, old: SourceType, written: NewMember, place: Trial["place"]): Trial {
  const draft = withImports(
    Draft.of(model).apply(bodiesToExtend(old).map((part) => addMember(part, written))),
  );
  const iface = draft.model.typeByKey(old.key);
  const member = iface?.members.find(({ declarations }) =>
    declarations.some(({ name }) => !draft.originOf(name)),
  );
  if (!iface || !member) throw new Error(`The member that was written into ${old.name} is not there.`);
  return { draft, iface, member, place };
}

/** A type parameter has the members of all its constraints, so the new one may meet a namesake there (CS0121). */
export function constrainedSites({ iface, member }: Trial): (model: Model) => Node[] {
  return (model) => {
    const now = model.typeByKey(iface.key);
    const interfaces = now ? withDerivedInterfaces(model, now) : [];
    const files = unique(interfaces.flatMap((type) => filesNamingType(model, type)));
    return sitesNamed(
      member.name,
      files.filter(({ text }) => text.includes("where")),
    ).filter((site) => {
      const receiver = receiverOf(site);
      return receiver && typeOf(model, receiver).kind === "parameter";
    });
  };
}

/** Adds the usings that the user's code lacks, where just one namespace has the name. */
export function withImports(draft: Draft): Draft {
  const { model } = draft;
  const imports = sitesToCheck(draft, {})
    .map(({ node }) => node)
    .filter((node) => node.kind === "identifier" && !draft.originOf(node) && !draft.segmentAt(node)?.means)
    .filter((node) => !enclosing(node, "using_directive") && bind(model, node).kind === "unresolved")
    .flatMap((at): Import[] => {
      const [text, ...others] = unique(namespacesWith(model, at));
      return text && others.length === 0 ? [{ at, text }] : [];
    });
  return importing(draft, imports);
}

function namespacesWith(model: Model, name: Node): string[] {
  const receiver = receiverOf(name);
  if (receiver) {
    // On a type that is not found yet, any name may be a member.
    if (symbolOf(typeOf(model, receiver)) === undefined && isUncertain(typeOf(model, receiver))) return [];
    const namespaces = extensionClassesNamed(model, name, name.text).map(({ namespace }) => namespace);
    return namespaces.includes("System.Linq") ? ["System.Linq"] : namespaces;
  }
  const arity = simpleNameOf(name).first("type_argument_list")?.namedChildren.length ?? 0;
  const own = model
    .topLevelTypes(name.text)
    .filter((type) => type.arity === arity && isTypeAccessible(model, type, name));
  const ending = `.${name.text}${arity ? `\`${arity}` : ""}`;
  const compiled = libraryOf(name.project)
    .typesNamed(name.text)
    .filter((each) => each.endsWith(ending));
  return own.length
    ? own.map(({ namespace }) => namespace)
    : compiled.map((each) => each.slice(0, -ending.length));
}

function importing(draft: Draft, imports: readonly Import[]): Draft {
  const missing = imports.filter(
    ({ at, text }) => !usingsAt(draft.model, at).some((using) => importText(using) === text),
  );
  return missing.length ? draft.apply(addUsings(draft.model, missing)) : draft;
}

/**
 * Writes the declarations that a checked move out of a trial made, and their usings, into the code as it was before
 * the trial. What the move did to callers is left out: they never reached the member.
 */
export function replant(
  { draft: trial, iface, place }: Trial,
  moved: Draft,
  more: readonly Edit[] = [],
): Draft {
  const { before } = trial;
  const beside = before.typeByKey(iface.key) ?? iface;
  const textOf = (node: Node): Code => asNewText(copy(extentOf(node), dialectPatches(moved.model, node)));
  const isNew = ({ nameNode }: SourceMember): boolean =>
    moved.changedFiles.includes(nameNode.file) && (moved.segmentAt(nameNode)?.isMoved ?? true);
  const additions = unique(moved.changedFiles.flatMap((file) => moved.model.typesIn(file))).flatMap(
    (type): Edit[] => {
      const old = before.typeByKey(type.key);
      const fresh = uniqueBy(type.members.filter(isNew), ({ node }) => node.text);
      if (old)
        return listingsOf(before, old, beside).flatMap(({ part, condition }) =>
          fresh.map(({ kind, node }) =>
            addMember(part, underCondition({ kind, code: textOf(node) }, [condition])),
          ),
        );
      return addType(
        before,
        place({ beside, name: type.name, arity: type.arity, atTopLevel: !type.container }),
        textOf(type.node),
      );
    },
  );
  const draft = Draft.of(before).apply([...additions, ...more]);
  const imports = moved.changedFiles.flatMap((file) => {
    const added = usingDirectivesIn(file).filter(
      (node) => !moved.originOf(node) || moved.segmentAt(node)?.isMoved,
    );
    const now = draft.model.fileAt(file.path);
    const at =
      now &&
      (draft.model.typesIn(now)[0]?.declarations.find((node) => node.file === now) ??
        syntaxOf(now).views[0].children.at(-1));
    return at ? added.map((node) => ({ at, text: importText(usingOf(node)) })) : [];
  });
  return withImports(importing(draft, imports));
}

/** What a move out of a trial found wrong inside the member itself. */
export function findingsInside({ draft, iface, member }: Trial, { findings }: Checked): Objection[] {
  const { nameNode } = draft.before.typeByKey(iface.key) ?? iface;
  return findings
    .filter(({ place }) => contains(member.node, place))
    .map(({ reason, message }) => blaming(obstacle(reason, nameNode, message)));
}
