import JSZip from "jszip";

const ENTITIES = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'", "#39": "'" };

/** The text of each `tag` element, with its entities read. */
export function textsOf(xml, tag) {
  return Array.from(xml.matchAll(new RegExp(`<${tag}(?: [^>]*)?>([^<]*)</${tag}>`, "g")), ([, text]) =>
    text.replace(/&(\w+|#39);/g, (_, name) => ENTITIES[name]),
  );
}

/** The parts of an Office file whose names match, in the order of their numbers. */
export async function partsOf(bytes, pattern, type = "string") {
  const files = (await JSZip.loadAsync(bytes)).file(pattern);
  files.sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }));
  return Promise.all(files.map((file) => file.async(type)));
}

export const slidesOf = (deck) => partsOf(deck, /^ppt\/slides\/slide\d+\.xml$/);
export const chartsOf = (deck) => partsOf(deck, /^ppt\/charts\/chart\d+\.xml$/);
export const chartWorkbooksOf = (deck) => partsOf(deck, /^ppt\/embeddings\/.+\.xlsx$/, "nodebuffer");
