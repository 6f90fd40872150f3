import type { FormatName } from "../../formats/mod.ts";
import { type System, SYSTEM_NAMES } from "../../gnss/mod.ts";
import { CDDIS } from "../earthdata.ts";

/** The best first. */
export const QUALITIES = ["final", "rapid", "ultra-rapid"] as const;
export type Quality = typeof QUALITIES[number];

/** GPS weeks: the first, and the one after the last. A seventh is a day. */
export type Weeks = readonly [number, number];

/** One publisher's line of files of a kind. Braces in a URL are filled in by `candidates`. */
export interface Series {
  /** Orbits and clocks of the same name belong together. */
  name: string;
  quality?: Quality;
  /** The constellations that it covers; any if absent. */
  systems?: string;
  /** When it goes by these URLs. */
  weeks?: Weeks;
  /** Where this constellation is asked for, it comes before all others, cached or not. */
  firstFor?: System;
  urls: readonly string[];
}

const since = (week: number): Weeks => [week, Infinity];

/** IGS products changed to long names, and to the IGS20 frame, at this week. */
const LONG_NAMES = 2238;
const BEFORE: Weeks = [0, LONG_NAMES], SINCE = since(LONG_NAMES);
/** January 2014, from when precise orbits cover more than GPS and GLONASS. */
export const MULTI_GNSS_WEEK = 1774;
/** July 2026. */
const ESA_MGN_END = 2426;
/** On day 138 of 2021, GFZ's rapid orbits went from 15 min to 5 min. */
const GFZ_DENSER = 2158 + 2 / 7;
/** From here BeiDou-3's precise clocks refer to B1C/B2a, whose group delays only RINEX 4 holds. */
const B1C_CLOCKS = 2405;

const BKG = "https://igs.bkg.bund.de/root_ftp/IGS", BRDC = `${BKG}/BRDC/{year}/{doy}`;
const AIUB = "https://www.aiub.unibe.ch/download", RETIRED_AIUB = "http://ftp.aiub.unibe.ch";
const ESA = "https://navigation-office.esa.int/products/gnss-products/{week}";
const GFZ = "https://isdc-data.gfz.de/gnss/products";
const IGS = "https://files.igs.org/pub/station/general";
/** Plain HTTP, because the root of this host's certificate is not in Mozilla's bundle. */
const GARNER = "http://garner.ucsd.edu/pub", SOPAC = `${GARNER}/products/{week}`;
const NOAA = "https://noaa-cors-pds.s3.amazonaws.com/rinex/{year}/{doy}";
const NAVCEN = "https://www.navcen.uscg.gov/sites/default/files/gps/almanac/{year}";
const CDDIS_DAILY = `${CDDIS}/archive/gnss/data/daily/{year}/{doy}`;
const CDDIS_PRODUCTS = `${CDDIS}/archive/gnss/products`;
/** A public copy of part of CDDIS. */
const COPY = "https://github.com/commaai/gnss-data/raw/master";

const CODE = at([AIUB, RETIRED_AIUB], "CODE/{year}");
const CODE_MGEX = at([AIUB, RETIRED_AIUB], "CODE_MGEX/CODE/{year}");
const WEEKLY = [
  ...at([`${BKG}/products`], "{week}", "orbits/{week}"),
  SOPAC,
  `${CDDIS_PRODUCTS}/{week}`,
];
const MULTI_GNSS = [SOPAC, `${CDDIS_PRODUCTS}/{week}`, `${CDDIS_PRODUCTS}/mgex/{week}`];
const GLONASS_PRODUCTS = at([COPY, `${CDDIS}/archive`], "glonass/products/{week}");
const RINEX_4 = `${BRDC}/${long("BRD400DLR_S", "MN.rnx")}`;

/**
 * The weeks that some folders hold. For other weeks their addresses are looked for in the cache
 * and never asked for. An address that dies is listed here, so that its cached files are still found.
 */
export const HOLDINGS: Readonly<Record<string, Weeks>> = {
  [RETIRED_AIUB]: [0, 0],
  [`${BKG}/products/{week}`]: SINCE,
  [`${BKG}/products/orbits`]: BEFORE,
  [`${COPY}/gnss/products`]: since(1982),
  [`${COPY}/glonass`]: since(1982),
};

