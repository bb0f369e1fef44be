import { createHash } from "node:crypto";
import readWorkbook from "read-excel-file/node";
import { describe, expect, it } from "vitest";
import { BODY, layOut } from "../../../src/formats/report/deck-layout.ts";
import { writeReportAs } from "../../../src/formats/report/write.ts";
import { sectionOf, SIMULATED_NOTICE } from "../../../src/model/report.ts";
import { chartsOf, chartWorkbooksOf, partsOf, slidesOf, textsOf } from "../../support/office.js";

const NAME = `=cmd()</script><script>x()</script><a href="//e">'&[exec x]$&$1\u0007\uFFFE`;
const SHOWN = NAME.slice(0, -2) + "□□";
const LABEL = `=cmd()<b>"$&[exec x]</b>`;

const bars = {
  kind: "bars",
  id: "bars",
  title: NAME,
  measure: "Size (%)",
  rows: [
    { label: LABEL, value: 30, interval: [28, 33], color: "slow" },
    { label: "INV", value: 0, interval: [-1, 1], color: "main" },
  ],
};
const xy = {
  kind: "xy",
  id: "xy",
  title: "Scatter",
  xTitle: "Predicted (ps)",
  yTitle: "Measured (ps)",
  series: [
    {
      name: LABEL,
      as: "points",
      tone: "main",
      x: [510, 620, 730],
      y: [515, 640, 790],
      labels: [NAME, "b", "c"],
    },
    { name: "Fit", as: "line", tone: "slow", x: [510, 730], y: [512, 780] },
  ],
};
const table = {
  id: "table",
  title: "Delays",
  columns: [{ header: "Instance" }, { header: "Delay (ps)", decimals: 1 }],
  rows: [
    [NAME, 12.3456],
    ["u_x0041_", null],
    ["beyond the page", -4],
  ],
  shown: 2,
};
const section = sectionOf({
  id: `cause/${NAME}`,
  label: "Root cause 1 of 1",
  headline: NAME,
  cautions: [NAME],
  sentences: [NAME],
  nextStep: NAME,
  note: `${NAME}\nSecond line`,
  figures: [{ label: "Size", value: 30.04, unit: "%", decimals: 1, signed: true }],
  points: [{ topic: "Topic", text: NAME }],
  charts: [xy, bars],
  tables: [table],
});
const report = { title: NAME, byline: NAME, simulated: true, sections: [section] };

describe("the page", async () => {
  const html = (await writeReportAs("html", report)).toString();
  const body = html.slice(0, html.indexOf("<script>"));

  it("keeps names and notes as text", () => {
    expect(textsOf(body, "h1")).toEqual([SHOWN]);
    expect(textsOf(body, "h2")).toEqual([SHOWN]);
    expect(textsOf(body, "td")).toEqual([SHOWN, "12.3", "u_x0041_", ""]);
    expect(body).not.toContain('<a href="//');
    expect(body).toContain("The first 2 of 3; the workbook has them all.");
  });

  it("allows its own two scripts by their hashes, and nothing from outside", () => {
    const scripts = Array.from(html.matchAll(/<script>(.*?)<\/script>/gs), ([, script]) => script);
    const hashes = scripts.map(
      (script) => `'sha256-${createHash("sha256").update(script).digest("base64")}'`,
    );
    expect(hashes).toHaveLength(2);
    expect(body.replaceAll("&#39;", "'")).toContain(`default-src 'none'; script-src ${hashes.join(" ")};`);
  });
});

