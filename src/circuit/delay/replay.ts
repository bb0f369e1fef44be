import type { Event, FactorsOf } from "./simulate.ts";

/** Times events again with other factors. The same transitions happen, even a pulse that would now be too narrow. */
export function replayer(factorsOf: FactorsOf): (event: Event) => Event {
  const known = new Map<Event, Event>();
  const replayed = (event: Event): Event => {
    if (!known.has(event)) {
      const [causes, factors] = [event.causes.map(replayed), factorsOf(event.net, event.value)];
      const { timePs, slewPs } = event.rule(causes, factors);
      known.set(event, { ...event, timePs, slewPs, causes, factors });
    }
    return known.get(event)!;
  };
  return replayed;
}
