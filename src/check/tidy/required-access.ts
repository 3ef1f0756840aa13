import type { Patch } from "../../edit/code.js";
import type { Draft } from "../../edit/draft.js";
import { changeModifiers } from "../../edit/generate/modifiers.js";
import { analyzerWarns } from "../../model/analyzers.js";
import { hasFeature } from "../../model/features.js";
import type { SourceMember } from "../../model/symbols/symbols.js";
import { modifiersOf } from "../../syntax/tree/queries.js";
import { memberBefore } from "../scope/counterparts.js";
import { editedMembers } from "../scope/disturbance.js";

/** Where the build asks for accessibility modifiers always (IDE0040), a member that is new to an interface says `public`. */
export function requiredAccess(draft: Draft): Patch[] {
  const { model } = draft;
  const lacksModifier = ({ owner, access, explicitInterface, node }: SourceMember): boolean =>
    owner.kind === "interface" &&
    access === "public" &&
    !explicitInterface &&
    !modifiersOf(node).includes("public");
  const isAsked = ({ node }: SourceMember): boolean =>
    !!model.workspace
      .settings(node.file.path)
      .get("dotnet_style_require_accessibility_modifiers")
      ?.startsWith("always") &&
    analyzerWarns(model, node.file, "IDE0040") &&
    hasFeature(node, "default-interface-members");
  return editedMembers(draft, "now")
    .filter((member) => lacksModifier(member) && isAsked(member))
    .filter((member) => memberBefore(draft, member)?.owner.key !== member.owner.key)
    .flatMap(({ node }) => changeModifiers(node, { access: "public" }));
}
