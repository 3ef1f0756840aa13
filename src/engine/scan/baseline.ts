import { groupBy } from "../../base/collections.js";
import type { Model } from "../../model/model.js";
import { typeIdentity, identityKey, type Identity } from "../plan/plan.js";
import type { Copy } from "../plan/copies.js";
import type { KnownFindings } from "../plan/policy.js";
import type { Found } from "../plan/round.js";

export interface RecordedCopy {
  readonly project: string;
  /** Such as ``App.Box`1``. */
  readonly type: string;
  readonly member: string;
  /** The lines of code that were repeated, in all its overloads. */
  readonly lines: number;
}

export interface Recorded extends Identity {
  /** Those of a finding about repeated code. A baseline of version 1 has none, and hides whatever the finding holds. */
  readonly copies?: readonly RecordedCopy[] | undefined;
}

/** The findings of an earlier time. Repeated code is known by its copies, whichever codemod would merge them. */
export class Baseline implements KnownFindings {
  private readonly entries: ReadonlyMap<string, readonly Recorded[]>;
  private readonly copies: ReadonlyMap<string, readonly RecordedCopy[]>;

  constructor(recorded: readonly Recorded[]) {
    this.entries = groupBy(recorded, identityKey);
    this.copies = groupBy(
      recorded.flatMap(({ copies }) => copies ?? []),
      copyKey,
    );
  }

  holds(identity: Identity): boolean {
    return this.entries.has(identityKey(identity));
  }

  holdsWhole(identity: Identity): boolean {
    return this.entries.get(identityKey(identity))?.some(({ copies }) => !copies) ?? false;
  }

  newCopies(model: Model, copies: readonly Copy[], minLines: number): Copy[] {
    const growths = recordsOf(model, copies).map(({ record, copies: own }) => {
      const earlier = this.copies.get(copyKey(record))?.map(({ lines }) => lines);
      return { record, own, growth: earlier && record.lines - Math.max(...earlier) };
    });
    const hasGrown = growths.reduce((sum, { growth }) => sum + Math.max(0, growth ?? 0), 0) > minLines;
    const renamed = new Set<RecordedCopy>();
    return growths
      .filter(({ record, growth }) =>
        growth === undefined ? !this.takeFormerName(model, record, renamed) : hasGrown && growth > 0,
      )
      .flatMap(({ own }) => own);
  }

  /** A copy was only renamed if one of its length is gone, and had the same class or the same name. */
  private takeFormerName(model: Model, now: RecordedCopy, taken: Set<RecordedCopy>): boolean {
    const former = [...this.copies.values()]
      .flatMap((same) => same.filter(({ lines }) => lines === now.lines).slice(0, 1))
      .filter((copy) => !taken.has(copy) && (copy.type === now.type || copy.member === now.member))
      .find((copy) => !isDeclared(model, copy));
    if (former) taken.add(former);
    return former !== undefined;
  }
}

export function recordOf(
  model: Model,
  { identity, role, copies }: Pick<Found, "identity" | "role" | "copies">,
): Recorded {
  const recorded = recordsOf(model, copies).map(({ record }) => record);
  return role?.kind === "sharing" ? { ...identity, copies: recorded } : identity;
}

export function recordsOf(model: Model, copies: readonly Copy[]): { record: RecordedCopy; copies: Copy[] }[] {
  return [...groupBy(copies, ({ member }) => member.owner)].flatMap(([owner, own]) => {
    const { project, symbol } = typeIdentity(model, owner);
    return [...groupBy(own, ({ member }) => member.name)].map(([member, overloads]) => ({
      record: { project, type: symbol, member, lines: overloads.reduce((sum, { lines }) => sum + lines, 0) },
      copies: overloads,
    }));
  });
}

export function copyKey({ project, type, member }: RecordedCopy): string {
  return `${project}\n${type}\n${member}`;
}

function isDeclared(model: Model, { project, type, member }: RecordedCopy): boolean {
  const [name = ""] = type.slice(type.lastIndexOf(".") + 1).split("`");
  return model.typesNamed(name).some((each) => {
    const identity = typeIdentity(model, each);
    return (
      identity.project === project &&
      identity.symbol === type &&
      each.members.some((own) => own.name === member)
    );
  });
}
