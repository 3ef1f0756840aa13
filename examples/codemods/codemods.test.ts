import { testFixtures } from "oop-mod/testing";
import behindInterface from "./behind-interface.js";
import markObsolete from "./mark-obsolete.js";
import sealInternal from "./seal-internal.js";

for (const codemod of [sealInternal, markObsolete, behindInterface])
  testFixtures(codemod, new URL(`fixtures/${codemod.name}`, import.meta.url));
