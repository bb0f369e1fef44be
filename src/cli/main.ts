import { Command, CommanderError } from "commander";
import { readFileSync } from "node:fs";
import { formatDiagnostic, InputError } from "../model/diagnostic.ts";
import { packageFile } from "../package-file.ts";
import { printToStderr } from "./output.ts";

/** A command loads only its own code, so that it starts quickly. */
const COMMANDS: Record<string, () => Promise<Command>> = {
  open: async () => (await import("./commands/open.ts")).openCommand,
  demo: async () => (await import("./commands/demo.ts")).demoCommand,
  inspect: async () => (await import("./commands/import.ts")).inspectCommand,
  import: async () => (await import("./commands/import.ts")).importCommand,
  status: async () => (await import("./commands/import.ts")).statusCommand,
  remove: async () => (await import("./commands/import.ts")).removeCommand,
  correlate: async () => (await import("./commands/correlate.ts")).correlateCommand,
  corners: async () => (await import("./commands/predict.ts")).cornersCommand,
  predict: async () => (await import("./commands/predict.ts")).predictCommand,
  diagnose: async () => (await import("./commands/diagnose.ts")).diagnoseCommand,
  filter: async () => (await import("./commands/filter.ts")).filterCommand,
  select: async () => (await import("./commands/select.ts")).selectCommand,
  speedpaths: async () => (await import("./commands/speedpaths.ts")).speedpathsCommand,
  patterns: async () => (await import("./commands/speedpaths.ts")).patternsCommand,
  retime: async () => (await import("./commands/retime.ts")).retimeCommand,
  cone: async () => (await import("./commands/cone.ts")).coneCommand,
  runs: async () => (await import("./commands/runs.ts")).runsCommand,
  compare: async () => (await import("./commands/runs.ts")).compareCommand,
  export: async () => (await import("./commands/export.ts")).exportCommand,
  report: async () => (await import("./commands/report.ts")).reportCommand,
};

const BAD_INPUT = 1;
const BAD_USAGE = 2;

const { version, description } = JSON.parse(readFileSync(packageFile("package.json"), "utf8"));
const program = new Command("slackscope")
  .description(description)
  .version(version)
  .helpCommand(false)
  .exitOverride();

// `--json` may come before the command, which would otherwise be taken for a project to open.
const given = process.argv.slice(2);
const args = given[0] === "--json" ? [...given.slice(1), given[0]] : given;
for (const name of Object.hasOwn(COMMANDS, args[0]) ? [args[0]] : Object.keys(COMMANDS)) {
  program.addCommand((await COMMANDS[name]()).exitOverride(), { isDefault: name === "open" });
}

// A reader such as `head` may close the pipe before the answer ends.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

try {
  await program.parseAsync(args, { from: "user" });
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
