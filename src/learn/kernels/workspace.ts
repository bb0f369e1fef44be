import { readFileSync } from "node:fs";
import { packageFile } from "../../package-file.ts";

/** The `byteOffset` of a vector that a `Workspace` gave out. */
export type Address = number;

/** The exports of ../assembly, which documents them. */
export interface Simd {
  clear(out: Address, count: number): void;
  addScaled(out: Address, x: Address, scale: number, count: number): void;
  addScaledWide(out: Address, x: Address, scale: number, count: number): void;
  scatter(out: Address, indices: Address, values: Address, scale: number, count: number): void;
  gather(out: Address, x: Address, indices: Address, count: number): void;
  addGaussian: AddKernel;
  sumGaussian: SumKernel;
  addPolynomial: AddKernel;
  sumPolynomial: SumKernel;
  stepAndSelect(
    residuals: Address,
    up: Address,
    rowI: Address,
    rowJ: Address,
    step: number,
    count: number,
  ): number;
  selectPartner(
    residuals: Address,
    down: Address,
    diagonal: Address,
    rowI: Address,
    gainI: number,
    diagonalI: number,
    leastCurvature: number,
    tolerance: number,
    count: number,
  ): number;
}

type AddKernel = (
  out: Address,
  dots: Address,
  norms: Address,
  norm: number,
  shape: number,
  weight: number,
  count: number,
) => void;
type SumKernel = (
  coefficients: Address,
  dots: Address,
  norms: Address,
  norm: number,
  shape: number,
  count: number,
) => number;

const PAGE_BYTES = 65_536;
/** As `maximumMemory` in ../assembly/asconfig.json. */
const MOST_PAGES = 32_768;
/** Each growth costs a system call, while pages cost nothing until they are touched. */
const SPARE_PAGES = 256;

let compiled: WebAssembly.Module | undefined;

/** A vector's length in whole SIMD registers. */
export function padded(count: number): number {
  return 4 * Math.ceil(count / 4);
}

/** WebAssembly memory, given out as a stack, and the SIMD loops that work on it. */
export class Workspace {
  readonly simd: Simd;
  // Shared only because growing an unshared memory would detach the vectors already given out.
  private readonly memory = new WebAssembly.Memory({ initial: 1, maximum: MOST_PAGES, shared: true });
  private top = PAGE_BYTES;

  constructor() {
    compiled ??= new WebAssembly.Module(readFileSync(packageFile("dist", "wasm", "learn.wasm")));
    const { exports } = new WebAssembly.Instance(compiled, { env: { memory: this.memory } });
    this.simd = exports as unknown as Simd;
  }

  /** Bytes that hold whatever was there before. */
  reserve(bytes: number): Address {
    const address = this.top;
    this.top += 16 * Math.ceil(bytes / 16);
    const missingPages = Math.ceil((this.top - this.memory.buffer.byteLength) / PAGE_BYTES);
    if (missingPages > 0) this.memory.grow(missingPages + SPARE_PAGES);
    return address;
  }

  floatsAt(address: Address, count: number): Float32Array {
    return new Float32Array(this.memory.buffer, address, count);
  }

  /** All that is given out so far, indexed by address / 4: for hot loops, where a view costs too much. */
  allFloats(): Float32Array {
    return this.floatsAt(0, this.top / 4);
  }

  floats(count: number): Float32Array {
    return this.floatsAt(this.zeroed(count, 4), count);
  }

  doubles(count: number): Float64Array {
    const address = this.zeroed(count, 8);
    return new Float64Array(this.memory.buffer, address, count);
  }

  integers(count: number): Int32Array {
    const address = this.zeroed(count, 4);
    return new Int32Array(this.memory.buffer, address, count);
  }

  /** Runs `work`, then takes back all that it was given: its result must not point into the workspace. */
  scoped<Result>(work: () => Result): Result {
    const top = this.top;
    try {
      return work();
    } finally {
      this.top = top;
    }
  }

  private zeroed(count: number, bytesEach: number): Address {
    const bytes = padded(count) * bytesEach;
    const address = this.reserve(bytes);
    this.simd.clear(address, bytes / 4);
    return address;
  }
}
