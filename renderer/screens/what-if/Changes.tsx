import {
  Autocomplete,
  Button,
  Group,
  NativeSelect,
  NumberInput,
  Pill,
  Stack,
  Switch,
  Tooltip,
} from "@mantine/core";
import { useDebouncedValue } from "@mantine/hooks";
import { useState, type ReactElement } from "react";
import { signed } from "../../../src/model/words.ts";
import { ErrorNotice } from "../../components/Notices.tsx";
import { useAnswer } from "../../state/queries.ts";
import { useProject } from "../../state/workbench.ts";
import { addSwap, changeWhatIf, useView } from "./view.ts";

const TYPING_MS = 300;

function Chosen(): ReactElement | null {
  const { swaps, loads } = useView((view) => view.whatIf);
  const changes = [
    ...swaps.map(({ instance, cell }, i) => ({
      text: `${instance} → ${cell}`,
      undo: () => changeWhatIf({ swaps: swaps.toSpliced(i, 1) }),
    })),
    ...loads.map(({ net, addedFf }, i) => ({
      text: `${signed(addedFf)} fF on ${net}`,
      undo: () => changeWhatIf({ loads: loads.toSpliced(i, 1) }),
    })),
  ];
  if (changes.length === 0) return null;
  return (
    <Group gap={6}>
      {changes.map(({ text, undo }, i) => (
        <Pill
          key={i}
          withRemoveButton
          onRemove={undo}
          removeButtonProps={{ "aria-label": `Undo ${text}`, "aria-hidden": false, tabIndex: 0 }}
        >
          {text}
        </Pill>
      ))}
    </Group>
  );
}

/** Adds swaps and loads, and lists those made. `instances` are offered, but any name can be typed. */
export function Changes({ instances }: { instances: string[] }): ReactElement {
  const { project } = useProject();
  const { loads, applyCauses } = useView((view) => view.whatIf);
  const [name, setName] = useState("");
  const [picked, setPicked] = useState("");
  const [addedFf, setAddedFf] = useState<number | string>("");
  const [instance] = useDebouncedValue(name.trim(), TYPING_MS);
  const cells = useAnswer("replacementCells", instance ? { project, instance } : undefined);
  const isCurrent = instance === name.trim() && !cells.isPlaceholderData;
  const replacements = (isCurrent && cells.data?.replacements) || [];
  const cell = replacements.includes(picked) ? picked : replacements[0];
  const isDiagnosed = Boolean(useAnswer("listDiagnoses", { project }).data?.length);
  const causesHint = isDiagnosed
    ? "Unmeasured paths move to the newest diagnosis's prediction. Measurements already hold the causes. A swap can take a gate out of one."
    : "Diagnose on the Root causes screen first.";
  return (
    <Stack className="panel" gap={8} role="group" aria-label="Changes">
      <Group gap="xs" align="flex-end">
        <Autocomplete
          size="xs"
          w={220}
          label="Instance or net"
          data={[...new Set(instances)]}
          value={name}
          onChange={setName}
        />
        <NativeSelect
          w={230}
          label={isCurrent && cells.data ? `${cells.data.cell} becomes` : "New cell"}
          disabled={!cell}
          data={cell ? replacements : [isCurrent && cells.data ? "No other cell fits" : ""]}
          value={cell}
          onChange={({ target }) => setPicked(target.value)}
        />
        <Button variant="default" disabled={!cell} onClick={() => addSwap(instance, cell)}>
          Swap
        </Button>
        <NumberInput
          w={110}
          ml="sm"
          label="Added load (fF)"
          hideControls
          value={addedFf}
          onChange={setAddedFf}
        />
        <Button
          variant="default"
          disabled={!name.trim() || !Number(addedFf)}
          onClick={() => changeWhatIf({ loads: [...loads, { net: name.trim(), addedFf: Number(addedFf) }] })}
        >
          Add load
        </Button>
        <Tooltip label={causesHint} refProp="rootRef">
          <Switch
            ml="auto"
            mb={6}
            label="Apply the learned causes"
            disabled={!isDiagnosed}
            checked={applyCauses}
            onChange={({ target }) => changeWhatIf({ applyCauses: target.checked })}
          />
        </Tooltip>
      </Group>
      {isCurrent && addedFf === "" && <ErrorNotice error={cells.error} />}
      <Chosen />
    </Stack>
  );
}
