import { logicOf } from "../../circuit/delay/latest.ts";
import { Random } from "../../learn/random.ts";
import {
  LINEAR_ENOUGH,
  type Account,
  type ConeAnalysis,
  type ConeSettings,
  type Explanation,
} from "../../model/cone.ts";
import type { Path } from "../../model/design.ts";
import type { Progress } from "../../model/progress.ts";
import { cornerOf, judged, lowerBoundsPs, upperBoundsPs } from "./bounds.ts";
import { Coupling, neighboursOf } from "./coupling.ts";
import type { Cycle } from "./cycle.ts";
import { endpointsOf } from "./endpoints.ts";
import { explain } from "./explain.ts";
import { addRegimes, linearErrors, linearised } from "./linear-model.ts";
import type { Moving } from "./needs-surface.ts";
import { outcomesOf, type Outcome } from "./outcomes.ts";
import { doubtsAbout, headlineOf, resultWarnings } from "./wording.ts";

const MOST_EXPLAINED = 20;
const MOST_ALTERNATIVES = 5;
const CHECKS = 20;
/** Alternatives that together are on fewer dies than this are not worth a warning. */
const RARE = 0.001;

function explanationOf(
  [nominal, ...others]: Outcome[],
  accountOf: (regime: Moving) => Account,
  linearError: number,
  unfitShare: number,
): Explanation {
  // What the model still misses must be small beside what it has found.
  const isTrusted = unfitShare <= (1 - nominal.share) / 10 && linearError <= LINEAR_ENOUGH;
  const isFragile = !isTrusted || 1 - nominal.share >= RARE;
  return {
    ...accountOf(nominal.regime as Moving),
    linearError,
    isFragile,
    holdsOn: isTrusted ? nominal.share : undefined,
    alternatives: others.slice(0, isFragile ? MOST_ALTERNATIVES : 0).map(({ regime, share, turns }) => ({
      share,
      turns,
      account: regime.plane && accountOf(regime),
      isOneDie: regime.plane !== undefined && !regime.isNominal,
    })),
  };
}

/** Which of the candidate endpoints can have failed in a cycle, and through which gates. */
export function analyseCones(
  cycle: Cycle,
  paths: Path[],
  settings: Pick<ConeSettings, "endpoints" | "variationPercent" | "seed">,
  progress: Progress = () => {},
): Omit<ConeAnalysis, "pattern"> {
  progress("Simulating the cycle");
  const { timed } = cycle;
  const random = new Random(settings.seed);
  const endpoints = endpointsOf(timed.circuit, settings.endpoints);
  const order = cycle.coneOf(endpoints.map(({ net }) => net));
  const neighbours = new Map(order.map((driver) => [driver.net, neighboursOf(timed, driver)]));
  const aggressors = [...neighbours.values()].flatMap((some = []) => some.flatMap(({ net }) => net ?? []));
  // A loop that feeds only an aggressor is cut, which leaves that aggressor unknown.
  const withAggressors = cycle.coneOf([...neighbours.keys(), ...aggressors], () => {});
  const logic = logicOf(withAggressors, (net) => cycle.logicOfSource(net));
  const waveforms = cycle.simulate(withAggressors);
  const coupling = new Coupling(timed, neighbours, logic, waveforms);

  progress("Bounding each endpoint");
  const corners = ([-1, 1] as const).map((sign) =>
    cornerOf(cycle, coupling, settings.variationPercent / 100, sign),
  );
  const highsPs = upperBoundsPs(cycle, endpoints, order, logic, corners[1]);
  const lowsPs = lowerBoundsPs(cycle, endpoints, order, corners, random);
  const candidates = judged(
    endpoints.map((endpoint, i) => {
      const needsPs = cycle.captureOf(endpoint, waveforms)?.timePs;
      const lowPs = Math.min(lowsPs[i], needsPs ?? -Infinity);
      return {
        endpoint: endpoint.name,
        needsPs,
        lowPs: lowPs > -Infinity ? lowPs : undefined,
        highPs: highsPs[i],
      };
    }),
  );

  progress("Tracing the causal paths");
  const models = candidates
    .filter(({ verdict, needsPs }) => verdict === "possible" && needsPs !== undefined)
    .slice(0, MOST_EXPLAINED)
    .map(({ endpoint }) => endpoints.find(({ name }) => name === endpoint)!)
    .map((endpoint) => linearised(cycle, endpoint, waveforms));
  const unfitShares = addRegimes(cycle, models, random, progress);
  progress("Weighing the alternatives");
  const errors = linearErrors(cycle, models, random, CHECKS);
  const explanations = models.map((model, i) =>
    explanationOf(
      outcomesOf(timed.circuit, model, random),
      (regime) => explain(cycle, model.endpoint, regime, coupling, paths),
      Math.max(...errors[i]),
      unfitShares[i],
    ),
  );
  return {
    headline: headlineOf(candidates, explanations),
    candidates,
    explanations,
    warnings: [...doubtsAbout(cycle, order, endpoints), ...resultWarnings(candidates, explanations)],
  };
}
