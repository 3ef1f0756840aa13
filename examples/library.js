// Turns the public fields under a folder into properties: node examples/library.js <folder> [--write]
import { openWorkspace } from "oop-mod";

const [folder, flag] = process.argv.slice(2);

const workspace = await openWorkspace({ cwd: folder });
const plan = await workspace.plan("field-to-property");

for (const { target, verdict, location } of plan.changes) {
  console.log(`${location.file}:${location.line} ${target} is ${verdict}`);
}
for (const { target, message } of plan.refusals) {
  console.log(`${target} stays: ${message}`);
}

if (flag === "--write") await plan.apply();
else console.log(await plan.report("patch"));
