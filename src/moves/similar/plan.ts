import { unique } from "../../base/collections.js";
import { cached } from "../../base/memoize.js";
import { isCalledOnlyByInitializers } from "../../model/flow/construction.js";
import { obstacle, type Obstacle } from "../../model/obstacle.js";
import { isStatic, memberLabel } from "../../model/symbols/symbols.js";
import { holdsState } from "../../model/symbols/member-syntax.js";
import { codeLinesIn } from "../../syntax/code-lines.js";
import { WOULD_NOT_COMPILE } from "../../check/reasons.js";
import { planPullUp, type Move, type PullUpGoal, type PullUpPlan } from "../pull-up/plan.js";
import { placedShape, type Row, type Table } from "../pull-up/rows.js";
import type { Surroundings } from "./alignment/aligner.js";
import { alignDeclarations } from "./alignment/members.js";
import { TypeParameters, type GivenParameters } from "./alignment/type-parameters.js";
import { usedInConstruction } from "./construction.js";
import { declarationOf, type Declaration } from "./declarations.js";
import { mayBeAlike } from "./likeness.js";
import { bestMerge, type Merge } from "./merges.js";
import { nameSteps, typeParameterName, type Naming, type PlannedStep } from "./naming.js";
import {
  accountOf,
  copiedLines,
  isWorthReading,
  parameterCosts,
  totalOf,
  unpaid,
  type Account,
} from "./price.js";
import { NO_STEP } from "./reasons.js";
import { MergingTable } from "./table.js";

export interface Similarity extends Naming {
  readonly parameters: GivenParameters;
  /** Whether the user named a member, so that it moves even where that does not pay. */
  isNamed(name: string): boolean;
  /** Whether a member whose parameters differ from class to class is wanted. With none, they move only if needed. */
  takes?(row: Row): boolean;
  /** Whether a member moves even where the code offers no name for one of its steps. */
  readonly keepsNameless?: boolean;
}

/** Why a member whose copies align stays all the same. */
export type Verdict = "unpaid" | "nameless" | Obstacle;

/** A pull-up in which near-copies move too. */
export interface MergePlan extends PullUpPlan {
  readonly merges: readonly Merge[];
  readonly steps: readonly PlannedStep[];
  readonly declarations: readonly Declaration[];
  /** The members that shared code needs, and that can neither move nor be abstract. */
  readonly unreachable: readonly Row[];
  readonly types: TypeParameters;
  readonly verdicts: ReadonlyMap<Row, Verdict>;
  /** About how many lines of code it saves. */
  readonly saving: number;
}

/** Plans a pull-up in which what differs among the copies becomes steps, abstract members and type parameters. */
export function planMerges(
  exact: Table,
  goal: PullUpGoal,
  similarity: Similarity,
): { table: Table; plan: MergePlan } {
  const planner = new Planner(exact, goal, similarity);
  for (;;) {
    const plan = planner.settlesMore() ? undefined : planner.paidPlan();
    if (plan) return { table: planner.table, plan };
  }
}

/**
 * It starts from the hope that every member which the copies use will be shared. Each pass that finds one which is
 * not, or a merge that does not pay, notes that and starts over.
 */
class Planner {
  readonly table: MergingTable;
  private readonly roots: readonly Row[];
  private readonly surroundings: Surroundings;
  private readonly attempts = new Map<Row, Merge | Obstacle | undefined>();
  /** Rows that stay, and that shared code reaches through an abstract member or else only through a step. */
  private readonly staying = new Map<Row, Declaration | undefined>();
  private readonly verdicts = new Map<Row, Verdict>();
  private readonly excluded: Set<string>;

  constructor(
    private readonly exact: Table,
    private readonly goal: PullUpGoal,
    private readonly similarity: Similarity,
  ) {
    const { model, sources } = exact;
    const classes = sources.map(({ type }) => type);
    const table = new MergingTable(exact, (row) => this.mergeFor(row));
    const joined = table
      .commonRows(sources.length, () => !!similarity.takes)
      .filter((row) => table.isJoined(row) && similarity.takes?.(row));
    this.table = table;
    this.roots = [...goal.roots, ...joined];
    this.excluded = new Set(goal.excluded);
    this.surroundings = {
      model,
      types: new TypeParameters(model, sources, similarity.parameters, (args, taken) =>
        typeParameterName(classes, args, taken),
      ),
      areShared: (members) => {
        const [row, ...others] = unique(members.map((member) => table.rowOf(member)));
        return !!row && others.length === 0 && !this.isOutOfReach(row);
      },
    };
    // The types that the classes' members are declared with are known before any code that uses them is aligned.
    if (similarity.parameters.canGrow && this.roots.some(mayBeAlike))
      for (const { entries } of table.commonRows(sources.length, () => true))
        if (new Set(entries.map(placedShape)).size > 1) alignDeclarations(this.surroundings, entries);
  }

