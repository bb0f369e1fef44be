import type { Die } from "../../model/silicon.ts";

/** What a PRR says. */
export interface Part {
  head: number;
  site: number;
  /** Empty where the tester gave none. */
  id: string;
  x?: number;
  y?: number;
  /** The tester's word that this part replaces an earlier one with the same id or position. */
  supersedes?: "id" | "position";
}

const NO_COORDINATE = -32768;
/** Where a file has just one position, and more parts than this at it, the position is a placeholder. */
const MOST_RETESTS = 3;

/**
 * Tells which die a part is. On a wafer that is its position, because testers number parts as they go and
 * give a retest a new number. Off the wafer it is the part's id.
 */
export class Dies {
  /** Parts with no wafer that were taken as different dies although their x and y were the same. */
  sharedPositions = 0;
  readonly #usePositions: boolean;
  readonly #waferOnHead = new Map<number, string>();
  readonly #byId = new Map<string, { die: Die; socket: string; ordinal: number }>();
  readonly #byPosition = new Map<string, Die>();
  readonly #positions = new Set<string>();
  #lot?: string;
  #wafers = 0;
  #idsRepeatAcrossSites = false;
  readonly #partsAtPositions = new Set<string>();

  constructor(usePositions: boolean) {
    this.#usePositions = usePositions;
  }

  get positionsArePlaceholders(): boolean {
    return this.#positions.size === 1 && this.#partsAtPositions.size > MOST_RETESTS * this.#byPosition.size;
  }

  startLot(id: string): void {
    this.#lot = id || undefined;
    this.#waferOnHead.clear();
    this.#byId.clear();
    this.#byPosition.clear();
  }

  startWafer(head: number, id: string): void {
    this.#wafers++;
    this.#waferOnHead.set(head, id || `wafer${this.#wafers}`);
  }

  /** `ordinal` counts the file's parts from 1, and `endedBeforeStart` is how many had ended at this one's PIR. */
  identify(part: Part, ordinal: number, endedBeforeStart: number): Die {
    // Some testers put head 255, or 0, in the WIR.
    const wafer = this.#waferOnHead.get(part.head) ?? [...this.#waferOnHead.values()].at(-1);
    const { x = NO_COORDINATE, y = NO_COORDINATE } = part;
    const placed = this.#usePositions && x !== NO_COORDINATE && y !== NO_COORDINATE;
    const position = placed ? `${x},${y}` : undefined;
    const socket = `${part.head}.${part.site}`;
    const idKey = `${wafer}\0${part.id}`;
    const positionKey = `${wafer}\0${position}`;
    const sameId = part.id ? this.#byId.get(idKey) : undefined;
    const samePosition = position ? this.#byPosition.get(positionKey) : undefined;
    // Two parts that were on the tester together are not one die, whatever their ids.
    if (sameId && sameId.ordinal > endedBeforeStart) this.#idsRepeatAcrossSites = true;

    let id = part.id || `part${ordinal}`;
    if (part.supersedes === "position" && samePosition) id = samePosition.id;
    else if (position && (wafer !== undefined || !part.id)) id = position;
    else if (sameId && this.#idsRepeatAcrossSites && sameId.socket !== socket) id = `${id}@${socket}`;
    else if (sameId) id = sameId.die.id;
    if (samePosition && samePosition.id !== id) this.sharedPositions++;

    const die: Die = {
      lot: this.#lot,
      wafer,
      id,
      site: part.site,
      x: placed ? x : undefined,
      y: placed ? y : undefined,
    };
    if (!sameId) this.#byId.set(idKey, { die, socket, ordinal });
    if (position) {
      this.#byPosition.set(positionKey, die);
      this.#positions.add(position);
      if (this.#positions.size === 1 && !part.supersedes)
        this.#partsAtPositions.add(part.id || `part${ordinal}`);
    }
    return die;
  }
}
