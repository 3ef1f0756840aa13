import { basename } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { planCodemod } from "../../src/engine/plan/planner.js";
import { Model } from "../../src/model/model.js";
import { loadParser } from "../../src/syntax/parse.js";
import { UserError } from "../../src/base/user-error.js";
import { memoryWorkspace } from "../memory-workspace.js";
import {
  membersOf,
  propose,
  refuse,
  renamer,
  replace,
  reshuffle,
  subjectOf,
  toy,
  typesOf,
} from "../toy-codemods.js";

beforeAll(() => loadParser());

const modelOf = (files) => new Model(memoryWorkspace(typeof files === "string" ? { "A.cs": files } : files));
const plan = (files, codemod = renamer(), options = {}, policy = {}) =>
  planCodemod(modelOf(files), codemod, options, policy);
const textsOf = ({ diffs }) => diffs.map(({ after }) => after?.text);
const refusalsOf = ({ refusals }) => refusals.map(({ target, id }) => `${target} ${id}`);
const targetsOf = ({ changes }) => changes.map(({ target }) => target);

function counting(codemod) {
  const requests = [];
  return {
    requests,
    codemod: { ...codemod, run: (model, request) => (requests.push(request), codemod.run(model, request)) },
  };
}

describe("rounds", () => {
  it("takes thousands of independent proposals for one file in one round", () => {
    const fields = Array.from({ length: 3000 }, (_, index) => `  int old${index};\n`).join("");
    const { codemod, requests } = counting(renamer());
    const result = plan(`class A {\n${fields}}`, codemod);
    expect(textsOf(result)).toEqual([`class A {\n${fields.replaceAll("old", "fresh")}}`]);
    expect(requests).toHaveLength(2);
  });

  const bystanders = Object.fromEntries(
    Array.from({ length: 30 }, (_, index) => [`Z${index}.cs`, `class Z${index} { }`]),
  );
  const namesOf = ({ files }) => files.map(({ path }) => basename(path, ".cs")).join(" ");

  it("gives proposals that share a file a round each, and then looks at the hierarchies that changed", () => {
    const { codemod, requests } = counting(renamer({ independent: false }));
    const files = {
      ...bystanders,
      "A.cs": "class A : Base { int old1; int old2; int old3; }",
      "Base.cs": "class Base { }",
      "I.cs": "interface I { }",
      "Sub.cs": "class Sub : A, I { }",
    };
    const result = plan(files, codemod);
    expect(textsOf(result)).toEqual(["class A : Base { int fresh1; int fresh2; int fresh3; }"]);
    expect(requests.slice(1).map(namesOf)).toEqual(["A", "A", "A Base I Sub"]);
    expect(result.changes.map(({ standsAlone }) => standsAlone)).toEqual([true, true, true]);
  });

  it("asks for a waiting proposal again only when its turn has come", () => {
    const drafted = [];
    const codemod = toy("patient", (model, request) => {
      const due = [...renamer({ independent: false }).run(model, request)].filter(({ subject }) =>
        request.isDue(subject),
      );
      drafted.push(due.map(({ subject }) => subject.member).join(" "));
      return due;
    });
    const result = plan("class A { int old1; int old2; } class B { int old3; int old4; }", codemod);
    expect(textsOf(result)).toEqual([
      "class A { int fresh1; int fresh2; } class B { int fresh3; int fresh4; }",
    ]);
    expect(drafted).toEqual(["old1 old2 old3 old4", "old2", "old3", "old4", ""]);
  });

  it("keeps apart proposals that reshape one type, and looks for the later one where it was found", () => {
    const { codemod, requests } = counting(
      toy("reshaper", (model, request) =>
        [...renamer().run(model, request)].map(({ files }) =>
          propose(model.typesNamed("I")[0], files, { reshapes: ["I"] }),
        ),
      ),
    );
    const files = {
      ...bystanders,
      "A.cs": "class A { int old; }",
      "B.cs": "class B { int old; }",
      "I.cs": "interface I { }",
    };
    expect(textsOf(plan(files, codemod))).toEqual(["class A { int fresh; }", "class B { int fresh; }"]);
    expect(namesOf(requests[1])).toBe("B I");
  });

  it("looks again at a refused candidate once its obstacle's file has changed", () => {
    const blocked = toy("blocked", (model, request) =>
      [...renamer().run(model, request)].map((outcome) => {
        const [blocker] = model.typesNamed("B")[0].membersNamed("old");
        return blocker && outcome.subject.type.name === "A"
          ? { ...refuse(blocker), subject: outcome.subject }
          : outcome;
      }),
    );
    const result = plan(
      { ...bystanders, "A.cs": "class A { int oldToo; }", "B.cs": "class B { int old; }" },
      blocked,
    );
    expect([targetsOf(result), result.refusals]).toEqual([["B.old", "A.oldToo"], []]);
  });

  it("does not merge independent insertions at one offset", () => {
    const addUsing = toy("add-using", (model, request) =>
      membersOf(model, request)
        .filter(({ name }) => name.startsWith("old"))
        .map((member) => {
          const { file, start } = member.nameNode;
          const using = file.text.startsWith("using") ? [] : [{ start: 0, end: 0, text: "using X;\n" }];
          const edits = [...using, { start, end: start + 3, text: "fresh" }];
          return propose(member, [{ kind: "edit", file, path: file.path, edits }], { independent: true });
        }),
    );
    expect(textsOf(plan("class A { int old1, old2; }", addUsing))).toEqual([
      "using X;\nclass A { int fresh1, fresh2; }",
    ]);
  });

  it("does not write a name into one file while another proposal renames it", () => {
    const both = toy("both", function* (model, request) {
      const types = typesOf(model, request);
      const shape = types.find(({ name }) => name.endsWith("Shape"));
      const user = types.find(({ name }) => name === "User");
      if (shape?.name === "Shape") yield propose(shape, [replace(shape.nameNode, "IShape")]);
      const name = model.typesNamed("Shape").length > 0 ? "Shape" : "IShape";
      if (user?.members.length === 0) yield propose(user, [replace(user.node, `class User { ${name} s; }`)]);
    });
    const result = plan({ "A.cs": "class Shape { }", "B.cs": "class User { }" }, both);
    expect(textsOf(result)).toEqual(["class IShape { }", "class User { IShape s; }"]);
  });

  it("locates what later rounds find in the files as they were read", () => {
    const growing = toy("growing", function* (model, request) {
      const next = membersOf(model, request).find(({ name }) => name.startsWith("old"));
      if (next) yield propose(next, [replace(next.node, "\n\n\nint done;")]);
    });
    const { changes } = plan("class A {\n  int old1;\n  int old2;\n  int old3;\n}", growing);
    expect(changes.map(({ location }) => [location.line, location.column, location.lineText])).toEqual([
      [2, 7, "  int old1;"],
      [3, 7, "  int old2;"],
      [4, 7, "  int old3;"],
    ]);
    expect(changes.map(({ standsAlone }) => standsAlone)).toEqual([true, false, false]);
  });

  it("gives one net diff for a file that is made or renamed and then edited", () => {
    const both = toy("both", (model, request) => [
      ...reshuffle.run(model, request),
      ...renamer().run(model, request),
    ]);
    const result = plan(
      { "Gone.cs": "class Gone { }", "Old.cs": "class Old { int old; }", "Seed.cs": "\nclass Seed { }" },
      both,
    );
    expect(
      result.diffs.map(({ before, after }) => [
        before && basename(before.path),
        after && basename(after.path),
        after?.text,
      ]),
    ).toEqual([
      ["Gone.cs", undefined, undefined],
      ["Old.cs", "OldNew.cs", "class New { int fresh; }"],
      ["Seed.cs", "Seed.cs", "\nclass Sprout : SproutBase { }"],
      [undefined, "SeedBase.cs", "abstract class SproutBase { int fresh; }\n"],
    ]);
    const inNewFile = result.changes.find(({ target }) => target === "SproutBase.old");
    expect([basename(inNewFile.location.path), inNewFile.location.line]).toEqual(["Seed.cs", 2]);
  });

  it("stops a codemod that never settles", () => {
    const endless = toy("endless", (model, request) =>
      typesOf(model, request).map((type) => propose(type, [replace(type.nameNode, `${type.name}x`)])),
    );
    expect(() => plan("class A { }", endless)).toThrow(/endless failed: It still makes changes/);
  });

  it("ends quietly when the options stop making sense, but not when they never did", () => {
    const picky = toy("picky", (model, request) => {
      const outcomes = [...renamer().run(model, request)];
      if (outcomes.length === 0) throw new UserError("Nothing is old.");
      return outcomes;
    });
    expect(targetsOf(plan("class A { int old; }", picky))).toEqual(["A.old"]);
    expect(() => plan("class A { }", picky)).toThrow("Nothing is old.");
  });

  it("does not widen to the whole workspace once the named type is gone", () => {
    const result = plan({ "A.cs": "class Old { }", "B.cs": "class Gone { }" }, reshuffle, { type: "Old" });
    expect([targetsOf(result), result.leavesTarget]).toEqual([["Old"], false]);
  });

  it("plans just the changes that it is given the ids of", () => {
    const source = "class A { int old1; int old2; int old3; }";
    const codemod = renamer({ independent: false });
    const [, second, third] = plan(source, codemod).changes;
    const result = plan(source, codemod, {}, { only: new Set([second.id, third.id]) });
    expect(textsOf(result)).toEqual(["class A { int old1; int fresh2; int fresh3; }"]);
  });
});

