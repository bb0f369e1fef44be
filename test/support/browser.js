import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { launch } from "./cli.js";
import { scratchFolder } from "./shared.js";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
const onPath = process.env.PATH.split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
const executablePath = process.env.SLACKSCOPE_CHROMIUM ?? onPath.find(existsSync);

export const hasBrowser = executablePath !== undefined;

/**
 * The app in Chromium, in a folder of its own. `faults` collects console errors, uncaught exceptions and
 * requests to any other address.
 */
export async function openApp({ project, width = 1280, height = 720, colorScheme = "light" } = {}) {
  const folder = scratchFolder();
  const env = { ...process.env, SLACKSCOPE_HOME: folder };
  const server = await launch([...(project ? [project] : []), "--no-open"], { cwd: folder, env });
  const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
  const page = await (
    await browser.newContext({ viewport: { width, height }, colorScheme, reducedMotion: "reduce" })
  ).newPage();
  page.setDefaultTimeout(60_000);
  const faults = [];
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => {
    const { protocol, origin } = new URL(request.url());
    if (protocol !== "data:" && origin !== server.url.origin) faults.push(`Request to ${request.url()}`);
  });
  await page.goto(server.url.href);
  return {
    page,
    faults,
    folder,
    goTo: (screen) => page.getByRole("navigation").getByRole("button", { name: screen, exact: true }).click(),
    async close() {
      await browser.close();
      await server.stop();
    },
  };
}

/** Clicks through `action`, and gives the name and content of the file that it saves. */
export async function saved(page, action) {
  const [download] = await Promise.all([page.waitForEvent("download"), action()]);
  const chunks = await (await download.createReadStream()).toArray();
  return { name: download.suggestedFilename(), content: Buffer.concat(chunks) };
}
