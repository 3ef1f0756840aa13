import type { Codemod, Outcome, Request } from "../../src/kit/codemod.js";
import { nearMiss, refused, subjectOf } from "../../src/kit/outcomes.js";
import type { Model } from "../../src/model/model.js";
import { obstacle } from "../../src/model/obstacle.js";
import { isAbstract, type SourceMember, type SourceType } from "../../src/model/symbols/symbols.js";
import { check, CHECK_REASONS } from "../../src/check/check.js";
import { Draft } from "../../src/edit/draft.js";
import { unite } from "../../src/edit/edits.js";
import { baseEdits, concreteScanFindings, SCAN_MEETS_CLASS } from "./base.js";
import { delegateFor, NOT_A_DELEGATE } from "./delegate.js";
import { example } from "./example.js";
import { canBePassed, derivedTypesOf, NEEDS_INSTANCE, subclassEdits } from "./subclasses.js";
import { propose, type Attempt } from "../../src/kit/propose.js";
import { WOULD_NOT_COMPILE } from "../../src/check/reasons.js";

export const abstractToDelegate: Codemod = {
  name: "abstract-to-delegate",
  family: "hierarchy",
  summary: "Let a constructor take a delegate in place of an abstract method",
  description:
    "Every constructor takes a Func or Action, and the method calls it. Each subclass passes its old body, and " +
    "classes in between pass the delegate on. With no abstract member left, the class stops being abstract and gets " +
    "public constructors, so callers need no subclass. A subclass whose body needs `this` keeps its override, and " +
    "passes null.\n\n" +
    "Prefer it when clients derive from a class only to supply one method that needs no state.",
  options: [
    { name: "type", takes: "type", required: true, description: "the abstract class" },
    {
      name: "member",
      takes: "member",
      required: true,
      repeatable: true,
      description: "the abstract method, or get-only property",
    },
  ],
  example,
  reasons: [...CHECK_REASONS, NOT_A_DELEGATE, NEEDS_INSTANCE, SCAN_MEETS_CLASS],
  appliesTo: (_, type) => type.kind === "class" && type.members.some(isAbstract),

  *run(model, request) {
    for (const base of request.types) {
      for (const name of request.members) {
        const members = base.kind === "class" ? base.membersNamed(name).filter(isAbstract) : [];
        if (members.length === 0)
          yield nearMiss(
            { ...subjectOf(base), member: name },
            `${base.name} is no class with an abstract ${name}.`,
          );
        for (const member of members) yield* convert(model, request, base, member);
      }
    }
  },
};

function convert(model: Model, request: Request, base: SourceType, member: SourceMember): Outcome[] {
  const subject = subjectOf(member);
  const delegate = delegateFor(model, member);
  if ("reason" in delegate) return [refused(subject, delegate)];
  const derivedTypes = derivedTypesOf(model, member);
  const unfinished = derivedTypes.find(({ type, override }) => !override && !isAbstract(type))?.type;
  if (unfinished) {
    const message = `${unfinished.name} does not override ${member.name} (CS0534), and so has no body to pass.`;
    return [refused(subject, obstacle(WOULD_NOT_COMPILE, unfinished.nameNode, message))];
  }
  const attempt = (passed: readonly SourceMember[]): Attempt => {
    const { edits, becomesConcrete } = baseEdits(model, delegate, passed);
    const checked = check(
      Draft.of(model).apply([
        ...edits,
        ...derivedTypes.flatMap((derived) => subclassEdits(model, delegate, derived, passed)),
        unite(member, ...passed),
      ]),
    );
    // An override that a caller needs, for its result type or its default arguments, stays too.
    const blamed = checked.findings.flatMap(({ members }) => members);
    const free = passed.filter((each) => !blamed.includes(each));
    if (free.length > 0 && free.length < passed.length) return attempt(free);
    return {
      checked,
      findings: becomesConcrete ? concreteScanFindings(model, base) : [],
      summary: `Make the constructors of ${base.name} take ${member.name} as a delegate`,
    };
  };
  const overrides = derivedTypes.flatMap(({ override }) => override ?? []);
  const passable = overrides.filter((each) => canBePassed(model, each));
  const [first] = overrides;
  if (first && passable.length === 0)
    return [
      refused(
        subject,
        obstacle(
          NEEDS_INSTANCE,
          first.nameNode,
          `No override of ${member.name} can do without its instance.`,
        ),
      ),
    ];
  return propose(request, subject, attempt(passable));
}
