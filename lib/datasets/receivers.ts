// Tells the receivers of a run's observation files apart.
import { DataError, warn } from "../errors/mod.ts";
import type { Observations } from "../observables/observations.ts";
import { joinObservations } from "../positioning/inputs/joining.ts";

type Files = Parameters<typeof joinObservations>[0];

/** One receiver's observations, from all its files. */
export interface Receiver extends Observations {
  /** Its marker's name, or its first file's where that is blank or shared. */
  readonly name: string;
  /** The names of its files, without their folders. */
  readonly files: readonly string[];
}

function joined(files: Files): Observations | undefined {
  try {
    return joinObservations(files);
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
  }
}

/** Files of one marker name are one receiver's, unless they contradict each other. */
function ofMarker(files: Files): Receiver[] {
  const whole = joined(files), groups: Files[] = whole ? [files] : [];
  for (const file of whole ? [] : files) {
    const k = groups.findIndex((group) => joined([...group, file]));
    if (k < 0) groups.push([file]);
    else groups[k] = [...groups[k], file];
  }
  return groups.map((group) => {
    const own = whole ?? joinObservations(group);
    const names = group.map(({ name }) => name.split(/[\\/]/).at(-1)!);
    const { station, epochs, sats, tracks, glonassChannels, powerFailure } = own;
    const name = whole && station.marker || group[0].name;
    return { name, files: names, station, epochs, sats, tracks, glonassChannels, powerFailure };
  });
}

function listed(receivers: readonly Receiver[]): string {
  return receivers.map(({ name, files: [file], epochs }) =>
    `${name} (${name === file ? "" : `${file}, `}${epochs.at(0)} to ${epochs.at(-1)})`
  ).join(", ");
}

function named(receivers: readonly Receiver[], start: string): Receiver | undefined {
  const wanted = start.trim().toUpperCase();
  if (!wanted) return undefined;
  const namesOf = ({ name, files, station }: Receiver) =>
    [name, station.marker, ...files].map((one) => one.toUpperCase());
  const exact = receivers.filter((one) => namesOf(one).includes(wanted));
  const found = exact.length > 0
    ? exact
    : receivers.filter((one) => namesOf(one).some((name) => name.startsWith(wanted)));
  if (found.length === 1) return found[0];
  throw new DataError(
    `${found.length > 0 ? "More than one" : "No"} receiver has a file or marker name that starts ` +
      `with "${start}". There are ${listed(receivers)}.`,
  );
}

export function receiversOf(files: Files, first = ""): Receiver[] {
  const filled = files.filter(({ epochs }) => epochs.length > 0);
  if (filled.length === 0) {
    throw new DataError(`There are no epochs in ${files.map(({ name }) => name).join(", ")}.`);
  }
  const all = [...Map.groupBy(filled, ({ station }) => station.marker.toUpperCase()).values()]
    .flatMap(ofMarker).sort((a, b) => b.epochs.length - a.epochs.length);
  return [...new Set([named(all, first) ?? all[0], ...all])];
}

function overlap({ epochs: a }: Receiver, { epochs: b }: Receiver): boolean {
  return a.at(0).since(b.at(-1)) < 1 && b.at(0).since(a.at(-1)) < 1;
}

export function baseAndRover(files: Files, base: string, rover: string): [Receiver, Receiver] {
  const all = receiversOf(files).sort((a, b) => a.name < b.name ? -1 : 1);
  if (all.length < 2) {
    throw new DataError(`A baseline needs two receivers, and there is only ${listed(all)}.`);
  }
  const [bases, rovers] = [base, rover].map((start) => named(all, start))
    .map((one) => one ? [one] : all);
  const pairs = bases.flatMap((one) =>
    rovers.filter((other) => other !== one && overlap(one, other))
      .map((other): [Receiver, Receiver] => [one, other])
  );
  if (pairs.length === 0) {
    throw new DataError(
      `The base and the rover must be two receivers that observed at the same time. There are ${
        listed(all)
      }.`,
    );
  }
  const others = all.filter((one) => !pairs[0].includes(one)).map(({ name }) => name);
  if (others.length > 0 && !(base && rover)) {
    warn(`Left out: ${others.join(", ")}. The settings base and rover choose among the receivers.`);
  }
  return pairs[0];
}
