import { placeOf, toWorld } from "./map/frame.js";

/** @import { Table } from "./table.js" */

const LONGEST_STEP_SECONDS = 30;
const LONGEST_STEP_METRES = 50;
/** Five robust SDs, as in the full cleaning. */
const OUTLIER_MADS = 5 * 1.4826;
const NOT_CUTTING = new Set(["header-up", "gps-stray", "outside-boundary", "overlap"]);

/** The screened readings of a layer so far. Neither their order nor repeats change the totals. */
export class Harvest {
  /** @type {number[]} */ x = [];
  /** @type {number[]} */ y = [];
  /** NaN if it was screened out. @type {number[]} */ values = [];

  /** For each machine and section, its readings by time. @type {Map<string, Map<number, {place: L.LatLng, width: number, row: number}>>} */
  tracks = new Map();

  /** @type {Map<string, {time: number, place: L.LatLng}>} */
  machines = new Map();

  /** @param {Table} batch */
  add(batch) {
    for (const {
      machine,
      section,
      time,
      lon,
      lat,
      swathWidth,
      value,
      removedBy,
    } of batch.records()) {
      const name = JSON.stringify([machine, section]);
      const track = this.tracks.get(name) ?? new Map();
      if (removedBy === "no-position" || !Number.isFinite(lon + lat) || track.has(time)) continue;
      const place = placeOf(lon, lat);
      const world = toWorld(lon, lat);
      this.tracks.set(
        name,
        track.set(time, {
          place,
          width: NOT_CUTTING.has(removedBy) ? 0 : swathWidth,
          row: this.x.length,
        }),
      );
      this.x.push(world.x);
      this.y.push(world.y);
      this.values.push(removedBy ? NaN : value);
      if (time > (this.machines.get(machine)?.time ?? -Infinity))
        this.machines.set(machine, { time, place });
    }
  }

  /** The area is undefined without swath widths. Ground whose reading was screened out, or is an outlier, counts at the mean. */
  totals() {
    let [cut, measured, grain, widest] = [0, 0, 0, 0];
    const median = d3.median(this.values) ?? 0;
    const reach = OUTLIER_MADS * (d3.median(this.values, (value) => Math.abs(value - median)) ?? 0);
    /** @param {number} value */
    const counts = (value) => Math.abs(value - median) <= (reach || Infinity);
    for (const track of this.tracks.values()) {
      for (const [[earlier, from], [later, to]] of d3.pairs(d3.sort(track, ([time]) => time))) {
        const metres = from.place.distanceTo(to.place);
        if (
          later - earlier > LONGEST_STEP_SECONDS ||
          metres > LONGEST_STEP_METRES ||
          !(to.width > 0)
        )
          continue;
        const hectares = (metres * to.width) / 10000;
        cut += hectares;
        widest = Math.max(widest, to.width);
        if (counts(this.values[to.row])) {
          measured += hectares;
          grain += hectares * this.values[to.row];
        }
      }
    }
    const mean = measured > 0 ? grain / measured : d3.mean(this.values.filter(counts));
    return {
      areaHa: cut || undefined,
      mean,
      tonnes: cut && mean !== undefined ? cut * mean : undefined,
      swathWidth: widest,
    };
  }
}
