import {
  ActionIcon,
  Button,
  Checkbox,
  Stack,
  Text,
  Textarea,
  TextInput,
  UnstyledButton,
} from "@mantine/core";
import { IconChevronDown, IconChevronUp, IconNote } from "@tabler/icons-react";
import type { KeyboardEvent, ReactElement } from "react";
import { flushSync } from "react-dom";
import {
  exhibitKey,
  inOrder,
  isPicked,
  LONGEST_NOTE,
  LONGEST_TITLE,
  moved,
  summaryOf,
  type Outline,
} from "../../../src/model/report-outline.ts";
import type { Exhibit, Report, Section } from "../../../src/model/report.ts";
import { Panel } from "../../components/Screen.tsx";

interface Editing {
  outline: Outline;
  onEdit(outline: Outline): void;
}

interface RowProps extends Editing {
  id: string;
  name: string;
  item: { optional?: boolean };
  /** The keys of the rows that it can change places with, and its own. */
  siblings: string[];
  isChosen?: boolean;
  children: ReactElement;
}

const STEPS = [
  { step: -1, way: "up", key: "ArrowUp", Icon: IconChevronUp },
  { step: 1, way: "down", key: "ArrowDown", Icon: IconChevronDown },
] as const;

function Row({ id, name, item, siblings, isChosen, outline, onEdit, children }: RowProps): ReactElement {
  const move = (step: -1 | 1): void => {
    // An element that is moved in the page loses the focus.
    const focused = document.activeElement as HTMLElement;
    flushSync(() => onEdit(moved(outline, siblings, id, step)));
    focused.focus();
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = event.altKey && STEPS.find(({ key }) => key === event.key)?.step;
    if (!step) return;
    event.preventDefault();
    move(step);
  };
  return (
    <div className="choice outline-row" aria-current={isChosen} onKeyDown={onKeyDown}>
      <Checkbox
        aria-label={`Include ${name}`}
        checked={isPicked(outline, id, item)}
        onChange={({ target }) => onEdit({ ...outline, picks: { ...outline.picks, [id]: target.checked } })}
      />
      {children}
      {siblings.length > 1 &&
        STEPS.map(({ step, way, Icon }) => (
          <ActionIcon
            key={way}
            variant="subtle"
            color="gray"
            size="xs"
            aria-label={`Move ${name} ${way}`}
            onClick={() => move(step)}
          >
            <Icon size={14} />
          </ActionIcon>
        ))}
    </div>
  );
}

function SectionDetail({ section, ...editing }: Editing & { section: Section }): ReactElement {
  const { outline, onEdit } = editing;
  const keyOf = (exhibit: Exhibit): string => exhibitKey(section, exhibit);
  const rowsOf = (exhibits: Exhibit[]): ReactElement[] => {
    const ordered = inOrder(outline, exhibits, keyOf);
    return ordered.map((exhibit) => (
      <Row
        key={exhibit.id}
        id={keyOf(exhibit)}
        name={exhibit.title}
        item={exhibit}
        siblings={ordered.map(keyOf)}
        {...editing}
      >
        <Text size="xs" flex={1} truncate>
          {exhibit.title}
        </Text>
      </Row>
    ));
  };
  return (
    <Stack gap={0} pl={24} pb={8}>
      {rowsOf(section.charts)}
      {rowsOf(section.tables)}
      <Textarea
        mt={4}
        aria-label={`Note on ${section.label}`}
        placeholder="Add a note"
        autosize
        minRows={2}
        maxRows={8}
        maxLength={LONGEST_NOTE}
        value={outline.notes[section.id] ?? ""}
        onChange={({ target }) =>
          onEdit({ ...outline, notes: { ...outline.notes, [section.id]: target.value } })
        }
      />
    </Stack>
  );
}

interface OutlineEditorProps extends Editing {
  draft: Report;
  chosen: string;
  onChoose(id: string): void;
}

/** What goes in the report, in which order, and with which notes. The summary stays first. */
export function OutlineEditor({ draft, chosen, onChoose, ...editing }: OutlineEditorProps): ReactElement {
  const { outline, onEdit } = editing;
  const sections = inOrder(outline, draft.sections, ({ id }) => id);
  const summary = summaryOf(sections, sections);
  const isDefault = outline.order.length === 0 && Object.keys(outline.picks).length === 0;
  const reset = (
    <Button
      variant="subtle"
      size="compact-xs"
      disabled={isDefault}
      title="Your title and notes stay"
      onClick={() => onEdit({ ...outline, order: [], picks: {} })}
    >
      Reset picks and order
    </Button>
  );
  return (
    <Panel title="Outline" actions={reset}>
      <TextInput
        aria-label="Title"
        description="Choose a section for its charts and note. Alt+↑ and Alt+↓ move it."
        inputWrapperOrder={["input", "description"]}
        mb={8}
        placeholder={draft.title}
        maxLength={LONGEST_TITLE}
        value={outline.title}
        onChange={({ target }) => onEdit({ ...outline, title: target.value })}
      />
      {[summary, ...sections].map((section) => (
        <div key={section.id}>
          <Row
            id={section.id}
            name={section.label}
            item={section}
            siblings={section === summary ? [] : sections.map(({ id }) => id)}
            isChosen={section.id === chosen}
            {...editing}
          >
            <UnstyledButton aria-expanded={section.id === chosen} onClick={() => onChoose(section.id)}>
              <Text size="sm" lh={1.3} lineClamp={2} title={section.headline}>
                {section.subject ?? section.label}
              </Text>
              {outline.notes[section.id]?.trim() && <IconNote size={14} role="img" aria-label="Has a note" />}
            </UnstyledButton>
          </Row>
          {section.id === chosen && <SectionDetail section={section} {...editing} />}
        </div>
      ))}
    </Panel>
  );
}
