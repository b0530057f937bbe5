/** Positions are drawn in world units: Web Mercator, 256 across the earth, with y to the south. */
import { json } from "../api.js";

const EQUATOR_METRES = 40075016.686;
const STEP_METRES = 100;

/** What lies just past 180° is drawn beside what lies before it. @param {number} lon @param {number} lat */
export const placeOf = (lon, lat) => L.latLng(lat, lon < -179.5 ? lon + 360 : lon);

/** @type {L.GeoJSONOptions} */
export const PLACED = { coordsToLatLng: ([lon, lat]) => placeOf(lon, lat) };

/** @param {number} lon @param {number} lat */
export const toWorld = (lon, lat) => L.CRS.EPSG3857.latLngToPoint(placeOf(lon, lat), 0);

/** @param {number} x @param {number} y */
export const toLatLng = (x, y) => L.CRS.EPSG3857.pointToLatLng(L.point(x, y), 0);

/** @param {number} lat */
export const worldPerMetre = (lat) => 256 / EQUATOR_METRES / Math.cos((lat * Math.PI) / 180);

/** The working CRS in world units, as a plane through the field's middle. A kilometre out it errs by about 0.2 m. */
export class Frame {
  /** @param {number} x @param {number} y @param {{lonLat: number[], perX: number[], perY: number[]}} place */
  constructor(x, y, { lonLat: [lon, lat], perX, perY }) {
    this.x = x;
    this.y = y;
    this.origin = toWorld(lon, lat);
    const [east, north] = [perX, perY].map(([dLon, dLat]) =>
      toWorld(lon + STEP_METRES * dLon, lat + STEP_METRES * dLat)
        .subtract(this.origin)
        .divideBy(STEP_METRES),
    );
    this.east = east;
    this.north = north;
    this.determinant = this.east.x * this.north.y - this.east.y * this.north.x;
  }

  /** @param {string} crs @param {number} x @param {number} y */
  static async at(crs, x, y) {
    return new Frame(
      x,
      y,
      await json(`page/frame?${new URLSearchParams({ crs, x: String(x), y: String(y) })}`),
    );
  }

  /** @param {number} x @param {number} y */
  worldX(x, y) {
    return this.origin.x + (x - this.x) * this.east.x + (y - this.y) * this.north.x;
  }

  /** @param {number} x @param {number} y */
  worldY(x, y) {
    return this.origin.y + (x - this.x) * this.east.y + (y - this.y) * this.north.y;
  }

  /** @param {number} worldX @param {number} worldY */
  metresX(worldX, worldY) {
    return (
      this.x +
      ((worldX - this.origin.x) * this.north.y - (worldY - this.origin.y) * this.north.x) /
        this.determinant
    );
  }

  /** @param {number} worldX @param {number} worldY */
  metresY(worldX, worldY) {
    return (
      this.y +
      ((worldY - this.origin.y) * this.east.x - (worldX - this.origin.x) * this.east.y) /
        this.determinant
    );
  }
}
