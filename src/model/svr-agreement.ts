import type { Cause } from "./causes.ts";

/** Where the SVR ranks a cause's feature, from 1. It knows every region only as `location`. */
export function svrRankOf({ id, family, region }: Cause, ranking: { id: string }[]): number | undefined {
  const index = ranking.findIndex((ranked) => ranked.id === (region ? family : id));
  return index < 0 ? undefined : index + 1;
}
