import { ActionIcon, Menu } from "@mantine/core";
import { IconDownload } from "@tabler/icons-react";
import { useEffect, useEffectEvent, useRef, type ReactElement, type ReactNode } from "react";
import { layoutOf, type Plot } from "../../src/model/plot.ts";
import { extent } from "../../src/model/points.ts";
import { Panel } from "../components/Screen.tsx";
import { fileNameFor } from "../state/download.ts";
import { FONT } from "../theme.ts";
import { usePalette } from "./palette.ts";
import { Plotly } from "./plotly.ts";
import { withSuitableUnit } from "./time-axes.ts";

export interface ChartProps<Key> extends Plot {
  title: string;
  note?: ReactNode;
  actions?: ReactNode;
  /** By default it follows the window's. */
  height?: number;
  /** Given the `customdata` of the point or bar that is clicked. */
  onPick?(key: Key): void;
  /** Makes a drag select, and is given the ranges of the box. */
  onBox?(x: [number, number], y: [number, number]): void;
}

const rangeOf = (ends: number[], factor: number): [number, number] => extent(ends.map((end) => end * factor));

/** A plotly chart in a panel, which saves as PNG and SVG. */
export function Chart<Key = number>(props: ChartProps<Key>): ReactElement {
  const { title, note, actions, height, onPick, onBox } = props;
  const palette = usePalette();
  const holder = useRef<HTMLDivElement>(null);
  const dragmode = onBox ? "select" : "zoom";
  const across = withSuitableUnit(props, "x");
  const up = withSuitableUnit(across.plot, "y");
  const figure = JSON.stringify({
    data: up.plot.traces,
    layout: { dragmode, ...layoutOf(up.plot, palette, FONT) },
  });
  const picked = useEffectEvent((key: unknown) => key !== undefined && onPick?.(key as Key));
  const boxed = useEffectEvent(
    (range?: { x: number[]; y: number[] }) =>
      range && onBox?.(rangeOf(range.x, across.psPerUnit), rangeOf(range.y, up.psPerUnit)),
  );

  // Compared as text, a figure is redrawn only when it changes, and plotly cannot alter the caller's data.
  useEffect(() => {
    const { data, layout } = JSON.parse(figure);
    void Plotly.react(holder.current!, data, layout, { displayModeBar: false, showTips: false }).then(
      (plot) => {
        plot.removeAllListeners("plotly_click");
        plot.removeAllListeners("plotly_selected");
        // Plotly goes on using the chart after it has told its listeners, so they must not redraw or remove it yet.
        plot.on("plotly_click", ({ points: [{ customdata }] }) => setTimeout(() => picked(customdata)));
        plot.on("plotly_selected", (event) => setTimeout(() => boxed(event?.range)));
      },
    );
  }, [figure]);
  useEffect(() => {
    const element = holder.current!;
    const observer = new ResizeObserver(() => element.offsetWidth > 0 && Plotly.Plots.resize(element));
    observer.observe(element);
    return () => {
      observer.disconnect();
      Plotly.purge(element);
    };
  }, []);

  const save = (format: "png" | "svg"): void => {
    const filename = fileNameFor(title, format).slice(0, -4);
    const size = {
      width: Math.max(720, holder.current!.offsetWidth),
      height: Math.max(420, holder.current!.offsetHeight),
    };
    void Plotly.downloadImage(holder.current!, {
      format,
      filename,
      ...size,
      scale: format === "png" ? 2 : 1,
    });
  };
  const saveMenu = (
    <Menu position="bottom-end">
      <Menu.Target>
        <ActionIcon variant="subtle" color="gray" size="sm" aria-label={`Save ${title} as an image`}>
          <IconDownload size={15} />
        </ActionIcon>
      </Menu.Target>
      <Menu.Dropdown>
        <Menu.Item onClick={() => save("png")}>Save as PNG</Menu.Item>
        <Menu.Item onClick={() => save("svg")}>Save as SVG</Menu.Item>
      </Menu.Dropdown>
    </Menu>
  );
  return (
    <Panel
      title={title}
      note={note}
      actions={
        <>
          {actions}
          {saveMenu}
        </>
      }
    >
      <div
        ref={holder}
        role="img"
        aria-label={`${title}: ${up.plot.y.title} against ${up.plot.x.title}`}
        style={{ height: height ?? "clamp(270px, 33vh, 420px)", overflow: "hidden" }}
      />
    </Panel>
  );
}
