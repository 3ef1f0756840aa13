import type { Codemod, Outcome, Request } from "../../src/kit/codemod.js";
import { nearMiss, refused, subjectOf } from "../../src/kit/outcomes.js";
import { expressionConverts } from "../../src/model/binding/conversions/expression-conversions.js";
import { declaredExtensions } from "../../src/model/binding/calls/extensions.js";
import { nullableContextAt } from "../../src/model/directive-context.js";
import { SUPPORT_REASONS } from "../../src/model/hierarchy/default-support.js";
import { boundMembersNamed } from "../../src/model/hierarchy/dispatch.js";
import { directSubtypes, supertypesOf } from "../../src/model/hierarchy/hierarchy.js";
import { bodiesOf, initializerOf } from "../../src/model/symbols/member-syntax.js";
import { after, valueOf } from "../../src/syntax/tree/queries.js";
import { obstacle } from "../../src/model/obstacle.js";
import { collide } from "../../src/model/hierarchy/slots.js";
import { memberLabel, type Member } from "../../src/model/symbols/symbols.js";
import { asDeclared, instanceType, symbolOf, typeLabel } from "../../src/model/symbols/types.js";
import { varianceFaults } from "../../src/model/hierarchy/variance.js";
import { WOULD_NOT_COMPILE } from "../../src/check/reasons.js";
import { NAME_TAKEN } from "../../src/edit/generate/new-type.js";
import { misfitOf } from "../../src/edit/user-code/user-code.js";
import { UserError } from "../../src/base/user-error.js";
import { annotationsIn } from "./dialect.js";
import { example } from "./example.js";
import { defaultObstacle, FORMS, NO_EXTENSION_FORM, type Addition, type Form } from "./forms.js";
import { tryInside, type Trial } from "./trial.js";
import { wordingOf, type Wording } from "./wording.js";
import { propose } from "../../src/kit/propose.js";
import { CHECK_REASONS } from "../../src/check/check.js";
import { isPlaced, locate, PLACEMENT_OPTIONS } from "../../src/kit/placement.js";
import { mayBeConstant } from "../../src/model/binding/expressions/constants.js";
import { extendCompiled } from "./compiled.js";

const CHOICES: readonly Form[] = ["default", "extension", "derived", "stub"];

export const addMember: Codemod = {
  name: "add-member",
  family: "contracts",
  summary: "Add a member to an interface without breaking its implementers",
  description:
    "Adds a member as a default, as an extension in the interface's namespace, in a second interface that inherits " +
    "the first, or as a plain member that each implementer gets a stub or the body for. A class that has or inherits " +
    "the member keeps its own. A call that the new member would take over is rewritten to reach what it did.\n\n" +
    "With no --as, a member with a body becomes a default where every target can run one, and else an extension. " +
    "A member with no body gets stubs. A static abstract member with a body becomes static virtual, and a constant " +
    "needs no implementer.\n\n" +
    "An interface of the framework or a package can gain an extension. Its class goes beside the named path, " +
    "or in the project's root.",
  options: [
    { name: "type", takes: "type", required: true, mayBeCompiled: true, description: "the interface" },
    {
      name: "signature",
      takes: "text",
      required: true,
      description: 'the member as an interface declares it: "bool IsBlank { get; }"',
    },
    { name: "body", takes: "text", description: "one expression, read as if inside the interface" },
    { name: "as", takes: "choice", choices: CHOICES, description: "the form of the member" },
    { name: "name", takes: "new-name", description: "the second interface, or the extension's class" },
    ...PLACEMENT_OPTIONS,
  ],
  example,
  reasons: [...CHECK_REASONS, ...SUPPORT_REASONS, NAME_TAKEN, NO_EXTENSION_FORM],
  appliesTo: (_, type) => type.kind === "interface",

  run(model, request) {
    const [iface] = request.types;
    if (!iface) return extendCompiled(model, request, request.values("type")[0] ?? "");
    const wording = wordingOf(request, iface.node.file);
    const asked = askedForm(request, wording);
    if (iface.kind !== "interface") return [nearMiss(subjectOf(iface), `${iface.name} is not an interface.`)];
    const trial = tryInside(model, iface, wording.withBody ?? wording.bare, (usual) =>
      locate(model, request, usual),
    );
    const addition = { model, iface, wording, trial, name: request.names[0] };
    return add(request, addition, asked ?? bestForm(addition));
  },
};