  /** Decides what becomes of the members that shared code needs and that cannot move. False once none is left. */
  settlesMore(): boolean {
    const needed = new Set<Row>();
    for (const row of this.roots) for (const need of this.needsOf(row)) needed.add(need);
    for (const row of needed) for (const need of this.needsOf(row)) needed.add(need);
    const { moves } = this.planFor(unique([...this.roots, ...needed]));
    const isStuck = (row: Row): boolean =>
      !this.staying.has(row) && !this.goal.isDeclared(row) && !moves.some((move) => move.row === row);
    const stuck = [...needed].filter(isStuck);
    // One that is stuck only for what it needs may yet move.
    const firsts = stuck.filter((row) => !this.needsOf(row).some(isStuck));
    for (const row of firsts.length > 0 ? firsts : stuck) {
      const canDeclare = !this.obstacleToSteps(row, false) && !this.excluded.has(declarationKey(row));
      this.staying.set(row, canDeclare ? declarationOf(this.surroundings, row) : undefined);
      this.excluded.add(row.key);
      if (this.isOutOfReach(row)) this.attempts.clear();
    }
    return stuck.length > 0;
  }

  /** The plan, unless some of its members must stay after all. */
  paidPlan(): MergePlan | undefined {
    const { table, similarity } = this;
    const plan = this.planFor(this.roots);
    const merges = plan.moves.flatMap(({ row }) => this.mergeFor(row) ?? []);
    const accounts = new Map(plan.moves.map((move) => [move.row, this.accountOf(move, plan)]));
    const needed = new Set(plan.moves.flatMap((move) => this.needsOf(move.row)));
    const isNeeded = (row: Row): boolean => needed.has(row);
    const mayStay = (row: Row): boolean =>
      !similarity.isNamed(row.name) &&
      (!isNeeded(row) || row.entries.every(({ member }) => !holdsState(member)));
    // State that differs in its value or type goes up only for the sake of code that does.
    const isIdle = ({ row, passed, alignment }: Merge): boolean =>
      !similarity.isNamed(row.name) &&
      !isNeeded(row) &&
      (passed.length > 0 ||
        (alignment.differences.length > 0 && row.entries.every(({ member }) => member.kind === "field")));
    const idle = merges.filter(
      (merge) => isIdle(merge) && !plan.moves.some((move) => move.row === merge.row && move.constructorCode),
    );
    const losses = idle.length > 0 ? idle.map(({ row }) => row) : unpaid(accounts, mayStay);
    for (const row of losses) this.keep(row, "unpaid");
    if (losses.length > 0) return undefined;

    const steps = nameSteps(table.model, merges, similarity);
    const nameless = similarity.keepsNameless ? [] : steps.filter(({ isNameless }) => isNameless);
    for (const { merge } of nameless.flatMap(({ uses }) => uses)) this.keep(merge.row, "nameless");
    if (nameless.length > 0) return undefined;
    const declarations = [...plan.called].flatMap((row) => this.staying.get(row) ?? []);
    const { types } = this.surroundings;
    return {
      ...plan,
      merges,
      steps,
      declarations,
      unreachable: [...this.staying.keys()].filter((row) => this.isOutOfReach(row)),
      types,
      verdicts: this.allVerdicts(),
      saving: totalOf([...accounts.values()]),
    };
  }

  private allVerdicts(): Map<Row, Verdict> {
    const failures = [...this.attempts].flatMap(([row, attempt]): [Row, Verdict][] =>
      !attempt ? [] : "reason" in attempt ? [[row, attempt]] : this.mergeFor(row) ? [] : [[row, "unpaid"]],
    );
    return new Map([...failures, ...this.verdicts]);
  }

  /** A member that is the same in some classes may still move for those, once its merge is given up. */
  private keep(row: Row, verdict: Verdict): void {
    if (!this.mergeFor(row)) this.excluded.add(row.key);
    this.verdicts.set(row, verdict);
  }

  private planFor(roots: readonly Row[]): PullUpPlan {
    const { goal, table, excluded } = this;
    return planPullUp(table, {
      ...goal,
      roots,
      excluded,
      mergeOf: (row) => table.mergeOf(row),
      allowsVirtual: (row) => goal.roots.includes(row) && goal.allowsVirtual(row),
      isDeclared: (row) => goal.isDeclared(row) || !!this.staying.get(row),
    });
  }

