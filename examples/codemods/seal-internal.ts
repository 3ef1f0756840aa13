import { addModifier, defineCodemod } from "oop-mod/kit";

export default defineCodemod({
  name: "seal-internal",
  summary: "Seal the internal classes that nothing derives from",
  *run({ types }) {
    for (const type of types) {
      const isOpen = !type.modifiers.some((each) => ["sealed", "static", "abstract"].includes(each));
      if (type.kind === "class" && type.access === "internal" && isOpen && type.derivedTypes().length === 0)
        yield { about: type, summary: `Seal ${type.name}`, edits: [addModifier(type, "sealed")] };
    }
  },
});
