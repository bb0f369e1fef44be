// A report as a PowerPoint deck, in which every text, table and chart can be edited.
import JSZip from "jszip";
import { createRequire } from "node:module";
import { figureText, SIMULATED_NOTICE, type Report, type Section } from "../../model/report.ts";
import { naturalOrder } from "../../model/words.ts";
import { writeChart } from "./deck-chart.ts";
import {
  BODY,
  heightOf,
  layOut,
  NOTE_PT,
  PADDING,
  type Frame,
  type Grid,
  type Passage,
  type Piece,
} from "./deck-layout.ts";

// An import statement would give these types under one name for Node and another for the renderer's bundler.
type Deck = import("pptxgenjs", { with: { "resolution-mode": "require" } }).default;
type Slide = ReturnType<Deck["addSlide"]>;
type Row = Parameters<Slide["addTable"]>[0][number];
type LayoutObject = NonNullable<Parameters<Deck["defineSlideMaster"]>[0]["objects"]>[number];

const [INK, DIMMED, ACCENT, RULE, CAUTION] = ["17202A", "566270", "006AA6", "DDE2E8", "7A4F00"];
const TINTS = { caution: "FDF4DF", next: "E2F0FA", note: "F3F5F7" };
const TITLE: Frame = { x: BODY.x, y: 0.58, w: BODY.w, h: 0.82 };
const COVER_TITLE: Frame = { x: 1, y: 1.6, w: 11.3, h: 2.2 };
const FOOTER_Y = 7.02;
const TEXT = { margin: 0, valign: "top", color: INK } as const;

function defineLayouts(deck: Deck, { title }: Report): void {
  const titled = (frame: Frame, fontSize: number, valign: "top" | "bottom"): LayoutObject => ({
    placeholder: {
      options: {
        name: "title",
        type: "title",
        ...frame,
        ...TEXT,
        fontSize,
        valign,
        align: "left",
        bold: true,
      },
      text: "",
    },
  });
  deck.layout = "LAYOUT_WIDE";
  deck.theme = { headFontFace: "Arial", bodyFontFace: "Arial" };
  deck.defineSlideMaster({
    title: "Cover",
    objects: [
      { rect: { x: 0, y: 0, w: 0.35, h: "100%", fill: { color: ACCENT } } },
      titled(COVER_TITLE, 38, "bottom"),
    ],
  });
  deck.defineSlideMaster({
    title: "Finding",
    objects: [
      {
        text: {
          text: title,
          options: { x: BODY.x, y: FOOTER_Y, w: 11, h: 0.25, ...TEXT, fontSize: 10, color: DIMMED },
        },
      },
      titled(TITLE, 24, "top"),
    ],
    slideNumber: {
      x: BODY.x + BODY.w - 0.6,
      y: FOOTER_Y,
      w: 0.6,
      h: 0.25,
      margin: 0,
      fontSize: 10,
      color: DIMMED,
      align: "right",
    },
  });
}

/** On the slide and not in its layout, so that it goes along when the slide is pasted into another deck. */
function markSimulated(slide: Slide, frame: Frame, fontSize: number): void {
  slide.addText(SIMULATED_NOTICE, {
    ...frame,
    margin: 0,
    fontSize,
    bold: true,
    align: "center",
    color: CAUTION,
    fill: { color: TINTS.caution },
  });
}

function addCover(deck: Deck, { title, byline, simulated }: Report): void {
  const slide = deck.addSlide({ masterName: "Cover" });
  slide.addText(title, { placeholder: "title" });
  slide.addText(byline, { ...COVER_TITLE, y: 4, h: 0.6, ...TEXT, fontSize: 16, color: DIMMED });
  if (simulated) markSimulated(slide, { x: COVER_TITLE.x, y: 4.8, w: 4.8, h: 0.5 }, 16);
}

function addPassage(slide: Slide, { as, lead, text }: Passage, frame: Frame, fontSize: number): void {
  const lines = text.split("\n").map((line) => ({ text: line, options: { breakLine: true } }));
  const tint = as !== "plain" && {
    fill: { color: TINTS[as] },
    margin: 72 * PADDING.passage,
    valign: "middle" as const,
  };
  slide.addText([...(lead ? [{ text: lead, options: { bold: true } }] : []), ...lines], {
    ...frame,
    ...TEXT,
    ...tint,
    fontSize,
    color: as === "caution" ? CAUTION : INK,
  });
}

