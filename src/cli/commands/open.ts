import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Command } from "commander";
import { openProject } from "../../app/workspace.ts";
import { PROJECT_EXTENSION } from "../../model/source.ts";
import { packageFile } from "../../package-file.ts";
import { command, integer } from "../command.ts";
import { electronBinary, hasDisplay } from "../desktop.ts";
import { printAnswer, printToStderr } from "../output.ts";

interface OpenOptions {
  browser?: boolean;
  port?: number;
  open: boolean;
  json?: boolean;
}

/** Electron that fails this soon never showed a window: a missing library, or no sandbox. */
const START_UP_MS = 10_000;

/** Runs the desktop window until it closes, or returns why there can be none. */
async function runDesktop(project: string | undefined): Promise<string | undefined> {
  if (!hasDisplay()) return "There is no display";
  const binary = electronBinary();
  if (!binary)
    return "Electron is not installed (`npm install electron@45 && npx install-electron` fetches it)";
  const started = Date.now();
  const env = { ...process.env, SLACKSCOPE_PROJECT: project };
  const electron = spawn(binary, [packageFile()], { stdio: "inherit", env });
  const [code] = await once(electron, "exit").catch(() => [1]);
  return code !== 0 && Date.now() - started < START_UP_MS ? "Electron could not start" : undefined;
}

/** Other users can read a command line, so the browser gets a private page that leads to the address. */
async function openBrowser(url: URL): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "slackscope-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  const page = join(folder, "open.html");
  writeFileSync(
    page,
    `<!doctype html><meta http-equiv="refresh" content="0;url=${url.href.replaceAll("&", "&amp;")}">`,
  );
  const { default: open } = await import("open");
  await open(page).catch(() => printToStderr("No browser could be started: open the address yourself."));
}

async function runInBrowser(
  project: string | undefined,
  { port, open, json = false }: OpenOptions,
): Promise<void> {
  const { serve } = await import("../../api/server.ts");
  const { url, close } = await serve(port);
  if (project) url.searchParams.set("project", project);
  const stopped = Promise.race(["SIGINT", "SIGTERM", "SIGHUP"].map((signal) => once(process, signal)));
  printAnswer({ json: { url } }, json ? undefined : [`Slackscope is at ${url}`]);
  if (!hasDisplay())
    printToStderr(`From another machine, first run: ssh -L ${url.port}:127.0.0.1:${url.port} THIS_HOST`);
  else if (open) await openBrowser(url);
  await stopped;
  await close();
}

export const openCommand = command("open", "open the app; `slackscope [project]` does the same")
  .argument("[project]")
  .option("--browser", "serve the app to a browser, even where a desktop window is possible")
  .option("--port <n>", "the port to serve on; the default is any free one", integer(0, 65_535))
  .option("--no-open", "serve the app and print its address, without starting a browser")
  .action(async (given: string | undefined, options: OpenOptions, self: Command) => {
    if (given !== undefined && !existsSync(given) && !given.endsWith(PROJECT_EXTENSION)) {
      self.error(`error: "${given}" is neither a command nor a project; see slackscope --help`);
    }
    const project = given && (await openProject.run({ project: given })).project;
    if (!options.browser && options.open && options.port === undefined) {
      const obstacle = await runDesktop(project);
      if (!obstacle) return;
      printToStderr(`${obstacle}, so Slackscope runs in a browser.`);
    }
    await runInBrowser(project, options);
  });
