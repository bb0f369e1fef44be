import type { Desktop } from "../../electron/bridge.ts";

declare global {
  interface Window {
    /** Present under Electron only. */
    desktop?: Desktop;
  }
}
