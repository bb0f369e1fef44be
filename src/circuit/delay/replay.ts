import { eventOf, type Event, type FactorsOf } from "./simulate.ts";

/** Times events again with other factors. The same transitions happen, even a pulse that would now be too narrow. */
export function replayer(factorsOf: FactorsOf): (event: Event) => Event {
  const known = new Map<Event, Event>();
  const replayed = (event: Event): Event => {
    const { net, value, causes, rule, input } = event;
    if (!known.has(event))
      known.set(event, eventOf(net, value, causes.map(replayed), factorsOf(net, value), rule, input));
    return known.get(event)!;
  };
  return replayed;
}
