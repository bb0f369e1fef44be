import { Button } from "@mantine/core";
import type { ReactElement } from "react";
import {
  describeMultipleSwitch,
  rankedParameters,
  type Account,
  type Aggressor,
  type CausalStage,
  type RankedGate,
} from "../../../src/model/cone.ts";
import { IntervalChart } from "../../charts/IntervalChart.tsx";
import { usePalette } from "../../charts/palette.ts";
import { DataTable, type Column } from "../../components/DataTable.tsx";
import { showPath } from "../../state/workbench.ts";

const PARAMETERS_DRAWN = 14;

const STAGE_COLUMNS: Column<CausalStage>[] = [
  { header: "Instance", value: (stage) => stage.instance, keepsEnd: true },
  { header: "Cell", value: (stage) => stage.cell ?? "port", keepsEnd: true },
  { header: "Pin", value: (stage) => stage.inputPin, width: 52 },
  { header: "Edge", value: (stage) => stage.edge, width: 52 },
  { header: "Delay (ps)", value: (stage) => stage.delayPs, decimals: 1, width: 84 },
  {
    header: "Arrival (ps)",
    value: (stage) => stage.arrivalPs,
    decimals: 1,
    width: 92,
    means: "From the clock's source.",
  },
  { header: "Slew (ps)", value: (stage) => stage.slewPs, decimals: 1, width: 80 },
  {
    header: "Share (%)",
    value: (stage) => 100 * stage.share,
    decimals: 0,
    width: 82,
    means: "How much of a shift here reaches the endpoint. Branches share it between them.",
  },
  {
    header: "Note",
    value: ({ multipleSwitch, isMain }) =>
      multipleSwitch ? describeMultipleSwitch(multipleSwitch) : isMain ? undefined : "On a branch",
    width: 290,
    means:
      "Multiple-input switching, and branches. Liberty has no tables for inputs that switch together, so the size of their effect is an estimate.",
  },
];

const tenth = { decimals: 1, signed: true, width: 80 };
const GATE_COLUMNS: Column<RankedGate>[] = [
  { header: "Instance", value: (gate) => gate.instance, keepsEnd: true },
  { header: "Delay (ps)", value: (gate) => gate.delay, ...tenth },
  { header: "Slew (ps)", value: (gate) => gate.slew, ...tenth },
  { header: "Load (ps)", value: (gate) => gate.load, ...tenth },
  { header: "Wire (ps)", value: (gate) => gate.wire, ...tenth },
];

const PUSH_OUT_COLUMNS: Column<CausalStage>[] = [
  { header: "Stage", value: (stage) => stage.instance, keepsEnd: true },
  { header: "Delay (ps)", value: (stage) => stage.delayPs, decimals: 1, width: 84 },
  {
    header: "All (ps)",
    value: (stage) => stage.pushOut?.allPs,
    decimals: 1,
    width: 72,
    means: "If every neighbour switched against it at the worst time.",
  },
  {
    header: "Filtered (ps)",
    value: (stage) => stage.pushOut?.filteredPs,
    decimals: 1,
    width: 100,
    means: "Without the neighbours that do not switch against it in this cycle.",
  },
];

const AGGRESSOR_COLUMNS: Column<Aggressor & { victim: string }>[] = [
  { header: "Aggressor", value: (one) => one.net ?? "not named", keepsEnd: true },
  { header: "Stage", value: (one) => one.victim, keepsEnd: true },
  { header: "Switches", value: (one) => one.switches, width: 78 },
  { header: "Coupling (fF)", value: (one) => one.couplingFf, decimals: 2, width: 100 },
  { header: "At most (ps)", value: (one) => one.pushOutPs, decimals: 1, width: 96 },
];

export function Sensitivities(account: Account): ReactElement {
  const { main, slow } = usePalette();
  const rows = rankedParameters(account)
    .slice(0, PARAMETERS_DRAWN)
    .map(({ instance, parameter, ps }) => ({
      label: `${instance}: ${parameter}`,
      value: ps,
      color: parameter === "cell delay" ? slow : main,
    }));
  return (
    <div className="panels">
      <IntervalChart
        title="The parameters that matter most"
        measure="Change at the endpoint for 10% more (ps)"
        as="bars"
        rows={rows}
      />
      <DataTable
        title="Gates by sensitivity"
        note="The change at the endpoint for 10% more of each."
        columns={GATE_COLUMNS}
        rows={account.gates}
        height={350}
      />
    </div>
  );
}

export function PushOuts({ stages }: Account): ReactElement {
  const coupled = stages
    .filter(({ pushOut }) => pushOut)
    .sort((a, b) => b.pushOut!.filteredPs - a.pushOut!.filteredPs);
  const aggressors = coupled
    .flatMap(({ instance, pushOut }) => pushOut!.aggressors.map((one) => ({ ...one, victim: instance })))
    .filter(({ switches }) => switches === "against" || switches === "unknown")
    .sort((a, b) => b.pushOutPs - a.pushOutPs);
  return (
    <div className="split" style={{ gridTemplateColumns: "minmax(0, 2fr) minmax(0, 3fr)" }}>
      <DataTable
        title="Push-out by stage"
        note="The most that neighbouring wires can add to a stage's delay."
        columns={PUSH_OUT_COLUMNS}
        rows={coupled}
        empty="Import SPEF with coupling to see this."
      />
      <DataTable
        title="Aggressors"
        note="The strongest that switch against each stage, or may."
        columns={AGGRESSOR_COLUMNS}
        rows={aggressors}
        empty="None in this cycle."
      />
    </div>
  );
}

export function CausalPath({ endpoint, stages, path, isGlitch }: Account): ReactElement {
  return (
    <DataTable
      title={`Causal path to ${endpoint}`}
      note={`The transitions that its time depends on.${isGlitch ? " The last one ends a glitch." : ""}${path === undefined ? " No imported report has this path." : ""}`}
      actions={
        path !== undefined && (
          <Button variant="default" onClick={() => showPath(path)}>
            Open path {path}
          </Button>
        )
      }
      columns={STAGE_COLUMNS.filter(({ value }) => stages.some((stage) => value(stage) !== undefined))}
      rows={stages}
      height={520}
    />
  );
}
