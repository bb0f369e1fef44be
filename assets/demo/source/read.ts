import { assembleDesign } from "../../../src/analyses/design/assemble.ts";
import { readMember } from "../../../src/app/read-files.ts";
import { recognise } from "../../../src/formats/recognise.ts";
import type { Design } from "../../../src/model/design.ts";

/** The paths of a report, given as text with any other design files. */
export async function readDesign(files: Record<string, string>): Promise<Design> {
  const sources = Object.entries(files).map(async ([name, text]) => {
    const bytes = {
      name,
      async *open() {
        yield Buffer.from(text);
      },
    };
    return readMember(
      { file: { path: name, timeUnit: "ps" }, name, bytes, format: await recognise(bytes) },
      [],
    );
  });
  return assembleDesign(await Promise.all(sources));
}
