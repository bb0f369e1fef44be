import { isUtf8 } from "node:buffer";
import { InputError } from "../model/diagnostic.ts";
import type { ByteSource } from "./format.ts";

const LONGEST_LINE = 64 * 2 ** 20;
const ENCODING_PROBE_BYTES = 4;
const NEWLINE = 0x0a;
const RETURN = 0x0d;

/** UTF-16 shows in a byte-order mark, or in the zero bytes of ASCII text. */
function utf16Encoding([a, b, c, d]: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0)) return "utf-16le";
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0)) return "utf-16be";
  return undefined;
}

const cp1252 = new TextDecoder("windows-1252");

/** Decides line by line, so that the result does not depend on where the stream was cut. */
function decodeLines(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString("utf8");
  return bytes
    .toString("latin1")
    .split(/(?<=[\r\n])/)
    .map((line) => Buffer.from(line, "latin1"))
    .map((line) => (isUtf8(line) ? line.toString("utf8") : cp1252.decode(line)))
    .join("");
}

/** Decodes UTF-8, UTF-16 or cp1252, without a byte-order mark. */
export function decodeText(bytes: Uint8Array): string {
  const utf16 = utf16Encoding(bytes);
  if (utf16) return new TextDecoder(utf16).decode(bytes);
  return decodeLines(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)).replace(/^\uFEFF/, "");
}

/** The bytes of a text file, with UTF-16 turned into UTF-8. */
async function* asciiCompatible(source: ByteSource): AsyncGenerator<Uint8Array> {
  let probe: Uint8Array | undefined = new Uint8Array();
  let decoder: TextDecoder | undefined;
  for await (let chunk of source.open()) {
    if (probe) {
      chunk = probe = Buffer.concat([probe, chunk]);
      if (probe.length < ENCODING_PROBE_BYTES) continue;
      const utf16 = utf16Encoding(probe);
      decoder = utf16 && new TextDecoder(utf16);
      probe = undefined;
    }
    yield decoder ? Buffer.from(decoder.decode(chunk, { stream: true })) : chunk;
  }
  if (probe) yield Buffer.from(decodeText(probe));
}

/** The decoded file in blocks of whole lines. Every line end is `\n`; only the last block may lack one. */
export async function* readText(source: ByteSource): AsyncGenerator<string> {
  let pending: Uint8Array[] = [];
  let pendingBytes = 0;
  let first = true;
  const flush = (): string => {
    const text = decodeLines(Buffer.concat(pending));
    const unmarked = first ? text.replace(/^\uFEFF/, "") : text;
    first = false;
    return unmarked.includes("\r") ? unmarked.replace(/\r\n?/g, "\n") : unmarked;
  };
  for await (const chunk of asciiCompatible(source)) {
    // A return in the last byte may be half of a CRLF, so it does not end a block.
    const lastNewline = chunk.lastIndexOf(NEWLINE);
    const end = 1 + (lastNewline >= 0 ? lastNewline : chunk.subarray(0, -1).lastIndexOf(RETURN));
    if (end > 0) {
      pending.push(chunk.subarray(0, end));
      yield flush();
      pending = [];
      pendingBytes = 0;
    }
    pending.push(chunk.subarray(end));
    pendingBytes += chunk.length - end;
    if (pendingBytes > LONGEST_LINE) {
      throw new InputError({
        code: "file.line-too-long",
        file: source.name,
        message: `A line is longer than ${LONGEST_LINE / 2 ** 20} MB.`,
        hint: "Check that this is a text file.",
      });
    }
  }
  if (pendingBytes > 0) yield flush();
}

/** Calls `onLine` with each line and its 1-based number, and returns how many there were. */
export async function readLines(
  source: ByteSource,
  onLine: (text: string, line: number) => void,
): Promise<number> {
  let line = 0;
  for await (const block of readText(source)) {
    for (let start = 0; start < block.length;) {
      const newline = block.indexOf("\n", start);
      const end = newline < 0 ? block.length : newline;
      onLine(block.slice(start, end), ++line);
      start = end + 1;
    }
  }
  return line;
}

/**
 * Returns a function that gives one shared copy of each name. V8 keeps a whole block of text alive
 * for as long as any slice of it is, so names that outlive their line go through this.
 */
export function nameTable(): (name: string) => string {
  const names = new Map<string, string>();
  return (name) => {
    let copy = names.get(name);
    if (copy === undefined) {
      copy = Buffer.from(name).toString();
      names.set(copy, copy);
    }
    return copy;
  };
}
