import type { NullableContext } from "../../model/directive-context.js";

/** The lines that set a nullable context, whatever it was before. */
export function nullableDirective({ annotations, warnings }: NullableContext): string {
  const action = (isOn: boolean): string => `#nullable ${isOn ? "enable" : "disable"}`;
  return annotations === warnings
    ? action(annotations)
    : `${action(annotations)} annotations\n${action(warnings)} warnings`;
}
