import { z } from "zod";

/** How tests find their paths. `auto` tries each other way that needs no pattern. */
export const joinRuleSchema = z.strictObject({
  by: z.enum(["auto", "name", "number", "test-number", "endpoints", "pattern", "none"]),
  /** For `pattern`: a regular expression whose first group is a path's name or number. */
  pattern: z.string().optional(),
});
export type JoinRule = z.infer<typeof joinRuleSchema>;

/** A user's corrections to how a file is read. The import dialog saves one; `import --recipe` takes it. */
export const recipeSchema = z.strictObject({
  join: joinRuleSchema.optional(),
});
export type Recipe = z.infer<typeof recipeSchema>;
