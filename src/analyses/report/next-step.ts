import { causeFamilyOf } from "../../features/families.ts";
import type { Cause } from "../../model/causes.ts";
import { listOf } from "../../model/words.ts";

export function pathList(paths: number[]): string {
  return `${paths.length === 1 ? "path" : "paths"} ${listOf(paths.map(String), 4)}`;
}

/** Doubt about which cause it is comes before any work on the design. */
function settleFirst({ alternatives }: Cause): string | undefined {
  if (alternatives.length === 0) return undefined;
  const separable = alternatives.find(({ separatingPaths }) => separatingPaths.length > 0);
  return separable
    ? `First measure ${pathList(separable.separatingPaths)}, to tell it from ${separable.title}.`
    : "No path in the timing report tells it from its alternatives, so check them as well.";
}

/** Where to look for the physical reason. It is the same for every cause of a family. */
export const adviceOn = ({ id }: Cause): string => causeFamilyOf(id).advice;

/** What to do about this cause in particular. It is empty where the family's advice is all there is. */
export function ownNextStep(cause: Cause): string {
  const varying = cause.consistency.filter(({ verdict }) => verdict === "varies").map(({ across }) => across);
  return [
    settleFirst(cause),
    varying.length > 0 && `Its size varies by ${listOf(varying)}: find what differs between them.`,
  ]
    .filter(Boolean)
    .join(" ");
}
