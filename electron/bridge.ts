/** All that the preload script gives the page, as `window.desktop`. */
export interface Desktop {
  /** A native open dialog. It gives no paths where the user cancels. */
  choose(want: "project" | "files"): Promise<string[]>;
  /** Where a dropped file lies on disk. */
  pathOf(file: File): string;
  /** Hears of files chosen from the menu or opened by the system. Returns a function that stops listening. */
  onPaths(listener: (paths: string[]) => void): () => void;
}