/** The years before which no archive is known to give a constellation's product without a login. */
export const PUBLIC_SINCE: Partial<Record<ProductKind, Partial<Record<System, number>>>> = {
  almanac: { G: 2019 },
  broadcast: { R: 2018 },
};

function at(folders: readonly string[], ...names: string[]): string[] {
  return folders.flatMap((folder) => names.map((name) => `${folder}/${name}`));
}

/** A long product name (IGS, Guidelines for Long Product Filenames). */
function long(stem: string, tail: string, span = "01D"): string {
  return `${stem}_{year}{doy}0000_${span}_${tail}.gz`;
}

/** A series under its long names, and under the short ones that it had before. */
function renamed(name: string, quality: Quality, urls: string[], old: string[]): Series[] {
  return [{ name, quality, weeks: SINCE, urls }, { name, quality, weeks: BEFORE, urls: old }];
}

function solutions(orbit: boolean): Series[] {
  const pick = (sampling: string, clocks = "30S") =>
    orbit ? `${sampling}_ORB.SP3` : `${clocks}_CLK.CLK`;
  const either = (stem: string, ...samplings: string[]) =>
    new Set(samplings.map((sampling) => long(stem, pick(sampling))));
  // The copy of CDDIS holds orbits, and no clocks.
  const copy = orbit ? [`${COPY}/gnss/products/{week}`] : [];
  const short = (stem: string, ...endings: string[]) =>
    at(
      [...WEEKLY, ...copy],
      ...(orbit ? ["sp3"] : endings).map((ending) => `${stem}{week}{dow}.${ending}.Z`),
    );
  const line =
    (quality: Quality) => (name: string, systems: string, weeks: Weeks, urls: string[]): Series => (
      { name, quality, systems, weeks, urls }
    );
  const final = line("final"), rapid = line("rapid"), ultra = line("ultra-rapid");
  const multi = "GRECJ", ending = orbit ? "EPH" : "CLK";
  const esaMultiGnss = at([ESA], long("ESA0MGNFIN", pick("05M")));
  return [
    final("IGS final", "G", SINCE, at(WEEKLY, long("IGS0OPSFIN", pick("15M")))),
    final("IGS final", "G", BEFORE, short("igs", "clk_30s", "clk")),
    final("ESA final", multi, [MULTI_GNSS_WEEK, ESA_MGN_END], esaMultiGnss),
    final("ESA operational final", multi, since(2408), at([ESA], long("ESA0OPSFIN", pick("05M")))),
    final(
      "CODE final",
      multi,
      since(1961),
      at([...CODE_MGEX, ...MULTI_GNSS, ...copy], long("COD0MGXFIN", pick("05M"))),
    ),
    final("CODE final", multi, [MULTI_GNSS_WEEK, LONG_NAMES], [
      ...at(CODE_MGEX, `COM{week}{dow}.${ending}.Z`),
      `${BKG}/products/mgex/{week}/com{week}{dow}.${ending.toLowerCase()}.Z`,
    ]),
    final("Wuhan final", multi, since(1961), at(MULTI_GNSS, ...either("WUM0MGXFIN", "15M", "05M"))),
    final(
      "IGS GLONASS final",
      "R",
      BEFORE,
      at(orbit ? [SOPAC, ...GLONASS_PRODUCTS] : [], "igl{week}{dow}.sp3.Z"),
    ),
    final(
      "CODE operational final",
      "GR",
      SINCE,
      at([CODE[0], ...copy], long("COD0OPSFIN", pick("05M"))),
    ),
    // CODE took in GLONASS in 2003.
    final("CODE operational final", "GR", [1222, LONG_NAMES], [
      `${CODE[0]}/COD{week}{dow}.${ending}.Z`,
    ]),
    final(
      "GFZ operational final",
      "GR",
      since(2105),
      at([`${GFZ}/final/w{week}`], ...either("GFZ0OPSFIN", "15M", "05M")),
    ),
    // One source alone says that this series has ended, so it is still the last resort.
    final("ESA final", multi, since(ESA_MGN_END), esaMultiGnss),
    rapid("IGS rapid", "G", SINCE, at(WEEKLY, long("IGS0OPSRAP", pick("15M", "05M")))),
    rapid("IGS rapid", "G", BEFORE, short("igr", "clk")),
    rapid("GFZ rapid", multi, since(2038), at(MULTI_GNSS, long("GFZ0MGXRAP", pick("05M")))),
    rapid("GFZ operational rapid", "GR", [2105, GFZ_DENSER], [
      `${GFZ}/rapid/w{week}/${long("GFZ0OPSRAP", pick("15M"))}`,
    ]),
    rapid("GFZ operational rapid", "GR", since(GFZ_DENSER), [
      `${GFZ}/rapid/w{week}/${long("GFZ0OPSRAP", pick("05M"))}`,
    ]),
    rapid(
      "ESA rapid",
      "GR",
      SINCE,
      at([ESA], ...new Set(["05M", "15M"].map((step) => long("ESA0OPSRAP", pick(step, "05M"))))),
    ),
    rapid("CODE rapid", "GR", SINCE, at(copy, long("COD0OPSRAP", pick("05M")))),
    // An ultra-rapid file's first day is fitted and its second predicted. Its clocks are in the SP3.
    ...!orbit ? [] : [
      ultra("IGS ultra-rapid", "G", SINCE, at(WEEKLY, long("IGS0OPSULT", "15M_ORB.SP3", "02D"))),
      ultra("IGS ultra-rapid", "G", BEFORE, at(WEEKLY, "igu{week}{dow}_00.sp3.Z")),
      ultra(
        "ESA ultra-rapid",
        "GR",
        SINCE,
        at([ESA], ...["05M", "15M"].map((step) => long("ESA0OPSULT", `${step}_ORB.SP3`, "02D"))),
      ),
    ],
  ];
}

