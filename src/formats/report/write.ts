import type { Report, ReportFormat } from "../../model/report.ts";

/** Each is loaded when it is asked for, so that its libraries slow no other command. */
const WRITERS: Record<ReportFormat, (report: Report) => Promise<Buffer>> = {
  html: async (report) => (await import("./html.ts")).writePage(report),
  pptx: async (report) => (await import("./deck.ts")).writeDeck(report),
  xlsx: async (report) => (await import("./workbook.ts")).writeWorkbook(report),
};

/** XML cannot hold these at all, and one of them would make Office refuse the whole file. */
const UNPRINTABLE = /[^\P{Cc}\n\t]|[\p{Cs}\uFFFE\uFFFF]/gu;

export function writeReportAs(format: ReportFormat, report: Report): Promise<Buffer> {
  const printable = JSON.stringify(report, (_, value: unknown) =>
    typeof value === "string" ? value.replaceAll("\r\n", "\n").replace(UNPRINTABLE, "□") : value,
  );
  return WRITERS[format](JSON.parse(printable));
}
