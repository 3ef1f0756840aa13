import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { builtPackage, CHECKOUT } from "../cli/built-package.js";
import { sandbox } from "../cli/sandbox.js";
import { readTree } from "../harness/tree.js";
import { KEY, onTerminal } from "./terminal.js";

const built = builtPackage();

const CAR = "public class Car\n{\n    public int Year;\n}\n";
const BUS = "public class Bus\n{\n    public int Seats;\n}\n";
const NEW_BUS = "public class Bus\n{\n    public int Seats { get; set; }\n}\n";

// The last words that each kind of screen draws.
const LIST = "enter choose  esc back";
const REVIEW = "[q] quit";

async function start(files = { "Bus.cs": BUS, "Car.cs": CAR }, args = ["interactive"], env = {}) {
  const box = sandbox(files);
  const before = box.tree();
  const terminal = onTerminal([built.bin, ...args], box.folder, env);
  const first = await terminal.sees("Findings, best first", LIST);
  return { ...terminal, box, before, first };
}

const shop = () => Object.fromEntries(readTree(join(CHECKOUT, "examples/shop")));

describe("the guided session on a terminal", () => {
  it("starts with no arguments, applies a change, refreshes the list and prints the command", async () => {
    const { first, press, exit, box } = await start(undefined, []);
    expect(first).toContain("2 findings in 2 C# files");
    expect(await press(KEY.enter, REVIEW)).toContain("+    public int Seats { get; set; }");
    expect(box.text("Bus.cs")).toBe(BUS);
    expect(await press("a", "Done:", "Car.Year", LIST)).toContain("1 finding in 2 C# files");
    await press(KEY.enter, "Car.Year", REVIEW);
    await press("q", "oop-mod field-to-property --type Bus --member Seats --write");
    expect(await exit()).toBe("0");
    expect([box.text("Bus.cs"), box.text("Car.cs")]).toEqual([NEW_BUS, CAR]);
  });

  it("skips to the next finding, and writes nothing for the skipped one", async () => {
    const { press, box } = await start();
    await press(KEY.enter, "Bus.Seats", REVIEW);
    await press("s", "Car.Year", REVIEW);
    expect(await press("a", "Done:", "Skipped", LIST)).toContain("0 findings in 2 C# files, 1 skipped");
    expect(box.text("Bus.cs")).toBe(BUS);
    expect(box.text("Car.cs")).toContain("Year { get; set; }");
  });

  it.each([
    ["b", "b"],
    ["Esc", KEY.escape],
  ])("goes back with %s, and quits from the list", async (_, key) => {
    const { press, exit, box, before } = await start();
    await press(KEY.enter, REVIEW);
    expect(await press(key, "Findings, best first", LIST)).toContain("2 findings");
    await press(KEY.up, "❯ Quit");
    await press(KEY.enter, "Nothing was changed.");
    expect(await exit()).toBe("0");
    expect(box.tree()).toEqual(before);
  });

  it("puts the cursor back on the first finding when a search is erased", async () => {
    const { press } = await start();
    await press("c", "❯ Car.Year");
    await press("\u007f", "❯ Bus.Seats");
    await press(KEY.enter, "Bus.Seats", REVIEW);
  });

  it("undoes a change, lists its finding again and forgets its command", async () => {
    const { press, exit, box, before } = await start();
    await press(KEY.enter, REVIEW);
    await press("a", "Done:", "Car.Year", LIST);
    await press(KEY.up, "❯ Undo: Make Bus.Seats a property");
    expect(box.text("Bus.cs")).toBe(NEW_BUS);
    expect(await press(KEY.enter, "Undone:", "Findings, best first", LIST)).toContain("2 findings");
    expect(box.tree()).toEqual(before);
    await press(KEY.ctrlC, "Nothing was changed.");
    expect(await exit()).toBe("130");
  });

  it("lets members be ticked, and catches a bad or taken name at the prompt", async () => {
    const { press, box } = await start(shop());
    await press(KEY.enter, "Before", "DiscountBase", REVIEW);
    await press("o", "❯ Show the change");
    await press(KEY.down.repeat(2), "❯ Members");
    await press(KEY.enter, "Tick the members");
    await press(" ", "◉");
    await press(KEY.enter, "❯ Show the change");
    await press(KEY.down.repeat(3), "❯ Name");
    await press(KEY.enter, "Name:");
    await press("class", "Name: class");
    await press(KEY.enter, "class is a C# keyword.");
    await press("\u0015Basket", "Name: Basket");
    await press(KEY.enter, "The name Basket is taken.");
    await press("Offer", "Name: BasketOffer");
    await press(KEY.enter, "❯ Show the change");
    await press(KEY.enter, "BasketOffer", REVIEW);
    await press("a", "Done:", LIST);
    await press(KEY.ctrlC, "--type IDiscount --member TimesUsed --name BasketOffer --similar --write");
    expect(box.text("Discounts.cs")).toContain("public abstract class BasketOffer : IDiscount");
  });

  it("pages a long diff within the screen, and shows control characters as text", async () => {
    const fields = Array.from(
      { length: 30 },
      (_, index) => `\tpublic int F${index}; // ${"宽 ".repeat(30)}\n`,
    );
    const text = `public class Wide\n{\n\t// \u001b]0;title\u0007\n${fields.join("")}}\n`;
    const { press, raw } = await start({ "Wide.cs": text });
    await press(KEY.enter, REVIEW);
    const screens = [await press("k", "30 changes", REVIEW)];
    while (!screens.at(-1).includes("the end")) screens.push(await press(" ", REVIEW));
    expect(screens.length).toBeGreaterThan(3);
    expect(screens.join()).toContain("\\u001b]0;title\\u0007");
    expect(screens.at(-1)).toContain("F29 { get; set; }");
    expect(raw()).not.toContain("\u001b]0;title");
    for (const screen of screens.slice(1)) expect(screen.split("\n").length).toBeLessThan(24);
  });

  it("uses no colour under NO_COLOR", async () => {
    const { press, raw } = await start(shop(), [], { NO_COLOR: "1" });
    await press(KEY.enter, REVIEW);
    await press("o", "❯ Show the change");
    await press(KEY.down.repeat(2), "❯ Members");
    await press(KEY.enter, "Tick the members");
    await press(" ", "◉");
    expect(
      raw()
        .split("\u001b")
        .filter((code) => /^\[[\d;]*[1-9]\d*m/.test(code)),
    ).toEqual([]);
  });
});

describe("Ctrl-C", () => {
  it.each([
    ["the list", []],
    ["a diff", [[KEY.enter, REVIEW]]],
    [
      "a menu",
      [
        [KEY.enter, REVIEW],
        ["o", "❯ Show the change"],
      ],
    ],
  ])("at %s leaves the files, the terminal's modes and the cursor as they were", async (_, steps) => {
    const { press, exit, raw, box } = await start();
    for (const [key, text] of steps) await press(key, text);
    await press(KEY.ctrlC, "Nothing was changed.");
    expect(await exit()).toBe("130");
    expect(raw().lastIndexOf("\u001b[?25h")).toBeGreaterThan(raw().lastIndexOf("\u001b[?25l"));
    expect(box.text("Bus.cs")).toBe(BUS);
  });

  it("stops a computation that would never end", async () => {
    const program = `
      import { bypassingStream, interruptibly, isInterrupt } from "./src/cli/interactive/interrupt.ts";
      process.on("SIGINT", () => {});
      const output = bypassingStream(process.stdout);
      try { interruptibly(() => { output.write("working"); for (;;) output.write("\\r"); }); }
      catch (error) { console.log("stopped: " + isInterrupt(error)); }`;
    const { sees, press } = onTerminal(["--import", "tsx", "--input-type=module", "-e", program], CHECKOUT);
    await sees("working");
    expect(await press(KEY.ctrlC, "<exit")).toContain("stopped: true");
  });
});

it("needs a terminal", async () => {
  const { status, stderr } = await sandbox({ "Bus.cs": BUS }).run("interactive");
  expect([status, stderr]).toEqual([2, expect.stringContaining("needs a terminal")]);
});
