import { InputError } from "../../model/diagnostic.ts";
import type { ByteSource } from "../format.ts";
import { MOST_BYTES } from "../file-source.ts";
import { readHead } from "../head.ts";
import { isDatalog } from "../stdf/signature.ts";
import { bunzip2 } from "./bzip2.ts";
import { checkGrowth, isCutOff, tooLarge } from "./errors.ts";
import { gunzip } from "./gzip.ts";
import { MOST_MEMBERS, zipMembers } from "./zip.ts";

const MOST_LAYERS = 4;

/** Each container's signature in hexadecimal, and where it lies if not at the start. */
const SIGNATURES: [name: string, hex: RegExp, offset?: number][] = [
  ["gzip", /^1f8b/],
  ["bzip2", /^425a683[1-9](314159|177245)/],
  ["zip", /^504b(0304|0506)/],
  ["tar", /^7573746172(00|2020)/, 257],
  ["xz", /^fd377a585a00/],
  ["7z", /^377abcaf271c/],
  ["zstd", /^28b52ffd/],
  ["rar", /^526172211a07/],
  ["compress (.Z)", /^1f9d/],
];

function containerOf(head: Uint8Array): string | undefined {
  const hexAt = (offset: number): string => Buffer.from(head.subarray(offset, offset + 8)).toString("hex");
  return SIGNATURES.find(([, hex, offset = 0]) => hex.test(hexAt(offset)))?.[0];
}

function decompressed(source: ByteSource, decompress: typeof gunzip, limitBytes: number): ByteSource {
  return {
    name: source.name,
    async *open() {
      let [packedBytes, bytes] = [0, 0];
      async function* open(): AsyncGenerator<Uint8Array> {
        for await (const chunk of source.open()) {
          packedBytes += chunk.length;
          yield chunk;
        }
      }
      for await (const chunk of decompress({ name: source.name, open })) {
        bytes += chunk.length;
        checkGrowth(source.name, packedBytes, bytes, limitBytes);
        yield chunk;
      }
    },
  };
}

function untilCut(source: ByteSource): ByteSource {
  return {
    name: source.name,
    async *open() {
      try {
        yield* source.open();
      } catch (error) {
        if (!isCutOff(error)) throw error;
      }
    },
  };
}

async function* filesIn(source: ByteSource, layers: number, limitBytes: number): AsyncGenerator<ByteSource> {
  const head = await readHead(untilCut(source));
  const container = containerOf(head.bytes);
  // A tester's log is of use up to the cut, and its reader sees and reports that the end is missing.
  if (!container) return yield isDatalog(head) ? untilCut(source) : source;
  if (layers === MOST_LAYERS) throw tooLarge(source.name, `is nested more than ${MOST_LAYERS} deep`);
  if (container === "gzip" || container === "bzip2") {
    const inner = decompressed(source, container === "gzip" ? gunzip : bunzip2, limitBytes);
    yield* filesIn(inner, layers + 1, limitBytes);
  } else if (container === "zip") {
    const members = await zipMembers(source, { limitBytes, nested: layers > 0 });
    if (!members) return yield source;
    for (const member of members) yield* filesIn(member, layers + 1, limitBytes);
  } else {
    throw new InputError({
      code: "file.unsupported-archive",
      file: source.name,
      message: `This is packed with ${container}.`,
      hint: "Unpack it first. Slackscope opens gzip, bzip2 and zip.",
    });
  }
}

/**
 * The files inside a compressed file or archive, or the file itself where it is neither; never none.
 * Members are named `archive.zip/member`. Reading one throws once it has given more than `limitBytes`.
 */
export async function unpack(source: ByteSource, limitBytes = MOST_BYTES): Promise<ByteSource[]> {
  const files: ByteSource[] = [];
  for await (const file of filesIn(source, 0, limitBytes)) {
    if (files.push(file) > MOST_MEMBERS) throw tooLarge(source.name, `holds more than ${MOST_MEMBERS} files`);
  }
  if (files.length > 0) return files;
  throw new InputError({
    code: "file.empty",
    file: source.name,
    message: "The archive holds no files.",
    hint: "Check how it was packed.",
  });
}