  private isOutOfReach(row: Row): boolean {
    return this.staying.has(row) && !this.staying.get(row);
  }

  /** The rows that a row's code would use in the base. None unless all its copies can be one. */
  private needsOf(row: Row): Row[] {
    const { table } = this;
    const [sharers = []] = this.excluded.has(row.key) ? [] : table.variantsOf(row);
    const copy = this.mergeFor(row)?.original ?? sharers[0];
    return copy && sharers.length === table.sources.length ? this.rowsOf(table.needsOf(copy)) : [];
  }

  private rowsOf(members: ReturnType<Table["needsOf"]>): Row[] {
    const rows = members.flatMap((member) =>
      member.kind === "constructor" ? [] : (this.table.rowOf(member) ?? []),
    );
    return rows.filter((row) => this.table.isComplete(row));
  }

  private mergeFor(row: Row): Merge | undefined {
    if (this.verdicts.has(row) || !this.table.isComplete(row)) return undefined;
    const attempt = cached(this.attempts, row, () => this.attempt(row));
    const isMerge = attempt && "steps" in attempt;
    return isMerge && (this.similarity.isNamed(row.name) || isWorthReading(attempt)) ? attempt : undefined;
  }

  private attempt(row: Row): Merge | Obstacle | undefined {
    const { exact, goal, similarity } = this;
    const [sharers = []] = exact.variantsOf(row);
    const isSame = sharers.length === row.entries.length;
    const [first] = row.entries;
    if (!first || (isSame && !this.rowsOf(exact.needsOf(first)).some((need) => this.isOutOfReach(need))))
      return undefined;
    const isNamed = similarity.isNamed(row.name);
    if (!isNamed && !mayBeAlike(row)) return undefined;
    const stepCount = isNamed && similarity.given.length > 0 ? similarity.given.length : undefined;
    const merge = bestMerge(this.surroundings, row, {
      destination: goal.destination,
      noSteps: this.obstacleToSteps(row, true),
      stepCount,
    });
    if (!merge || "reason" in merge || isSame || sharers.length < goal.quorum || !goal.roots.includes(row))
      return merge;
    // Where most classes have one body, a virtual member that the others override may save more.
    const asDefault = goal.allowsVirtual(row) ? copiedLines(sharers.slice(1)) : 0;
    return asDefault > 0 && asDefault >= totalOf([accountOf(merge)]) ? undefined : merge;
  }

  /** Why a member cannot call a step, or be an abstract member itself. */
  private obstacleToSteps({ entries }: Row, needsInstance: boolean): Obstacle | undefined {
    const { model } = this.table;
    const { destination } = this.goal;
    const members = entries.map(({ member }) => member);
    const fixed = needsInstance ? members.find(isStatic) : undefined;
    if (fixed) return obstacle(NO_STEP, fixed.nameNode, "A static member has no instance to choose a step.");
    if (destination.kind === "existing" && !isCalledOnlyByInitializers(model, destination.type)) {
      const { name, nameNode } = destination.type;
      return obstacle(
        WOULD_NOT_COMPILE,
        nameNode,
        `${name} would have to be abstract, and may be created (CS0144).`,
      );
    }
    const early = members.find((member) => usedInConstruction(model, member.owner).has(member));
    return (
      early &&
      obstacle(
        NO_STEP,
        early.nameNode,
        `${memberLabel(early)} runs during construction, where a virtual call is unsafe.`,
        "Pass what differs to the constructor, then run again.",
      )
    );
  }

  private accountOf({ row, sharers, original, route }: Move, { called }: PullUpPlan): Account {
    const merge = this.mergeFor(row);
    const own = merge
      ? accountOf(merge)
      : { gain: copiedLines(sharers) - codeLinesIn(original.member.node), costs: [] };
    const declared = this.needsOf(row).flatMap((need) => (called.has(need) && this.staying.get(need)) || []);
    const assignments = [...(route?.values() ?? [])].filter(({ assignment }) => assignment).length;
    // Passing a value up is a cost of the code that needs it.
    const passing = this.needsOf(row)
      .flatMap((need) => this.mergeFor(need) ?? [])
      .filter(({ passed }) => passed.length > 0);
    return {
      gain: own.gain + Math.max(0, assignments - 1),
      costs: [
        ...(merge?.passed.length ? [] : own.costs),
        ...passing.flatMap((each) => accountOf(each).costs),
        ...declared.flatMap((each) => [{ key: each.row, lines: 1 }, ...parameterCosts(each)]),
      ],
    };
  }
}

/** What `excluded` holds for a row that may not be declared abstract. */
export function declarationKey(row: Row): string {
  return `declaration ${row.key}`;
}
