import type { Kernel, KernelTerm } from "../../learn/kernels/kernel.ts";
import { mapValues, sparseRows } from "../../learn/kernels/sparse-rows.ts";
import type { Path } from "../../model/design.ts";
import type { MonitorSettings } from "../../model/monitors.ts";
import { familyPoints } from "../ranking/family-points.ts";
import { familiesNamed } from "./effect-sources.ts";
import type { EffectSpace } from "./effects.ts";

/** The weights of the effects that two paths share, summed. */
function spectrumKernel({ sets, weights }: EffectSpace): KernelTerm {
  const rows = sets.map((effects) =>
    Array.from(effects, (e): [number, number] => [e, Math.sqrt(weights[e])]),
  );
  return { points: sparseRows(rows, weights.length), kernel: { type: "linear" }, weight: 1 };
}

/** The risk weight of a feature of the diagnosis: its own as an effect, else that of its cell. */
export function featureWeights({ effects, weights }: EffectSpace): (id: string) => number {
  const byId = new Map(effects.map(({ id }, e) => [id, weights[e]]));
  return (id) => byId.get(id) ?? byId.get(id.replace(/:(rise|fall)$/, "")) ?? 1;
}

/** How alike two paths are: the spectrum kernel, or the diagnosis's sum of a kernel for each family. */
export function pathKernel(paths: Path[], space: EffectSpace, settings: MonitorSettings): KernelTerm[] {
  const { kernel: type, degree, width, features } = settings;
  if (type === "spectrum") return [spectrumKernel(space)];
  const weightOf = featureWeights(space);
  const everyPath = Int32Array.from(paths.keys());
  return familiesNamed(["cell", ...features]).map((family) => {
    const { points, joint, features: columns } = familyPoints(family, paths, everyPath);
    const scales = columns.map(({ id }) => Math.sqrt(weightOf(id)));
    const weighted = joint ? points : mapValues(points, (value, column) => value * scales[column]);
    // An angle between real values, such as places, means nothing.
    const isGaussian = type === "gaussian" || (type === "polynomial" && family.level === "path");
    const kernel: Kernel = isGaussian ? { type: "gaussian", width } : { type, degree };
    return { points: weighted, kernel, weight: 1 };
  });
}
