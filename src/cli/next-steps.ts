import { cached } from "../base/memoize.js";
import type { Plan, Refusal } from "../engine/plan/plan.js";
import { asPath, flagsOf, shellCommand } from "../report/command.js";
import type { Report } from "../report/report.js";
import type { Codemod } from "../kit/codemod.js";
import { NOT_A_CANDIDATE } from "../kit/reasons.js";
import type { Policy } from "../engine/plan/policy.js";
import { UserError } from "../base/user-error.js";
import { planCodemod } from "../engine/plan/planner.js";

type Options = Readonly<Record<string, readonly string[] | true | undefined>>;

/** Another command that may do what a refused one was for. */
export interface NextStep {
  readonly from: readonly string[];
  /** The ids of the refusals that it follows. */
  readonly after: readonly string[];
  /** The refused codemod again, if not given. */
  readonly codemod?: string;
  /** From the options of the refused command, with the refused type and member among them. */
  options(given: Options): Options;
  readonly purpose: string;
}

const typeOnly = ({ type }: Options): Options => ({ type });
const typeAndMember = ({ type, member }: Options): Options => ({ type, member });
const without =
  (option: string) =>
  (given: Options): Options => ({ ...given, [option]: undefined });

/** Of those that follow one refusal, the first that works is shown. */
export const NEXT_STEPS: readonly NextStep[] = [
  {
    from: ["interface-to-default"],
    after: ["old-runtime", "needs-more-than-interface", "not-a-candidate"],
    codemod: "interface-to-abstract",
    options: typeAndMember,
    purpose: "To share the code in a base class",
  },
  {
    from: ["interface-to-abstract", "pull-up"],
    after: ["not-a-candidate"],
    codemod: "interface-to-default",
    options: typeAndMember,
    purpose: "To share the code as a default",
  },
  {
    from: ["default-to-abstract", "make-abstract"],
    after: ["not-a-candidate"],
    codemod: "default-to-interface",
    options: typeAndMember,
    purpose: "To give each class a copy",
  },
  {
    from: ["extract-template"],
    after: ["not-a-candidate"],
    codemod: "pull-up",
    options: typeAndMember,
    purpose: "To move it up as it is",
  },
  {
    from: ["extract-base"],
    after: ["no-common-base"],
    codemod: "extract-interface",
    options: ({ type, member, name }) => ({
      type,
      member,
      name: name === true ? name : name?.map((each) => each.replace(/^(I(?=\p{Lu}))?/u, "I")),
    }),
    purpose: "To give them an interface",
  },
  {
    from: ["abstract-to-interface", "abstract-to-default"],
    after: ["needs-class"],
    codemod: "extract-interface",
    options: typeOnly,
    purpose: "To give it an interface",
  },
  {
    from: ["split-interface"],
    after: ["not-a-candidate"],
    codemod: "extract-interface",
    options: ({ type, member, name }) => ({ type, member, name }),
    purpose: "To give it an interface",
  },
  {
    from: ["extract-interface"],
    after: ["not-a-candidate"],
    options: (given) => ({ ...given, similar: true }),
    purpose: "To make the interface generic",
  },
  {
    from: ["extract-interface", "make-virtual", "make-abstract", "hide-setter"],
    after: ["not-a-candidate"],
    codemod: "field-to-property",
    options: ({ type, member }) => (member ? { type, member } : {}),
    purpose: "To make it a property first",
  },
  {
    from: ["hide-setter"],
    after: ["written-from-outside"],
    codemod: "split-interface",
    options: ({ type, member }) => ({ type, member, "read-only": true }),
    purpose: "To give the other code a view without the setter",
  },
  {
    from: ["interface-to-abstract"],
    after: ["needs-interface"],
    options: without("replace"),
    purpose: "To add the base beside it",
  },
  {
    from: ["extract-interface"],
    after: ["constraint-not-met"],
    options: without("constrain"),
    purpose: "To add only the interface",
  },
  {
    from: ["add-member"],
    after: ["no-extension-form", "old-runtime", "would-not-compile"],
    options: (given) => ({ ...given, as: ["stub"], name: undefined }),
    purpose: "To write it into each implementer",
  },
];

/** Each try is a whole plan, and a reader follows only the first few hints. */
const MOST_TRIES = 12;

/** Ends the hint of a refusal with a command, once a trial has shown that the command makes a safe change here. */
export function withNextSteps(
  plan: Plan,
  codemods: readonly Codemod[],
  given: ReadonlyMap<string, readonly string[]>,
  policy: Policy,
  scope: Report["scope"],
): Plan {
  const verdicts = new Map<string, boolean>();
  const works = (codemod: Codemod, options: Options): boolean => {
    try {
      const { keepApi } = policy;
      const tried = planCodemod(plan.models.before, codemod, options, { keepApi });
      return tried.diffs.length > 0 && !tried.leavesTarget;
    } catch (error) {
      if (error instanceof UserError) return false;
      throw error;
    }
  };
  const stepFor = (refusal: Refusal, step: NextStep): string | undefined => {
    const codemod = codemods.find(({ name }) => name === (step.codemod ?? refusal.codemod));
    const options = step.options(optionsOf(refusal, given));
    if (!codemod || !options.type) return undefined;
    const values = Object.entries(options).flatMap(([name, value]) =>
      value ? [[name, value === true ? [] : value] as const] : [],
    );
    const paths = scope.paths.map(asPath);
    const command = shellCommand([codemod.name, ...paths, ...flagsOf(new Map(values)), ...scope.flags]);
    const isSound = cached(verdicts, command, () => verdicts.size < MOST_TRIES && works(codemod, options));
    return isSound ? `${step.purpose}, run: ${command}` : undefined;
  };
  const refusals = plan.refusals.map((refusal) => {
    const steps = NEXT_STEPS.filter(
      ({ from, after }) => from.includes(refusal.codemod) && after.includes(refusal.id),
    );
    const next = steps.reduce<string | undefined>(
      (found, step) => found ?? stepFor(refusal, step),
      undefined,
    );
    // The hint of a mere miss only points to the manual.
    return next
      ? { ...refusal, hint: refusal.id === NOT_A_CANDIDATE.id ? next : `${refusal.hint} ${next}` }
      : refusal;
  });
  return { ...plan, refusals };
}

/** A command that named no type or member is narrowed to those that were refused. */
function optionsOf({ identity, target }: Refusal, given: ReadonlyMap<string, readonly string[]>): Options {
  const member = target.includes(".") ? target.slice(target.indexOf(".") + 1) : undefined;
  const symbol = member ? identity.symbol.slice(0, -member.length - 1) : identity.symbol;
  const type = symbol.replace(/`(\d+)$/, (_, arity: string) => `<${",".repeat(Number(arity) - 1)}>`);
  const flags = [...given].map(([name, values]) => [name, values.length > 0 ? values : true] as const);
  return { type: [type], ...Object.fromEntries(flags), ...(member && { member: [member] }) };
}
