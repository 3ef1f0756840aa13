import { defineCodemod, step } from "oop-mod/kit";

export default defineCodemod({
  name: "behind-interface",
  summary: "Give each service an interface, and make its users depend on that",
  *run({ types }) {
    for (const type of types) {
      const name = `I${type.name}`;
      if (type.kind !== "class" || !type.name.endsWith("Service") || type.is(name)) continue;
      yield {
        about: type,
        summary: `Put ${type.name} behind ${name}`,
        steps: [
          step("extract-interface", { type: type.fullName, name }),
          step("use-interface", { type: type.fullName, interface: name }),
        ],
      };
    }
  },
});
