import { Button, CloseButton, Group, NativeSelect, Text } from "@mantine/core";
import { useState, type ReactElement } from "react";
import type { Fit } from "../../src/app/overview.ts";
import type { FilePreview } from "../../src/app/preview-import.ts";
import type { InputFile } from "../../src/app/read-files.ts";
import { readAgain } from "../../src/model/source.ts";
import { Notice } from "../components/Notices.tsx";
import { changeFile } from "./pending.ts";
import { RecipeEditor } from "./RecipeEditor.tsx";
import { SourceNotes } from "./SourceNotes.tsx";

interface FileCardProps {
  preview: FilePreview;
  file: InputFile;
  fit: Fit;
  /** Whether the columns are shown at first. */
  expanded: boolean;
}

/** One file as it is going to be imported, with the means to correct that. */
export function FileCard({ preview, file, fit, expanded }: FileCardProps): ReactElement {
  const { name, content, problem, duplicateOf, gains, assumedTimeUnit, table, takesRecipe } = preview;
  const [editing, setEditing] = useState(expanded);
  const change = (part: Partial<InputFile>): void => changeFile(preview.file, { ...file, ...part });
  return (
    <div className="panel" role="group" aria-label={name}>
      <Group gap="xs" wrap="nowrap" mih={26}>
        <Text fw={600} truncate>
          {name}
        </Text>
        {content && <span className="tag">{content.format}</span>}
        {duplicateOf && (
          <span className="tag" data-caution>
            {gains ? `Updates ${duplicateOf}` : `Already read, as ${duplicateOf}`}
          </span>
        )}
        <Group gap="xs" ml="auto" wrap="nowrap" flex="none">
          {assumedTimeUnit && !table && (
            <NativeSelect
              aria-label={`Time unit of ${name}`}
              value={assumedTimeUnit}
              data={["fs", "ps", "ns", "us"].map((value) => ({ value, label: `Times in ${value}` }))}
              onChange={({ target }) => change({ timeUnit: target.value as InputFile["timeUnit"] })}
            />
          )}
          {takesRecipe && (
            <Button
              variant="subtle"
              size="compact-xs"
              aria-expanded={editing}
              onClick={() => setEditing(!editing)}
            >
              {editing ? "Hide" : "Check or correct"}
            </Button>
          )}
          <CloseButton
            size="sm"
            aria-label={`Leave out ${name}`}
            onClick={() => changeFile(preview.file, undefined)}
          />
        </Group>
      </Group>
      {problem && <Notice diagnostic={problem} isError />}
      {gains && <Text size="sm">{readAgain(gains)}</Text>}
      {content && <SourceNotes source={content} match={fit.matches[content.sha256]} />}
      {takesRecipe && editing && (
        <RecipeEditor table={table} recipe={file.recipe ?? {}} onChange={(recipe) => change({ recipe })} />
      )}
    </div>
  );
}
