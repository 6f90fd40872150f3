/** The events of one kind, from any of the receivers, with the fields of that kind. */
export function eventsOf<Event extends { kind: string }, Kind extends Event["kind"]>(
  events: readonly Event[],
  kind: Kind,
): Extract<Event, { kind: Kind }>[] {
  return events.filter((event): event is Extract<Event, { kind: Kind }> => event.kind === kind);
}
