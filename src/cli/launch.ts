#!/usr/bin/env node
import { compileBundle, runBundle, storedBytecode } from "./bundle.js";

// The bundle loads ES modules with `require`, which Node can do from 20.19 and 22.12 on.
if (process.features.require_module) runBundle(compileBundle(storedBytecode()));
else void import(new URL("main.js", import.meta.url).href);
