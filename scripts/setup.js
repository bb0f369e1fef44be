// Installs and builds whatever is missing or out of date, so that `npm start` and `npm test` work in a fresh clone.
// Plain JavaScript, because it runs on Node 20 before anything is installed.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const BUILD_INPUTS = ["src", "renderer", "electron", "package.json", "tsconfig.json", "tsconfig.build.json"];
const BUILT = "dist/built";
const DOWNLOAD_LIMIT_MS = 180_000;

/**
 * @param {string} path
 * @returns {number} When a file, or anything in a folder, last changed; 0 if it does not exist.
 */
function changedAt(path) {
  const stats = statSync(path, { throwIfNoEntry: false });
  const children = stats?.isDirectory() ? readdirSync(path) : [];
  return Math.max(stats?.mtimeMs ?? 0, ...children.map((name) => changedAt(join(path, name))));
}

/** @param {string} command Its output goes to stderr, since `npm pack` and `--json` own stdout. */
function run(command) {
  // An outer `npm install --global` or `npm pack --dry-run` must not pass its mode on to this one.
  const env = {
    ...process.env,
    npm_config_global: "false",
    npm_config_location: "project",
    npm_config_dry_run: "false",
  };
  const { status } = spawnSync(command, { shell: true, stdio: ["ignore", 2, 2], env });
  if (status !== 0) process.exit(status ?? 1);
}

function fetchElectron() {
  const wantsWindow = process.platform !== "linux" || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;
  const tried = "node_modules/electron/download-tried";
  if (!wantsWindow || existsSync(tried)) return;
  console.error("Fetching Electron, once. Without it Slackscope runs in a browser.");
  spawnSync(process.execPath, ["node_modules/electron/install.js"], {
    stdio: "ignore",
    timeout: DOWNLOAD_LIMIT_MS,
  });
  writeFileSync(tried, "");
}

// For this one case npm installs the package twice into one folder, at the same time, and ruins it.
if (process.env["_PACOTE_NO_PREPARE_"] && process.env.npm_config_global === "true") {
  console.error(
    "npm cannot build a git URL for a global install. Clone it, and run `npm install --global .` there.",
  );
  process.exit(1);
}

// npm writes its record of an install after the `prepare` script, so that script can only look for the tools.
const isOutdated =
  process.env.npm_lifecycle_event !== "prepare" &&
  changedAt("package-lock.json") > changedAt("node_modules/.package-lock.json") + 60_000;
if (!existsSync("node_modules/vite") || isOutdated)
  run("npm ci --include=dev --include=optional --ignore-scripts --loglevel=error");

if (Math.max(...BUILD_INPUTS.map(changedAt)) > changedAt(BUILT)) {
  rmSync("dist", { recursive: true, force: true });
  run("npm run --silent build");
  writeFileSync(BUILT, "");
}

if (process.argv.includes("--desktop")) fetchElectron();
