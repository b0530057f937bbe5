/** The kinds of map, each with its legend and what it says of a place. */
import { bulk, keys, LEGEND, pixel, Ramp } from "../colour.js";
import { PLACED, toWorld } from "./frame.js";
import { PixelLayer } from "./pixel-layer.js";

/** @import { Key } from "../colour.js" */
/** @import { Measure } from "../units.js" */
/** @import { Marks, Paint } from "./marks.js" */
/**
 * @typedef {object} Picture
 * @property {L.Layer} layer
 * @property {L.LatLngBounds} bounds
 * @property {Node} legend
 * @property {(place: L.LatLng, reach: number) => number} find the row there, or -1
 * @property {(row: number) => string} describe
 */

/** @param {Marks} marks @param {Paint} paint @param {Node} legend @param {Picture["describe"]} describe @returns {Picture & {layer: PixelLayer}} */
export function painted(marks, paint, legend, describe) {
  return {
    layer: new PixelLayer(marks, paint),
    bounds: marks.bounds(),
    legend,
    describe,
    find(place, reach) {
      const { x, y } = toWorld(place.lng, place.lat);
      const row = marks.find(x, y, reach, paint);
      return row >= 0 && paint.pixel(row) ? row : -1;
    },
  };
}

/**
 * @param {Marks} marks
 * @param {ArrayLike<number>} values
 * @param {Measure} measure
 * @param {{ramp?: Ramp, errors?: ArrayLike<number>}} options `errors` are standard errors
 */
export function valuePicture(
  marks,
  values,
  measure,
  { ramp = new Ramp(bulk(values)), errors } = {},
) {
  const shown = measure.across(ramp.low, ramp.high);
  return painted(
    marks,
    { pixel: (row) => ramp.pixel(values[row]) },
    ramp.legend(measure),
    (row) =>
      shown.amount(values[row]) +
      (errors && errors[row] >= 0 ? ` ± ${measure.number(1.96 * errors[row])} (95%)` : ""),
  );
}

/** @param {Marks} marks @param {ArrayLike<number>} errors @param {Measure} measure */
export const errorPicture = (marks, errors, measure) =>
  valuePicture(marks, errors, measure, { ramp: new Ramp(bulk(errors), LEGEND.uncertainty) });

/** @param {Marks} marks @param {ArrayLike<number>} gains @param {Measure} measure @param {ArrayLike<number>} [errors] */
export const gainPicture = (marks, gains, measure, errors) =>
  valuePicture(marks, gains, measure, { ramp: Ramp.aboutZero(gains), errors });

/**
 * @param {Marks} marks
 * @param {(row: number) => number} classOf an index into `classes`, or -1
 * @param {Key[]} classes those that are muted go underneath
 * @param {(row: number) => string} [detail]
 */
export function classPicture(marks, classOf, classes, detail) {
  const pixels = classes.map(([colour]) => pixel(colour));
  const muted = pixel(LEGEND.muted);
  /** @param {number} row */
  const pixelOf = (row) => pixels[classOf(row)] ?? 0;
  return painted(
    marks,
    { pixel: pixelOf, onTop: (row) => pixelOf(row) !== muted },
    keys(classes),
    (row) => classes[classOf(row)][1] + (detail ? `: ${detail(row)}` : ""),
  );
}

/** @typedef {GeoJSON.Feature<GeoJSON.Polygon | GeoJSON.MultiPolygon>} Area */

/** @param {Area[]} features @param {Key[]} classes one for each @returns {Picture} */
export function areaPicture(features, classes) {
  const layer = L.featureGroup(
    features.map((feature, i) =>
      L.geoJSON(feature, {
        ...PLACED,
        interactive: false,
        style: { color: "#fff", weight: 1, fillColor: classes[i][0], fillOpacity: 1 },
      }),
    ),
  );
  const rings = features.map(
    ({ geometry }) =>
      /** @type {[number, number][][]} */ (
        geometry.type === "Polygon" ? geometry.coordinates : geometry.coordinates.flat()
      ),
  );
  return {
    layer,
    bounds: layer.getBounds(),
    legend: keys([...new Map(classes.map((key) => [key[1], key])).values()]),
    find: (place) =>
      rings.findIndex(
        (own) =>
          own.filter((ring) => d3.polygonContains(ring, [place.wrap().lng, place.lat])).length % 2,
      ),
    describe: (row) => classes[row][1],
  };
}
