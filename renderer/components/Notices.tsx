import { Stack, Text } from "@mantine/core";
import { IconAlertCircle, IconAlertTriangle } from "@tabler/icons-react";
import type { ReactElement } from "react";
import { basisSentences, type PredictionBasis } from "../../src/model/corners.ts";
import { InputError, type Diagnostic } from "../../src/model/diagnostic.ts";
import { fixed } from "../../src/model/words.ts";

/** Hints name the flag or the command that the command line takes, which means nothing here. */
export const withoutFlag = (hint = ""): string => hint.replace(/ \((--|`slackscope )[^)]*\)/g, "");

export function Notice({ diagnostic, isError }: { diagnostic: Diagnostic; isError?: boolean }): ReactElement {
  const { file, line, message, hint, code } = diagnostic;
  return (
    <div className="notice" role={isError ? "alert" : "note"} title={code}>
      {isError ? <IconAlertCircle size={15} /> : <IconAlertTriangle size={15} />}
      <span>
        {file && <b>{line === undefined ? `${file}: ` : `${file}, line ${line}: `}</b>}
        {message} {withoutFlag(hint)}
      </span>
    </div>
  );
}

export function Warnings({ warnings }: { warnings: (Diagnostic | undefined)[] }): ReactElement | null {
  const present = warnings.filter((warning) => warning !== undefined);
  if (present.length === 0) return null;
  return (
    <Stack gap={4}>
      {present.map((warning, i) => (
        <Notice key={i} diagnostic={warning} />
      ))}
    </Stack>
  );
}

export function diagnosticOf(error: Error): Diagnostic {
  return error instanceof InputError ? error.diagnostic : { code: "internal", message: error.message };
}

export function ErrorNotice({ error }: { error: Error | null | undefined }): ReactElement | null {
  return error ? <Notice diagnostic={diagnosticOf(error)} isError /> : null;
}

/** Where a screen's predictions come from, unless they are simply the report's. */
export function Basis({ prediction }: { prediction?: PredictionBasis | null }): ReactElement | null {
  const [sentence] = basisSentences(prediction);
  if (!sentence) return null;
  return (
    <Text size="sm" c="dimmed" mt={-6} style={{ overflowWrap: "anywhere" }}>
      {withoutFlag(sentence)}
    </Text>
  );
}

/** Counts by reason, as a sentence. */
export function LeftOut({
  counts,
  label = "Left out",
}: {
  counts: Record<string, number>;
  label?: string;
}): ReactElement | null {
  const parts = Object.entries(counts).map(([what, count]) => `${fixed(count, 0)} ${what}`);
  if (parts.length === 0) return null;
  return (
    <Text size="xs" c="dimmed">
      {label}: {parts.join("; ")}.
    </Text>
  );
}
