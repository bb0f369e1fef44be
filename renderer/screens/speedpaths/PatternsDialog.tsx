import { Button, Checkbox, Group, Modal, NativeSelect, Stack, Text, TextInput } from "@mantine/core";
import { useState, type ReactElement } from "react";
import type { HeldPins, LaunchStyle } from "../../../src/model/patterns.ts";
import { countOf } from "../../../src/model/words.ts";
import { Warnings } from "../../components/Notices.tsx";
import { JobStatus } from "../../components/Waiting.tsx";
import type { OutputOf } from "../../state/api.ts";
import { download } from "../../state/download.ts";
import { useJob } from "../../state/jobs.ts";
import { useProject } from "../../state/workbench.ts";
import { CountInput } from "./SettingsDialog.tsx";

const LAUNCHES: { value: LaunchStyle; label: string }[] = [
  { value: "launch-on-capture", label: "On capture: one clock edge gives the second vector" },
  { value: "enhanced-scan", label: "Enhanced scan: flops take any second vector" },
];

/** Undefined where the text is not a list of `NAME=0` and `NAME=1`. */
function heldPins(text: string): HeldPins | undefined {
  const matches = text
    .split(/[\s,]+/)
    .filter(Boolean)
    .map((item) => /^(.+)=([01])$/.exec(item));
  if (matches.includes(null)) return undefined;
  return Object.fromEntries(matches.map((match) => [match![1], match![2] === "1" ? 1 : 0]));
}

interface PatternsDialogProps {
  initialTargets: number;
  /** How many untested paths the model expects among the top. */
  suspects: number;
  onClose(): void;
}

/** Generates the next round's two-vector patterns, and saves them. */
export function PatternsDialog({ initialTargets, suspects, onClose }: PatternsDialogProps): ReactElement {
  const { project } = useProject();
  const job = useJob("generatePatterns");
  const [targets, setTargets] = useState(initialTargets);
  const [count, setCount] = useState(1);
  const [launch, setLaunch] = useState(LAUNCHES[0].value);
  const [holdText, setHoldText] = useState("");
  const [untested, setUntested] = useState(true);
  const [made, setMade] = useState<OutputOf<"generatePatterns">>();
  const hold = heldPins(holdText);
  const generate = async (): Promise<void> => {
    setMade(undefined);
    const file = await job.start({ project, targets, untested, settings: { count, launch, hold } });
    if (file) download(file.fileName, file.text);
    setMade(file);
  };
  return (
    <Modal opened onClose={onClose} title="Patterns for the next round" size="lg">
      <Stack gap="xs">
        <Group grow>
          <CountInput label="Slowest paths to target" value={targets} onChange={setTargets} />
          <CountInput label="Patterns for each" value={count} onChange={setCount} />
        </Group>
        <NativeSelect
          label="Launch"
          data={LAUNCHES}
          value={launch}
          onChange={({ target }) => setLaunch(target.value as LaunchStyle)}
        />
        <TextInput
          label="Pins held constant"
          placeholder="scan_en=0, rst_n=1"
          value={holdText}
          error={!hold && "Write each as NAME=0 or NAME=1."}
          onChange={({ target }) => setHoldText(target.value)}
        />
        {suspects > 0 && (
          <Checkbox
            label={`Also target the ${countOf(suspects, "untested path")} that the model expects among the top`}
            checked={untested}
            onChange={({ target }) => setUntested(target.checked)}
          />
        )}
        <JobStatus job={job} />
        {made && (
          <Text role="status">
            Saved {countOf(made.patterns, "pattern")} as {made.fileName}. Run them on the same dies, then add
            that file and the results to the project.
          </Text>
        )}
        <Warnings warnings={made?.warnings ?? []} />
        <Group justify="flex-end" gap="xs" mt="xs">
          <Button variant="default" onClick={onClose}>
            Close
          </Button>
          <Button disabled={!hold || Boolean(job.running)} onClick={generate}>
            Generate
          </Button>
        </Group>
      </Stack>
    </Modal>
  );
}
