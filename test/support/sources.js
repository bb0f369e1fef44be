import { unpack } from "../../src/formats/archive/unpack.ts";
import { fileSource } from "../../src/formats/file-source.ts";
import { recognise } from "../../src/formats/recognise.ts";

/** Text or bytes as a stream that is cut at the given offsets. */
export function memorySource(content, { name = "sample", cuts = [] } = {}) {
  const bytes = Buffer.from(content);
  const ends = [...cuts.map((cut) => cut % (bytes.length + 1)).sort((a, b) => a - b), bytes.length];
  return {
    name,
    async *open() {
      yield* ends.map((end, i) => bytes.subarray(ends[i - 1] ?? 0, end));
    },
  };
}

/** Unpacks, recognises and reads a source as an import does. */
export async function readSource(source, options = {}) {
  const [member] = await unpack(source);
  return (await recognise(member)).read(member, options);
}

export const readFile = (file, options) => readSource(fileSource(file), options);
