import { chainsOf, type Path } from "./design.ts";

/** Whether `text` fits a pattern that was split at its stars. Taking each piece at its first place is enough. */
function fitsPieces(text: string, pieces: RegExp[]): boolean {
  let from = 0;
  return pieces.every((piece) => {
    piece.lastIndex = from;
    const isFound = piece.test(text);
    from = piece.lastIndex;
    return isFound;
  });
}

/** A word with `*` or `?` must fit a whole name, as in a timing tool. Any other may be a part of one. */
function matcherOf(word: string): (name: string) => boolean {
  if (!/[*?]/.test(word)) return (name) => name.toLowerCase().includes(word);
  const escaped = word.replace(/[\\^$.+()[\]{}|]/g, "\\$&").replaceAll("?", ".");
  const pieces = `^${escaped}$`.split("*").map((piece) => new RegExp(piece, "gi"));
  return (name) => fitsPieces(name, pieces);
}

function namesOf(path: Path): string[] {
  const { name, label, startpoint, endpoint, corner, endCell } = path;
  const gates = chainsOf(path).flatMap((chain) => chain.flatMap(({ instance, cell }) => [instance, cell]));
  return [name, label, startpoint, endpoint, corner, endCell, ...gates].filter((one) => one !== undefined);
}

/**
 * The paths in which every word of `search` finds a name: the path's own, an end, or a cell or instance on it or in
 * its clock tree. Letter case is ignored, and brackets are literal. The path with that number comes first.
 */
export function searchPaths(paths: Path[], search: string): number[] {
  const matchers = search.toLowerCase().split(/\s+/).filter(Boolean).map(matcherOf);
  const numbered = paths.filter(({ number }) => `${number}` === search.trim());
  const named = paths.filter((path) => {
    const names = namesOf(path);
    return path !== numbered[0] && matchers.every((matches) => names.some(matches));
  });
  return [...numbered, ...named].map(({ number }) => number);
}