function shortBroadcast(system: System, letter: string): Series {
  const name = `brdc{doy}0.{yy}${letter}`;
  const folders = [`${COPY}/gnss/data/daily/{year}/{doy}`, CDDIS_DAILY];
  return {
    name: `merged ${SYSTEM_NAMES[system]}`,
    systems: system,
    // The IGS's own file comes before NOAA's of the same name.
    urls: [...at(at(folders, `{yy}${letter}`), `${name}.gz`, `${name}.Z`), `${NOAA}/${name}.gz`],
  };
}

function mergedBroadcast(weeks: Weeks, folder: string, ...stems: string[]): Series {
  const urls = at([folder], ...stems.map((stem) => long(stem, "MN.rnx")));
  return { name: "merged multi-GNSS", weeks, urls };
}

const IONEX = `${CDDIS_PRODUCTS}/ionex/{year}/{doy}`;
const IONEX_COPY = `${COPY}/gnss/products/ionex/{year}/{doy}`;
const OBSERVATIONS = ["R", "S"].map((source) =>
  `{STATION}_${source}_{year}{doy}0000_01D_30S_MO.crx.gz`
);

/** For each kind of product: the formats that it may come in, and its series, the preferred first. */
export const CATALOGUE = {
  almanac: {
    formats: ["yuma", "sem"],
    series: [{
      name: "GPS almanac",
      systems: "G",
      urls: [
        ...at([NAVCEN], "Yuma/{doy}.alm", "yuma/{doy}.alm", "Sem/{doy}.al3"),
        "https://celestrak.org/GPS/almanac/Yuma/{year}/almanac.yuma.week{shortWeek}.{toa}.txt",
      ],
    }],
  },
  broadcast: {
    formats: ["rinex-nav"],
    series: [
      // Studies of GLONASS alone cite this file, and it is a tenth of the size.
      shortBroadcast("R", "g"),
      mergedBroadcast(since(1721), BRDC, "BRDC00IGS_R", "BRDC00WRD_R", "BRDM00DLR_S"),
      mergedBroadcast([1721, LONG_NAMES], BRDC, "BRDC00WRD_U"),
      mergedBroadcast(since(1721), `${CDDIS_DAILY}/{yy}p`, "BRDC00IGS_R"),
      mergedBroadcast([1721, 2082], `${CDDIS_DAILY}/{yy}p`, "BRDM00DLR_R"),
      mergedBroadcast(since(2081), `${CDDIS_DAILY}/{yy}p`, "BRDM00DLR_S"),
      { name: "merged RINEX 4", weeks: [2190, B1C_CLOCKS], urls: [RINEX_4] },
      { name: "merged RINEX 4", weeks: since(B1C_CLOCKS), firstFor: "C", urls: [RINEX_4] },
      shortBroadcast("G", "n"),
    ],
  },
  orbits: { formats: ["sp3"], series: solutions(true) },
  clocks: { formats: ["rinex-clock"], series: solutions(false) },
  antennas: {
    formats: ["antex"],
    series: [
      { name: "igs14", weeks: BEFORE, urls: [`${IGS}/igs14.atx`] },
      { name: "igs20", urls: [`${IGS}/igs20.atx`] },
    ],
  },
  metadata: {
    formats: ["sinex-metadata"],
    series: [{ name: "IGS satellites", urls: [`${IGS}/igs_satellite_metadata.snx`] }],
  },
  ionosphere: {
    formats: ["ionex"],
    series: [
      ...renamed(
        "CODE final",
        "final",
        at([...CODE, IONEX_COPY, IONEX], long("COD0OPSFIN", "01H_GIM.INX")),
        [...at(CODE, "CODG{doy}0.{yy}I.Z"), `${IONEX_COPY}/codg{doy}0.{yy}i.Z`],
      ),
      ...renamed(
        "IGS final",
        "final",
        at([IONEX], long("IGS0OPSFIN", "02H_GIM.INX")),
        at([IONEX], "igsg{doy}0.{yy}i.Z"),
      ),
      ...renamed(
        "IGS rapid",
        "rapid",
        at([IONEX], long("IGS0OPSRAP", "02H_GIM.INX")),
        at([IONEX], "igrg{doy}0.{yy}i.Z"),
      ),
    ],
  },
  biases: {
    formats: ["dcb", "bias-sinex"],
    series: [{ name: "CODE monthly P1−C1", urls: at(CODE, "P1C1{yy}{month}.DCB.Z") }],
  },
  "earth-orientation": {
    formats: ["erp"],
    series: [
      {
        name: "IGS final",
        quality: "final",
        weeks: SINCE,
        urls: at(WEEKLY, "IGS0OPSFIN_{sunday}0000_07D_01D_ERP.ERP.gz"),
      },
      { name: "IGS final", quality: "final", weeks: BEFORE, urls: at(WEEKLY, "igs{week}7.erp.Z") },
    ],
  },
  coordinates: {
    formats: ["sinex"],
    series: [
      {
        name: "IGS weekly",
        quality: "final",
        weeks: SINCE,
        urls: at(WEEKLY, "IGS0OPSSNX_{sunday}0000_07D_07D_CRD.SNX.gz"),
      },
      {
        name: "IGS weekly",
        quality: "final",
        weeks: BEFORE,
        urls: at(WEEKLY, "igs{yy}P{week}.ssc.Z"),
      },
    ],
  },
  observations: {
    formats: ["rinex-obs"],
    series: [{
      name: "daily 30 s",
      urls: [
        ...at([
          `${BKG}/obs/{year}/{doy}`,
          "https://igs.bkg.bund.de/root_ftp/EUREF/obs/{year}/{doy}",
          `${CDDIS_DAILY}/{yy}d`,
        ], ...OBSERVATIONS),
        `${NOAA}/{site}/{site}{doy}0.{yy}d.gz`,
        ...at(
          [`${BKG}/obs/{year}/{doy}`, `${CDDIS_DAILY}/{yy}d`],
          "{site}{doy}0.{yy}d.gz",
          "{site}{doy}0.{yy}d.Z",
        ),
        `${GARNER}/rinex/{year}/{doy}/{site}{doy}0.{yy}d.Z`,
      ],
    }],
  },
} as const satisfies Record<string, { formats: readonly FormatName[]; series: readonly Series[] }>;

/** The kinds of file that archives publish. */
export type ProductKind = keyof typeof CATALOGUE;

export const PRODUCT_KINDS = Object.keys(CATALOGUE) as ProductKind[];
