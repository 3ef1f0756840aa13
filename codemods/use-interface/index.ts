import { CHECK_REASONS } from "../../src/check/check.js";
import type { Codemod, Outcome, Request } from "../../src/kit/codemod.js";
import { INTERFACE_OPTION, namedInterfaces } from "../../src/kit/interface-option.js";
import { nearMiss, refused, subjectOf } from "../../src/kit/outcomes.js";
import { proposeMost } from "../../src/kit/propose.js";
import type { Model } from "../../src/model/model.js";
import { obstacle, refusal } from "../../src/model/obstacle.js";
import type { SourceType } from "../../src/model/symbols/symbols.js";
import { attemptsFor } from "./attempt.js";
import { REGISTRATION_DIFFERS, UNKNOWN_CONTAINER } from "./container.js";
import { example } from "./example.js";
import { USED_AS_ITS_CLASS } from "./needs.js";

const WOULD_BOX = refusal(
  "would-box",
  "A variable of an interface type holds a struct in a box, so it would be shared where it was copied.",
  "Make the code generic in a type parameter that the interface constrains.",
);

export const useInterface: Codemod = {
  name: "use-interface",
  family: "contracts",
  summary: "Declare variables and signatures with an interface in place of its class",
  description:
    "Fields, properties, parameters, results and locals that name the class take the interface, wherever only its " +
    "members are used and every call binds as before. Signatures that overriding ties together change together or " +
    "not at all. A member that a serializer or a framework finds by reflection keeps its type.\n\n" +
    "A constructor that Microsoft's container fills changes only with its registration. The interface is added, " +
    "unless it is there, and gives the same instance, with the same lifetime and one disposal. Any other container " +
    "makes that part unsafe.",
  options: [
    { name: "type", takes: "type", repeatable: true, required: true, description: "the class" },
    {
      ...INTERFACE_OPTION,
      repeatable: false,
      required: true,
      description: "the interface to use in its place",
    },
  ],
  example,
  reasons: [USED_AS_ITS_CLASS, WOULD_BOX, REGISTRATION_DIFFERS, UNKNOWN_CONTAINER, ...CHECK_REASONS],
  appliesTo: (_, type) => type.kind === "class" && type.interfaces.length > 0,
  *run(model, request) {
    for (const type of request.types) yield* convert(model, request, type);
  },
};

function convert(model: Model, request: Request, type: SourceType): Outcome[] {
  const subject = subjectOf(type);
  if (type.kind === "struct") return [refused(subject, obstacle(WOULD_BOX, type.nameNode))];
  const [iface] = namedInterfaces(model, request, type);
  if (!iface)
    return [nearMiss(subject, `${type.name} does not implement ${request.values("interface").join()}.`)];
  const outcomes = proposeMost(request, subject, attemptsFor(model, request, type, iface.symbol));
  // Some declarations nearly always keep the class, and that is no failure of the rest.
  const proposals = outcomes.filter(({ kind }) => kind === "proposal");
  return proposals.length > 0 ? proposals : outcomes.slice(0, 1);
}
