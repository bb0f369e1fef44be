import { app, BrowserWindow, ipcMain, protocol, session } from "electron";
import { join, resolve } from "node:path";
import { createHandler } from "../src/api/handler.ts";
import { recentProjects } from "../src/app/workspace.ts";
import { PROJECT_EXTENSION } from "../src/model/source.ts";
import { packageFile } from "../src/package-file.ts";
import { choose, setMenu } from "./menu.ts";

const SCHEME = "slackscope";
const handler = createHandler();
let window: BrowserWindow | undefined;
// The launcher names its project outright. A double click passes the file as an argument.
let firstProject =
  process.env.SLACKSCOPE_PROJECT || process.argv.find((argument) => argument.endsWith(PROJECT_EXTENSION));

function openWindow(): void {
  window = new BrowserWindow({
    name: "main",
    windowStatePersistence: true,
    width: 1440,
    height: 900,
    minWidth: 1100,
    minHeight: 640,
    icon: packageFile("assets/icon.png"),
    webPreferences: {
      preload: join(import.meta.dirname, "preload.cjs"),
      sandbox: true,
      contextIsolation: true,
      // The spell checker downloads dictionaries.
      spellcheck: false,
    },
  });
  window.webContents.setWindowOpenHandler(() => ({ action: "deny" }));
  window.webContents.on("will-navigate", (event) => event.preventDefault());
  window.webContents.on("did-navigate-in-page", () => setMenu(recentProjects()));
  const query = firstProject ? `?${new URLSearchParams({ project: resolve(firstProject) })}` : "";
  void window.loadURL(`${SCHEME}://app/${query}`);
}

protocol.registerSchemesAsPrivileged([
  { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true, stream: true } },
]);

// macOS announces a double-clicked file with this event, possibly before there is a window.
app.on("open-file", (event, path) => {
  event.preventDefault();
  if (window) window.webContents.send("paths", [path]);
  else firstProject = path;
});

app.on("window-all-closed", () => void handler.close().finally(() => app.quit()));

// Not awaited: Electron becomes ready only after this module has finished loading.
void app.whenReady().then(() => {
  protocol.handle(SCHEME, handler.fetch);
  session.defaultSession.setPermissionRequestHandler((_page, _permission, allow) => allow(false));
  ipcMain.handle("choose", (_event, want) => choose(want === "project" ? "project" : "files"));
  setMenu(recentProjects());
  openWindow();
});
