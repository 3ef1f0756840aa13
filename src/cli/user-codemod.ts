import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { Command } from "commander";
import { z } from "zod";
import { UserError } from "../base/user-error.js";
import { adapt } from "../engine/user-codemods/adapt.js";
import type { Codemod } from "../kit/codemod.js";
import * as kit from "../kit/public.js";
import { addRunOptions } from "./options.js";

const flagName = z
  .string()
  .regex(/^[a-z][a-z0-9]*(-[a-z0-9]+)*$/, "Give words in lower case, joined by hyphens.");

/** Runs the module that the command line names: a file, or a package that is installed at or above `cwd`. */
export async function loadCodemod(
  specifier: string,
  cwd: string,
  builtIn: readonly Codemod[],
): Promise<Codemod> {
  const exported = await defaultExport(specifier, cwd);
  const taken = [
    "type",
    "help",
    ...addRunOptions(new Command()).options.map(({ long }) => long?.replace(/^--(no-)?/, "")),
  ];
  const option = z.object({
    name: flagName.refine(
      (name) => !taken.includes(name.replace(/^no-/, "")),
      "Every codemod has this option already.",
    ),
    description: z.string(),
    takes: z.enum(["nothing", "text"]),
  });
  const parsed = z
    .object({
      name: flagName.refine(
        (name) => !builtIn.some((each) => each.name === name),
        "A built-in codemod has this name.",
      ),
      summary: z.string().min(1),
      options: z.array(option).optional(),
      run: z.function(),
    })
    .safeParse(exported);
  if (!parsed.success) {
    throw new UserError(
      `${specifier} does not export a codemod.`,
      `${z.prettifyError(parsed.error)}\nIts default export must come from defineCodemod.`,
    );
  }
  return { ...adapt(exported as kit.Codemod, builtIn), module: specifier };
}

async function defaultExport(specifier: string, cwd: string): Promise<unknown> {
  const isFile = /\.[cm]?[jt]s$/.test(specifier) && !specifier.startsWith("@");
  if (isFile && !existsSync(resolve(cwd, specifier))) throw new UserError(`${specifier} does not exist.`);
  const { createJiti } = await import("jiti");
  // The kit is ours wherever the module lies. No tsconfig.json is read, so no file there can redirect an import.
  const options = {
    fsCache: false,
    moduleCache: false,
    tsconfigPaths: false,
    virtualModules: { "oop-mod/kit": kit },
  };
  try {
    return await createJiti(join(cwd, "oop-mod"), options).import(
      isFile ? resolve(cwd, specifier) : specifier,
      { default: true },
    );
  } catch (error) {
    const [cause] = (error instanceof Error ? error.message : String(error)).split("\nRequire stack");
    throw new UserError(`${specifier} could not be loaded: ${cause}`);
  }
}
