import { CloseButton, Group, Input, Text, TextInput } from "@mantine/core";
import { useState, type ReactElement } from "react";
import type { PathList } from "../../../src/model/monitors.ts";
import { countOf, listOf } from "../../../src/model/words.ts";
import { ErrorNotice } from "../../components/Notices.tsx";
import { call, type InputOf } from "../../state/api.ts";
import { useProject } from "../../state/workbench.ts";
import { FilePick } from "./FilePick.tsx";

interface PathListFieldProps {
  label: string;
  description?: string;
  value?: PathList;
  onChange(list?: PathList): void;
  /** Told while there is typed text that has not become a list. */
  onPending?(isPending: boolean): void;
}

/** Paths by typed names and numbers or from a file, and how many of them joined. */
export function PathListField({
  label,
  description,
  value,
  onChange,
  onPending,
}: PathListFieldProps): ReactElement {
  const { project } = useProject();
  const [text, setText] = useState("");
  const [error, setError] = useState<Error>();
  const type = (typed: string): void => {
    setText(typed);
    setError(undefined);
    onPending?.(typed.trim() !== "");
  };
  const join = async (list: InputOf<"joinPathList">["list"]): Promise<void> => {
    onChange(await call("joinPathList", { project, list }));
    type("");
  };
  const joinTyped = (): void => void (text.trim() && join(text).catch(setError));
  return (
    <Input.Wrapper size="xs" label={label} description={description} labelElement="div">
      {value ? (
        <Group gap="xs" wrap="nowrap" mih={30}>
          <Text flex={1} style={{ overflowWrap: "anywhere" }}>
            {countOf(value.names.length, "path")} from {value.source}.
            {value.unmatched.length > 0 &&
              ` ${value.unmatched.length} of ${value.entries} did not join: ${listOf(value.unmatched)}.`}
          </Text>
          <CloseButton aria-label={`Clear ${label}`} onClick={() => onChange()} />
        </Group>
      ) : (
        <Group gap={6} wrap="nowrap" my={3}>
          <TextInput
            flex={1}
            aria-label={label}
            placeholder="Names or numbers, then Enter"
            value={text}
            onChange={({ target }) => type(target.value)}
            onBlur={joinTyped}
            onKeyDown={({ key }) => key === "Enter" && joinTyped()}
          />
          <FilePick label="File…" read={join} onError={setError} />
        </Group>
      )}
      <ErrorNotice error={error} />
    </Input.Wrapper>
  );
}
