import {
  Button,
  Checkbox,
  Group,
  MultiSelect,
  NumberInput,
  Pill,
  Popover,
  Select,
  Stack,
  Text,
} from "@mantine/core";
import { IconFilter } from "@tabler/icons-react";
import type { ReactElement } from "react";
import type { Overview } from "../../src/app/overview.ts";
import { libraryLabel } from "../../src/model/corners.ts";
import type { Scope } from "../../src/model/dataset.ts";
import { describeScope } from "../../src/model/scope-words.ts";
import { useAnswer } from "../state/queries.ts";
import { changeScope, useProject, useWorkbench } from "../state/workbench.ts";

const inPopover = { comboboxProps: { withinPortal: false } };

/** The ways to predict exclude one another, so they are one choice. */
function PredictionField({ libraries }: Pick<Overview, "libraries">): ReactElement {
  const { scope } = useProject();
  const processes = [...new Set(libraries.flatMap(({ process }) => process ?? []))];
  const choices: { value: string; label: string; sets: Scope }[] = [
    { value: "as reported", label: "As reported, not moved", sets: { asReported: true } },
    ...(processes.length > 1 ? processes : []).map((process) => ({
      value: `process ${process}`,
      label: `Process ${process}, at the tester's condition`,
      sets: { process },
    })),
    ...(libraries.length > 1 ? libraries : []).map((library) => ({
      value: `library ${library.name}`,
      label: libraryLabel(library),
      sets: { library: library.name },
    })),
  ];
  const none = { asReported: undefined, process: undefined, library: undefined };
  const isChosen = ({ sets }: (typeof choices)[number]): boolean =>
    Object.entries(sets).every(([key, value]) => scope[key as keyof Scope] === value);
  return (
    <Select
      label="Prediction"
      placeholder="Moved to the tester's condition"
      clearable
      data={choices.map(({ value, label }) => ({ value, label }))}
      value={choices.find(isChosen)?.value ?? null}
      onChange={(chosen) => changeScope({ ...none, ...choices.find(({ value }) => value === chosen)?.sets })}
      {...inPopover}
    />
  );
}

function ScopeFields({
  overview: { choices, clocks, paths, matches, measuredConditions, libraries },
}: {
  overview: Overview;
}): ReactElement {
  const { scope } = useProject();
  const hasUnjoined = paths > 0 && Object.values(matches).some(({ matched, results }) => matched < results);
  const conditions =
    scope.withoutPrediction || measuredConditions.length === 0 ? choices.conditions : measuredConditions;
  const setPeriod = (clock: string, text: string): void => {
    const others = Object.entries(scope.periodsPs ?? {}).filter(([name]) => name !== clock);
    changeScope({
      periodsPs: Object.fromEntries(Number(text) > 0 ? [...others, [clock, Number(text)]] : others),
    });
  };
  return (
    // Focus on the first field would open its list over the fields below it.
    <Stack gap="xs" data-autofocus tabIndex={-1} style={{ outline: "none" }}>
      {choices.lots.length > 1 && (
        <MultiSelect
          label="Lots"
          placeholder="All"
          data={choices.lots}
          value={scope.lots ?? []}
          onChange={(lots) => changeScope({ lots })}
          {...inPopover}
        />
      )}
      {choices.wafers.length > 1 && (
        <MultiSelect
          label="Wafers"
          placeholder="All"
          searchable
          data={choices.wafers}
          value={scope.wafers ?? []}
          onChange={(wafers) => changeScope({ wafers })}
          {...inPopover}
        />
      )}
      {conditions.length > 1 && (
        <Select
          label="Voltage and temperature"
          placeholder="The one with most measurements"
          clearable
          data={conditions}
          value={scope.condition ?? null}
          onChange={(name) => changeScope({ condition: name ?? undefined })}
          {...inPopover}
        />
      )}
      {choices.corners.length > 1 && (
        <Select
          label="Timing corner"
          placeholder="As the tests name their paths"
          clearable
          data={choices.corners}
          value={scope.corner ?? null}
          onChange={(name) => changeScope({ corner: name ?? undefined })}
          {...inPopover}
        />
      )}
      {paths > 0 && <PredictionField libraries={libraries} />}
      {[...new Map(clocks.map((one) => [one.clock, one])).values()].map(({ clock, periodPs }) => (
        <NumberInput
          key={clock}
          label={`Period of ${clock} (ps)`}
          placeholder={`${periodPs}, from the report`}
          hideControls
          min={0}
          defaultValue={scope.periodsPs?.[clock]}
          onBlur={(event) => setPeriod(clock, event.target.value)}
        />
      ))}
      {paths > 0 && (
        <Checkbox
          label="Take margin out of the prediction"
          description="Clock uncertainty and derates"
          checked={scope.withoutMargin ?? false}
          onChange={(event) => changeScope({ withoutMargin: event.target.checked })}
        />
      )}
      {hasUnjoined && (
        <Checkbox
          label="Analyse the tests that belong to no path"
          description="Such as ring oscillators"
          checked={scope.withoutPrediction ?? false}
          onChange={(event) => changeScope({ withoutPrediction: event.target.checked })}
        />
      )}
    </Stack>
  );
}

function ScopePills(): ReactElement {
  const { scope } = useProject();
  const isUnsaved = useWorkbench((state) => state.isScopeUnsaved);
  const inFull = describeScope(scope, Infinity);
  return (
    <>
      {describeScope(scope).map(({ key, text }, i) => (
        <Pill
          key={key}
          title={inFull[i].text}
          withRemoveButton
          onRemove={() => changeScope({ [key]: undefined })}
          removeButtonProps={{ "aria-label": `Drop the filter ${text}`, "aria-hidden": false, tabIndex: 0 }}
          bg="var(--chosen)"
          maw={280}
        >
          {text}
        </Pill>
      ))}
      {isUnsaved && (
        <span
          className="tag"
          data-caution
          title="The project cannot be written to, so the filter lasts until this window is closed."
        >
          Filter not saved
        </span>
      )}
    </>
  );
}

/** Shows the filter on a screen whose answer does not depend on it. */
export function UnusedScope(): ReactElement | null {
  if (describeScope(useProject().scope).length === 0) return null;
  return (
    <Group gap={6}>
      <Text size="xs" c="dimmed">
        Filter, not used on this screen:
      </Text>
      <ScopePills />
    </Group>
  );
}

/** Chooses which measurements every screen analyses, and always shows what is chosen. */
export function ScopeFilter(): ReactElement | null {
  const overview = useAnswer("overview", { project: useProject().project }).data;
  if (!overview?.sources.length) return null;
  return (
    <Group gap={6}>
      <ScopePills />
      <Popover position="bottom-end" width={300} shadow="md" trapFocus returnFocus>
        <Popover.Target>
          <Button variant="default" leftSection={<IconFilter size={14} />}>
            Filter
          </Button>
        </Popover.Target>
        <Popover.Dropdown>
          <ScopeFields overview={overview} />
        </Popover.Dropdown>
      </Popover>
    </Group>
  );
}
