import { spawn } from "node:child_process";
import { existsSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { expect, it, onTestFinished, vi } from "vitest";
import { TextDocument } from "vscode-languageserver-textdocument";
import { CancellationTokenSource, createMessageConnection } from "vscode-languageserver/node.js";
import { CODEMODS } from "../../codemods/index.js";
import { builtPackage } from "./built-package.js";
import { PROJECT, sandbox } from "./sandbox.js";

const built = builtPackage();
const workspace = (files) => sandbox({ "App.csproj": PROJECT, ...files }, CODEMODS);

/** An editor that saves every edit that it applies. */
async function editorIn({ folder }, initializationOptions = {}) {
  const child = spawn(process.execPath, [built.bin, "lsp", "--stdio", `--clientProcessId=${process.pid}`]);
  onTestFinished(() => void child.kill());
  const connection = createMessageConnection(child.stdout, child.stdin);
  const buffers = new Map();
  const hints = new Map();
  const uriOf = (name) => pathToFileURL(join(folder, name)).href;
  connection.onNotification(
    "textDocument/publishDiagnostics",
    (params) => void hints.set(params.uri, params),
  );
  connection.listen();
  const capabilities = {
    textDocument: { codeAction: { disabledSupport: true, resolveSupport: { properties: ["edit"] } } },
  };
  await connection.sendRequest("initialize", {
    rootUri: pathToFileURL(folder).href,
    capabilities,
    initializationOptions,
  });

  async function type(name, text = readFileSync(join(folder, name), "utf8")) {
    const uri = uriOf(name);
    const version = (buffers.get(uri)?.version ?? 0) + 1;
    buffers.set(uri, TextDocument.create(uri, "csharp", version, text));
    if (version === 1)
      await connection.sendNotification("textDocument/didOpen", {
        textDocument: { uri, version, text, languageId: "csharp" },
      });
    else
      await connection.sendNotification("textDocument/didChange", {
        textDocument: { uri, version },
        contentChanges: [{ text }],
      });
  }

  async function hintsOf(name) {
    await vi.waitUntil(() => hints.get(uriOf(name))?.version === buffers.get(uriOf(name)).version, 100_000);
    return hints.get(uriOf(name)).diagnostics;
  }

  function actions(name, word, diagnostics = [], ...token) {
    const document = buffers.get(uriOf(name));
    const start = document.positionAt(document.getText().indexOf(word));
    const params = {
      textDocument: { uri: document.uri },
      range: { start, end: start },
      context: { diagnostics },
    };
    return connection.sendRequest("textDocument/codeAction", params, ...token);
  }

  function apply({ edit }) {
    for (const change of edit.documentChanges) {
      if (change.kind === "create") writeFileSync(fileURLToPath(change.uri), "");
      else if (change.kind === "delete") rmSync(fileURLToPath(change.uri));
      else if (change.kind === "rename")
        renameSync(fileURLToPath(change.oldUri), fileURLToPath(change.newUri));
      else {
        const { uri, version } = change.textDocument;
        expect(version).toBe(buffers.get(uri)?.version ?? null);
        const document =
          buffers.get(uri) ?? TextDocument.create(uri, "", 0, readFileSync(fileURLToPath(uri), "utf8"));
        writeFileSync(fileURLToPath(uri), TextDocument.applyEdits(document, change.edits));
      }
    }
  }

  return { connection, type, hintsOf, actions, apply, uriOf };
}

const titled = (actions, pattern) => actions.find(({ title }) => pattern.test(title));

it.each([
  ["LF", "\n"],
  ["CRLF", "\r\n"],
])("pulls up from an unsaved buffer with %s, as the command does", async (_, end) => {
  const lines = (...all) => all.join(end) + end;
  const files = {
    "Shape.cs": lines("abstract class Shape", "{", "}"),
    "Square.cs": lines("class Square : Shape", "{", "}"),
  };
  const edited = lines(
    "class Square : Shape",
    "{",
    '    /* 😀 */ public string Name() => "😀";',
    "",
    "    public int Sides() => 4;",
    "}",
  );
  const box = workspace(files);
  const editor = await editorIn(box);
  await editor.type("Square.cs");
  await editor.type("Square.cs", edited);
  const before = box.tree();
  const action = titled(await editor.actions("Square.cs", "Name"), /from Square up to Shape/);
  expect(box.tree()).toEqual(before);
  editor.apply(action);

  const twin = workspace({ ...files, "Square.cs": edited });
  await twin.run("pull-up --from Square --member Name --write");
  expect(box.text("Shape.cs")).toContain("Name()");
  expect(box.tree()).toEqual(twin.tree());
});

it.each([{}, { listMilliseconds: 0 }])(
  "renames a file and its item in one edit, given %o",
  async (options) => {
    const files = {
      "App.csproj":
        '<Project ToolsVersion="15.0">\n  <ItemGroup>\n    <Compile Include="Job.cs" />\n    <Compile Include="Mail.cs" />\n  </ItemGroup>\n</Project>\n',
      "Job.cs": "abstract class Job\n{\n    public abstract void Run();\n}\n",
      "Mail.cs": "class Mail : Job\n{\n    public override void Run() { }\n}\n",
    };
    const [box, twin] = [workspace(files), workspace(files)];
    const editor = await editorIn(box, options);
    await editor.type("Job.cs");
    const hints = await editor.hintsOf("Job.cs");
    const [fix] = await editor.actions("Job.cs", "Job", hints);
    expect(fix).toMatchObject({
      kind: "quickfix",
      diagnostics: [{ code: "abstract-to-interface", severity: 4 }],
    });
    editor.apply(await editor.connection.sendRequest("codeAction/resolve", fix));
    await twin.run("scan --write");
    expect(existsSync(join(box.folder, "IJob.cs"))).toBe(true);
    expect(box.tree()).toEqual(twin.tree());
  },
);

it("says what is unsafe or refused, by the buffers and the disk as they now are", async () => {
  const plain = "public class Car\n{\n    public int Year;\n}\n";
  const box = workspace({ "Car.cs": plain });
  const editor = await editorIn(box);
  const property = async () => titled(await editor.actions("Car.cs", "Year"), /propert/);
  await editor.type("Car.cs");
  expect((await property()).title).not.toMatch(/^Unsafe/);

  await editor.type("Car.cs", `${plain}class Saver { object Save() => typeof(Car).GetFields(); }\n`);
  expect((await property()).title).toMatch(/^Unsafe: /);

  box.write({
    "Ager.cs": "class Ager { void Age(Car car) => System.Threading.Interlocked.Increment(ref car.Year); }",
  });
  await editor.connection.sendNotification("workspace/didChangeWatchedFiles", {
    changes: [{ uri: editor.uriOf("Ager.cs"), type: 1 }],
  });
  await editor.type("Car.cs", plain);
  expect(await property()).toMatchObject({ disabled: { reason: expect.stringContaining("by reference") } });
});

it("leaves a name to the client, and can be cancelled", async () => {
  const box = workspace({ "Car.cs": "class Car\n{\n    public void Start() { }\n}\n" });
  const editor = await editorIn(box, { asksForOptions: true });
  await editor.type("Car.cs");
  const source = new CancellationTokenSource();
  const cancelled = editor.actions("Car.cs", "Car", [], source.token);
  source.cancel();
  await expect(cancelled).rejects.toMatchObject({ code: -32800 });

  const runs = (await editor.actions("Car.cs", "Car")).flatMap(({ command }) => command?.arguments ?? []);
  const { asks, ...run } = runs.find(({ codemod }) => codemod === "extract-interface");
  expect(asks).toMatchObject([{ name: "name", suggestion: "ICar" }]);
  const plan = (name) =>
    editor.connection.sendRequest("oop-mod/plan", { ...run, options: { ...run.options, name } });
  expect((await plan("1st")).disabled.reason).toContain("--name");
  editor.apply(await plan("IVehicle"));
  expect(box.text("IVehicle.cs")).toContain("void Start();");
});

it("checks an action that missed the deadline when it is picked, and makes it only if it is safe", async () => {
  const files = {
    "Car.cs": "public class Car\n{\n    public int Year;\n}\n",
    "Bus.cs": "public class Bus\n{\n    public int Seats;\n}\n",
    "Saver.cs": "class Saver { object Save() => typeof(Bus).GetFields(); }\n",
  };
  const [box, twin] = [workspace(files), workspace(files)];
  const editor = await editorIn(box, { listMilliseconds: 0 });
  const messages = [];
  editor.connection.onNotification("window/showMessage", ({ message }) => void messages.push(message));
  const property = async (name, word) =>
    titled(await editor.actions(name, word), /field-to-property|^Unsafe/);
  const resolve = (action) => editor.connection.sendRequest("codeAction/resolve", action);
  await editor.type("Car.cs");
  await editor.type("Bus.cs");

  const risky = await property("Bus.cs", "Seats");
  expect(risky.title).toMatch(/not checked yet/);
  expect((await resolve(risky)).edit.documentChanges).toEqual([]);
  expect(messages).toEqual([expect.stringMatching(/^Unsafe: /)]);
  expect(await property("Bus.cs", "Seats")).toMatchObject({
    title: expect.stringMatching(/^Unsafe: /),
    edit: {},
  });

  editor.apply(await resolve(await property("Car.cs", "Year")));
  await twin.run("field-to-property --type Car --write");
  expect(box.text("Car.cs")).toContain("get; set;");
  expect(box.tree()).toEqual(twin.tree());
});

it("follows a known file that changes on disk, and one that goes", async () => {
  const box = workspace({
    "Car.cs": "public class Car\n{\n    public int Year;\n}\n",
    "Ager.cs": "class Ager { }",
  });
  const editor = await editorIn(box);
  const property = async () => titled(await editor.actions("Car.cs", "Year"), /propert/);
  const notify = (type) =>
    editor.connection.sendNotification("workspace/didChangeWatchedFiles", {
      changes: [{ uri: editor.uriOf("Ager.cs"), type }],
    });
  await editor.type("Car.cs");
  expect((await property()).edit).toBeDefined();

  box.write({
    "Ager.cs": "class Ager { void Age(Car car) => System.Threading.Interlocked.Increment(ref car.Year); }",
  });
  await notify(2);
  expect((await property()).disabled).toBeDefined();

  rmSync(join(box.folder, "Ager.cs"));
  await notify(3);
  expect((await property()).edit).toBeDefined();
});
