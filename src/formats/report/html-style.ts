import { SIMULATED_NOTICE } from "../../model/report.ts";

export const FONT = 'Inter, system-ui, "Segoe UI", Helvetica, Arial, sans-serif';

/**
 * The column has one width, and is only scaled for paper. Plotly lays out a chart once, so a page that
 * reflowed when printed would cut its charts.
 */
export const STYLE = `
@page { margin: 14mm 13mm 16mm; @bottom-right { content: counter(page); font: 8pt sans-serif; color: #566270; } }
* { box-sizing: border-box; }
html { background: #f3f5f7; color: #17202a; font: 14.5px/1.45 ${FONT}; print-color-adjust: exact; }
main { width: 916px; margin: 24px auto; overflow-wrap: anywhere; }
header, section { padding: 22px 27px; margin-bottom: 14px; background: #fff; border: 1px solid #dde2e8; border-radius: 6px; }
h1 { margin: 0; font-size: 28px; line-height: 1.2; }
h2 { margin: 2px 0 12px; font-size: 19px; font-weight: 600; line-height: 1.3; }
p { margin: 6px 0; white-space: pre-line; }
a { color: #006aa6; text-decoration: none; }
nav { display: flex; flex-wrap: wrap; gap: 2px 16px; margin-top: 12px; font-size: 13px; }
small { display: block; color: #566270; font-size: 12.5px; font-weight: 400; }
.label { color: #006aa6; font-size: 12px; font-weight: 600; letter-spacing: 0.05em; text-transform: uppercase; }
.caution, .next, .note { margin: 10px 0; padding: 7px 12px; border-radius: 4px; }
.caution { background: #fdf4df; color: #7a4f00; }
.next { background: #e2f0fa; }
.note { background: #f3f5f7; }
.figures { display: flex; flex-wrap: wrap; gap: 6px 32px; margin: 0 0 12px; }
.figures dt { color: #566270; font-size: 12.5px; }
.figures dd { margin: 0; font-size: 18px; font-weight: 600; }
.charts { display: grid; grid-template-columns: 1fr 1fr; gap: 16px 20px; margin-top: 14px; }
figure { display: flex; flex-direction: column; justify-content: space-between; min-width: 0; margin: 0; }
figure:last-child:nth-child(odd) { grid-column: span 2; }
figcaption, caption { margin-bottom: 4px; font-weight: 600; text-align: left; }
table { width: 100%; margin-top: 14px; border-collapse: collapse; font-size: 12.5px; }
th, td { padding: 3px 12px 3px 0; border-bottom: 1px solid #e8ecf0; text-align: left; vertical-align: top; }
thead th { border-color: #98a3ae; color: #566270; font-weight: 600; overflow-wrap: normal; vertical-align: bottom; }
.number { font-variant-numeric: tabular-nums; text-align: right; }
td.number, td.short { white-space: nowrap; }
.points { margin-top: 0; font-size: inherit; }
.points th { width: 150px; }
.points th, .points td { padding-block: 8px; border-top: 1px solid #e8ecf0; border-bottom: 0; }
.points p { margin: 0 0 3px; }
@media print {
  html { background: none; }
  body { margin: 0; }
  main { width: 860px; margin: 0 auto; zoom: 0.8; }
  header, section { padding: 0; margin-bottom: 30px; border: 0; }
  nav { display: none; }
  section, figure, tr { break-inside: avoid; }
  #summary { font-size: 16px; break-after: page; break-inside: auto; }
}`;

export const SIMULATED_STYLE = `@page { @bottom-left { content: "${SIMULATED_NOTICE}"; font: 8pt sans-serif; color: #7a4f00; } }`;
