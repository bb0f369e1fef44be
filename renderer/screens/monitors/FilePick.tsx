import { Button, FileButton } from "@mantine/core";
import { useRef, useState, type ReactElement } from "react";
import { pathOf } from "../../state/api.ts";

interface FilePickProps {
  label: string;
  read(file: { path: string; name: string }): Promise<void>;
  /** Called with nothing once a file has been read. */
  onError(error?: Error): void;
}

/** A button that has the server read one file of the user's. */
export function FilePick({ label, read, onError }: FilePickProps): ReactElement {
  const reset = useRef<() => void>(null);
  const [reading, setReading] = useState(false);
  const take = async (file: File | null): Promise<void> => {
    if (!file) return;
    setReading(true);
    await pathOf(file)
      .then((path) => read({ path, name: file.name }))
      .then(() => onError(), onError);
    setReading(false);
    reset.current?.();
  };
  return (
    <FileButton resetRef={reset} onChange={take}>
      {(props) => (
        <Button variant="default" flex="none" loading={reading} {...props}>
          {label}
        </Button>
      )}
    </FileButton>
  );
}
