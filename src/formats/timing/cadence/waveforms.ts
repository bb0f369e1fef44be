import type { ReadNotes } from "../../../model/file-content.ts";
import type { Edge } from "../../../model/timing.ts";
import type { PrintedClock } from "../printed-path.ts";
import { nameTable } from "../../text.ts";

/** An edge of a clock's waveform, as the legacy layout names it. */
export interface NamedEdge {
  view: string;
  clock: string;
  leading: boolean;
}

/** What a legacy path says of its capture clock. */
export interface CaptureTerms {
  /** The edge's time in the first cycle plus its latency. Only the capture clock's table parts them. */
  otherEndArrival: number;
  /** From the first cycle to the one that captures. */
  shift: number;
  /** The launch latency, if the same clock launches and is ideal. */
  idealLatency?: number;
}

interface Waveform {
  clock: string;
  leading?: { edge: Edge; time: number };
  trailing?: { edge: Edge; time: number };
  period?: number;
}

function inCapturingCycle({ clock }: Waveform, edge: Edge, time: number, terms: CaptureTerms): PrintedClock {
  return { name: clock, edge, time: time + terms.shift, latency: terms.otherEndArrival - time };
}

/** Learns the clocks' waveforms from all the paths of a report, for those that leave their capture edge open. */
export class Waveforms {
  readonly #notes: ReadNotes;
  readonly #intern = nameTable();
  readonly #known = new Map<string, Waveform>();

  constructor(notes: ReadNotes) {
    this.#notes = notes;
  }

  learnEdge(named: NamedEdge, edge: Edge, time: number): void {
    this.#waveformOf(named)[named.leading ? "leading" : "trailing"] = { edge, time };
  }

  /** A shift between edges of one clock is a whole number of periods. */
  learnShift(named: NamedEdge, shift: number): void {
    const waveform = this.#waveformOf(named);
    if (shift > 0) waveform.period = Math.min(shift, waveform.period ?? shift);
  }

  /** The capture clock if its edge has been seen, and else a function to call once all paths have. */
  captureOf(named: NamedEdge, terms: CaptureTerms): PrintedClock | (() => PrintedClock | undefined) {
    const waveform = this.#waveformOf(named);
    const side = named.leading ? "leading" : "trailing";
    const seen = (): PrintedClock | undefined =>
      waveform[side] && inCapturingCycle(waveform, waveform[side].edge, waveform[side].time, terms);
    return seen() ?? (() => seen() ?? this.#guess(waveform, side, terms));
  }

  #guess(waveform: Waveform, side: "leading" | "trailing", terms: CaptureTerms): PrintedClock | undefined {
    const { clock, leading, period } = waveform;
    const assume = (how: string, edge: Edge, time: number): PrintedClock => {
      const guess = `The report does not give the time of the ${side} edge of ${clock}. It is taken ${how}.`;
      if (!this.#notes.guesses.includes(guess)) this.#notes.guesses.push(guess);
      return inCapturingCycle(waveform, edge, time, terms);
    };
    if (side === "leading") return assume("to be 0", "rise", 0);
    if (terms.idealLatency !== undefined) {
      return assume("from the ideal clock's arrival", "fall", terms.otherEndArrival - terms.idealLatency);
    }
    if (period === undefined) return undefined;
    return assume("to be half a period after the leading edge", "fall", (leading?.time ?? 0) + period / 2);
  }

  #waveformOf({ view, clock }: NamedEdge): Waveform {
    const key = this.#intern(`${view} ${clock}`);
    const waveform = this.#known.get(key) ?? { clock: this.#intern(clock) };
    this.#known.set(key, waveform);
    return waveform;
  }
}
