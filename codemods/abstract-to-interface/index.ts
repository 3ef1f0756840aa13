import type { Codemod } from "../../src/kit/codemod.js";
import { isAbstract, type SourceType } from "../../src/model/symbols/symbols.js";
import { baseClassOf } from "../../src/moves/class-to-interface/obstacles.js";
import { isConcrete } from "../../src/moves/class-to-interface/roles.js";
import {
  CONVERSION_OPTIONS,
  CONVERSION_REASONS,
  conversions,
  isAbstractClass,
} from "../../src/kit/class-to-interface.js";
import { example } from "./example.js";

export const abstractToInterface: Codemod = {
  name: "abstract-to-interface",
  family: "patterns",
  scan: { kind: "needs-no-code", rank: 6 },
  summary: "Turn an abstract class into a pure interface",
  description:
    "Makes an interface of the class's public instance members, or dissolves the class into an interface that it " +
    "already implements. Overrides become plain members. With --type, shared code, state and the work of " +
    "constructors are first copied into the subclasses; static members that must stay one for all stay in a new interface. " +
    "They go to a static class where the interface exists already, or a target allows none in it.\n\n" +
    "Prefer it when the class shares no code: an interface leaves the subclasses free to have a base, and structs can implement it.",
  finds: "an abstract class with only abstract members",
  options: CONVERSION_OPTIONS,
  example,
  reasons: CONVERSION_REASONS,

  appliesTo: (_, type) => isAbstractClass(type) && !baseClassOf(type),

  run: (model, request) =>
    conversions(model, request, { whyNot: (_, base) => whyNotPure(base), keepsCode: false }),
};

function whyNotPure({ name, members, nestedTypes }: SourceType): string | undefined {
  const concrete = members.find(isConcrete) ?? nestedTypes[0];
  if (concrete) {
    const what = concrete.name.startsWith(".") ? "a constructor" : concrete.name;
    return `${name} has ${what}, which is not abstract; name the class with --type to copy its code into the subclasses.`;
  }
  return members.some(isAbstract) ? undefined : `${name} has no abstract member.`;
}
