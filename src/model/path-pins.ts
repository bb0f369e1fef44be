import type { Edge, ReportedPath } from "./timing.ts";

export interface PathPin {
  /** `instance/pin`, or a port. */
  name: string;
  edge?: Edge;
}

/** A path in a user's list: a name or number, and from a path definition its pins as well. */
export interface ListedPath {
  label: string;
  pins?: PathPin[];
}

export interface ReportedPin extends PathPin {
  role: "launch" | "input" | "output" | "capture";
}

/** The pins that a report gives, from the launch register's output or the input port to the endpoint. */
export function pinsOf({ startpoint, endpoint, endPin, endEdge, stages }: ReportedPath): ReportedPin[] {
  const first = stages.at(0);
  // Some tools name a register as the startpoint, and others one of its pins.
  const fromRegister = first !== undefined && `${startpoint}/`.startsWith(`${first.instance}/`);
  const pins: ReportedPin[] = fromRegister
    ? []
    : [{ name: startpoint, edge: first ? first.inputEdge : endEdge, role: "launch" }];
  for (const { instance, inputPin, outputPin, inputEdge, edge } of stages) {
    const isLaunch = pins.length === 0;
    if (inputPin && !isLaunch) pins.push({ name: `${instance}/${inputPin}`, edge: inputEdge, role: "input" });
    pins.push({
      name: outputPin ? `${instance}/${outputPin}` : instance,
      edge,
      role: isLaunch ? "launch" : "output",
    });
  }
  const name = endPin && !endpoint.endsWith(`/${endPin}`) ? `${endpoint}/${endPin}` : endpoint;
  pins.push({ name, edge: endEdge, role: "capture" });
  // A wire does not invert, so a pin whose edge was not printed has that of its driver.
  pins.forEach((pin, i) => {
    if (pin.role === "input" || pin.role === "capture") pin.edge ??= pins[i - 1].edge;
  });
  return pins;
}
