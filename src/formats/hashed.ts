import { createHash } from "node:crypto";
import type { ByteSource } from "./format.ts";

/** Hashes a file as it is read, so that a reader's full pass makes a second one needless. */
export function hashed(source: ByteSource): ByteSource & { sha256(): Promise<string> } {
  let digest: string | undefined;
  async function* open(): AsyncGenerator<Uint8Array> {
    const hash = createHash("sha256");
    try {
      for await (const chunk of source.open()) {
        hash.update(chunk);
        yield chunk;
      }
      digest = hash.digest("hex");
    } catch (error) {
      // A reader may accept the part of a file before a break, and that part is then its content.
      digest = hash.digest("hex");
      throw error;
    }
  }
  return {
    name: source.name,
    open,
    async sha256() {
      if (digest === undefined) for await (const _chunk of open());
      return digest!;
    },
  };
}
