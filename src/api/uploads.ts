import { createWriteStream, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";

/** A browser gives a dropped file's bytes but not its path, so it is copied to a folder that only this user can read. */
export class Uploads {
  private folder?: string;
  private count = 0;

  /** Returns the copy's path, which owes nothing to the request. */
  async save(request: Request): Promise<string> {
    this.folder ??= mkdtempSync(join(tmpdir(), "slackscope-uploads-"));
    const path = join(this.folder, `${++this.count}`);
    await pipeline((request.body as AsyncIterable<Uint8Array> | null) ?? [], createWriteStream(path));
    return path;
  }

  clear(): void {
    if (this.folder) rmSync(this.folder, { recursive: true, force: true });
    this.folder = undefined;
  }
}
