import { addAttribute, defineCodemod } from "oop-mod/kit";

export default defineCodemod({
  name: "mark-obsolete",
  summary: "Mark the public methods that the workspace never calls",
  options: [{ name: "message", takes: "text", description: "what the attribute says" }],
  *run({ types, value }) {
    const attribute = `Obsolete(${JSON.stringify(value("message") ?? "Not used any more.")})`;
    for (const member of types.flatMap((type) => type.members())) {
      const isOwn = !member.modifiers.includes("override") && member.implements().length === 0;
      const isCandidate = member.kind === "method" && member.isPublicApi && isOwn;
      if (isCandidate && !member.attributes.includes("Obsolete") && member.uses().length === 0)
        yield { about: member, summary: `Mark ${member.name}`, edits: [addAttribute(member, attribute)] };
    }
  },
});