function addGrid(slide: Slide, { headers, rows, numeric, widths, sizePt }: Grid, frame: Frame): void {
  const none = { type: "none" } as const;
  const marginY = (headers ? 1 : 2) * PADDING.cellY;
  const cellsOf = (row: string[], isHead: boolean): Row =>
    row.map((text, i) => ({
      text,
      options: {
        align: numeric[i] ? "right" : "left",
        bold: isHead || (!headers && i === 0),
        color: isHead ? DIMMED : !headers && i === 0 ? ACCENT : INK,
        margin: [marginY, PADDING.cellX, marginY, PADDING.cellX],
        border: [none, none, { type: "solid", pt: 0.75, color: isHead ? DIMMED : RULE }, none],
      },
    }));
  const all = [...(headers ? [cellsOf(headers, true)] : []), ...rows.map((row) => cellsOf(row, false))];
  // A row is given the height of one line, and grows with its text.
  const rowH = heightOf("", sizePt, frame.w) + 2 * marginY;
  slide.addTable(all, { ...frame, colW: widths, rowH, fontSize: sizePt, valign: "top" });
}

function addPiece(slide: Slide, piece: Piece): void {
  const { frame } = piece;
  const small = { fontSize: NOTE_PT, color: DIMMED, breakLine: true };
  switch (piece.kind) {
    case "figure":
      slide.addText(
        [
          { text: piece.figure.label, options: small },
          { text: figureText(piece.figure), options: { fontSize: 20, bold: true } },
        ],
        { ...frame, ...TEXT },
      );
      break;
    case "caption":
      slide.addText(
        [
          { text: piece.title, options: { fontSize: 14, bold: true, breakLine: true } },
          ...(piece.note ? [{ text: piece.note, options: small }] : []),
        ],
        { ...frame, ...TEXT },
      );
      break;
    case "passage":
      addPassage(slide, piece.passage, frame, piece.sizePt);
      break;
    case "grid":
      addGrid(slide, piece.grid, frame);
      break;
    case "chart":
      // This makes the frame and its links. `withCharts` fills them.
      slide.addChart("bar", [{ name: "", labels: [""], values: [0] }], {
        ...frame,
        altText: piece.chart.title,
      });
  }
}

function addSlide(deck: Deck, { label, headline }: Section, pieces: Piece[], isFirst: boolean): Slide {
  const slide = deck.addSlide({ masterName: "Finding" });
  const fontSize =
    [24, 22, 20, 18, 16].find((size) => heightOf(headline, 1.06 * size, TITLE.w) <= TITLE.h + 0.05) ?? 14;
  slide.addText([{ text: headline, options: { fontSize } }], { placeholder: "title" });
  const kicker = `${label}${isFirst ? "" : ", continued"}`.toUpperCase();
  slide.addText(kicker, {
    x: BODY.x,
    y: 0.3,
    w: 8,
    h: 0.25,
    ...TEXT,
    fontSize: 12,
    bold: true,
    color: ACCENT,
  });
  for (const piece of pieces) addPiece(slide, piece);
  return slide;
}

/** pptxgenjs numbers a deck's chart parts, and their workbooks, in the order in which they were added. */
async function withCharts(bytes: Buffer, pieces: Piece[]): Promise<Buffer> {
  const zip = await JSZip.loadAsync(bytes);
  const numbered = (pattern: RegExp): string[] =>
    zip
      .file(pattern)
      .map(({ name }) => name)
      .sort(naturalOrder);
  const [parts, workbooks] = [
    numbered(/^ppt\/charts\/chart\d+\.xml$/),
    numbered(/^ppt\/embeddings\/.+\.xlsx$/),
  ];
  for (const [i, { chart, frame }] of pieces.filter((piece) => piece.kind === "chart").entries()) {
    const { xml, workbook } = await writeChart(chart, frame);
    zip.file(parts[i], xml).file(workbooks[i], workbook);
  }
  return zip.generateAsync({ type: "nodebuffer", compression: "DEFLATE" });
}

export async function writeDeck(report: Report): Promise<Buffer> {
  // Its ES module calls `require`, and its package does not declare it as a module.
  const deck: Deck = new (createRequire(import.meta.url)("pptxgenjs"))();
  Object.assign(deck, { title: report.title, subject: report.byline, author: "Slackscope", company: "" });
  defineLayouts(deck, report);
  addCover(deck, report);
  const pieces = report.sections.flatMap((section) =>
    layOut(section).flatMap((own, i) => {
      const slide = addSlide(deck, section, own, i === 0);
      if (report.simulated) markSimulated(slide, { x: BODY.x + BODY.w - 3.1, y: 0.24, w: 3.1, h: 0.28 }, 11);
      return own;
    }),
  );
  return withCharts((await deck.write({ outputType: "nodebuffer" })) as Buffer, pieces);
}
