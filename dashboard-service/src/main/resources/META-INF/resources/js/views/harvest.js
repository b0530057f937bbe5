import { follow } from "../api.js";
import { bulk, LEGEND, pixel, Ramp } from "../colour.js";
import { card, div, figures, fill, h, hint, notice, table } from "../dom.js";
import { Harvest } from "../harvest.js";
import { FieldMap } from "../map/field-map.js";
import { worldPerMetre } from "../map/frame.js";
import { Dots } from "../map/marks.js";
import { painted } from "../map/pictures.js";
import { Table } from "../table.js";
import * as units from "../units.js";

/** @import { View } from "../view.js" */

const DRAW_MS = 250;
const USUAL_SWATH_METRES = 6;

/** The map of a harvest that is still growing. */
class LiveMap {
  drawn = 0;
  ramp = new Ramp([0, 0]);
  /** @type {Map<string, L.Marker>} */
  markers = new Map();

  /** @param {View} view @param {Harvest} harvest @param {units.Measure} measure */
  constructor(view, harvest, measure) {
    const muted = pixel(LEGEND.muted);
    this.harvest = harvest;
    this.measure = measure;
    this.dots = new Dots(harvest.x, harvest.y);
    this.picture = painted(
      this.dots,
      { pixel: (row) => this.ramp.pixel(harvest.values[row]) || muted },
      div(""),
      (row) =>
        Number.isNaN(harvest.values[row]) ? "Screened out" : measure.amount(harvest.values[row]),
    );
    this.element = new FieldMap(view.camera, view.field.crs ?? "").show(this.picture);
  }

  /** @param {number} swathWidth */
  draw(swathWidth) {
    const [low, high] = bulk(this.harvest.values);
    const bounds = this.dots.bounds();
    const side = 0.8 * (swathWidth || USUAL_SWATH_METRES) * worldPerMetre(bounds.getCenter().lat);
    // Colours hold still until the range has clearly moved.
    if (
      Math.abs(low - this.ramp.low) + Math.abs(high - this.ramp.high) > 0.15 * (high - low) ||
      Math.abs(side - this.dots.side) > 0.1 * side
    ) {
      this.ramp = new Ramp([low, high]);
      this.dots.side = side;
      this.drawn = 0;
    }
    this.element.refresh(bounds, this.ramp.legend(this.measure));
    this.picture.layer.repaint(this.drawn);
    this.drawn = this.harvest.values.length;
    for (const [name, { place }] of this.harvest.machines) {
      const marker =
        this.markers.get(name) ??
        L.marker(place, {
          icon: L.divIcon({ className: "machine", iconSize: [20, 20], html: h("span", {}, name) }),
          keyboard: false,
          interactive: false,
        }).addTo(this.element.overlay);
      this.markers.set(name, marker.setLatLng(place));
    }
  }
}

/** Machines moving, the map filling in, and the totals so far. @param {View} view @param {string} layer */
export function harvestTab(view, layer) {
  const crop = view.field.layers.find(({ id }) => id === layer)?.crop;
  const measure = units.value({ unit: "t/ha", crop });
  const [mapPlace, totalsPlace] = [div("panel"), div("stack")];
  let harvest = new Harvest();
  /** @type {LiveMap | undefined} */
  let map;
  let changed = true;
  let due = 0;

  function draw() {
    const started = performance.now();
    if (!changed || started < due) return;
    changed = false;
    const { areaHa, mean, tonnes, swathWidth } = harvest.totals();
    if (harvest.values.length === 0) {
      fill(
        mapPlace,
        notice(
          "pending",
          "No readings in the last 7 days. The map fills in as soon as a machine sends some to this field.",
        ),
      );
    } else {
      if (!map) fill(mapPlace, (map = new LiveMap(view, harvest, measure)).element);
      map.draw(swathWidth);
    }
    fill(
      totalsPlace,
      card(
        "So far",
        figures({
          Area: units.area().amount(areaHa),
          Grain: units.measure("t", crop).amount(tonnes),
          "Mean yield": measure.amount(mean),
          Readings: units.rough(harvest.values.length),
        }),
        mean !== undefined &&
          !areaHa &&
          hint("Area and grain need a swath width, in the readings or in the layer's settings."),
        hint(
          "These are provisional. Grey readings were screened out as they came; Cleaning has the full check.",
        ),
      ),
      harvest.machines.size > 0 &&
        card(
          "Machines",
          table(
            ["Machine", "Last reading"],
            [...harvest.machines].map(([name, { time }]) => [
              name,
              new Date(1000 * time).toLocaleString(),
            ]),
          ),
        ),
    );
    // A large harvest is redrawn less often, so that the page stays responsive.
    due = performance.now() + 10 * (performance.now() - started);
  }

  follow(
    `results/${view.field.id}/live`,
    view.signal,
    (event) => {
      if (event.layer !== layer && event.layer !== "") return;
      if (event.chunk.clear) [harvest, map] = [new Harvest(), undefined];
      else harvest.add(new Table([event.chunk]));
      changed = true;
    },
    () => {},
  );
  const timer = setInterval(draw, DRAW_MS);
  view.signal.addEventListener("abort", () => clearInterval(timer));
  return div("lead-map", card("Yield as it is cut", mapPlace), totalsPlace);
}