describe("what is listed", () => {
  it("lists a refusal or an unsafe change once, however many rounds give it", () => {
    const result = plan("class A { int old1, old2, oldStuck, oldShaky; }", renamer({ independent: false }));
    expect(refusalsOf(result)).toEqual(["A.oldStuck stuck"]);
    expect(result.changes.map(({ target, verdict, included }) => [target, verdict, included])).toEqual([
      ["A.old1", "safe", true],
      ["A.old2", "safe", true],
      ["A.oldShaky", "unsafe", false],
    ]);
  });

  it("includes unsafe changes when risks are accepted", () => {
    expect(textsOf(plan("class A { int oldShaky; }", renamer(), {}, { unsafe: true }))).toEqual([
      "class A { int freshShaky; }",
    ]);
  });

  it("keeps what a change left behind, and drops what the codemod says of its own result", () => {
    const once = toy("once", function* (model, request) {
      for (const type of typesOf(model, request)) {
        if (type.modifiers.has("sealed")) yield refuse(type, "It is sealed already.");
        else
          yield* [
            propose(type, [replace(type.node, `sealed ${type.node.text}`)]),
            refuse(type.members[0], "It stays."),
          ];
      }
    });
    expect(plan("class A { int x; }", once).refusals.map(({ message }) => message)).toEqual(["It stays."]);
  });

  it("drops a refusal that a later round overcomes", () => {
    const inOrder = toy("in-order", (model, request) =>
      membersOf(model, request)
        .filter(({ node }) => node.text.startsWith("int"))
        .map((member, index) =>
          index ? refuse(member) : propose(member, [replace(member.node, `long ${member.name};`)]),
        ),
    );
    const result = plan("class A { int x; int y; int z; }", inOrder);
    expect([targetsOf(result), result.refusals]).toEqual([["A.x", "A.y", "A.z"], []]);
  });
});

