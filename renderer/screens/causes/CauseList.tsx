import { Group, NativeSelect, Stack, Text, UnstyledButton } from "@mantine/core";
import { useState, type ReactElement } from "react";
import type { Diagnosis } from "../../../src/app/diagnose.ts";
import { sizeText } from "../../../src/model/cause-evidence.ts";
import type { Cause } from "../../../src/model/causes.ts";
import { countOf, fixed, signed } from "../../../src/model/words.ts";
import { Term } from "../../components/Figures.tsx";
import { Panel } from "../../components/Screen.tsx";

interface CauseListProps {
  diagnosis: Diagnosis;
  chosen?: Cause;
  onChoose(id: string): void;
}

/** The cell that all of a cause's gates are of, if there is one. */
const cellOf = ({ instances }: Cause): string | undefined =>
  instances.every(({ cell }) => cell === instances[0].cell) ? instances[0]?.cell : undefined;

function Row({
  cause,
  isChosen,
  onClick,
}: {
  cause: Cause;
  isChosen: boolean;
  onClick(): void;
}): ReactElement {
  const { title, relative, psPerOccurrence, occurrence, paths, alternatives, significant } = cause;
  return (
    <UnstyledButton className="choice" aria-current={isChosen} onClick={onClick}>
      <Stack gap={0} flex={1} miw={0}>
        <Text span fw={significant ? 600 : 400} lh={1.3} style={{ overflowWrap: "anywhere" }}>
          {title}
        </Text>
        <Text span size="xs" c="dimmed">
          {signed(psPerOccurrence)} ps per {occurrence}, {countOf(paths, "path")}
          {cause.absentAt?.length ? `, at ${cause.condition}` : ""}
          {cause.doubt === "corner" && ", may be only the corner"}
          {cause.doubt === "spread" && ", within the ordinary errors"}
          {alternatives.length > 0 && `, ${countOf(alternatives.length, "alternative")}`}
        </Text>
      </Stack>
      <Text
        span
        fw={600}
        fz={15}
        c={!significant ? "dimmed" : relative > 0 ? "var(--slow)" : "var(--accent)"}
      >
        {sizeText(relative)}
      </Text>
    </UnstyledButton>
  );
}

/** The causes, strongest evidence first. They narrow from a family to a cell; its edges and instances follow. */
export function CauseList({
  diagnosis: { causes: analysis },
  chosen,
  onChoose,
}: CauseListProps): ReactElement {
  const [{ family, cell }, narrow] = useState({ family: "", cell: "" });
  const matching = (filter: { family: string; cell: string }): Cause[] =>
    analysis.causes.filter(
      (cause) =>
        (!filter.family || cause.family === filter.family) && (!filter.cell || cellOf(cause) === filter.cell),
    );
  const change = (filter: { family: string; cell: string }): void => {
    narrow(filter);
    onChoose(matching(filter)[0].id);
  };
  const families = [...new Set(analysis.causes.map((cause) => cause.family))].map((id) => ({
    value: id,
    label: analysis.limits.find((limit) => limit.family === id)?.title ?? id,
  }));
  const cells = [...new Set(matching({ family, cell: "" }).flatMap((cause) => cellOf(cause) ?? []))];
  const rows = (significant: boolean): ReactElement[] =>
    matching({ family, cell })
      .filter((cause) => cause.significant === significant)
      .map((cause) => (
        <Row key={cause.id} cause={cause} isChosen={cause === chosen} onClick={() => onChoose(cause.id)} />
      ));

  return (
    <Panel title="Causes, strongest evidence first">
      <Group gap={6} grow mb={6}>
        <NativeSelect
          aria-label="Type of cause"
          value={family}
          data={[{ value: "", label: "All types" }, ...families]}
          onChange={({ target }) => change({ family: target.value, cell: "" })}
        />
        {cells.length > 0 && (
          <NativeSelect
            aria-label="Cell"
            value={cell}
            data={[{ value: "", label: "All cells" }, ...cells]}
            onChange={({ target }) => change({ family, cell: target.value })}
          />
        )}
      </Group>
      {rows(true)}
      {rows(false).length > 0 && (
        <Text size="xs" c="dimmed" mt="xs" px={9}>
          <Term
            means={`Of ${countOf(analysis.candidates, "feature")} tried, noise or the prediction's own errors can produce these. A cause must reach |z| = ${fixed(analysis.thresholdZ)}.`}
          >
            Near misses: not findings
          </Term>
        </Text>
      )}
      {rows(false)}
    </Panel>
  );
}
