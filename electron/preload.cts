// A sandboxed preload script must be CommonJS.
const { contextBridge, ipcRenderer, webUtils }: typeof import("electron") = require("electron");

const desktop: import("./bridge.ts").Desktop = {
  choose: (want) => ipcRenderer.invoke("choose", want),
  pathOf: (file) => webUtils.getPathForFile(file),
  onPaths(listener) {
    const forward = (_event: unknown, paths: string[]): void => listener(paths);
    ipcRenderer.on("paths", forward);
    return () => ipcRenderer.off("paths", forward);
  },
};

contextBridge.exposeInMainWorld("desktop", desktop);
