import { DataError } from "../../errors/mod.ts";
import { isBeidouGeo, type SatSelection } from "../../gnss/mod.ts";
import { listSats } from "../../gnss/omissions.ts";
import type { SatelliteTrack } from "../../observables/observations.ts";
import type { Link } from "../model/link.ts";
import type { LinkMaker } from "../model/links.ts";
import { forEachStretch, ionosphereFreeSignal, singleSignals } from "../model/signals.ts";

/** The pairs that PPP will use. What it leaves out goes into the maker's omissions. */
export function selectLinks(maker: LinkMaker, sats?: SatSelection): Link[] {
  const tracks = maker.tracks(sats), links = tracks.flatMap((track) => linksOf(track, maker));
  if (tracks.length > 0 && links.length === 0) {
    const present = new Set(tracks.flatMap(({ values }) => Object.keys(values)));
    throw new DataError(
      beidouRemedy(maker) ??
        "PPP needs code and carrier phase on two frequencies, and no satellite with an orbit has " +
          `them. The file has ${
            [...present].join(" ")
          }. Single point positioning needs only a code.`,
    );
  }
  return sats === undefined ? preferCalibrated(links, maker) : links;
}

function linksOf(track: SatelliteTrack, maker: LinkMaker): Link[] {
  const { sat } = track, channel = maker.channel(sat);
  const omit = (reason: string) => {
    maker.omissions.add(sat, reason, track.epoch.length);
    return [];
  };
  // The orbits of geostationary satellites are known only to a metre or so.
  if (isBeidouGeo(sat)) return omit("geostationary");
  if (sat[0] === "R" && channel === undefined) return omit("frequency channel unknown");
  const signals = forEachStretch(track, (stretch) => {
    const pair = ionosphereFreeSignal(
      singleSignals(stretch, channel, maker.preferredBands(track)).filter(([{ phase }]) => phase),
    );
    return pair ? [pair] : [];
  });
  if (signals.length === 0) return omit("signal missing");
  const states = maker.states(track);
  const links = signals.map((signal) => maker.link(track, signal, states))
    .filter((link) => !lacksBeidouBias(link));
  return links.length > 0 ? links : omit(NO_BEIDOU_BIAS);
}

const NO_BEIDOU_BIAS = "no bias against B1C and B2a";

/** BeiDou-3's B1I and B3I are many metres from clocks that refer to B1C and B2a. */
function lacksBeidouBias({ family, clockBands, lacks }: Link): boolean {
  return family === "C" && clockBands[0] === 1 && lacks === "delay";
}

/** What would bring back the BeiDou-3 satellites that were left out for want of a bias, if any were. */
export function beidouRemedy({ omissions, observations }: LinkMaker): string | undefined {
  const left = omissions.list().filter(({ reason }) => reason === NO_BEIDOU_BIAS);
  if (left.length === 0) return undefined;
  return "Since 2026-02-08 BeiDou-3's precise clocks refer to B1C and B2a. Without both signals " +
    `or their biases, ${listSats(left)} cannot be used. Give a Bias-SINEX file for ` +
    `${observations.epochs.at(0).date()}.`;
}

/** This many satellites, at this share of the epochs, can do without others. */
const SELF_SUFFICIENT = 7, USUALLY = 0.95;

/** Leaves out constellations that have few antenna calibrations, if the rest are enough by themselves. */
function preferCalibrated(links: Link[], { observations, omissions }: LinkMaker): Link[] {
  const calibrated = [...Map.groupBy(links, ({ sat }) => sat[0]).values()].filter((own) =>
    own.filter((link) => link.satelliteAntenna).length >= 0.75 * own.length
  ).flat();
  const inView = new Uint16Array(observations.epochs.length);
  for (const { track, code, states } of calibrated.filter((link) => link.matchesClock)) {
    const { clock } = states.columns;
    track.epoch.forEach((epoch, row) =>
      inView[epoch] += Number(!Number.isNaN(code[row] + clock[row]))
    );
  }
  const covered = inView.filter((count) => count > 0).length;
  const enough = inView.filter((count) => count >= SELF_SUFFICIENT).length;
  if (enough < USUALLY * covered || covered < inView.length / 2) return links;
  const left = new Set(
    links.filter((link) => !calibrated.includes(link)).map(({ track }) => track),
  );
  for (const { sat, epoch } of left) omissions.add(sat, "no antenna calibration", epoch.length);
  return calibrated;
}
