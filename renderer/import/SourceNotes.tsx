import { Stack, Text } from "@mantine/core";
import type { ReactElement } from "react";
import type { SourceDescription } from "../../src/app/describe-source.ts";
import type { Match } from "../../src/app/overview.ts";
import { countOf, fixed } from "../../src/model/words.ts";
import { LeftOut, Warnings } from "../components/Notices.tsx";

const JOINED_BY: Record<keyof Match["joinedBy"], string> = {
  name: "name",
  number: "path number",
  "number-in-name": "the number in their name",
  "test-number": "test number",
  endpoints: "start and end",
  pattern: "your pattern",
  mapping: "the mapping table",
};

/** What was read from a file, guessed, skipped and matched. */
export function SourceNotes({ source, match }: { source: SourceDescription; match?: Match }): ReactElement {
  const ways = Object.entries(match?.joinedBy ?? {}).map(
    ([by, tests]) => `${countOf(tests, "test")} by ${JOINED_BY[by as keyof typeof JOINED_BY]}`,
  );
  return (
    <Stack gap={2} style={{ overflowWrap: "anywhere" }}>
      <Text size="sm">{source.holds}</Text>
      {match && match.matched + match.unmatched > 0 && (
        <Text size="xs" c="dimmed">
          {fixed(match.matched, 0)} of {countOf(match.results, "result")} match a path
          {ways.length > 0 && ` (${ways.join(", ")})`}.
        </Text>
      )}
      {source.guesses.map((guess) => (
        <Text key={guess} size="xs" c="dimmed">
          {guess}
        </Text>
      ))}
      <LeftOut label="Skipped" counts={source.skipped} />
      <LeftOut label="Kept, but not compared with a path" counts={match?.leftOut ?? {}} />
      <Warnings
        warnings={source.warnings.map((warning) =>
          warning.line ? warning : { ...warning, file: undefined },
        )}
      />
    </Stack>
  );
}
