const REVOKE_AFTER_MS = 60_000;

/** Hands a file to the user: a save dialog under Electron, a download in a browser. */
export function download(fileName: string, content: BlobPart): void {
  const href = URL.createObjectURL(new Blob([content]));
  Object.assign(document.createElement("a"), { href, download: fileName }).click();
  setTimeout(() => URL.revokeObjectURL(href), REVOKE_AFTER_MS);
}

export function fileNameFor(title: string, extension: string): string {
  return `${title
    .toLowerCase()
    .replace(/[^\p{L}\d]+/gu, "-")
    .replace(/^-|-$/g, "")}.${extension}`;
}

export function baseName(path: string): string {
  return path.split(/[\\/]/).at(-1)!;
}
