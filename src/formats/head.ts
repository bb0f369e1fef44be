import type { ByteSource, Head } from "./format.ts";
import { decodeText } from "./text.ts";

const HEAD_BYTES = 256 * 1024;

export async function readHead(source: ByteSource): Promise<Head> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of source.open()) {
    chunks.push(chunk);
    length += chunk.length;
    if (length >= HEAD_BYTES) break;
  }
  const bytes = Buffer.concat(chunks, Math.min(length, HEAD_BYTES));
  return { bytes, text: decodeText(bytes).replace(/\r\n?/g, "\n") };
}
