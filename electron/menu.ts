import { BrowserWindow, dialog, Menu, type MenuItemConstructorOptions } from "electron";
import { PROJECT_EXTENSION } from "../src/model/source.ts";

export async function choose(want: "project" | "files"): Promise<string[]> {
  const { filePaths } = await dialog.showOpenDialog(
    want === "project"
      ? {
          properties: ["openFile"],
          filters: [{ name: "Slackscope project", extensions: [PROJECT_EXTENSION.slice(1)] }],
        }
      : { properties: ["openFile", "multiSelections"] },
  );
  return filePaths;
}

function handToPage(paths: string[]): void {
  if (paths.length > 0) BrowserWindow.getAllWindows()[0]?.webContents.send("paths", paths);
}

/** Sets the application menu. Call it again when the recent projects change. */
export function setMenu(recent: string[]): void {
  const isMac = process.platform === "darwin";
  const file: MenuItemConstructorOptions[] = [
    {
      label: "Open Project…",
      accelerator: "CmdOrCtrl+O",
      click: () => void choose("project").then(handToPage),
    },
    {
      label: "Open Recent",
      enabled: recent.length > 0,
      submenu: recent.map((path) => ({ label: path, click: () => handToPage([path]) })),
    },
    { label: "Add Files…", accelerator: "CmdOrCtrl+I", click: () => void choose("files").then(handToPage) },
    { type: "separator" },
    { role: isMac ? "close" : "quit" },
  ];
  const view = (["reload", "resetZoom", "zoomIn", "zoomOut", "togglefullscreen"] as const).map((role) => ({
    role,
  }));
  Menu.setApplicationMenu(
    Menu.buildFromTemplate([
      ...(isMac ? [{ role: "appMenu" } as const] : []),
      { label: "&File", submenu: file },
      { role: "editMenu" },
      { label: "&View", submenu: view },
      { role: "windowMenu" },
      { role: "help", submenu: [{ role: "about" }] },
    ]),
  );
}
