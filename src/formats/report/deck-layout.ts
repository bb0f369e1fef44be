// Places a section on slides, in inches. A slide does not reflow, so the size of all text is estimated here.
import {
  isNumeric,
  shownRows,
  tableNote,
  type KeyFigure,
  type ReportChart,
  type ReportTable,
  type Section,
} from "../../model/report.ts";

export interface Frame {
  x: number;
  y: number;
  w: number;
  h: number;
}

export interface Passage {
  as: "plain" | "caution" | "next" | "note";
  /** In bold, before the text. */
  lead?: string;
  text: string;
}

export interface Grid {
  /** Without headers, the first column names each row. */
  headers?: string[];
  rows: string[][];
  numeric: boolean[];
  widths: number[];
  sizePt: number;
}

type Content =
  | { kind: "figure"; figure: KeyFigure }
  | { kind: "passage"; passage: Passage; sizePt: number }
  | { kind: "caption"; title: string; note: string }
  | { kind: "chart"; chart: ReportChart }
  | { kind: "grid"; grid: Grid };
export type Piece = Content & { frame: Frame };

export const BODY: Frame = { x: 0.55, y: 1.5, w: 12.23, h: 5.4 };
export const NOTE_PT = 11;
/** Inside a tinted passage, and inside a table's cell. */
export const PADDING = { passage: 0.1, cellX: 0.07, cellY: 0.04 };

const BOTTOM = BODY.y + BODY.h;
const GAP = 0.12;
const GUTTER = 0.3;
const SIDE_WIDTH = 3.7;
const FIGURES_HEIGHT = 0.85;
const TEXT_SIZES_PT = [15, 14, 13, 12, 11];
/** A little over Arial's average, in ems: capitals and digits are wider than the rest. */
const [NARROW, WIDE] = [0.47, 0.64];

const sum = (values: number[]): number => values.reduce((a, b) => a + b, 0);

function widthOf(text: string, sizePt: number): number {
  const wide = text.replace(/[a-z ,.:;()/]/g, "").length;
  return ((wide * WIDE + (text.length - wide) * NARROW) * sizePt) / 72;
}

/** Wraps at spaces, and inside a word that is wider than the line. */
export function heightOf(text: string, sizePt: number, width: number): number {
  let lines = 0;
  for (const paragraph of text.split("\n")) {
    let used = width;
    for (const word of paragraph.split(" ")) {
      const needed = widthOf(`${word} `, sizePt);
      if (used + needed > width) [lines, used] = [lines + Math.ceil(needed / width), needed % width];
      else used += needed;
    }
  }
  return (1.2 * lines * sizePt) / 72;
}

function passageHeight({ as, lead = "", text }: Passage, sizePt: number, width: number): number {
  const padding = as === "plain" ? 0 : 2 * PADDING.passage;
  return heightOf(`${lead}${text}`, sizePt, width - padding) + padding;
}

function passagesOf({ cautions, sentences, nextStep, note }: Section): Passage[] {
  return [
    ...cautions.map((text) => ({ as: "caution" as const, text })),
    ...sentences.map((text) => ({ as: "plain" as const, text })),
    ...(nextStep ? [{ as: "next" as const, lead: "Next step. ", text: nextStep }] : []),
    ...(note ? [{ as: "note" as const, lead: "Note. ", text: note }] : []),
  ];
}

const captionHeight = (note: string, width: number): number =>
  0.3 + (note ? heightOf(note, NOTE_PT, width) : 0);

function rowHeight(row: string[], { widths, sizePt, headers }: Grid): number {
  const tallest = Math.max(...row.map((cell, i) => heightOf(cell, sizePt, widths[i] - 2 * PADDING.cellX)));
  return tallest + (headers ? 2 : 4) * PADDING.cellY;
}

function neededWidths(rows: string[][], sizePt: number): number[] {
  return rows[0].map(
    (_, i) => Math.max(...rows.map((row) => widthOf(`${row[i]}  `, sizePt))) + 2 * PADDING.cellX,
  );
}

/** Each column gets the room that it needs. Where that is too much, the widest give way. */
function columnWidths(needs: number[]): number[] {
  let cap = BODY.w;
  while (sum(needs.map((need) => Math.min(need, cap))) > BODY.w) cap *= 0.98;
  const widths = needs.map((need) => Math.min(need, cap));
  return widths.map((width) => (width * BODY.w) / sum(widths));
}

/** The slides of one section, filled from the top down. */
class Slides {
  readonly slides: Piece[][] = [[]];
  private y = BODY.y;

  private place(content: Content, frame: Frame): void {
    this.slides.at(-1)!.push({ ...content, frame });
  }

  /** Turns to a new slide unless this much fits on the present one. */
  private reserve(height: number): void {
    if (this.y + height <= BOTTOM || this.y === BODY.y) return;
    this.slides.push([]);
    this.y = BODY.y;
  }

  private append(content: Content, h: number, w = BODY.w): void {
    this.reserve(h);
    this.place(content, { x: BODY.x, y: this.y, w, h });
    this.y += h + GAP;
  }

  figures(figures: KeyFigure[]): void {
    const w = BODY.w / Math.max(figures.length, 6);
    figures.forEach((figure, i) =>
      this.place({ kind: "figure", figure }, { x: BODY.x + i * w, y: this.y, w, h: 0.6 }),
    );
    if (figures.length > 0) this.y += FIGURES_HEIGHT;
  }