describe("the check before writing", () => {
  it("drops just the change that does not parse", () => {
    const sloppy = toy("sloppy", (model, request) =>
      membersOf(model, request)
        .filter(({ name }) => name.startsWith("old"))
        .map((each) =>
          propose(each, [replace(each.nameNode, each.name === "old3" ? "x = (" : `new${each.name}`)], {
            independent: true,
          }),
        ),
    );
    const result = plan("class A { int old1; int old2; int old3; int old4; }", sloppy);
    expect(textsOf(result)).toEqual(["class A { int newold1; int newold2; int old3; int newold4; }"]);
    expect(refusalsOf(result)).toEqual(["A.old3 faulty-edit"]);
  });

  it("finds a fault that an edit makes inside a body", () => {
    const sloppy = toy("sloppy", (model, request) =>
      membersOf(model, request)
        .slice(1)
        .map((each) => propose(each, [replace(each.node, "void N() { x = = 1; }")])),
    );
    expect(refusalsOf(plan("class A { void M() { } void N() { } }", sloppy))).toEqual(["A.N faulty-edit"]);
  });

  it("accepts a file whose body did not parse before either", () => {
    expect(targetsOf(plan("class A { int old; void M() { x = = 1; } }"))).toEqual(["A.old"]);
  });

  it("refuses to overwrite a file", () => {
    const result = plan({ "Seed.cs": "class Seed { }", "SeedBase.cs": "" }, reshuffle);
    expect([refusalsOf(result), result.diffs]).toEqual([["Seed faulty-edit"], []]);
  });

  it.each([
    ["B.g.cs", "class B { }", "generated-file"],
    ["B.cs", "class B { void M() {", "unparsable-file"],
  ])("refuses a change that would also edit %s", (name, text, id) => {
    const wide = toy("wide", (model) => {
      const [type] = model.typesNamed("A");
      const other = model.files.find(({ path }) => basename(path) === name);
      return [propose(type, [replace(type.nameNode, "Z"), replace({ file: other, start: 6, end: 7 }, "Y")])];
    });
    const result = plan({ "A.cs": "class A { }", [name]: text }, wide);
    expect([refusalsOf(result), result.diffs]).toEqual([[`A ${id}`], []]);
    expect(basename(result.refusals[0].location.path)).toBe(name);
  });

  it("refuses text that the encoding cannot hold", () => {
    const workspace = memoryWorkspace({ "A.cs": "class A { }" });
    const files = workspace.files.map((file) => ({ ...file, encoding: { charset: "cp1252", bom: false } }));
    const greek = toy("greek", (model) =>
      model.typesNamed("A").map((type) => propose(type, [replace(type.nameNode, "Ω")])),
    );
    expect(refusalsOf(planCodemod(new Model({ ...workspace, files }), greek, {}))).toEqual([
      "A unencodable-text",
    ]);
  });

  it("refuses only what breaks the public API when that is to be kept", () => {
    const result = plan("public class A { public int old1; int old2; }", renamer(), {}, { keepApi: true });
    expect([targetsOf(result), refusalsOf(result)]).toEqual([["A.old2"], ["A.old1 public-api"]]);
  });
});

