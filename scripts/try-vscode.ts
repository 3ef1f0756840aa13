// Installs the extension in code-server, and drives a pull-up, a quick fix and a named refactoring in Chromium.
// Usage: npx tsx scripts/try-vscode.ts <oop-mod.vsix> <folder for screenshots>
// It needs chromium on the PATH, and code-server or else micromamba, which gets that from conda-forge.
import { execFileSync, spawn } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import { setTimeout } from "node:timers/promises";
import { chromium, type Page } from "playwright-core";

const SOURCE = `namespace Shapes;

public abstract class Shape
{
    public abstract double Area { get; }
}

public class Square : Shape
{
    private double _side;
    public double Side { get => _side; set => _side = value; }

    public override double Area => Side * Side;

    public string Describe() => $"{Area} square metres";
}
`;
const SETTINGS = {
  "workbench.startupEditor": "none",
  "files.autoSave": "afterDelay",
  "editor.minimap.enabled": false,
  "chat.disableAIFeatures": true,
  "workbench.secondarySideBar.defaultVisibility": "hidden",
};
const PATIENCE = 120_000;

const [vsix, shots] = process.argv.slice(2).map((path) => resolve(path));
if (!vsix || !shots) throw new Error("Name the .vsix file, and a folder for the screenshots.");
const scratch = mkdtempSync(join(tmpdir(), "oop-mod-editor-"));
const file = join(scratch, "shapes/Shapes.cs");

function onPath(name: string): string | undefined {
  return process.env.PATH?.split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);
}

function codeServer(): string {
  const found = onPath("code-server");
  if (found) return found;
  execFileSync(
    "micromamba",
    ["create", "-y", "-p", join(scratch, "conda"), "-c", "conda-forge", "code-server"],
    { stdio: "inherit" },
  );
  return join(scratch, "conda/bin/code-server");
}

async function until(what: string, holds: () => boolean | Promise<boolean>): Promise<void> {
  for (const end = Date.now() + PATIENCE; !(await holds()); await setTimeout(500))
    if (Date.now() > end) throw new Error(`Waited in vain for ${what}.`);
}

/** Opens the menu of actions at a place until it lists one, and picks that. */
async function choose(page: Page, place: string, keys: string, action: string, shot: string): Promise<void> {
  const row = page.locator(".action-widget .monaco-list-row", { hasText: action });
  await until(action, async () => {
    await page.keyboard.press("Escape");
    await page.keyboard.press("Control+g");
    await page.keyboard.type(place);
    await page.keyboard.press("Enter");
    await page.keyboard.press(keys);
    return row.waitFor({ timeout: 15_000 }).then(
      () => true,
      () => false,
    );
  });
  await page.screenshot({ path: shot });
  // The menu ignores the pointer until that has moved.
  await row.hover({ force: true });
  await page.mouse.down();
  await page.mouse.up();
}

async function drive(page: Page, url: string, folder: string): Promise<void> {
  const saved = (): string => readFileSync(file, "utf8");
  await page.goto(`${url}?folder=${dirname(file)}`);
  await page.getByRole("treeitem", { name: "Shapes.cs" }).dblclick();
  await page.locator(".squiggly-hint").first().waitFor({ state: "attached" });
  await page.locator(".view-lines").first().click();
  await choose(
    page,
    "15:20",
    "Control+Shift+r",
    "Describe from Square up to Shape",
    join(folder, "pull-up.png"),
  );
  await until("the pull-up", () => saved().indexOf("Describe") < saved().indexOf("class Square"));
  await choose(page, "13:20", "Control+.", "Merge _side", join(folder, "quick-fix.png"));
  await until("the quick fix", () => saved().includes("Side { get; set; }"));
  await choose(page, "10:16", "Control+Shift+r", "ISquare", join(folder, "menu.png"));
  await page.locator(".quick-input-title", { hasText: "--name" }).waitFor();
  await page.keyboard.type("ITile");
  await page.keyboard.press("Enter");
  await page.locator(".bulk-edit-panel").getByText("ITile").first().waitFor();
  await page.screenshot({ path: join(folder, "preview.png") });
  console.log(saved());
}

for (const folder of [dirname(file), join(scratch, "data/User"), shots])
  mkdirSync(folder, { recursive: true });
writeFileSync(file, SOURCE);
writeFileSync(join(scratch, "data/User/settings.json"), JSON.stringify(SETTINGS));
const command = codeServer();
const env = {
  ...process.env,
  PATH: dirname(command) + delimiter + process.env.PATH,
  OOP_MOD_HOME: join(scratch, "home"),
  EXTENSIONS_GALLERY: "{}",
};
const places = ["--user-data-dir", join(scratch, "data"), "--config", join(scratch, "config.yaml")];
execFileSync(command, [...places, "--install-extension", vsix], { env, stdio: "inherit" });
const quiet = ["--disable-telemetry", "--disable-update-check", "--disable-workspace-trust"];
const server = spawn(command, [...places, ...quiet, "--auth", "none", "--bind-addr", "127.0.0.1:0"], {
  stdio: ["ignore", "pipe", "ignore"],
  env,
});
let log = "";
server.stdout.on("data", (text) => (log += text));
const browser = await chromium.launch({
  executablePath: onPath("chromium"),
  args: ["--disable-background-networking"],
});
const page = await browser.newPage({ viewport: { width: 1180, height: 560 } });
try {
  const url = (): string => /http:\/\/127\.0\.0\.1:\d+\//.exec(log)?.[0] ?? "";
  await until("code-server", () => url() !== "");
  page.setDefaultTimeout(PATIENCE);
  await page.route(
    (each) => each.hostname !== "127.0.0.1",
    (route) => route.abort(),
  );
  await drive(page, url(), shots);
} catch (error) {
  await page.screenshot({ path: join(shots, "failure.png") });
  throw error;
} finally {
  await browser.close();
  server.kill();
  server.stdout.destroy();
  rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
}
