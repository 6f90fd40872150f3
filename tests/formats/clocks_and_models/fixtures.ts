// Made-up files, laid out by the formats' specifications.
import { labelled } from "../../support/products.ts";

const text = (...lines) => lines.join("\n") + "\n";

export const CLOCK = text(
  labelled("     3.00           C                   M", "RINEX VERSION / TYPE"),
  labelled("   GPS", "TIME SYSTEM ID"),
  labelled("TST  Made up", "ANALYSIS CENTER"),
  labelled("AAAA 10000M001", "ANALYSIS CLK REF"),
  labelled("     1    IGS20", "# OF SOLN STA / TRF"),
  labelled("AAAA 10000M001            4000000123  -300000456  4900000789", "SOLN STA NAME / NUM"),
  labelled("", "END OF HEADER"),
  "AR AAAA 2024 03 01 00 00  0.000000  2    0.100000000000E-06  0.200000000000E-10",
  "AS G01  2024 03 01 00 00  0.000000  4   -0.123456789012D-03  0.300000000000D-10",
  " 0.500000000000E-11  0.100000000000E-13",
  "AS R 7  2024  3  1  0  0  0.000000  1     .250000000000e-04",
  "AS G01  2024 03 01 00 00 30.000000  1   -1.234567990120E-04",
);

const row = (label, values) =>
  label.padStart(8) + values.map((v) => v.toFixed(2).padStart(8)).join("");

export const ANTEX = text(
  labelled("     1.4            M", "ANTEX VERSION / SYST"),
  labelled("A", "PCV TYPE / REFANT"),
  labelled("", "END OF HEADER"),
  labelled("", "START OF ANTENNA"),
  labelled("BLOCK TEST          G01                 G101      2020-001A", "TYPE / SERIAL NO"),
  labelled("     0.0", "DAZI"),
  labelled("     0.0  10.0   5.0", "ZEN1 / ZEN2 / DZEN"),
  labelled("     1", "# OF FREQUENCIES"),
  labelled("  2020     2     1     0     0    0.0000000", "VALID FROM"),
  labelled("IGS20_2300", "SINEX CODE"),
  labelled("   G01", "START OF FREQUENCY"),
  labelled("    100.00    -20.00   1500.00", "NORTH / EAST / UP"),
  row("NOAZI", [1, 3, -2]),
  labelled("   G01", "END OF FREQUENCY"),
  labelled("   G01", "START OF FREQ RMS"),
  labelled("      0.10      0.10      0.10", "NORTH / EAST / UP"),
  row("NOAZI", [0.1, 0.1, 0.1]),
  labelled("   G01", "END OF FREQ RMS"),
  labelled("", "END OF ANTENNA"),
  labelled("", "START OF ANTENNA"),
  labelled("MADEUP_RING     DOME", "TYPE / SERIAL NO"),
  labelled("   180.0", "DAZI"),
  labelled("     0.0  90.0  90.0", "ZEN1 / ZEN2 / DZEN"),
  labelled("     1", "# OF FREQUENCIES"),
  labelled("    01", "START OF FREQUENCY"),
  labelled("      1.00      2.00     90.00", "NORTH / EAST / UP"),
  row("NOAZI", [0, 6]),
  row("0.0", [0, 4]),
  row("180.0", [0, 8]),
  row("360.0", [0, 4]),
  labelled("    01", "END OF FREQUENCY"),
  labelled("", "END OF ANTENNA"),
);

const estimate = (k, type, solution, epoch, unit, value) =>
  `${String(k).padStart(6)} ${type.padEnd(6)} AAAA  A ${solution.padStart(4)} ${epoch} ${
    unit.padEnd(4)
  } 2 ` +
  `${value.toExponential(14).replace(/e([+-])(\d)$/, "E$10$2").padStart(21)} 1.00000E-03`;

export const SINEX = text(
  "%=SNX 2.02 TST 24:070:00000 TST 24:061:00000 24:062:00000 P     8 2 S",
  "+FILE/COMMENT",
  "- a list inside a comment",
  "-FILE/COMMENT",
  "+SITE/ID",
  " AAAA  A 10000M001 P Made up",
  "-SITE/ID",
  "+SITE/GPS_PHASE_CENTER",
  " MADEUP_FLAT     NONE ----- 0.0900 0.0010 -.0020 0.1200 0.0030 0.0040 IGS20_2300",
  "-SITE/GPS_PHASE_CENTER",
  "+SATELLITE/ID",
  " E301 05 2019-001A P 20:001:00000 00:000:00000 GALILEO-9",
  "-SATELLITE/ID",
  "+SATELLITE/PHASE_CENTER",
  " E301 1 0.7000 0.1200 -.0100 5 0.6000 0.1300 -.0200 IGS20_2300 A F",
  " E301 7 0.6500 0.1250 -.0150                        IGS20_2300 A F",
  "-SATELLITE/PHASE_CENTER",
  "+SOLUTION/ESTIMATE",
  ...[["STAX", 6378137], ["STAY", 10], ["STAZ", -20]]
    .map(([type, value], k) => estimate(k + 1, type, "1", "20:001:00000", "m", value)),
  ...[["VELX", 0], ["VELY", 0.02], ["VELZ", 0]]
    .map(([type, value], k) => estimate(k + 4, type, "1", "20:001:00000", "m/y", value)),
  estimate(7, "AEXP_N", "----", "23:001:00000", "m", 0.1),
  estimate(8, "TEXP_N", "----", "23:001:00000", "y", 0.5),
  "-SOLUTION/ESTIMATE",
  "%ENDSNX",
);

