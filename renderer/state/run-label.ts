import type { RunSummary } from "../../src/app/runs.ts";

const WHEN = new Intl.DateTimeFormat("en-GB", {
  day: "numeric",
  month: "short",
  hour: "2-digit",
  minute: "2-digit",
});

/** A run as a choice in a list: its number, what sets it apart, when it was made, and whether it still holds. */
export function runOption(
  { id, createdAt, stale }: Pick<RunSummary<unknown>, "id" | "createdAt" | "stale">,
  traits: string,
): { value: string; label: string } {
  const when = WHEN.format(new Date(createdAt));
  return { value: `${id}`, label: `Run ${id}: ${traits} (${stale ? "out of date, " : ""}${when})` };
}