describe("named targets", () => {
  const source =
    "class A { int old; int ol; int oldStuck; int oldShaky; int other; } class B { int ol; } class C { int old; }";

  it.each([
    [{ type: "A", member: "old" }, false, []],
    [{ type: "A" }, false, ["It is stuck."]],
    [{ type: "B" }, true, ["It lacks a d."]],
    [{ type: ["B", "C"] }, true, ["It lacks a d."]],
    [{ type: "A", member: "oldStuck" }, true, ["It is stuck."]],
    [{ type: "A", member: "oldShaky" }, true, []],
    [{ type: "A", member: ["old", "ol"] }, true, ["It lacks a d."]],
    [{ member: "other" }, true, ["freshen looks for a field named old, and found none here."]],
  ])("accounts for %j", (options, isLeft, messages) => {
    const result = plan(source, renamer(), options);
    expect([result.leavesTarget, result.refusals.map(({ message }) => message)]).toEqual([isLeft, messages]);
  });

  it("pairs each qualified member with its own type", () => {
    const result = plan("class A { int old1, old2; } class B { int old1, old2; }", renamer(), {
      member: ["A.old1", "B.old2"],
    });
    expect([targetsOf(result), result.leavesTarget]).toEqual([["A.old1", "B.old2"], false]);
  });

  it("counts a member as left when a change to its type does not cover it", () => {
    const partial = toy("partial", (model) =>
      model
        .typesNamed("A")
        .map((type) => propose(type, [replace(type.nameNode, "Z")], { covers: { members: ["x"] } })),
    );
    expect(plan("class A { int x, y; }", partial, { type: "A", member: "x" }).leavesTarget).toBe(false);
    expect(refusalsOf(plan("class A { int x, y; }", partial, { type: "A", member: ["x", "y"] }))).toEqual([
      "A.y not-a-candidate",
    ]);
  });

  it("wants a --type for a --name when there are several candidates", () => {
    expect(() => plan(source, renamer(), { name: "N" })).toThrow("there are 2 candidates");
  });
});

