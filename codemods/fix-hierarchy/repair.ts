import type { Diagnostic } from "../../src/model/diagnostics/diagnostic.js";
import type { Model } from "../../src/model/model.js";
import { obstacle, type Obstacle } from "../../src/model/obstacle.js";
import { WOULD_NOT_COMPILE } from "../../src/check/reasons.js";
import type { Edit } from "../../src/edit/edits.js";

export interface Fix {
  readonly summary: string;
  readonly edits: readonly Edit[];
  /** The repair itself sees to it that calls which come to name another member run the same code. */
  readonly keepsCalls?: boolean;
}

/** The ways to repair an error, best first; none where the repair of another error will see to it. */
export type Remedy = (model: Model, error: Diagnostic) => readonly Fix[] | Obstacle;

export function beyondRepair({ type, member, message, code }: Diagnostic, why: string): Obstacle {
  return obstacle(
    WOULD_NOT_COMPILE,
    (member ?? type).nameNode,
    `${message} (${code}), and ${why}.`,
    "Repair this one by hand.",
  );
}
