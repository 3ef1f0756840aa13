import type { Codemod, Outcome, Proposal, Request } from "../src/kit/codemod.js";
import type { Model } from "../src/model/model.js";
import { obstacle, refusal, risk } from "../src/model/obstacle.js";
import type { SourceMember, SourceType } from "../src/model/symbols/symbols.js";
import type { FileChange } from "../src/edit/file-change.js";
import type { Node } from "../src/syntax/tree/types.js";

export const STUCK = refusal("stuck", "It is stuck.", "Free it, then run again.");
const SHAKY = risk("shaky", "It is shaky.", "Steady it.");

/** For the toys that stand in for a codemod of `scan`. */
const ROLES = {
  "pull-up": { kind: "sharing", rank: 1 },
  "interface-to-abstract": { kind: "sharing", rank: 2, alternative: "interface-to-default" },
  "interface-to-default": { kind: "sharing", rank: 3, alternative: "interface-to-abstract" },
  "auto-property": { kind: "cleanup", rank: 4 },
  "field-to-property": { kind: "cleanup", rank: 5 },
};

/** A codemod that does just what a test of the engine needs. */
export function toy(name: string, run: Codemod["run"], more: Partial<Codemod> = {}): Codemod {
  return {
    name,
    family: "state",
    scan: ROLES[name],
    summary: `Runs ${name}`,
    description: `What ${name} does.`,
    finds: "a field named old",
    options: [
      { name: "type", takes: "type", description: "a type", repeatable: true },
      { name: "member", takes: "member", description: "a member", repeatable: true },
      { name: "name", takes: "new-name", description: "a name" },
    ],
    example: { args: [], before: "class A { int old; }", after: "class A { int fresh; }" },
    reasons: [STUCK, SHAKY],
    appliesTo: () => true,
    run,
    ...more,
  };
}

export function typesOf(model: Model, request: Request): readonly SourceType[] {
  return request.types.length > 0 ? request.types : request.files.flatMap((file) => model.typesIn(file));
}

export function membersOf(model: Model, request: Request): SourceMember[] {
  const members = typesOf(model, request).flatMap((type) => type.members);
  return members.filter(({ name }) => request.members.length === 0 || request.members.includes(name));
}

export function replace(
  { file, start, end }: Pick<Node, "file" | "start" | "end">,
  text: string,
): FileChange {
  return { kind: "edit", file, path: file.path, edits: [{ start, end, text }] };
}

export function subjectOf(symbol: SourceType | SourceMember) {
  const place = symbol.nameNode;
  return "owner" in symbol ? { type: symbol.owner, member: symbol.name, place } : { type: symbol, place };
}

export function propose(
  symbol: SourceType | SourceMember,
  files: FileChange[],
  more: Partial<Proposal> = {},
): Proposal {
  const subject = subjectOf(symbol);
  return {
    kind: "proposal",
    subject,
    summary: `Change ${symbol.name}`,
    files,
    risks: [],
    breaksPublicApi: false,
    ...more,
  };
}

export function refuse(symbol: SourceType | SourceMember, message?: string): Outcome {
  return { kind: "refused", subject: subjectOf(symbol), obstacle: obstacle(STUCK, symbol.nameNode, message) };
}

/** Renames each member `old...` to `fresh...`. `oldStuck` is refused, `oldShaky` is unsafe, and `ol` is a near miss. */
export function renamer(more: Partial<Proposal> = {}, name = "freshen"): Codemod {
  return toy(name, function* (model, request) {
    for (const member of membersOf(model, request)) {
      if (member.name === "ol") yield { kind: "near-miss", subject: subjectOf(member), why: "It lacks a d." };
      else if (member.name.startsWith("oldStuck")) yield refuse(member);
      else if (member.name.startsWith("old")) {
        yield propose(member, [replace(member.nameNode, member.name.replace("old", "fresh"))], {
          risks: member.name.startsWith("oldShaky") ? [obstacle(SHAKY, member.nameNode)] : [],
          breaksPublicApi: member.access === "public",
          independent: true,
          ...more,
        });
      }
    }
  });
}

/** Renames class `Old` and its file, deletes the file of class `Gone`, and gives class `Seed` a sibling file. */
export const reshuffle = toy("reshuffle", function* (model, request) {
  for (const type of typesOf(model, request)) {
    const { file, start, end } = type.nameNode;
    const beside = (tail: string) => file.path.replace(/\.cs$/, `${tail}.cs`);
    if (type.name === "Gone") yield propose(type, [{ kind: "delete", file }]);
    if (type.name === "Old") {
      yield propose(type, [
        { kind: "edit", file, path: beside("New"), edits: [{ start, end, text: "New" }] },
      ]);
    }
    if (type.name === "Seed") {
      const made = { ...file, path: beside("Base"), text: "abstract class SproutBase { int old; }\n" };
      yield propose(type, [replace(type.nameNode, "Sprout : SproutBase"), { kind: "create", file: made }]);
    }
  }
});
