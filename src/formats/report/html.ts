// A report as one page that needs nothing else, and whose policy lets it fetch nothing.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { LIGHT } from "../../model/palette.ts";
import { layoutOf } from "../../model/plot.ts";
import { plotOf } from "../../model/report-plot.ts";
import {
  figureText,
  isNumeric,
  shownRows,
  SIMULATED_NOTICE,
  tableNote,
  type Point,
  type Report,
  type ReportChart,
  type ReportTable,
  type Section,
} from "../../model/report.ts";
import { FONT, SIMULATED_STYLE, STYLE } from "./html-style.ts";
import { markup, Markup } from "./markup.ts";

/** Figures are data in attributes, so no user's text is ever inside a script. */
const DRAW = `for (const holder of document.querySelectorAll("[data-figure]")) {
  const { data, layout } = JSON.parse(holder.dataset.figure);
  Plotly.newPlot(holder, data, layout, { displayModeBar: false, showTips: false });
}`;
const LONGEST_UNBROKEN_CELL = 24;

function chartHtml(chart: ReportChart): Markup {
  const plot = plotOf(chart, LIGHT);
  const figure = JSON.stringify({ data: plot.traces, layout: layoutOf(plot, LIGHT, FONT) });
  return markup`<figure>
    <figcaption>${chart.title}<small>${chart.note}</small></figcaption>
    <div role="img" aria-label="${chart.title}" style="height: ${plot.heightPx}px" data-figure="${figure}"></div>
  </figure>`;
}

function tableHtml(table: ReportTable): Markup {
  const rows = shownRows(table);
  const classes = table.columns.map((_, i) => {
    if (isNumeric(table, i)) return "number";
    return rows.every((row) => row[i].length <= LONGEST_UNBROKEN_CELL) ? "short" : "long";
  });
  return markup`<table>
    <caption>${table.title}<small>${tableNote(table)}</small></caption>
    <thead><tr>${table.columns.map(({ header }, i) => markup`<th class="${classes[i]}">${header}</th>`)}</tr></thead>
    <tbody>${rows.map((row) => markup`<tr>${row.map((cell, i) => markup`<td class="${classes[i]}">${cell}</td>`)}</tr>`)}</tbody>
  </table>`;
}

function pointHtml({ topic, text }: Point): Markup {
  return markup`<tr><th scope="row">${topic}</th><td>${text.split("\n").map((line) => markup`<p>${line}</p>`)}</td></tr>`;
}

function sectionHtml(section: Section): Markup {
  const { id, label, headline, cautions, figures, sentences, nextStep, note, points, charts, tables } =
    section;
  const figureList = figures.map(
    (figure) => markup`<div><dt>${figure.label}</dt><dd>${figureText(figure)}</dd></div>`,
  );
  return markup`<section id="${encodeURIComponent(id)}">
    <div class="label">${label}</div>
    <h2>${headline}</h2>
    ${cautions.map((caution) => markup`<p class="caution">${caution}</p>`)}
    ${figures.length > 0 && markup`<dl class="figures">${figureList}</dl>`}
    ${sentences.length > 0 && markup`<p>${sentences.join(" ")}</p>`}
    ${nextStep && markup`<p class="next"><b>Next step.</b> ${nextStep}</p>`}
    ${note && markup`<p class="note"><b>Note.</b> ${note}</p>`}
    ${points.length > 0 && markup`<table class="points">${points.map(pointHtml)}</table>`}
    ${charts.length > 0 && markup`<div class="charts">${charts.map(chartHtml)}</div>`}
    ${tables.map(tableHtml)}
  </section>`;
}

function policyFor(scripts: string[]): string {
  const hashes = scripts.map((script) => `'sha256-${createHash("sha256").update(script).digest("base64")}'`);
  return `default-src 'none'; script-src ${hashes.join(" ") || "'none'"}; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'`;
}

export function writePage({ title, byline, simulated, sections }: Report): Buffer {
  const plotly = createRequire(import.meta.url).resolve("plotly.js-basic-dist-min");
  const scripts = sections.some(({ charts }) => charts.length > 0)
    ? [readFileSync(plotly, "utf8"), DRAW]
    : [];
  const page = markup`<!doctype html>
    <html lang="en">
    <head>
      <meta charset="utf-8">
      <meta http-equiv="Content-Security-Policy" content="${policyFor(scripts)}">
      <title>${title}</title>
      <link rel="icon" href="data:,">
      <style>${new Markup(STYLE)}${simulated && new Markup(SIMULATED_STYLE)}</style>
    </head>
    <body>
      <main>
        <header>
          <h1>${title}</h1>
          <small>${byline}</small>
          ${simulated && markup`<p class="caution"><b>${SIMULATED_NOTICE}</b></p>`}
          <nav>${sections.filter(({ subject }) => !subject).map(({ id, label }) => markup`<a href="#${encodeURIComponent(id)}">${label}</a>`)}</nav>
        </header>
        ${sections.map(sectionHtml)}
      </main>
      ${scripts.map((script) => markup`<script>${new Markup(script)}</script>`)}
    </body>
    </html>`;
  return Buffer.from(page.source);
}
