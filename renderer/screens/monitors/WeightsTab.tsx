import { Button, Group, NumberInput, Stack, Text, TextInput } from "@mantine/core";
import { useState, type ReactElement } from "react";
import { MOST_WEIGHT, type MonitorSettings } from "../../../src/model/monitors.ts";
import { countOf } from "../../../src/model/words.ts";
import { DataTable, type Column } from "../../components/DataTable.tsx";
import { ErrorNotice } from "../../components/Notices.tsx";
import { Panel } from "../../components/Screen.tsx";
import { call } from "../../state/api.ts";
import { FilePick } from "./FilePick.tsx";
import type { Choices } from "./view.ts";

interface WeightsTabProps {
  settings: MonitorSettings;
  cells: Choices["cells"];
  disabled: boolean;
  onSelect(settings: MonitorSettings): void;
}

interface Row {
  key: string;
  paths?: number;
}

const WEIGHT_INPUT = {
  min: 0,
  max: MOST_WEIGHT,
  clampBehavior: "strict",
  allowNegative: false,
  hideControls: true,
} as const;

export function WeightsTab({ settings, cells, disabled, onSelect }: WeightsTabProps): ReactElement {
  const [weights, setWeights] = useState(new Map(settings.weights));
  const [search, setSearch] = useState("");
  const [bulk, setBulk] = useState<number | string>(10);
  const [error, setError] = useState<Error>();
  const weigh = (keys: string[], weight: number | string): void => {
    const others = [...weights].filter(([key]) => !keys.includes(key));
    setWeights(
      new Map(weight === "" ? others : [...others, ...keys.map((key) => [key, Number(weight)] as const)]),
    );
  };

  const names = new Set(cells.map(({ cell }) => cell));
  const typed = search.trim();
  const features = new Set([...weights.keys(), ...(typed.includes(":") ? [typed] : [])]).difference(names);
  const rows: Row[] = [
    ...[...features].sort().map((key) => ({ key })),
    ...cells.map(({ cell, paths }) => ({ key: cell, paths })),
  ].filter(({ key }) => key.toLowerCase().includes(typed.toLowerCase()));
  const columns: Column<Row>[] = [
    { header: "Cell or feature", value: ({ key }) => key },
    { header: "Paths", value: ({ paths }) => paths, decimals: 0, width: 70 },
    {
      header: "Weight",
      value: ({ key }) => weights.get(key) ?? 1,
      width: 100,
      render: ({ key }) => (
        <NumberInput
          key={key}
          {...WEIGHT_INPUT}
          aria-label={`Weight of ${key}`}
          styles={{ input: { height: 22, minHeight: 22 } }}
          placeholder="1"
          value={weights.get(key) ?? ""}
          onChange={(weight) => weigh([key], weight)}
        />
      ),
    },
  ];
  const changed = [...weights].filter(([, weight]) => weight !== 1);
  return (
    <div className="split">
      <Panel
        title="What do you distrust?"
        note="A feature counts as much as its cell's weight, and a pair as the product of its two. 1 is the default, and 0 ignores a cell."
      >
        <Stack gap="xs">
          <TextInput
            label="Find cells"
            description="Part of a name, or a whole feature id such as vt:LVT"
            value={search}
            onChange={({ target }) => setSearch(target.value)}
          />
          <Group gap="xs" align="end">
            <NumberInput {...WEIGHT_INPUT} label="Weight" w={80} value={bulk} onChange={setBulk} />
            <Button
              variant="default"
              disabled={rows.length === 0}
              onClick={() =>
                weigh(
                  rows.map(({ key }) => key),
                  bulk,
                )
              }
            >
              Give it to the {rows.length} listed
            </Button>
          </Group>
          <Group gap="xs">
            <FilePick
              label="Load a file…"
              onError={setError}
              read={async (file) => setWeights(new Map(await call("readWeights", { file })))}
            />
            <Button variant="default" disabled={weights.size === 0} onClick={() => setWeights(new Map())}>
              Clear all
            </Button>
          </Group>
          <ErrorNotice error={error} />
          <Group justify="space-between" mt="xs">
            <Text c="dimmed">{countOf(changed.length, "weight")} set</Text>
            <Button disabled={disabled} onClick={() => onSelect({ ...settings, weights: changed })}>
              Select with these weights
            </Button>
          </Group>
        </Stack>
      </Panel>
      <DataTable
        title="Risk weights"
        columns={columns}
        rows={rows}
        height="max(380px, 100vh - 330px)"
        empty="No cell has that in its name."
      />
    </div>
  );
}
