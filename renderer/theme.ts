import { createTheme, type CSSVariablesResolver } from "@mantine/core";

export const FONT = '"Inter Variable", system-ui, sans-serif';

const small = { defaultProps: { size: "xs" } };

export const theme = createTheme({
  fontFamily: FONT,
  fontSizes: { xs: "12px", sm: "13px", md: "13px", lg: "16px", xl: "19px" },
  respectReducedMotion: true,
  defaultRadius: "sm",
  primaryColor: "signal",
  primaryShade: 7,
  colors: {
    signal: [
      "#e8f4fc",
      "#cfe7f8",
      "#a5d2f1",
      "#7cbdea",
      "#56b4e9",
      "#2b93d1",
      "#0f7fc0",
      "#006aa6",
      "#005787",
      "#00456b",
    ],
    dark: [
      "#dde3ea",
      "#bcc5d0",
      "#9aa6b4",
      "#6f7b8a",
      "#37414d",
      "#2b343f",
      "#222a34",
      "#1a212a",
      "#131920",
      "#0e1318",
    ],
  },
  components: {
    Button: small,
    Select: { defaultProps: { size: "xs", allowDeselect: false } },
    NativeSelect: small,
    MultiSelect: small,
    TextInput: small,
    Textarea: small,
    NumberInput: small,
    Checkbox: small,
    Switch: small,
    SegmentedControl: { defaultProps: { size: "xs", transitionDuration: 0 } },
    Modal: {
      styles: { title: { fontWeight: 600, fontSize: 15 } },
      defaultProps: { closeButtonProps: { "aria-label": "Close" } },
    },
    Tabs: { defaultProps: { keepMounted: false } },
    Tooltip: {
      defaultProps: {
        multiline: true,
        maw: 340,
        openDelay: 200,
        events: { hover: true, focus: true, touch: false },
      },
    },
  },
});

/** Mantine's own dimmed text is too faint to meet WCAG AA. */
export const cssVariables: CSSVariablesResolver = () => ({
  variables: {},
  light: {
    "--mantine-color-dimmed": "#566270",
    "--mantine-color-placeholder": "#66727f",
    "--mantine-color-text": "#17202a",
  },
  dark: { "--mantine-color-dimmed": "#a3aebb", "--mantine-color-placeholder": "#9aa6b4" },
});
