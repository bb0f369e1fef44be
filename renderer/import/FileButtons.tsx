import { Button, FileButton } from "@mantine/core";
import { useRef, useState, type ReactElement } from "react";
import { HostPicker } from "./HostPicker.tsx";
import { takeFiles, takePaths } from "./pending.ts";

function PathsButton({
  want,
  label,
  variant,
}: {
  want: "project" | "files";
  label: string;
  variant: string;
}): ReactElement {
  const [picking, setPicking] = useState(false);
  const take = (paths: string[]): void => {
    setPicking(false);
    if (paths.length > 0) void takePaths(paths);
  };
  return (
    <>
      <Button
        variant={variant}
        onClick={() => (window.desktop ? window.desktop.choose(want).then(take) : setPicking(true))}
      >
        {label}
      </Button>
      {picking && <HostPicker want={want} onDone={take} />}
    </>
  );
}

export function OpenProjectButton(): ReactElement {
  return <PathsButton want="project" label="Open a project…" variant="default" />;
}

/** In a browser the files may be on the user's machine or on the host, so there are two ways. */
export function AddFilesButtons({ variant = "default" }: { variant?: string }): ReactElement {
  const reset = useRef<() => void>(null);
  if (window.desktop) return <PathsButton want="files" label="Add files…" variant={variant} />;
  return (
    <>
      <FileButton multiple resetRef={reset} onChange={(files) => takeFiles(files).then(reset.current)}>
        {(props) => (
          <Button variant={variant} {...props}>
            Add files…
          </Button>
        )}
      </FileButton>
      <PathsButton want="files" label="Files on this host…" variant="default" />
    </>
  );
}