describe("the deck", async () => {
  const deck = await writeReportAs("pptx", report);

  it("keeps names and notes as text, and holds no character that XML forbids", async () => {
    const texts = (await slidesOf(deck)).flatMap((slide) => textsOf(slide, "a:t"));
    // The title, the byline, and seven places in the section.
    expect(texts.filter((text) => text === SHOWN).length).toBeGreaterThanOrEqual(9);
    expect(texts).toContain("Second line");
    for (const part of await partsOf(deck, /\.(xml|rels)$/))
      expect(part).not.toMatch(/<script|<b>|[^\P{Cc}\s]|\uFFFE/u);
  });

  it("says on every slide that the silicon is simulated, and only if it is", async () => {
    for (const slide of await slidesOf(deck)) expect(slide).toContain(SIMULATED_NOTICE);
    const real = await writeReportAs("pptx", { ...report, simulated: false });
    expect((await slidesOf(real)).join("")).not.toContain("simulated");
  });

  it("has native charts whose cells are those of their workbooks, with no formula", async () => {
    const [charts, workbooks] = [await chartsOf(deck), await chartWorkbooksOf(deck)];
    const sheets = await Promise.all(workbooks.map(async (bytes) => (await readWorkbook(bytes))[0]));
    expect(sheets[1].data).toEqual([
      ["Name", "Size (%)", "Interval above", "Interval below"],
      [LABEL, 30, 3, 2],
      ["INV", 0, 1, 1],
    ]);
    expect(charts.map((chart) => /<c:(\w+)Chart>/.exec(chart)[1])).toEqual(["scatter", "bar"]);
    for (const [i, chart] of charts.entries()) {
      const references = [
        ...chart.matchAll(/<c:f>(\w+)!\$(\w)\$(\d+)(?::\$\w\$(\d+))?<\/c:f>(.*?)Cache><\/c:/g),
      ];
      expect(references).toHaveLength([6, 5][i]);
      for (const [, sheet, column, first, last = first, cache] of references) {
        const cells = sheets[i].data.slice(first - 1, last).map((row) => row[column.codePointAt(0) - 65]);
        expect(sheet).toBe(sheets[i].sheet);
        expect(textsOf(cache, "c:v")).toEqual(cells.filter((cell) => cell !== null).map(String));
      }
      expect((await partsOf(workbooks[i], /worksheets\/sheet/)).join("")).not.toMatch(/<f[ >]/);
    }
  });

  it("runs long notes and tables on to more slides, and loses none of them", () => {
    const note = Array.from({ length: 90 }, (_, i) => `Line ${i}`).join("\n");
    const rows = Array.from({ length: 70 }, (_, i) => [`${"core/unit/".repeat(i % 20)}g${i}`, i]);
    const pieces = layOut({ ...section, note, tables: [{ ...table, rows, shown: undefined }] }).flat();
    for (const { frame } of pieces) {
      expect(frame.y + frame.h).toBeLessThanOrEqual(BODY.y + BODY.h + 1e-9);
      expect(frame.x + frame.w).toBeLessThanOrEqual(BODY.x + BODY.w + 1e-9);
    }
    const notes = pieces.filter(({ passage }) => passage?.as === "note");
    expect(notes.map(({ passage }) => passage.text).join("\n")).toBe(note);
    const listed = pieces.flatMap(({ grid }) => (grid?.headers ? grid.rows : []));
    expect(listed.map(([name]) => name)).toEqual(rows.map(([name]) => name));
  });
});

describe("the workbook", async () => {
  const bytes = await writeReportAs("xlsx", { ...report, sections: [section, section] });
  const [findings, ...sheets] = await readWorkbook(bytes);

  it("has a filter over each table, and none over the findings", async () => {
    const parts = await partsOf(bytes, /worksheets\/sheet\d+\.xml$/);
    const filters = parts.map((xml) => /<\/sheetData><autoFilter ref="(.*?)"/.exec(xml)?.[1]);
    expect(filters).toEqual([undefined, "A1:B4", "A1:B4"]);
  });

  it("has every row, with whole-precision numbers under headers with units", () => {
    expect(sheets.map(({ sheet }) => sheet)).toEqual(["Delays", "Delays 2"]);
    expect(sheets[0].data.map(([, delay]) => delay)).toEqual(["Delay (ps)", 12.3456, null, -4]);
    expect(findings.data).toContainEqual(["Size (%)", 30.04]);
    expect(findings.data[2][0]).toBe(SIMULATED_NOTICE);
  });

  it("keeps names and notes as text", async () => {
    expect(sheets[0].data[1][0]).toBe(SHOWN);
    expect(findings.data).toContainEqual(["Note", `${SHOWN}\nSecond line`]);
    const xml = (await partsOf(bytes, /\.xml$/)).join("");
    expect(xml).not.toMatch(/<f[ >]/);
    expect(xml).toContain("u_x005F_x0041_");
  });
});
