import type { Diagnostic } from "./diagnostic.ts";
import type { Layout, Parasitics } from "./layout.ts";
import type { Library } from "./library.ts";
import type { Netlist } from "./netlist.ts";
import type { PatternFile } from "./patterns.ts";
import type { PathColumnsRow, Shmoo, TesterData, TestMapping } from "./silicon.ts";
import type { TimingReport } from "./timing.ts";

/** What a reader has to say beside the data. Nothing is guessed or dropped without an entry here. */
export interface ReadNotes {
  /** What the file left open and how it was settled, as sentences. */
  guesses: string[];
  /** Counts of what was left out, keyed by a plural phrase such as "results flagged invalid". */
  skipped: Record<string, number>;
  warnings: Diagnostic[];
}

/** Everything read from one file. A table can hold several of these parts at once. */
export interface FileContent {
  notes: ReadNotes;
  report?: TimingReport;
  library?: Library;
  layout?: Layout;
  parasitics?: Parasitics;
  netlist?: Netlist;
  tester?: TesterData;
  shmoos?: Shmoo[];
  pathColumns?: PathColumnsRow[];
  mapping?: TestMapping[];
  patterns?: PatternFile;
  /** The file says that its silicon is simulated. */
  simulated?: boolean;
}
