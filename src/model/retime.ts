// Paths timed again from the library, and what changes to the design would do to them.
import { z } from "zod";
import type { Diagnostic } from "./diagnostic.ts";
import type { Edge } from "./timing.ts";

export const whatIfSchema = z.strictObject({
  swaps: z.array(z.strictObject({ instance: z.string(), cell: z.string() })).default([]),
  /** A net is given by its name, a pin on it, or the instance that drives it. */
  loads: z.array(z.strictObject({ net: z.string(), addedFf: z.number() })).default([]),
  /** Takes in the newest diagnosis. */
  applyCauses: z.boolean().default(false),
});
export type WhatIf = z.infer<typeof whatIfSchema>;

/** The data path runs from the launch clock pin to the endpoint. */
export interface RetimedPath {
  path: number;
  /** Null for a path without stages. */
  reportedDataPs: number | null;
  /** With the swaps and loads. Null where `reason` says why it cannot be timed. */
  retimedDataPs: number | null;
  reason?: string;
}

/** Delays are from launch to capture, as a tester would measure them. */
export interface ChangedPath {
  path: number;
  startpoint: string;
  endpoint: string;
  basis: "measured" | "sign-off";
  beforePs: number;
  afterPs: number;
  /** The three parts of the change: cells and wires, the capture register's setup time, and the diagnosis. */
  dataChangePs: number;
  setupChangePs: number;
  causesPs: number;
  /** It crosses a changed gate or net, or drives a changed gate; or only a slew or the causes reach it. */
  how: "through" | "driver" | "slew" | "causes";
}

export interface TopFrequency {
  mhz: number;
  /** The path that sets it. */
  path: number;
  basis: ChangedPath["basis"];
}

export interface ClockLimit {
  clock: string;
  corner?: string;
  before: TopFrequency;
  after: TopFrequency;
}

/** How near the calculation comes to the report, before any change. Errors are shares of the reported delay. */
export interface RetimeAgreement {
  paths: number;
  medianError: number;
  /** 99% of the paths are within this. */
  error99: number;
}

export interface Retiming {
  headline: string;
  paths: RetimedPath[];
  /** Counts of the paths that cannot be timed, by reason. */
  notRetimed: Record<string, number>;
  agreement?: RetimeAgreement;
  /** The setup paths that change, the slowest afterwards first. */
  changed: ChangedPath[];
  /** The clock that changes most comes first, and then the one with least to spare. */
  clocks: ClockLimit[];
  /** What these files do not show, as sentences. */
  unseen: string[];
  warnings: Diagnostic[];
}

/** One stage of a path with the changes made, and the further swap that would speed that path up most. */
export interface StageChoice {
  instance: string;
  cell: string;
  edge: Edge;
  reportedPs: number;
  retimedPs: number;
  changePs: number;
  loadFf: number;
  best?: { cell: string; pathChangePs: number };
}