const map = (kind, k, hour, rows, ...before) => [
  labelled(`     ${k}`, `START OF ${kind} MAP`),
  labelled(`  2024     3     1${String(hour).padStart(6)}     0     0`, "EPOCH OF CURRENT MAP"),
  ...before,
  ...rows.flatMap((values, r) => [
    labelled(`    ${60 - 10 * r}.0  10.0  30.0  10.0 450.0`, "LAT/LON1/LON2/DLON/H"),
    values.map((value) => String(value).padStart(5)).join(""),
  ]),
  labelled(`     ${k}`, `END OF ${kind} MAP`),
];

/** Regional: 60° and 50° north, 10° to 30° east, at 22:00 and 24:00. */
export const IONEX = text(
  labelled("     1.0            IONOSPHERE MAPS     GPS", "IONEX VERSION / TYPE"),
  labelled("     2", "# OF MAPS IN FILE"),
  labelled("  6371.0", "BASE RADIUS"),
  labelled("   450.0 450.0   0.0", "HGT1 / HGT2 / DHGT"),
  labelled("    60.0  50.0 -10.0", "LAT1 / LAT2 / DLAT"),
  labelled("    10.0  30.0  10.0", "LON1 / LON2 / DLON"),
  labelled("    07    -1.250     0.010", "PRN / BIAS / RMS"),
  labelled("   R  aaaa 10000M001          12.500     0.100", "STATION / BIAS / RMS"),
  labelled("", "END OF HEADER"),
  ...map("TEC", 1, 22, [[100, 200, 9999], [300, 400, 500]]),
  ...map("TEC", 2, 24, [[2000, 3000, 4000], [4000, 5000, 6000]], labelled("    -2", "EXPONENT")),
  ...map("RMS", 1, 22, [[100, 100, 100], [200, 200, 200]]),
  labelled("", "END OF FILE"),
);

export const DCB = text(
  "MADE-UP MONTHLY GNSS P1-C1 DCB SOLUTION, YEAR 2023, MONTH 12",
  "-".repeat(80),
  "DIFFERENTIAL (P1-C1) CODE BIASES FOR SATELLITES AND RECEIVERS:",
  "PRN / STATION NAME        VALUE (NS)  RMS (NS)",
  "***   ****************    *****.***   *****.***",
  "G01                           1.250       0.003",
  "R02                          -2.500       0.004",
  "G     AAAA 10000M001          0.750       0.005",
);

export const BIAS = text(
  "%=BIA 1.00 TST 2024:070:00000 TST 2024:061:00000 2024:063:00000 A 00000006",
  "+BIAS/SOLUTION",
  " OSB  G101 G01           C1W       2024:061:00000 2024:062:00000 ns                  3.0000      0.0100",
  " OSB  G101 G01           C1W       2024:062:00000 2024:063:00000 ns                  4.0000      0.0100",
  " OSB  G101 G01           C2W       2024:061:00000 2024:063:00000 ns                  5.0000      0.0100 1.0E-05 1.0E-07",
  " OSB  G101 G01           L1C       2024:061:00000 2024:063:00000 cyc                 0.5000      0.0100",
  " DSB  E    E   AAAA00XXX C1C  C5Q  24:061:00000 24:063:00000 ns   -.700000000000000E+01 .100000E-01",
  " ISB  E    E   AAAA00XXX C1C  C5Q  2024:061:00000 2024:063:00000 ns                 99.0000      0.0100",
  "-BIAS/SOLUTION",
  "%=ENDBIA",
);

export const ERP = text(
  "version 2",
  "Made up",
  "  MJD      Xpole   Ypole  UT1-UTC    LOD  Xsig  Ysig   UTsig  LODsig  Nr Nf Nt    Xrt    Yrt",
  '             (10**-6")       (0.1 usec)',
  "60370.50  100000  300000 -1000000  10000     7     7      20      12 100  0 32  -2000    400",
);

/** Around the leap second that ended 2016. */
export const FINALS = text(
  "161230 57752.00 I  0.080000 0.000030  0.260000 0.000030  I-0.4060000 0.0000050  1.0000 0.0040",
  "161231 57753.00 I  0.081000 0.000030  0.261000 0.000030  I-0.4070000 0.0000050  1.0000 0.0040",
  "17 1 1 57754.00 S   .082000  .000030   .262000  .000030  S  .5920000  .0000050  1.0000 0.0040",
  "17 1 2 57755.00 P  0.083000 0.000030  0.263000 0.000030  P 0.5910000 0.0000050",
  "17 1 3 57756.00",
);

export const C04_20 = text(
  "# Made up, in the layout of EOP 20 C04",
  '# YR  MM  DD  HH       MJD        x(")        y(")  UT1-UTC(s)       dX(")       dY(")  xrt("/day)  yrt("/day)      LOD(s)',
  "2024   3   1   0  60370.00    0.010000    0.270000  -0.0030000    0.000300   -0.000100   -0.002000    0.001000   0.0004000    0.000050",
);

export const BLQ = text(
  "$$ Ocean loading displacement",
  "  AAAA",
  "$$ AAAA,        RADI TANG  lon/lat:  350.0000   45.0000    10.000",
  ...[1, 2, 3].map((k) => " " + ` .0${k}250`.repeat(11)),
  ...["-170.5", "  90.0", "  -0.5"].map((phase) => " " + ` ${phase}`.repeat(11)),
  "$$ END TABLE",
);

export const LEAPS = text(
  "# Made up: the last two real steps, and one that has not happened",
  "#  File expires on 28 June 2036",
  "    57204.0    1  7 2015       36",
  "    57754.0    1  1 2017       37",
  "    64328.0    1  1 2035       38",
);
