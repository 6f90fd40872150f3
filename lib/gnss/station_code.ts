/** The four characters by which products know a station: `ESBC` for `esbc00dnk`. */
export function stationCode(station: string): string {
  return station.trim().slice(0, 4).toUpperCase();
}
