import { groupBy, unique, uniqueBy } from "../../src/base/collections.js";
import { check } from "../../src/check/check.js";
import { blaming, type Objection } from "../../src/check/faults.js";
import { code, insertAfter, replace, type Patch } from "../../src/edit/code.js";
import { Draft } from "../../src/edit/draft.js";
import { typeCode } from "../../src/edit/generate/type-code.js";
import type { Outcome, Request } from "../../src/kit/codemod.js";
import { nearMiss, refused, subjectOf } from "../../src/kit/outcomes.js";
import type { Attempt } from "../../src/kit/propose.js";
import { PUBLIC_API } from "../../src/kit/reasons.js";
import type { Model } from "../../src/model/model.js";
import { isRefusal, obstacle, type Obstacle } from "../../src/model/obstacle.js";
import { isPublicApi } from "../../src/model/symbols/access.js";
import type { SourceType, TypeSymbol, SourceMember } from "../../src/model/symbols/symbols.js";
import { nodesIn, sitesNamed } from "../../src/model/uses/uses.js";
import { contains, nameOf, placeKey } from "../../src/syntax/tree/queries.js";
import type { Node } from "../../src/syntax/tree/types.js";
import { Container } from "./container.js";
import { declarationsOf, type Declaration } from "./declarations.js";
import { USED_AS_ITS_CLASS, type Need } from "./needs.js";
import { needsOf } from "./signatures.js";
import type { Kind } from "../../src/syntax/tree/kinds.js";
import { constructedType } from "../../src/model/binding/calls/calls.js";

interface Candidate extends Declaration {
  readonly needs: readonly Need[];
  readonly isInjected: boolean;
}

/** The attempts of `proposeMost`, which excludes declarations by their keys. */
export function attemptsFor(
  model: Model,
  request: Request,
  type: SourceType,
  iface: TypeSymbol,
): (excluded: ReadonlySet<string>) => Attempt | Outcome[] {
  const subject = subjectOf(type);
  const container = new Container(model, type, iface);
  const candidates = declarationsOf(model, type, iface).map((each): Candidate => ({
    ...each,
    needs: needsOf(model, type, each),
    isInjected: container.fills(each),
  }));

  function obstacleTo(candidate: Candidate, changed: readonly Candidate[]): Obstacle | undefined {
    const { member, written, needs, isInjected } = candidate;
    if (request.keepApi && member && isPublicApi(member)) return obstacle(PUBLIC_API, written);
    for (const need of needs) {
      if (need.kind === "class") return need.obstacle;
      if (need.kind === "declaration" && !changed.some(({ key }) => key === need.key))
        return obstacle(
          USED_AS_ITS_CLASS,
          need.at,
          `This is tied to a declaration that must stay a ${type.name}.`,
        );
    }
    return isInjected ? container.obstacleTo(candidate, changed) : undefined;
  }

  return (excluded) => {
    const { changed, refusals, risks } = settle(
      candidates.filter(({ key }) => !excluded.has(key)),
      obstacleTo,
    );
    if (changed.length === 0) {
      const [first] = refusals;
      return [
        first ? refused(subject, first) : nearMiss(subject, `No declaration has the type ${type.name}.`),
      ];
    }
    const registrations = changed.some(({ isInjected }) => isInjected) ? container.patches(changed) : [];
    const draft = Draft.of(model).apply([...retypings(model, changed), ...registrations]);
    const count = changed.length === 1 ? "1 declaration" : `${changed.length} declarations`;
    return {
      checked: check(draft, {
        keepsAccess: true,
        retypes: true,
        moreSites: (now) => sitesLike(now, changed.flatMap(sitesOf)),
      }),
      findings: risks.map((each) => blaming(each, [])),
      summary: `Use ${iface.name} in place of ${type.name} in ${count}${registrations.length > 0 ? ", and register it" : ""}`,
      blame: (objection) => {
        const key = culpritOf(changed, objection)?.key;
        return key === undefined ? undefined : { key, subject };
      },
    };
  };
}

interface Settled {
  readonly changed: readonly Candidate[];
  readonly refusals: readonly Obstacle[];
  readonly risks: readonly Obstacle[];
}

/** The most declarations that can change together. One that stays may hold back those whose values it gets. */
function settle(
  changed: readonly Candidate[],
  obstacleTo: (candidate: Candidate, changed: readonly Candidate[]) => Obstacle | undefined,
): Settled {
  const obstacles = changed.map((each) => obstacleTo(each, changed));
  const found = obstacles.filter((each) => each !== undefined);
  const refusals = found.filter(isRefusal);
  if (refusals.length === 0) return { changed, refusals, risks: found };
  const rest = settle(
    changed.filter((_, index) => !refusals.some((each) => each === obstacles[index])),
    obstacleTo,
  );
  return { ...rest, refusals: [...refusals, ...rest.refusals] };
}

function retypings(model: Model, changed: readonly Candidate[]): Patch[] {
  const creations = changed.flatMap(({ needs }) =>
    needs.flatMap((need) => (need.kind === "explicit-creation" ? need.creation : [])),
  );
  return [
    ...changed.map(({ written, iface }) => replace(written, typeCode({ ...iface, annotated: false }))),
    ...uniqueBy(creations, placeKey).map((creation) =>
      insertAfter(
        creation.first("new") ?? creation,
        code` ${typeCode({ ...constructedType(model, creation), annotated: false })}`,
      ),
    ),
  ];
}

function sitesOf({ needs }: Candidate): Node[] {
  return needs.flatMap((need) => (need.kind === "same-binding" ? need.site : []));
}

/** The sites in a later version of the same files that have the same names, or are calls of the same kinds. */
function sitesLike(model: Model, sites: readonly Node[]): Node[] {
  return [...groupBy(sites, ({ file }) => file.path)].flatMap(([path, own]) => {
    const file = model.fileAt(path);
    if (!file) return [];
    const names = unique(own.filter(({ kind }) => kind === "identifier").map(nameOf));
    const calls = new Set<Kind>(own.map(({ kind }) => kind).filter((kind) => kind !== "identifier"));
    if (calls.has("implicit_object_creation_expression")) calls.add("object_creation_expression");
    return [
      ...names.flatMap((name) => sitesNamed(name, [file])),
      ...(calls.size > 0 ? nodesIn(file).filter(({ kind }) => calls.has(kind)) : []),
    ];
  });
}

function culpritOf(changed: readonly Candidate[], { place, members }: Objection): Candidate | undefined {
  const isAt = (node: Node): boolean => node.file === place.file && node.start === place.start;
  const isOverloadAt = ({ owner, name }: SourceMember): boolean =>
    owner.membersNamed(name).some((each) => members.includes(each) || contains(each.node, place));
  return (
    changed.find((each) => isAt(each.written) || sitesOf(each).some(isAt)) ??
    changed.find(({ member }) => member && (members.includes(member) || contains(member.nameNode, place))) ??
    changed.find(({ member }) => member && isOverloadAt(member)) ??
    changed.find(({ isInjected }) => isInjected)
  );
}
