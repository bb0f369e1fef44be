import { describe, expect, it } from "vitest";
import { def } from "../../../src/formats/def/def.ts";
import { itReadsAnySplit, itSurvivesDamage, refusal } from "../../support/reader-properties.js";
import { hasShared, sharedFile } from "../../support/shared.js";
import { memorySource, readFile, readSource } from "../../support/sources.js";

const SAMPLE = String.raw`# a comment; with a semicolon
VERSION 5.8 ;
DIVIDERCHAR "|" ;
BUSBITCHARS "<>" ;
DESIGN toy ;
HISTORY moved 3" to the left ;
UNITS DISTANCE MICRONS 2000 ;
PROPERTYDEFINITIONS
  DESIGN note STRING "x" ;
END PROPERTYDEFINITIONS
DIEAREA ( -2000 0 ) ( -2000 8000 ) ( 4000 8000 ) ( 4000 20000 ) ( 10000 20000 ) ( 10000 0 ) ;
VIAS 1 ;
- tall + RECT m1 ( 0 0 ) ( 1 1 ) + RECT via1 ( 0 0 ) ( 1 1 ) + RECT top ( 0 0 ) ( 1 1 ) ;
END VIAS
COMPONENTS 4 ;
- core|r<3> DFF + SOURCE NETLIST + PLACED ( 1000 3000 ) FS ;
- a\|b\<0\> INV + PROPERTY note "+ FIXED ( 9 9 ) ;
  two lines" + FIXED
  ( 2000 4000 ) N;
- loose INV + UNPLACED ;
- bare INV ;
END COMPONENTS
SPECIALNETS 1 ;
- VDD ( * VDD ) + ROUTED m1 100 ( 0 0 ) ( 90000 * ) ;
END SPECIALNETS
NETS 3 ;
- core|n<1> ( PIN in ) ( core|r<3> Q ) ( a\|b\<0\> A + SYNTHESIZED ) + USE SIGNAL
  + ROUTED m1 TAPER ( 0 0 35 ) MASK 2 ( 2000 * ) MASK 031 VIA12 N ( * 4000 ) # now on m2
  NEW m3 TAPERRULE wide STYLE 1 ( 0 0 ) RECT ( -5 -5 5 5 ) VIRTUAL ( 8000 0 ) ( 14000 8000 )
  NEW m4 ( 0 0 ) VIA45 DO 2 BY 3 STEP 10 10
  + SUBNET s ( bare A ) ( core|r<3> Q ) NONDEFAULTRULE wide ROUTED m1 ( 0 0 ) ( * 1000 ) tall ( 500 * )
  + WEIGHT 2 ;
- odd ( loose Y ) + FIXED __proto__ ( 0 0 ) ( 2000 0 ) mystery ( * 2000 ) ;
- open ( loose A ) ;
END NETS
BEGINEXT "tool" DESIGN other ; ENDEXT
END DESIGN
`;
const read = (text) => readSource(memorySource(text));

describe("DEF", () => {
  it("gives the die's bounding box and the placed components, under plain names", async () => {
    const { layout, notes } = await read(SAMPLE);
    expect(layout.design).toBe("toy");
    expect(layout.dieArea).toEqual({ x0Um: -1, y0Um: 0, x1Um: 5, y1Um: 10 });
    expect(layout.placements).toEqual([
      { instance: "core/r[3]", cell: "DFF", xUm: 0.5, yUm: 1.5 },
      { instance: "a|b<0>", cell: "INV", xUm: 1, yUm: 2 },
    ]);
    expect(notes.skipped["unplaced components"]).toBe(2);
  });

  it("follows wires through vias, virtual steps, via arrays and subnets", async () => {
    const { layout, notes } = await read(SAMPLE);
    expect(layout.routes[0]).toEqual({
      net: "core/n[1]",
      pins: [
        { instance: "core/r[3]", pin: "Q" },
        { instance: "a|b<0>", pin: "A" },
        { instance: "bare", pin: "A" },
      ],
      lengthUmByLayer: { m1: 1.5, m2: 2, m3: 5, top: 0.25 },
      vias: 8,
    });
    expect(notes.guesses).toEqual([expect.stringContaining("VIA12")]);
  });

  it("counts the wire that it cannot put on a layer, and the nets that have none", async () => {
    const { layout, notes } = await read(SAMPLE);
    expect(Object.entries(layout.routes[1].lengthUmByLayer)).toEqual([["__proto__", 1]]);
    expect(notes.skipped).toMatchObject({
      "wire segments past a via of unknown layers": 1,
      "nets without wiring": 1,
    });
  });

  it("takes a no-break space as a space, and counts an attribute that it does not know", async () => {
    expect(await read(SAMPLE.replace("+ ROUTED m1 T", "+\u00a0ROUTED\u00a0m1 T"))).toEqual(
      await read(SAMPLE),
    );
    const { notes } = await read(SAMPLE.replace("+ WEIGHT", "+ COLOUR"));
    expect(notes.skipped["net attributes of unknown kinds"]).toBe(1);
  });

  it("warns where a section is shorter than it announces", async () => {
    const { notes } = await read(SAMPLE.replace("- bare INV ;\n", ""));
    expect(notes.warnings).toMatchObject([{ code: "def.count", line: 21 }]);
  });

  it.each([
    ["def.syntax", 16, SAMPLE.replace("1000 3000", "1000 3ooo")],
    ["def.no-units", 11, SAMPLE.replace("UNITS DISTANCE MICRONS 2000 ;", "")],
    ["def.several-designs", 42, SAMPLE + SAMPLE],
  ])("refuses with %s at line %i", async (code, line, text) => {
    expect(await refusal(read(text))).toMatchObject({ code, file: "sample", line });
  });

  it("refuses the file wherever it is cut off", async () => {
    const lines = SAMPLE.trimEnd().split("\n");
    for (let line = 1; line < lines.length; line++) {
      const source = memorySource(lines.slice(0, line).join("\n"));
      expect(await refusal(def.read(source, {}))).toMatchObject({ code: "def.truncated", line });
    }
  });

  itReadsAnySplit(readSource, SAMPLE);
  itSurvivesDamage((source) => def.read(source, {}), SAMPLE);
});

describe.skipIf(!hasShared)("real DEF", () => {
  it("reads a routed block", async () => {
    const { layout, notes } = await readFile(sharedFile("designs/clocking/layout.def.gz"));
    expect([layout.placements.length, layout.routes.length]).toEqual([1574, 339]);
    expect(layout.routes[0]).toMatchObject({ lengthUmByLayer: { met1: 8.74, met2: 27.88 }, vias: 7 });
    expect(notes).toEqual({ guesses: [], skipped: {}, warnings: [] });
  });

  it("reads a placed block", async () => {
    const { layout } = await readFile(sharedFile("designs/aes/layout.def.gz"));
    expect([layout.placements.length, layout.routes.length, layout.dieArea.x1Um]).toEqual([22107, 0, 78.835]);
  });
});
