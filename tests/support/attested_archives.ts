// The public archives as other clients' code and the archives' own listings show them in late 2026,
// filled with synthetic files. The addresses are written out here, apart from the catalogue.
import {
  BroadcastOrbits,
  gzip,
  load,
  Time,
  writeRinexNavigation,
  writeYuma,
} from "../../lib/mod.ts";
import { silence } from "./archive.ts";
import { projectPath } from "./mod.ts";
import { almanacEntries, sp3Day } from "./synthetic_days.ts";

const SATS = ["G01", "G02", "R01", "R02", "R09"];
let sample;

/** A few of the sample's records, moved to a day. */
function recordsOf(date, systems) {
  sample ??= load(projectPath("data/sample/synthetic-navigation-2025-04-07.rnx.gz")).records;
  return sample.filter(({ sat }) => SATS.includes(sat) && systems.includes(sat[0])).map(
    (record) => {
      const scale = record.sat[0] === "R" ? "UTC" : "GPS";
      const shift = Time.parse(date, scale).since(Time.parse("2025-04-07", scale));
      return Object.fromEntries(
        Object.entries(record).map((
          [key, value],
        ) => [key, value instanceof Time ? value.plus(shift) : value]),
      );
    },
  );
}

export const navigationDay = (date, systems) =>
  gzip(writeRinexNavigation({ records: recordsOf(date, systems) }));

const orbitDay = (date, systems) =>
  sp3Day(
    date,
    systems.includes("G") ? almanacEntries(date) : [],
    [...Map.groupBy(recordsOf(date, systems.replace("G", "")), ({ sat }) => sat).values()]
      .map((records) => new BroadcastOrbits(records)),
  );

/** Each address that holds a file of this day, and a function that makes the file. */
function holdings(date) {
  const day = Time.parse(date), week = day.week(), dow = day.secondOfWeek() / 86_400;
  const year = Number(date.slice(0, 4)), yy = date.slice(2, 4);
  const doy = String(day.dayOfYear()).padStart(3, "0"), stamp = `${year}${doy}0000_01D`;
  const toa = [61440, 147456, 233472, 319488, 405504, 503808, 589824][dow];
  const bkg = "igs.bkg.bund.de/root_ftp/IGS", aiub = "www.aiub.unibe.ch/download";
  const esa = `navigation-office.esa.int/products/gnss-products/${week}`;
  const gfz = "isdc-data.gfz.de/gnss/products", copy = "github.com/commaai/gnss-data/raw/master";
  const old = week < 2238, copied = week >= 1982;
  const brdc = (letter) =>
    `${copy}/gnss/data/daily/${year}/${doy}/${yy}${letter}/brdc${doy}0.${yy}${letter}.${
      date < "2020-12-01" ? "Z" : "gz"
    }`;
  const orbits = (systems) => () => orbitDay(date, systems);
  const navigation = (systems) => () => navigationDay(date, systems);
  const almanac = () => writeYuma(almanacEntries(date).map((entry) => ({ ...entry, toa })));
  return [
    [
      year >= 2019,
      `celestrak.org/GPS/almanac/Yuma/${year}/almanac.yuma.week${
        String(week % 1024).padStart(4, "0")
      }.${String(toa).padStart(6, "0")}.txt`,
      almanac,
    ],
    [copied, brdc("n"), navigation("G")],
    [copied, brdc("g"), navigation("R")],
    [year >= 2019, `${bkg}/BRDC/${year}/${doy}/BRDC00WRD_R_${stamp}_MN.rnx.gz`, navigation("GR")],
    [year === 2016, `${bkg}/BRDC/${year}/${doy}/BRDC00WRD_U_${stamp}_MN.rnx.gz`, navigation("GR")],
    [year >= 2026, `${bkg}/BRDC/${year}/${doy}/BRD400DLR_S_${stamp}_MN.rnx.gz`, navigation("GR")],
    [!old, `${bkg}/products/${week}/IGS0OPSFIN_${stamp}_15M_ORB.SP3.gz`, orbits("G")],
    [old, `${bkg}/products/orbits/${week}/igs${week}${dow}.sp3.Z`, orbits("G")],
    [week >> 1 === 1000, `${bkg}/products/mgex/${week}/com${week}${dow}.eph.Z`, orbits("GR")],
    [week >= 1774 && date < "2026-07", `${esa}/ESA0MGNFIN_${stamp}_05M_ORB.SP3.gz`, orbits("GR")],
    [date >= "2026-03", `${esa}/ESA0OPSFIN_${stamp}_05M_ORB.SP3.gz`, orbits("GR")],
    [!old, `${esa}/ESA0OPSRAP_${stamp}_05M_ORB.SP3.gz`, orbits("GR")],
    [old, `${aiub}/CODE/${year}/COD${week}${dow}.EPH.Z`, orbits("GR")],
    [!old, `${aiub}/CODE/${year}/COD0OPSFIN_${stamp}_05M_ORB.SP3.gz`, orbits("GR")],
    [!old, `${aiub}/CODE_MGEX/CODE/${year}/COD0MGXFIN_${stamp}_05M_ORB.SP3.gz`, orbits("GR")],
    [!old, `${gfz}/final/w${week}/GFZ0OPSFIN_${stamp}_15M_ORB.SP3.gz`, orbits("GR")],
    [
      date >= "2020-05-13",
      `${gfz}/rapid/w${week}/GFZ0OPSRAP_${stamp}_${date < "2021-05-18" ? 15 : "05"}M_ORB.SP3.gz`,
      orbits("GR"),
    ],
    [copied && old, `${copy}/glonass/products/${week}/igl${week}${dow}.sp3.Z`, orbits("R")],
    [copied && old, `${copy}/gnss/products/${week}/igs${week}${dow}.sp3.Z`, orbits("G")],
    [copied && old, `${copy}/gnss/products/${week}/igr${week}${dow}.sp3.Z`, orbits("G")],
  ].filter(([held]) => held).map(([, address, make]) => [address, make]);
}

/** The addresses, less their scheme, that hold a file of this day. */
export const attestedAddresses = (date) => holdings(date).map(([address]) => address);

/** A mirror's answers for some days. AIUB redirects twice, its old host hangs, and CDDIS wants a login. */
export function attestedArchives(dates) {
  const files = new Map(dates.flatMap(holdings));
  return (path, request) => {
    if (path.startsWith("/ftp.aiub.unibe.ch/")) return silence(request);
    if (path.startsWith("/cddis.nasa.gov/")) return new Response("", { status: 401 });
    const [, hops, address] = /^((?:\/moved)*)\/(.*)/.exec(path);
    if (address.startsWith("www.aiub.unibe.ch/") && hops !== "/moved/moved") {
      return Response.redirect(new URL(`/moved${path}`, request.url));
    }
    return files.get(address)?.();
  };
}
