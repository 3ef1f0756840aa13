// Stands in for the built command, and then stores the bytecode of all that has run. The build calls it.
import { compileBundle, runBundle, storeBytecode, storedBytecode } from "../src/cli/bundle.js";

const script = compileBundle(storedBytecode());
process.on("exit", () => storeBytecode(script));
runBundle(script);
