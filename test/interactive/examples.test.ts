import { Command } from "commander";
import { expect, it } from "vitest";
import { CODEMODS } from "../../codemods/index.js";
import { addCodemodOptions, codemodValues } from "../../src/cli/options.js";
import { planCodemod } from "../../src/engine/plan/planner.js";
import { PROJECT, sandbox } from "../cli/sandbox.js";
import { converse } from "./scripted.js";

const project = PROJECT.replace("</PropertyGroup>", "<ImplicitUsings>enable</ImplicitUsings>$&");

function valuesOf(codemod) {
  const command = addCodemodOptions(new Command().exitOverride(), codemod);
  command.parse(codemod.example.args, { from: "user" });
  return codemodValues(command, codemod);
}

const typeNamed = (spelling) => [spelling, spelling.replace(/<.*/, "")];

function replyFor({ takes, repeatable }, given) {
  if (takes === "type") return typeNamed(given[0]);
  return repeatable && (takes === "member" || takes === "choice") ? given : given.join(" ");
}

/** Does on the screens what the example's arguments say, knowing only the options' metadata. */
function* follow(codemod, type, values) {
  const left = new Map(
    Object.entries({ ...values, type: values.type?.slice(1) }).filter(([, value]) => value),
  );
  const take = ({ name, takes }) => {
    const given = left.get(name);
    const isOneByOne = takes === "type" || takes === "text";
    left.set(name, isOneByOne ? given.slice(1) : []);
    return isOneByOne ? given.slice(0, 1) : given;
  };
  yield typeNamed(type);
  let shown = yield codemod.name;
  while (shown.kind !== "page") {
    const asked = codemod.options.find(({ name }) => shown.text.includes(`\n--${name}: `));
    const next = codemod.options.find(({ name }) => left.get(name) === true || left.get(name)?.length > 0);
    if (asked) {
      shown = yield replyFor(asked, take(asked));
    } else if (next) {
      if (next.takes === "nothing") left.delete(next.name);
      shown = yield next.name.replaceAll("-", " ") + (next.repeatable && next.takes === next.name ? "s" : "");
    } else {
      shown = yield "Show the change";
      expect(shown, shown.text).toMatchObject({ kind: "page" });
    }
  }
  expect((yield "a").text).toContain("Done:");
}

it.each(CODEMODS.map((codemod) => [codemod.name, codemod]))(
  "the example of %s can be done in the guided session, and again by the commands that it prints",
  async (_, codemod) => {
    const files = { "App.csproj": project, "Example.cs": `${codemod.example.before.trim()}\n` };
    const values = valuesOf(codemod);
    const box = sandbox(files);
    const commands = await converse(box.folder, function* (_, session) {
      const subjects = () =>
        planCodemod(session.model, codemod, values).changes.map(({ selector }) => selector.type);
      for (const type of values.type?.slice(0, 1) ?? new Set(subjects()))
        yield* follow(codemod, type, values);
    });
    const sources = [...box.tree()].filter(([path]) => path.endsWith(".cs")).map(([, bytes]) => bytes);
    expect(sources.join("\n").trim()).toBe(codemod.example.after.trim());

    const again = sandbox(files, CODEMODS);
    for (const command of commands) {
      const words = command.match(/'[^']*'|"[^"]*"|\S+/g).map((word) => word.replace(/^['"](.*)['"]$/, "$1"));
      await again.run(words.slice(1));
    }
    expect(again.tree()).toEqual(box.tree());
  },
);
