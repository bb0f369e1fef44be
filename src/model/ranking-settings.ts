import { z } from "zod";

/** How the SVR compares two paths within one family. What is left out is chosen automatically. */
const kernelSettingsSchema = z.strictObject({
  /** The family's weight in the sum of kernels: 1 by default, and 0 leaves the family out. */
  weight: z.number().min(0).max(1000).optional(),
  type: z.enum(["linear", "polynomial", "gaussian"]).optional(),
  /** Of a polynomial kernel. */
  degree: z.int().min(1).max(8).optional(),
  /** Of a Gaussian kernel, in standard deviations of the family's values. */
  width: z.number().min(0.01).max(100).optional(),
});
export type KernelSettings = z.infer<typeof kernelSettingsSchema>;

export const rankingSettingsSchema = z.strictObject({
  /** Family ids. The default is every family that the data has. */
  features: z.array(z.string()).optional(),
  /** By family id. */
  kernels: z.record(z.string(), kernelSettingsSchema).optional(),
  /** The SVR's C, for a mismatch scaled to unit deviation. */
  c: z.number().positive().max(1e6).optional(),
  /** The SVR's ε: smaller errors cost nothing. */
  epsilonPs: z.number().min(0).optional(),
  seed: z.int().default(1),
});
export type RankingSettings = z.infer<typeof rankingSettingsSchema>;
