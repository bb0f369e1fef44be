import { Button, Group, Modal, Stack, Text, TextInput, UnstyledButton } from "@mantine/core";
import { IconArrowUp, IconFile, IconFolder, IconSquareCheck } from "@tabler/icons-react";
import { useState, type ReactElement } from "react";
import { PROJECT_EXTENSION } from "../../src/model/source.ts";
import { countOf, fixed } from "../../src/model/words.ts";
import { Loaded } from "../components/Waiting.tsx";
import { useAnswer } from "../state/queries.ts";

interface HostPickerProps {
  want: "project" | "files";
  /** With no paths where the user gave up. */
  onDone(paths: string[]): void;
}

const MOST_LISTED = 500;

/** Browses the machine that Slackscope runs on. Over SSH that is where the reports are, not where the browser is. */
export function HostPicker({ want, onDone }: HostPickerProps): ReactElement {
  const [folder, setFolder] = useState(".");
  const [search, setSearch] = useState("");
  const [chosen, setChosen] = useState<string[]>([]);
  const listing = useAnswer("listFolder", { folder }, { fresh: true });
  const enter = (path: string): void => {
    setFolder(path);
    setSearch("");
  };
  const choose = (path: string): void => {
    if (want === "project") onDone([path]);
    else setChosen(chosen.includes(path) ? chosen.filter((other) => other !== path) : [...chosen, path]);
  };
  return (
    <Modal
      opened
      onClose={() => onDone([])}
      title={want === "project" ? "Open a project" : "Files on this host"}
      size="lg"
    >
      <Stack gap="xs">
        <Group gap="xs">
          <TextInput
            flex={2}
            key={listing.data?.folder}
            aria-label="Folder"
            defaultValue={listing.data?.folder ?? folder}
            onKeyDown={(event) => event.key === "Enter" && enter(event.currentTarget.value)}
          />
          <TextInput
            flex={1}
            aria-label="Find a name"
            placeholder="Find a name"
            value={search}
            onChange={(event) => setSearch(event.target.value)}
          />
        </Group>
        <div style={{ height: 340, overflow: "auto" }}>
          <Loaded query={listing}>
            {({ parent, entries }) => {
              const wanted = entries.filter(
                ({ name, isFolder }) =>
                  name.includes(search) && (isFolder || want === "files" || name.endsWith(PROJECT_EXTENSION)),
              );
              return (
                <>
                  <UnstyledButton className="choice" py={4} onClick={() => enter(parent)}>
                    <IconArrowUp size={15} /> Up
                  </UnstyledButton>
                  {wanted.slice(0, MOST_LISTED).map(({ name, path, isFolder, bytes }) => {
                    const Icon = isFolder ? IconFolder : chosen.includes(path) ? IconSquareCheck : IconFile;
                    return (
                      <UnstyledButton
                        key={path}
                        className="choice"
                        py={4}
                        aria-current={chosen.includes(path)}
                        onClick={() => (isFolder ? enter : choose)(path)}
                      >
                        <Icon size={15} />
                        <Text span flex={1} truncate>
                          {name}
                        </Text>
                        {!isFolder && (
                          <Text span size="xs" c="dimmed">
                            {fixed(bytes / 1000, 0)} kB
                          </Text>
                        )}
                      </UnstyledButton>
                    );
                  })}
                  {wanted.length > MOST_LISTED && (
                    <Text c="dimmed" p="xs">
                      {wanted.length - MOST_LISTED} more: type part of a name.
                    </Text>
                  )}
                </>
              );
            }}
          </Loaded>
        </div>
        {want === "files" && (
          <Button disabled={chosen.length === 0} onClick={() => onDone(chosen)} ml="auto">
            Read {countOf(chosen.length, "file")}
          </Button>
        )}
      </Stack>
    </Modal>
  );
}
