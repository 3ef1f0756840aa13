#!/usr/bin/env node
import { compileBundle, runBundle, storedBytecode } from "./bundle.js";

// The bundle loads ES modules with `require`, which Node can do from 20.19 and 22.12 on.
// It is minified, so a stack trace or a profile needs the modules.
if (process.features.require_module && !process.env.OOP_MOD_DEBUG) runBundle(compileBundle(storedBytecode()));
else void import(new URL("main.js", import.meta.url).href);