function askedForm(request: Request, { bare }: Wording): Form | undefined {
  const form = CHOICES.find((each) => request.values("as").includes(each));
  if (bare.kind === "field" && (form === "stub" || form === "extension"))
    throw new UserError(`A constant cannot be added --as ${form}.`, "Leave out --as.");
  if (bare.kind === "field" && form !== "derived") return "default";
  if ((form === "default" || form === "stub") && isPlaced(request))
    throw new UserError(`--as ${form} adds no type to place.`, "Leave out --folder and --namespace.");
  if ((form === "default" || form === "extension") && !request.has("body"))
    throw new UserError(`--as ${form} needs --body.`, "Give the expression, or use --as stub.");
  if (form === "derived" && request.names.length === 0)
    throw new UserError("--as derived needs --name.", "Give the name of the second interface.");
  if ((form === "default" || form === "stub") && request.names.length > 0)
    throw new UserError(
      `--as ${form} adds no type for --name to name.`,
      "Leave out --name, or use --as derived.",
    );
  return form;
}

/** An extension may take an `out` parameter as input, and a default may not (CS1961). */
function bestForm(addition: Addition): Form {
  if (!addition.wording.withBody) return "stub";
  return defaultObstacle(addition) || varianceFaults(addition.trial.member).length ? "extension" : "default";
}

function add(request: Request, addition: Addition, form: Form): Outcome[] {
  const { iface, trial } = addition;
  const subject = subjectOf(iface);
  const twin = existingTwin(addition, form);
  if (twin) return [nearMiss(subject, `${memberLabel(twin)} is there already.`)];
  const misfit = faultInMember(trial);
  const added = misfit
    ? obstacle(WOULD_NOT_COMPILE, iface.nameNode, misfit, "Change --body or --signature.")
    : FORMS[form](addition);
  if ("reason" in added) return [refused(subject, added)];
  const how = {
    default: trial.member.kind === "field" ? "as a constant" : "as a default",
    extension: "as an extension",
    derived: `in a new interface ${addition.name}`,
    stub: "and to its implementers",
  };
  return propose(request, subject, {
    ...added,
    summary: `Add ${trial.member.name} to ${iface.name}, ${how[form]}`,
  });
}

function faultInMember({ draft: { model }, iface, member }: Trial): string | undefined {
  const { node } = member;
  const [body] = bodiesOf(node);
  if (annotationsIn(model, node).length > 0 && !nullableContextAt(node.file, node.start).annotations)
    return `${member.name} has a nullable reference type, and annotations are off in ${iface.name} (CS8632).`;
  const repeated = member.typeParameters.find(({ name }) =>
    iface.allTypeParameters.some((each) => each.name === name),
  );
  if (repeated) return `${iface.name} has a type parameter ${repeated.name} already (CS0693).`;
  const unfit = member.parameters.find(({ node: parameter, type }) => {
    const value = after(parameter, "=");
    return value && expressionConverts(model, value, type) === "no";
  });
  if (unfit) return `The default of ${unfit.name} is no ${typeLabel(unfit.type)} (CS1750).`;
  const value = member.kind === "field" ? initializerOf(member) : undefined;
  if (value && !mayBeConstant(model, value)) return `The value of ${member.name} is not constant (CS0133).`;
  if (value && expressionConverts(model, value, member.type) === "no")
    return `The value of ${member.name} is no ${typeLabel(member.type)} (CS0029).`;
  return body && misfitOf(model, member, valueOf(body));
}

/** A member that the new one would repeat: of the interface, of its parents, or where the form would put it. */
function existingTwin({ trial, name }: Addition, form: Form): Member | undefined {
  const { draft, iface, member } = trial;
  if (member.declarations.some((each) => draft.originOf(each.name))) return member;
  const second =
    form === "derived" ? directSubtypes(draft.model, iface).filter((type) => type.name === name) : [];
  const above = member.modifiers.has("new") ? [instanceType(iface)] : supertypesOf(instanceType(iface));
  const declared = [...above, ...second.map(instanceType)]
    .flatMap((type) => boundMembersNamed(type, member.name))
    .find(
      (each) =>
        each.member !== member && each.member.access !== "private" && collide(each, asDeclared(member)),
    );
  const spelled = (parameters: Member["parameters"]): string =>
    parameters.map(({ type }) => typeLabel(type)).join();
  const isSameExtension = ({ parameters: [receiver, ...rest] }: Member): boolean =>
    symbolOf(receiver?.type) === iface && spelled(rest) === spelled(member.parameters);
  return (
    declared?.member ??
    (form === "extension" ? declaredExtensions(draft.model, member.name).find(isSameExtension) : undefined)
  );
}
