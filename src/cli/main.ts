import { Command, CommanderError } from "commander";
import { readFileSync } from "node:fs";
import { formatDiagnostic, InputError } from "../model/diagnostic.ts";
import { packageFile } from "../package-file.ts";
import { coneCommand } from "./commands/cone.ts";
import { correlateCommand } from "./commands/correlate.ts";
import { demoCommand, diagnoseCommand } from "./commands/diagnose.ts";
import { exportCommand } from "./commands/export.ts";
import { filterCommand } from "./commands/filter.ts";
import { importCommand, inspectCommand, removeCommand, statusCommand } from "./commands/import.ts";
import { openCommand } from "./commands/open.ts";
import { reportCommand } from "./commands/report.ts";
import { retimeCommand } from "./commands/retime.ts";
import { compareCommand, runsCommand } from "./commands/runs.ts";
import { selectCommand } from "./commands/select.ts";
import { patternsCommand, speedpathsCommand } from "./commands/speedpaths.ts";
import { printToStderr } from "./output.ts";

const COMMANDS = [
  openCommand,
  demoCommand,
  inspectCommand,
  importCommand,
  statusCommand,
  removeCommand,
  correlateCommand,
  diagnoseCommand,
  filterCommand,
  selectCommand,
  speedpathsCommand,
  patternsCommand,
  retimeCommand,
  coneCommand,
  runsCommand,
  compareCommand,
  exportCommand,
  reportCommand,
];

const BAD_INPUT = 1;
const BAD_USAGE = 2;

const { version, description } = JSON.parse(readFileSync(packageFile("package.json"), "utf8"));
const program = new Command("slackscope")
  .description(description)
  .version(version)
  .helpCommand(false)
  .exitOverride();
for (const command of COMMANDS)
  program.addCommand(command.exitOverride(), { isDefault: command === openCommand });

// A reader such as `head` may close the pipe before the answer ends.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

const args = process.argv.slice(2);
try {
  // `--json` may come before the command, which would otherwise be taken for a project to open.
  await program.parseAsync(args[0] === "--json" ? [...args.slice(1), args[0]] : args, { from: "user" });
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : BAD_USAGE;
  } else if (error instanceof InputError) {
    printToStderr(`error: ${formatDiagnostic(error.diagnostic)}`);
    if (args.includes("--json")) process.stdout.write(`${JSON.stringify({ error: error.diagnostic })}\n`);
    process.exitCode = BAD_INPUT;
  } else {
    throw error;
  }
}
