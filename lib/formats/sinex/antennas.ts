import type { Vec3 } from "../../math/mod.ts";
import type { Antenna, FrequencyCalibration } from "../../models/mod.ts";
import { splitAntennaType } from "../../models/antennas/catalogue.ts";
import type { Time } from "../../time/mod.ts";
import { DamagedRecord, type Lines } from "../text/lines.ts";
import { satNamed, sinexTime } from "../text/fields.ts";

type Identity = Omit<Antenna, "calibration" | "frequencies">;

interface Calibration {
  calibration: string;
  frequencies: Map<string, FrequencyCalibration>;
}

/** The frequencies of a receiver's lines, in order. Galileo takes three lines for its five. */
const RECEIVER_FREQUENCIES: Readonly<Record<string, readonly (readonly string[])[]>> = {
  "SITE/GPS_PHASE_CENTER": [["G01", "G02"]],
  "SITE/GAL_PHASE_CENTER": [["E01", "E05"], ["E06", "E07"], ["E08"]],
};

/** Gathers the antenna blocks of a SINEX file. */
export class SinexAntennas {
  readonly #identities = new Map<string, Identity[]>();
  readonly #satellites = new Map<string, Calibration>();
  readonly #receivers = new Map<string, Identity & Calibration>();
  readonly #linesSeen = new Map<string, number>();

  constructor(readonly lines: Lines) {}

  /** Reads the current line if its block is about antennas. */
  read(block: string): void {
    if (block === "SATELLITE/ID") this.#readIdentity();
    else if (block === "SATELLITE/PHASE_CENTER") this.#readSatellite();
    else if (Object.hasOwn(RECEIVER_FREQUENCIES, block)) this.#readReceiver(block);
  }

  /** Open ends of validity are closed at the solution's span, beyond which the file knows nothing. */
  antennas(start?: Time, end?: Time): Antenna[] {
    const satellites = [...this.#satellites].flatMap(([code, calibration]) => {
      // Some centres write the satellite's name in place of its vehicle number, with no ID block.
      const sat = satNamed(code);
      const bare: Identity = sat ? { type: "", sat } : { type: "", svn: code };
      return (this.#identities.get(code) ?? [bare]).map((identity) => ({
        ...identity,
        ...calibration,
        validFrom: identity.validFrom ?? start,
        validUntil: identity.validUntil ?? end,
      }));
    });
    return [...satellites, ...this.#receivers.values()];
  }

  #readIdentity(): void {
    const { lines } = this, code = lines.field(1, 4);
    const identity = {
      type: lines.field(47, 20),
      sat: satNamed(code[0] + lines.field(6, 2)),
      svn: code.length === 4 ? code : undefined,
      cospar: lines.field(9, 9) || undefined,
      validFrom: sinexTime(lines.field(21, 12)),
      validUntil: sinexTime(lines.field(34, 12)),
    };
    if (!this.#identities.has(code)) this.#identities.set(code, []);
    this.#identities.get(code)!.push(identity);
  }

  /** Three numbers of six columns, in the reverse of the file's order: east, north, up. */
  #triple(column: number): Vec3 {
    const [first, second, third] = [0, 7, 14].map((at) => this.lines.number(column + at - 1, 7));
    return [third, second, first];
  }

  #readSatellite(): void {
    const { lines } = this, code = lines.field(1, 4);
    if (!/^[A-Z]\d{2,3}$/.test(code)) throw new DamagedRecord(`"${code}" is not a satellite`);
    const centres = [6, 29].filter((at) => at === 6 || /[1-9]/.test(lines.char(at))).map((at) => {
      const [y, x, z] = this.#triple(at + 2);
      return [`${code[0]}0${lines.number(at, 1)}`, { offset: [x, y, z] }] as const;
    });
    const frequencies = new Map([...this.#satellites.get(code)?.frequencies ?? [], ...centres]);
    this.#satellites.set(code, { calibration: lines.field(52, 10), frequencies });
  }

  #readReceiver(block: string): void {
    const { lines } = this, key = lines.field(1, 26), layout = RECEIVER_FREQUENCIES[block];
    const seen = this.#linesSeen.get(block + key) ?? 0;
    this.#linesSeen.set(block + key, seen + 1);
    const centres = layout[seen % layout.length].flatMap((code, k) => {
      // A frequency without a calibration is blank, dashes or all zeros.
      if (!/[1-9]/.test(lines.field(28 + 21 * k, 20))) return [];
      return [[code, { offset: this.#triple(28 + 21 * k) }] as const];
    });
    if (centres.length === 0) return;
    const known = this.#receivers.get(key);
    this.#receivers.set(key, {
      ...splitAntennaType(lines.field(1, 20)),
      serial: lines.field(22, 5).replace(/^-+$/, "") || undefined,
      calibration: known?.calibration ?? lines.field(70, 10),
      frequencies: new Map([...known?.frequencies ?? [], ...centres]),
    });
  }
}
