import type { Code } from "../../src/edit/code.js";
import { Draft } from "../../src/edit/draft.js";
import { genericsOf, neededParameters, type Generics } from "../../src/moves/pull-up/sibling-generics.js";
import type { Model } from "../../src/model/model.js";
import type { Outcome, Request } from "../../src/kit/codemod.js";
import { isStatic, type SourceType, type TypeParameter } from "../../src/model/symbols/symbols.js";
import { Table } from "../../src/moves/pull-up/rows.js";
import { UserError } from "../../src/base/user-error.js";
import {
  addInterface,
  isNamedInAdvance,
  retargetExplicit,
} from "../../src/moves/interfaces/new-interface.js";
import { blamingMoves, blockedOutcomes } from "../../src/kit/pull-up.js";
import { changeBaseList } from "../../src/edit/generate/base-list.js";
import { check } from "../../src/check/check.js";
import { crefFrom, nameObstacle, newTypeName } from "../../src/edit/generate/new-type.js";
import { instanceType, seenThrough } from "../../src/model/symbols/types.js";
import { isChosen } from "../../src/kit/targets.js";
import { isPublicApi, signatureTypes } from "../../src/model/symbols/access.js";
import { listed, nearMiss, refused, subjectOf } from "../../src/kit/outcomes.js";
import { locate } from "../../src/kit/placement.js";
import { nameCode, typeCode } from "../../src/edit/generate/type-code.js";
import { planPullUp } from "../../src/moves/pull-up/plan.js";
import { proposeMost } from "../../src/kit/propose.js";
import { pullUpEdits } from "../../src/moves/pull-up/edits.js";
import { accessFor, neighbourFor } from "./declaration.js";

/** Moves the members that some interfaces share to a new one, which they inherit. */
export function extractCommonBase(
  model: Model,
  request: Request,
  ifaces: readonly [SourceType, ...SourceType[]],
  name: string,
): Outcome[] {
  const option = ["similar", "read-only", "constrain"].find((each) => request.has(each));
  if (option)
    throw new UserError(
      `--${option} is for classes and structs, and ${ifaces[0].name} is an interface.`,
      "Leave it out.",
    );
  const [first] = ifaces;
  const [subject, names] = [subjectOf(first), listed(ifaces.map((type) => type.name))];
  const generics = genericsOf(ifaces);
  const table = new Table(model, generics.sources);
  const beside = neighbourFor(ifaces, []);
  const destination = { kind: "new", name, beside, typeParameters: generics.parameters } as const;
  const roots = table.commonRows(ifaces.length, (member) => isChosen(request, member));
  return proposeMost(request, subject, (excluded) => {
    const goal = {
      destination,
      roots,
      quorum: ifaces.length,
      excluded,
      allowsVirtual: () => false,
      isDeclared: () => false,
    };
    const plan = planPullUp(table, goal);
    const moves = plan.moves.map((move) => ({ ...move, isFinal: !isStatic(move.original.member) }));
    const leftBehind = blockedOutcomes(first, plan);
    if (moves.length === 0)
      return leftBehind.length ? leftBehind : [nearMiss(subject, `${names} declare no member alike.`)];
    const typeParameters = neededParameters(model, generics, moves);
    const atTopLevel = ifaces.some(({ container }) => container !== beside.container);
    const placement = locate(
      model,
      request,
      { beside, name, arity: typeParameters.length, atTopLevel, comesFirst: true },
      ifaces,
    );
    const taken = nameObstacle(model, placement);
    if (taken) return [refused(subject, taken)];
    const baseOf = (iface: SourceType, seen = instanceType(iface)): Code =>
      nameCode(
        newTypeName(placement),
        typeParameters.map((each) => typeCode(seenThrough(seen, generics.argumentFor(iface, each)))),
      );
    const { members, edits } = pullUpEdits(table, moves, destination);
    const leaving = moves.flatMap(({ sharers }) => sharers.map(({ member }) => member));
    const access = accessFor(placement, ifaces, leaving.flatMap(signatureTypes));
    const summary = `What ${crefFrom(placement, beside)} and the interfaces like it have in common.`;
    const checked = check(
      Draft.of(model).apply([
        ...addInterface(model, {
          placement,
          access,
          typeParameters: typeParameters.map((each) => withVariance(generics, ifaces, each)),
          parents: [],
          members,
          summary,
        }),
        ...edits,
        ...ifaces.flatMap((iface) =>
          changeBaseList(model, iface, {
            add: [baseOf(iface)],
            drop: (each) => isNamedInAdvance(each, name),
          }),
        ),
        ...leaving.flatMap((member) => retargetExplicit(model, member, (seen) => baseOf(member.owner, seen))),
      ]),
      { keepsAccess: true },
    );
    const moved = moves.map(({ row }) => row.name);
    return {
      // An explicit implementation in another assembly names the interface that declares the member (CS0539).
      checked: { ...checked, breaksPublicApi: checked.breaksPublicApi || leaving.some(isPublicApi) },

      summary: `Move ${listed(moved)} from ${names} to a new base interface ${name}`,
      covers: { members: moved, types: ifaces },
      leftBehind,
      blame: blamingMoves(first, plan),
    };
  });
}

/** An `in` or `out` parameter can be passed only for one that is so too (CS1961). */
function withVariance(
  generics: Generics,
  ifaces: readonly SourceType[],
  parameter: TypeParameter,
): TypeParameter {
  const variances = ifaces
    .map((iface) => generics.argumentFor(iface, parameter))
    .map((own) => (own.kind === "parameter" ? own.parameter.variance : ""));
  return { ...parameter, variance: variances.find(Boolean) ?? "" };
}
