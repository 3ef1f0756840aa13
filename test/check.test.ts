import { beforeAll, describe, expect, it } from "vitest";
import { check } from "../src/check/check.js";
import { checkEach } from "../src/check/independent.js";
import { copy, insertAfter, remove, replace, standingFor } from "../src/edit/code.js";
import { Draft } from "../src/edit/draft.js";
import { addMember, unite } from "../src/edit/edits.js";
import { Model } from "../src/model/model.js";
import { loadParser } from "../src/syntax/parse.js";
import { memoryWorkspace } from "./memory-workspace.js";

beforeAll(() => loadParser());

function sceneOf(text, project = {}) {
  const model = new Model(memoryWorkspace({ "A.cs": text }, project));
  const [file] = model.files;
  const type = (name) => model.typesNamed(name)[0];
  const member = (label) => type(label.split(".")[0]).membersNamed(label.split(".")[1])[0];
  const place = (words) => ({ file, start: text.indexOf(words), end: text.indexOf(words) + words.length });
  return {
    model,
    member,
    place,
    add: (to, code) => addMember(type(to).node, { kind: "method", code: [{ kind: "text", text: code }] }),
    move: (label, to) => [
      remove(member(label).node),
      addMember(type(to).node, { kind: member(label).kind, code: copy(member(label).node) }),
    ],
  };
}

function checked(text, editsOf, project = {}) {
  const scene = sceneOf(text, project);
  const { draft, findings } = check(Draft.of(scene.model).apply([editsOf(scene)].flat()));
  return { ids: findings.map(({ reason }) => reason.id), text: draft.model.files[0].text };
}

describe("the check rejects a draft that", () => {
  it.each([
    [
      "removes a member that is used",
      "class A { public int F() => 1; } class B { int G(A a) => a.F(); }",
      ({ member }) => remove(member("A.F").node),
      "name-lost",
    ],
    [
      "adds an overload that takes a call over",
      "class A { public int F(long n) => 1; } class B { int G(A a) => a.F(1); }",
      ({ add }) => add("A", "public int F(int n) => 2;"),
      "name-rebinds",
    ],
    [
      "adds a member that takes the calls of an extension",
      "class A { } static class E { public static int F(this A a) => 1; static int G(A a) => a.F(); }",
      ({ add }) => add("A", "public int F() => 2;"),
      "name-rebinds",
    ],
    [
      "removes an override",
      "class A { public virtual int F() => 1; } class B : A { public override int F() => 2; }",
      ({ member }) => remove(member("B.F").node),
      "dispatch-changes",
    ],
    [
      "removes an implementation",
      "interface I { int F(); } class A : I { public int F() => 1; }",
      ({ member }) => remove(member("A.F").node),
      "would-not-compile",
    ],
    [
      "declares a member twice",
      'class A { public string F() => "#"; }',
      ({ add }) => add("A", 'public string F() => "#";'),
      "would-not-compile",
    ],
    [
      "moves code away from what it uses",
      "class A { } class B : A { int n = 1; public int F() => n; }",
      ({ move }) => move("B.F", "A"),
      "name-lost",
    ],
    [
      "moves a call that is told its line",
      `class A { }
       class B : A { public int F() => L.Line(); }
       static class L { public static int Line([System.Runtime.CompilerServices.CallerLineNumber] int n = 0) => n; }`,
      ({ move }) => move("B.F", "A"),
      "caller-info",
    ],
    [
      "takes a class's interface away",
      "interface I { } class A : I { }",
      ({ place }) => remove(place(": I")),
      "dispatch-changes",
    ],
    [
      "changes only one #if branch",
      "class A {\n#if X\npublic int F() => 1;\n#else\npublic int F() => 2;\n#endif\n}",
      ({ place }) => replace(place("public"), "public virtual"),
      "conditional-code",
    ],
    [
      "makes a field that is written a property with no setter",
      "class A { public int N; } class B { void G(A a) => a.N = 1; }",
      ({ place }) => replace(place(";"), " { get; }"),
      "would-not-compile",
    ],
    [
      "points a use at another member",
      "class A { public int M, N; public int F() => N; }",
      ({ member, place }) => {
        const use = { ...place("N; }"), end: place("N; }").start + 1 };
        return replace(use, standingFor(use, member("A.M").name));
      },
      "name-rebinds",
    ],
    [
      "writes a name that nothing declares",
      "class A { }",
      ({ add }) => add("A", "int F() => missing;"),
      "name-lost",
    ],
  ])("%s", (_, text, editsOf, id) => {
    expect(checked(text, editsOf).ids).toContain(id);
  });
});

it("passes a member that moves up with all that it needs", () => {
  const text = "class A { } class B : A { public int F() => 1; } class C { int G(B b) => b.F(); }";
  expect(checked(text, ({ move }) => move("B.F", "A")).ids).toEqual([]);
});

it("passes a use that comes to name a member which was united with its own", () => {
  const text = "class A { public int M; public int N; public int F() => N + 1; }";
  const result = checked(text, ({ member, place }) => {
    const use = { ...place("N +"), end: place("N +").start + 1 };
    return [replace(use, standingFor(use, "M")), unite(member("A.M"), member("A.N"))];
  });
  expect(result.ids).toEqual([]);
});

it("repairs a name that would mean another type in its new place", () => {
  const text = `namespace P { class A { } class T { } }
    namespace Q { class B : P.A { public object F() => new T(); } class T { } }`;
  const result = checked(text, ({ move }) => move("B.F", "A"));
  expect(result).toEqual({ ids: [], text: expect.stringContaining("new Q.T()") });
});

it("blames only the bad one of many small changes, and gives each its own edits", () => {
  const { model, member } = sceneOf(
    "class A { public int L; public int M; public int N; } class B { void G(A a) => a.M = a.L + a.N; }",
  );
  const changes = ["A.L", "A.M", "A.N"].map(member).map((field) => ({
    members: [field],
    edits: [insertAfter(field.nameNode, " { get; }"), remove(field.node.first(";"))],
  }));
  const verdicts = checkEach(model, changes, {});
  expect(changes.map((change) => verdicts.get(change).findings.length)).toEqual([0, 1, 0]);
  expect(verdicts.get(changes[2]).files[0].edits.map(({ start }) => start)).toEqual(
    changes[2].edits.map(({ start }) => start),
  );
});