  /** Across the slide. One that is taller than a slide goes line by line. */
  passage(passage: Passage, sizePt = 14): void {
    const height = passageHeight(passage, sizePt, BODY.w);
    const lines = passage.text.split("\n");
    if (height <= BODY.h || lines.length === 1)
      return this.append({ kind: "passage", passage, sizePt }, height);
    const half = Math.ceil(lines.length / 2);
    this.passage({ ...passage, text: lines.slice(0, half).join("\n") }, sizePt);
    this.passage({ as: passage.as, text: lines.slice(half).join("\n") }, sizePt);
  }

  /** Text at the left of charts. Gives back the passages that did not fit. */
  beside(passages: Passage[], charts: ReportChart[]): Passage[] {
    const top = this.y;
    const width = charts.length === 1 ? SIDE_WIDTH + 0.8 : SIDE_WIDTH;
    const fitting = (sizePt: number): Passage[] => {
      let y = top - GAP;
      return passages.filter((passage) => (y += passageHeight(passage, sizePt, width) + GAP) <= BOTTOM);
    };
    const most = fitting(TEXT_SIZES_PT.at(-1)!).length;
    const sizePt = TEXT_SIZES_PT.find((size) => fitting(size).length === most)!;
    for (const passage of fitting(sizePt))
      this.append({ kind: "passage", passage, sizePt }, passageHeight(passage, sizePt, width), width);
    this.y = top;
    this.charts(charts, BODY.x + width + GUTTER);
    return passages.slice(most);
  }

  /** Side by side, down to the bottom of a slide. */
  charts(charts: ReportChart[], left = BODY.x): void {
    this.reserve(BODY.h - FIGURES_HEIGHT - GAP);
    const w = (BODY.x + BODY.w - left - GUTTER * (charts.length - 1)) / charts.length;
    const h = Math.max(...charts.map(({ note = "" }) => captionHeight(note, w)));
    charts.forEach((chart, i) => {
      const x = left + i * (w + GUTTER);
      this.place({ kind: "caption", title: chart.title, note: chart.note ?? "" }, { x, y: this.y, w, h });
      const room = BOTTOM - this.y - h;
      const tall = chart.kind === "bars" ? Math.min(room, 2 + 0.55 * chart.rows.length) : room;
      this.place({ kind: "chart", chart }, { x, y: this.y + h, w, h: tall });
    });
    this.y = BOTTOM;
  }

  /** Goes on over as many slides as it takes, each with the headers. */
  private grid(grid: Grid): void {
    const head = grid.headers ? [rowHeight(grid.headers, grid)] : [];
    const heights = grid.rows.map((row) => rowHeight(row, grid));
    for (let from = 0, to = 1; from < heights.length; from = to++) {
      this.reserve(sum(head) + heights[from]);
      while (to < heights.length && this.y + sum(head) + sum(heights.slice(from, to + 1)) <= BOTTOM) to++;
      const height = sum([...head, ...heights.slice(from, to)]);
      this.append({ kind: "grid", grid: { ...grid, rows: grid.rows.slice(from, to) } }, height);
    }
  }

  /** The largest of the sizes at which a grid fits in `room`, else the smallest. */
  private fitted(
    gridAt: (sizePt: number) => Grid,
    sizesPt: number[],
    room: number,
  ): { grid: Grid; height: number } {
    const sized = sizesPt.map(gridAt).map((grid) => ({
      grid,
      height: sum([...(grid.headers ? [grid.headers] : []), ...grid.rows].map((row) => rowHeight(row, grid))),
    }));
    return sized.find(({ height }) => height <= room) ?? sized.at(-1)!;
  }

  points({ points }: Section): void {
    const rows = points.map(({ topic, text }) => [topic, text]);
    const gridAt = (sizePt: number): Grid => ({
      rows,
      numeric: [false, false],
      widths: [2, BODY.w - 2],
      sizePt,
    });
    this.grid(this.fitted(gridAt, [18, 16, ...TEXT_SIZES_PT], BOTTOM - this.y).grid);
  }

  table(table: ReportTable): void {
    const [headers, rows, note] = [
      table.columns.map(({ header }) => header),
      shownRows(table),
      tableNote(table),
    ];
    const numeric = headers.map((_, i) => isNumeric(table, i));
    const needsAt = (sizePt: number): number[] => neededWidths([headers, ...rows], sizePt);
    const gridAt = (sizePt: number): Grid => ({
      headers,
      rows,
      numeric,
      widths: columnWidths(needsAt(sizePt)),
      sizePt,
    });
    const caption = captionHeight(note, BODY.w);
    // Smaller type reads better than a name or a hash that is broken over two lines.
    const sizesPt = [...[14, 13, 12, 11].filter((sizePt) => sum(needsAt(sizePt)) <= BODY.w), 10];
    this.reserve(caption + GAP + this.fitted(gridAt, sizesPt, 0).height);
    this.append({ kind: "caption", title: table.title, note }, caption);
    this.grid(this.fitted(gridAt, sizesPt, BOTTOM - this.y).grid);
  }
}

export function layOut(section: Section): Piece[][] {
  const { figures, charts, tables } = section;
  const slides = new Slides();
  slides.figures(figures);
  const passages = passagesOf(section);
  // Bars with long names need the width of two charts.
  const first = charts[0]?.kind === "bars" ? 1 : 2;
  const rest = charts.length > 0 ? slides.beside(passages, charts.slice(0, first)) : passages;
  for (const passage of rest) slides.passage(passage);
  slides.points(section);
  const later = charts.slice(first);
  const perSlide = Math.ceil(later.length / Math.ceil(later.length / 3));
  for (let i = 0; i < later.length; i += perSlide) slides.charts(later.slice(i, i + perSlide));
  for (const table of tables) slides.table(table);
  return slides.slides;
}
