import { padded, type Address, type Workspace } from "./workspace.ts";

/** Rows of a square matrix, computed at first use. When it is full, a row not used lately makes room. */
export class RowCache {
  private readonly compute: (row: number, out: Address) => void;
  private readonly base: Address;
  private readonly rowBytes: number;
  private readonly slotOfRow: Int32Array;
  private readonly rowInSlot: Int32Array;
  private readonly used: Uint8Array;
  private hand = 0;
  private latest = -1;

  constructor(
    workspace: Workspace,
    size: number,
    bytes: number,
    compute: (row: number, out: Address) => void,
  ) {
    this.compute = compute;
    this.rowBytes = 4 * padded(size);
    const slots = Math.max(2, Math.min(size, Math.floor(bytes / this.rowBytes)));
    this.base = workspace.reserve(slots * this.rowBytes);
    this.slotOfRow = new Int32Array(size).fill(-1);
    this.rowInSlot = new Int32Array(slots).fill(-1);
    this.used = new Uint8Array(slots);
  }

  /** The last two rows asked for are always valid. */
  address(row: number): Address {
    let slot = this.slotOfRow[row];
    if (slot < 0) {
      slot = this.freeSlot();
      this.slotOfRow[row] = slot;
      this.rowInSlot[slot] = row;
      this.compute(row, this.base + slot * this.rowBytes);
    }
    this.used[slot] = 1;
    this.latest = slot;
    return this.base + slot * this.rowBytes;
  }

  /** The clock algorithm: the first slot that was not used since the hand last passed it. */
  private freeSlot(): number {
    while (this.used[this.hand] || this.hand === this.latest) {
      this.used[this.hand] = 0;
      this.hand = (this.hand + 1) % this.used.length;
    }
    const evicted = this.rowInSlot[this.hand];
    if (evicted >= 0) this.slotOfRow[evicted] = -1;
    return this.hand;
  }
}
