import {
  IconChartDots,
  IconCone,
  IconDatabase,
  IconGauge,
  IconHome,
  IconPresentationAnalytics,
  IconReplace,
  IconRoute,
  IconTarget,
  IconZoomQuestion,
  type Icon,
} from "@tabler/icons-react";
import type { ComponentType } from "react";
import { CausesScreen } from "../screens/causes/CausesScreen.tsx";
import { ConeScreen } from "../screens/cone/ConeScreen.tsx";
import { CorrelationScreen } from "../screens/correlation/CorrelationScreen.tsx";
import { DataScreen } from "../screens/data/DataScreen.tsx";
import { MonitorsScreen } from "../screens/monitors/MonitorsScreen.tsx";
import { PathsScreen } from "../screens/paths/PathsScreen.tsx";
import { ReportScreen } from "../screens/report/ReportScreen.tsx";
import { SpeedpathsScreen } from "../screens/speedpaths/SpeedpathsScreen.tsx";
import { StartScreen } from "../screens/start/StartScreen.tsx";
import { WhatIfScreen } from "../screens/what-if/WhatIfScreen.tsx";

/** In the order of the work. Every screen but the first needs a project. */
export const SCREENS: { id: string; title: string; Icon: Icon; View: ComponentType }[] = [
  { id: "start", title: "Start", Icon: IconHome, View: StartScreen },
  { id: "data", title: "Data", Icon: IconDatabase, View: DataScreen },
  { id: "correlation", title: "Correlation", Icon: IconChartDots, View: CorrelationScreen },
  { id: "paths", title: "Paths", Icon: IconRoute, View: PathsScreen },
  { id: "causes", title: "Root causes", Icon: IconZoomQuestion, View: CausesScreen },
  { id: "monitors", title: "Monitors", Icon: IconTarget, View: MonitorsScreen },
  { id: "speedpaths", title: "Speedpaths", Icon: IconGauge, View: SpeedpathsScreen },
  { id: "what-if", title: "What if", Icon: IconReplace, View: WhatIfScreen },
  { id: "cone", title: "Cone", Icon: IconCone, View: ConeScreen },
  { id: "report", title: "Report", Icon: IconPresentationAnalytics, View: ReportScreen },
];
