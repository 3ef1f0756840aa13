import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { CODEMODS } from "../../codemods/index.js";
import { findSdk } from "../harness/dotnet.js";
import { judge, regressions } from "../harness/judge.js";
import { readTree } from "../harness/tree.js";
import { CHECKOUT } from "./built-package.js";
import { sandbox } from "./sandbox.js";

const SHOP = Object.fromEntries(
  [...readTree(join(CHECKOUT, "examples/shop"))].filter(([path]) => !/^(bin|obj)\//.test(path)),
);

it("shows a new base apart from the class below it, whose lines it resembles", async () => {
  const { stdout } = await sandbox(SHOP, CODEMODS).run("interface-to-abstract");
  expect(stdout).toContain(`+    }
+}
+
-public class PercentOff(int percent) : IDiscount
+public class PercentOff(int percent) : DiscountBase
 {
-    public int TimesUsed { get; private set; }
`);
});

describe("a scan of the bundled example", () => {
  it("finds a base class, a wrapping property and a public field", async () => {
    const { changes } = await sandbox(SHOP, CODEMODS).json("scan");
    expect(changes.map(({ codemod, target, verdict }) => [codemod, target, verdict])).toEqual([
      ["interface-to-abstract", "IDiscount", "safe"],
      ["auto-property", "Basket.Customer", "safe"],
      ["field-to-property", "Product.InStock", "safe"],
    ]);
  });

  it("fails --check until --write has run", async () => {
    const box = sandbox(SHOP, CODEMODS);
    const statuses = [];
    for (const flag of ["--check", "--write", "--check"])
      statuses.push((await box.run(`scan ${flag}`)).status);
    expect(statuses).toEqual([1, 0, 0]);
  });

  it.skipIf(!findSdk())("leaves a program that builds and prints the same", async () => {
    const box = sandbox(SHOP, CODEMODS);
    const before = await judge(box.tree());
    await box.run("scan --write");
    expect(before.output).toContain("Table 4 pays 27.00 for 2 items");
    expect(regressions(before, await judge(box.tree()))).toEqual([]);
  });
});
