import { yearOf } from '../../market/time.js';

/** One kind of scheduled event. */
export interface EventKind {
  name: string;
  /** UTC milliseconds, ascending. */
  times: number[];
  /** The span over which `times` is complete. Outside it, an hour may or may not have the event. */
  from: number;
  to: number;
}

/** What is known ahead. Holidays and the like follow from rules, so only the events are listed. */
export interface Calendar {
  kinds: EventKind[];
}

export interface ScheduledEvent {
  time: number;
  event: string;
}

/** A kind counts as complete from the start of its first year to the end of its last. */
export function calendarOf(events: ScheduledEvent[]): Calendar {
  const timesByName = new Map<string, Set<number>>();
  for (const { time, event } of events) timesByName.set(event, (timesByName.get(event) ?? new Set<number>()).add(time));
  const kinds = [...timesByName].map(([name, unordered]): EventKind => {
    const times = [...unordered].sort((a, b) => a - b);
    return { name, times, from: Date.UTC(yearOf(times[0]), 0), to: Date.UTC(yearOf(times[times.length - 1]) + 1, 0) };
  });
  return { kinds: kinds.sort((a, b) => (a.name < b.name ? -1 : 1)) };
}

/** All that work on a span can see of a calendar, so that a change elsewhere leaves its checkpoint valid. */
export function calendarBetween({ kinds }: Calendar, start: number, end: number): Calendar {
  const clipped = kinds.map(({ name, times, from, to }) => ({
    name,
    times: times.filter((time) => time >= start && time < end),
    from: Math.max(from, start),
    to: Math.min(to, end),
  }));
  return { kinds: clipped.filter(({ times }) => times.length > 0) };
}
