/** Told what long work is doing, and how far that step has come, from 0 to 1. */
export type Progress = (step: string, fraction?: number) => void;
