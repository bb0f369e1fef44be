import type { Driver } from "../../circuit/logic/circuit.ts";
import { Clocks } from "../../circuit/logic/clocks.ts";
import {
  describeAccount,
  describeCause,
  GATE_SIGMA,
  shareOfDies,
  type Candidate,
  type Explanation,
} from "../../model/cone.ts";
import type { Diagnostic } from "../../model/diagnostic.ts";
import { countOf, fixed, listOf, percent } from "../../model/words.ts";
import type { Cycle } from "./cycle.ts";
import type { Endpoint } from "./endpoints.ts";

export function headlineOf(candidates: Candidate[], [slowest]: Explanation[]): string {
  const possible = candidates.filter(({ verdict }) => verdict === "possible").length;
  if (possible === 0)
    return "No candidate endpoint can switch in this cycle, so none can have failed by being slow.";
  if (!slowest)
    return `No candidate endpoint switches at nominal delays, though ${fixed(possible, 0)} could, in a glitch or through an X.`;
  const { endpoint, gates, isFragile, holdsOn } = slowest;
  const standing =
    candidates.length === 1
      ? endpoint
      : possible === 1
        ? `Of ${countOf(candidates.length, "endpoint")}, only ${endpoint} could be the first to fail as the clock speeds up. It`
        : `${fixed(possible, 0)} of ${countOf(candidates.length, "endpoint")} could be the first to fail as the clock speeds up. The slowest, ${endpoint},`;
  const needs = `${standing} ${describeAccount(slowest)}`;
  const answer = gates.length > 0 ? `${needs}, and is most sensitive to ${gates[0].instance}` : needs;
  if (!isFragile) return `${answer}.`;
  return holdsOn === undefined
    ? `${needs}, but small changes of delay alter that path, so its sensitivities may not hold on silicon.`
    : `${answer}, though that may not hold on about ${shareOfDies(1 - holdsOn)} of simulated dies.`;
}

/** What the pattern and the design files leave open in these cones. */
export function doubtsAbout(cycle: Cycle, order: Driver[], endpoints: Endpoint[]): Diagnostic[] {
  const { timed } = cycle;
  const { circuit, loads } = timed;
  const driven = new Set(order.map(({ net }) => net));
  const read = new Set([...order.flatMap(({ inputs }) => inputs), ...endpoints.map(({ net }) => net)]);
  const sources = [...read.difference(driven)].map((net) => ({ net, ...cycle.logicOfSource(net) }));
  const unknown = sources.filter(({ first, second }) => first === undefined || second === undefined);
  const nets = order.map((driver) => timed.outputOf(driver).net);
  const estimated = nets.filter((net) => loads.isEstimated(net)).length;
  const unextracted = nets.filter(({ parasitics }) => !parasitics).length;

  const clocks = new Clocks(circuit, cycle.constants);
  const launching = sources.filter(({ canMove }) => canMove).map(({ net }) => circuit.registerOf(net));
  const domains = new Set(launching.flatMap((register) => clocks.of(register)?.domain ?? []));
  const names = unknown.map(({ net }) => circuit.registerOf(net)?.name ?? circuit.netNames[net]);
  return [
    unknown.length > 0 && {
      code: "cone.unknown-inputs",
      message: `The pattern leaves ${countOf(unknown.length, "input")} of these cones unknown: ${listOf(names)}. They are simulated as steady, and the bounds allow for any value.`,
      hint: "Give the values that the tester applied in place of each X.",
    },
    unextracted > 0 && {
      code: "cone.no-parasitics",
      message: `${fixed(unextracted, 0)} of ${countOf(nets.length, "net")} have no parasitics, so their wire delay and coupling are left out.${estimated > 0 ? ` The wire load of ${fixed(estimated, 0)} is in no report either, and is taken to be the typical one for their fanout.` : ""}`,
      hint: "Import the SPEF.",
    },
    domains.size > 1 && {
      code: "cone.several-clocks",
      message: `The flops that switch are on ${domains.size} different clocks or clock edges, and are all launched at once here.`,
      hint: "Check that the causal path starts on the edge that the test launches.",
    },
  ].filter((warning) => warning !== false);
}

function notLinear(fragile: Explanation[]): Diagnostic {
  const each = fragile.map(({ endpoint, holdsOn, alternatives: [likeliest] = [] }, i) => {
    if (holdsOn === undefined) return `${endpoint} (in ways that the linear model does not follow)`;
    return `${endpoint} (${shareOfDies(1 - holdsOn)} of dies${i === 0 ? `, mostly as ${describeCause(likeliest)}` : ""})`;
  });
  return {
    code: "cone.not-linear",
    message: `In simulation, ${percent(GATE_SIGMA)} variation of each gate alters the causal path to ${listOf(each, each.length)}.`,
    hint: "The failing die may be such a one. Read the alternatives too, and go by the bounds.",
  };
}

export function resultWarnings(candidates: Candidate[], explanations: Explanation[]): Diagnostic[] {
  const moving = candidates.filter(({ verdict, needsPs }) => verdict === "possible" && needsPs !== undefined);
  const fragile = explanations.filter(({ isFragile }) => isFragile);
  return [
    moving.length > explanations.length && {
      code: "cone.not-explained",
      message: `Causal paths are given for the slowest ${explanations.length} of the ${fixed(moving.length, 0)} possible endpoints that switch.`,
      hint: "Name the endpoints that the tester points to (--endpoint).",
    },
    fragile.length > 0 && notLinear(fragile),
  ].filter((warning) => warning !== false);
}
