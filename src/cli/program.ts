import { Command, InvalidArgumentError, Option } from "commander";
import manifest from "#package" with { type: "json" };
import type { Codemod } from "../kit/codemod.js";
import type { ScanOptions } from "./commands.js";
import { isLineCount } from "../engine/settings.js";
import { printableLines } from "../report/printable.js";
import { UserError } from "../base/user-error.js";
import { EXIT, type Io } from "./io.js";
import { listText } from "./list.js";
import {
  addCodemodOptions,
  addRunOptions,
  addWorkspaceOptions,
  codemodValues,
  type RunOptions,
} from "./options.js";
import { didYouMean } from "../base/near-names.js";

/** Parses the arguments and runs their command, whose code is loaded only then. */
export async function runProgram(
  args: readonly string[],
  io: Io,
  codemods: readonly Codemod[],
): Promise<number> {
  let status: number = EXIT.done;
  const program = newProgram(io, codemods);

  const scan = program
    .command("scan")
    .description("what could be improved, best first, each with its command")
    .option("--only <codemods>", "run just these, separated by commas", commaList)
    .option("--skip <codemods>", "leave these out", commaList)
    .option(
      "--min-lines <count>",
      "list repeated code only if so many lines are saved (default: 10)",
      lineCount,
    )
    .addOption(
      new Option("--id <ids>", "just these findings, by their ids in the JSON report")
        .argParser(commaList)
        .conflicts("updateBaseline"),
    );
  addRunOptions(scan).action(async (paths: string[], options: RunOptions & ScanOptions) => {
    const { runScan } = await import("./commands.js");
    status = await runScan(codemods, options, { paths, options, io });
  });

  addWorkspaceOptions(program.command("interactive"))
    .description("guided refactoring; also plain oop-mod on a terminal")
    .action(async (paths: string[], options: Pick<RunOptions, "root" | "keepApi">) => {
      const { runInteractive } = await import("./interactive/index.js");
      status = await runInteractive(codemods, { paths, ...options }, io);
    });

  program
    .command("list")
    .description("the codemods, a line each")
    .action(() => void io.stdout.write(listText(codemods, io)));

  program
    .command("explain")
    .description("a codemod, a refusal id, or how to choose among the patterns")
    .argument("[topic]", "a codemod, a refusal id, or the word patterns", "patterns")
    .action(async (topic: string) => {
      const { explanation } = await import("./explain.js");
      io.stdout.write(explanation(topic, codemods, io));
    });

  program
    .command("undo")
    .description("take back the last write")
    .action(async () => (await import("./undo.js")).runUndo(io));

  program
    .command("lsp")
    .description("a language server, for refactorings in the editor")
    .option("--stdio", "talk on standard input and output, as it does anyway")
    .option("--clientProcessId <id>", "end when this process does")
    .action(async () => (await import("./lsp.js")).runLanguageServer(codemods));

  for (const codemod of codemods) {
    const command = program.command(codemod.name, { hidden: true }).description(codemod.summary);
    // Declaring the options of all would be a good part of a short run.
    if (!args.includes(codemod.name)) continue;

    addRunOptions(addCodemodOptions(command, codemod))
      .addHelpText(
        "after",
        codemod.module
          ? ""
          : `\nFor an example and the reasons it may refuse: oop-mod explain ${codemod.name}`,
      )
      .action(async (paths: string[], options: RunOptions) => {
        const { runCodemod } = await import("./commands.js");
        status = await runCodemod(codemods, codemod, codemodValues(command, codemod), { paths, options, io });
      });
  }

  const words = args.length === 0 && io.terminal ? ["interactive"] : args;
  const [first] = words;
  if (first === undefined) {
    program.outputHelp();
    return status;
  }
  checkCommand(program, first);
  await program.parseAsync(words, { from: "user" });
  return status;
}

function newProgram(io: Io, codemods: readonly Codemod[]): Command {
  return new Command("oop-mod")
    .usage("<codemod | module | command> [paths...] [options]")
    .description("Moves C# code between interfaces, abstract classes and default interface members.")
    .version(manifest.version)
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({
      writeOut: (text) => io.stdout.write(text),
      writeErr: (text) => io.stderr.write(printableLines(text)),
      getOutHelpWidth: () => io.stdout.columns ?? 80,
    })
    .addHelpText("after", ({ command }) =>
      command.parent
        ? ""
        : `\n${listText(codemods, io)}\nA codemod shows a diff, and writes only when told to.\nFor its options: oop-mod <codemod> --help`,
    );
}

function commaList(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, ...value.split(/[\s,]+/).filter(Boolean)];
}

function lineCount(value: string): number {
  if (!isLineCount(value)) throw new InvalidArgumentError("Give a whole number of lines.");
  return Number(value);
}

function checkCommand(program: Command, first: string): void {
  const names = ["help", ...program.commands.map((command) => command.name())];
  if (first.startsWith("-") || names.includes(first)) return;
  const isPath = /[./\\]/.test(first);
  const hint = isPath
    ? `Say what to do with it first, as in: oop-mod scan ${first}`
    : didYouMean(first, names);
  throw new UserError(
    `There is no codemod or command named ${first}.`,
    hint ?? "oop-mod list names the codemods.",
  );
}