describe("names", () => {
  const files = {
    "A.cs":
      "namespace One { interface IBox { } interface IBox<T> { } class Twin { } class Pair<K, V> { class Inner { } } }",
    "B.cs":
      "namespace Two { class Twin { } class Base { int shared; } class List : Base { int this[int i] => i; } }",
  };
  const requestFor = (options) => {
    const { codemod, requests } = counting(toy("look", () => []));
    plan(files, codemod, options);
    return requests[0];
  };
  const errorFor = (options) => {
    try {
      return requestFor(options);
    } catch (error) {
      return `${error.message}\n${error.hint}`;
    }
  };

  it.each([
    ["IBox", "One.IBox", 0],
    ["IBox<T>", "One.IBox", 1],
    ["One.IBox<List<int, int>>", "One.IBox", 1],
    ["Pair", "One.Pair", 2],
    ["Pair<K, V>.Inner", "One.Pair.Inner", 0],
    ["global::Two.Twin", "Two.Twin", 0],
  ])("finds the type %s", (type, qualifiedName, arity) => {
    expect(requestFor({ type }).types).toMatchObject([{ qualifiedName, arity }]);
  });

  it.each(["this", "this[]", "Item", "List.this[]"])("takes %s for an indexer", (member) => {
    expect(requestFor({ type: "List", member }).members).toEqual(["this[]"]);
  });

  it("finds a member in a supertype or a subtype", () => {
    expect(requestFor({ type: "List", member: "shared" }).members).toEqual(["shared"]);
    expect(requestFor({ type: "Base", member: "this" }).members).toEqual(["this[]"]);
  });

  it.each([
    [{ type: "Twin" }, /names 2 types[^]*One\.Twin {2}A\.cs[^]*Two\.Twin {2}B\.cs/],
    [{ type: "IBax" }, /no type named IBax[^]*Did you mean IBox\?/],
    [{ type: "Three.Twin" }, /Did you mean One\.Twin or Two\.Twin\?/],
    [{ type: "List", member: "shard" }, /no member named shard in List[^]*Did you mean shared\?/],
    [{ type: "IBox", member: "shared" }, /no member named shared in IBox/],
    [{ name: "class" }, /class is a C# keyword/],
    [{ name: "A { } class B" }, /is not a C# identifier/],
    [{ name: ["A", "B"] }, /--name can be given only once/],
    [{ tipe: "A" }, /has no option --tipe[^]*Did you mean type\?/],
  ])("explains what is wrong with %j", (options, text) => {
    expect(errorFor(options)).toMatch(text);
  });
});

describe("ignore comments", () => {
  it.each([
    ["// oop-mod: ignore\nint old1;\nint old2;", ["A.old2"]],
    ["// oop-mod: ignore other, freshen -- a reason\r\nint old1;\nint old2;", ["A.old2"]],
    ["//oop-mod: ignore [freshen]\n/// <summary/>\n[Obsolete]\nint old1;\nint old2;", ["A.old2"]],
    ["[Obsolete]\n// oop-mod: ignore -- freshen would hurt\nint old1;\nint old2;", ["A.old2"]],
    ["// oop-mod: ignore other -- freshen is fine\nint old1;", ["A.old1"]],
    ["// oop-mod: ignored\nint old1;", ["A.old1"]],
    ["int x; // oop-mod: ignore\nint old1;", ["A.old1"]],
    ['string s = @"\n// oop-mod: ignore\n"; int old1;', ["A.old1"]],
    ["void old1() {\n// oop-mod: ignore\nint x; }", ["A.old1"]],
    ["// oop-mod: ignore\nclass B { int old1; }\nint old2;", ["A.old2"]],
  ])("reads %j", (body, targets) => {
    expect(targetsOf(plan(`class A {\n${body}\n}`))).toEqual(targets);
  });

  it("says why a named target stays", () => {
    const result = plan("// oop-mod: ignore\nclass A { int old; }", renamer(), { type: "A" });
    expect([result.leavesTarget, refusalsOf(result)]).toEqual([true, ["A.old switched-off"]]);
  });

  it("leaves near misses out too", () => {
    const missing = toy("missing", (model, request) =>
      typesOf(model, request).map((type) => ({ kind: "near-miss", subject: subjectOf(type), why: "No." })),
    );
    expect(plan("// oop-mod: ignore\nclass A { }\nclass B { }", missing).nearMisses).toMatchObject([
      { target: "B" },
    ]);
  });
});
