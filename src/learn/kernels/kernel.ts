import { DotProducts } from "./dot-products.ts";
import { squaredNorm } from "./sparse-rows.ts";
import type { SparseMatrix } from "../regression/matrix.ts";
import type { Address, Workspace } from "./workspace.ts";

/** ⟨x, z⟩ */
interface LinearKernel {
  type: "linear";
}

/** ((1 + cos(x, z)) / 2)^degree, where the cosine with a zero vector is 0. */
interface PolynomialKernel {
  type: "polynomial";
  degree: number;
}

/** exp(-‖x - z‖² / (2 width²)) */
interface GaussianKernel {
  type: "gaussian";
  width: number;
}

export type CurvedKernel = PolynomialKernel | GaussianKernel;
export type Kernel = LinearKernel | CurvedKernel;

/** One group of features in a weighted sum of kernels. All terms of a sum have the same rows. */
export interface KernelTerm {
  points: SparseMatrix;
  kernel: Kernel;
  weight: number;
}

/** A squared norm below this is only rounding error, and counts as zero. */
const ZERO_NORM = 1e-12;

/** k(x, x) from ‖x‖². */
export function selfSimilarity(kernel: Kernel, norm2: number): number {
  if (kernel.type === "linear") return norm2;
  return kernel.type === "polynomial" && norm2 <= ZERO_NORM ? 0.5 ** kernel.degree : 1;
}

/** A kernel between one changing point and every row of a basis. */
export class KernelRow<Kind extends Kernel = Kernel> {
  /** Sets the point. The methods below take its squared norm. */
  readonly dots: DotProducts;
  private readonly workspace: Workspace;
  private readonly kernel: Kind;
  private readonly count: number;
  private readonly norms: Address;

  constructor(workspace: Workspace, kernel: Kind, basis: SparseMatrix) {
    this.workspace = workspace;
    this.kernel = kernel;
    this.count = basis.rowCount;
    this.dots = new DotProducts(workspace, basis);
    const norms = workspace.floats(this.count);
    for (let row = 0; row < this.count; row++) norms[row] = this.normOf(squaredNorm(basis, row));
    this.norms = norms.byteOffset;
  }

  /** out[s] += weight · k(point, basis s) */
  addTo(out: Address, weight: number, norm2: number): void {
    const {
      kernel,
      count,
      norms,
      dots,
      workspace: { simd },
    } = this;
    if (kernel.type === "linear") return simd.addScaled(out, dots.address, weight, count);
    const add = kernel.type === "gaussian" ? simd.addGaussian : simd.addPolynomial;
    add(out, dots.address, norms, this.normOf(norm2), shapeOf(kernel), weight, count);
  }

  /** Σₛ coefficients[s] · k(point, basis s). For a linear kernel, `SparseMatrix.combine` does that far faster. */
  sum(this: KernelRow<CurvedKernel>, coefficients: Address, norm2: number): number {
    const {
      kernel,
      workspace: { simd },
    } = this;
    const sum = kernel.type === "gaussian" ? simd.sumGaussian : simd.sumPolynomial;
    return sum(coefficients, this.dots.address, this.norms, this.normOf(norm2), shapeOf(kernel), this.count);
  }

  /** In the form that the kernel's SIMD loop takes. */
  private normOf(norm2: number): number {
    if (this.kernel.type !== "polynomial") return norm2;
    return norm2 > ZERO_NORM ? 1 / Math.sqrt(norm2) : 0;
  }
}

function shapeOf(kernel: CurvedKernel): number {
  return kernel.type === "polynomial" ? kernel.degree : 0.5 / kernel.width ** 2;
}
