import { addModifier, defineCodemod, type Type } from "../../src/kit/public.js";

export const makeSealed = defineCodemod({
  name: "make-sealed",
  summary: "Seal the classes that nothing derives from",
  *run({ types, isNamed }) {
    for (const type of types) {
      const why =
        whyNot(type) ?? (type.isPublicApi && !isNamed ? "Other assemblies may derive from it." : undefined);
      if (why === undefined)
        yield { about: type, summary: `Seal ${type.name}`, edits: [addModifier(type, "sealed")] };
      else if (isNamed) yield { about: type, why };
    }
  },
});

function whyNot(type: Type): string | undefined {
  if (type.kind !== "class") return `${type.name} is no class.`;
  const modifier = ["sealed", "static", "abstract"].find((each) => type.modifiers.includes(each));
  if (modifier) return `${type.name} is ${modifier}.`;
  const [derived] = type.derivedTypes();
  return derived && `${derived.name} derives from ${type.name}.`;
}
