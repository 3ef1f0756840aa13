import type { Draft } from "../../edit/draft.js";
import { withCapturesStored, type Planned } from "./captured-parameters.js";
import { withFieldsAsProperties } from "./shared-fields.js";

/** Plans a pull-up, after the changes within each class that let more go up, or go up in better form. */
export function planPrepared<P extends Planned>(start: Draft, planIn: (draft: Draft) => P): P {
  return withFieldsAsProperties(withCapturesStored(planIn(start), planIn), planIn);
}
