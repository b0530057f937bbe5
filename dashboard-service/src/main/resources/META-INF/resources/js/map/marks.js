/** What a map can draw pixel by pixel, which stays quick for a whole harvest: cells and dots. */
import { bulk } from "../colour.js";
import { Frame, toLatLng } from "./frame.js";

/** @import { Table } from "../table.js" */
/** @typedef {{pixels: Uint32Array, size: number, left: number, top: number, step: number}} Tile in world units; `step` is a pixel */
/** @typedef {{pixel: (row: number) => number, onTop?: (row: number) => boolean}} Paint a pixel of 0 is not drawn */
/** @typedef {Cells | Dots} Marks */

const STRAY_SHARE = 0.002;

export class Cells {
  /** @param {Table} table with x and y @param {{crs: string, cellSize: number}} grid */
  static async of(table, { crs, cellSize }) {
    const [x, y] = [table.numbers("x"), table.numbers("y")];
    return new Cells(await Frame.at(crs, d3.mean(x) ?? 0, d3.mean(y) ?? 0), x, y, cellSize);
  }

  /** @param {Frame} frame @param {Float64Array} x @param {Float64Array} y @param {number} size */
  constructor(frame, x, y, size) {
    const [west = 0, east = 0] = d3.extent(x);
    const [south = 0, north = 0] = d3.extent(y);
    this.frame = frame;
    this.size = size;
    this.west = west - size / 2;
    this.south = south - size / 2;
    this.columns = Math.round((east - west) / size) + 1;
    this.rows = new Int32Array(this.columns * (Math.round((north - south) / size) + 1)).fill(-1);
    // Backwards, so that a cell which is listed more than once shows its first row.
    for (let i = x.length - 1; i >= 0; i--) {
      this.rows[
        Math.round((y[i] - south) / size) * this.columns + Math.round((x[i] - west) / size)
      ] = i;
    }
    this.corners = d3.cross([this.west, east + size / 2], [this.south, north + size / 2], (a, b) =>
      toLatLng(frame.worldX(a, b), frame.worldY(a, b)),
    );
  }

  bounds() {
    return L.latLngBounds(this.corners);
  }

  /** The row at a place, or -1. @param {number} worldX @param {number} worldY */
  find(worldX, worldY) {
    const column = Math.floor((this.frame.metresX(worldX, worldY) - this.west) / this.size);
    const cell =
      Math.floor((this.frame.metresY(worldX, worldY) - this.south) / this.size) * this.columns +
      column;
    return column < 0 || column >= this.columns || cell < 0 || cell >= this.rows.length
      ? -1
      : this.rows[cell];
  }

  /** @param {Tile} tile @param {Paint} paint */
  draw({ pixels, size, left, top, step }, paint) {
    let last = -1;
    let pixel = 0;
    for (let down = 0; down < size; down++) {
      for (let across = 0; across < size; across++) {
        const row = this.find(left + (across + 0.5) * step, top + (down + 0.5) * step);
        if (row !== last) pixel = row < 0 ? 0 : paint.pixel(row);
        last = row;
        pixels[down * size + across] = pixel;
      }
    }
  }
}

export class Dots {
  /** @param {Table} table with x and y @param {string} crs */
  static async of(table, crs) {
    const [x, y] = [table.numbers("x"), table.numbers("y")];
    const frame = await Frame.at(crs, d3.mean(bulk(x)) ?? 0, d3.mean(bulk(y)) ?? 0);
    const dots = new Dots(
      x.map((east, i) => frame.worldX(east, y[i])),
      y.map((north, i) => frame.worldY(x[i], north)),
    );
    const [[west, east], [north, south]] = dots.span();
    dots.side =
      Math.sqrt(((east - west) * (south - north)) / table.rows) * (table.rows < 300 ? 0.4 : 1.7);
    return dots;
  }

  /** @param {ArrayLike<number>} x @param {ArrayLike<number>} y in world units; they may grow */
  constructor(x, y) {
    this.x = x;
    this.y = y;
    this.side = 0;
  }

  /** Without stray positions, which would shrink the field to a speck. */
  span() {
    const clipped = this.x.length < 300 ? 0 : STRAY_SHARE;
    return [bulk(this.x, clipped), bulk(this.y, clipped)];
  }

  bounds() {
    const [[west, east], [north, south]] = this.span();
    return L.latLngBounds(toLatLng(west, south), toLatLng(east, north));
  }

  /** The nearest row within `reach` that is drawn, or -1. @param {number} worldX @param {number} worldY @param {number} reach @param {Paint} paint */
  find(worldX, worldY, reach, paint) {
    let nearest = -1;
    let least = Math.max(reach, this.side) ** 2;
    for (let i = 0; i < this.x.length; i++) {
      const squared = (this.x[i] - worldX) ** 2 + (this.y[i] - worldY) ** 2;
      if (squared < least && paint.pixel(i)) [nearest, least] = [i, squared];
    }
    return nearest;
  }

  /** @param {Tile} tile @param {Paint} paint @param {number} from the first row to draw */
  draw({ pixels, size, left, top, step }, paint, from = 0) {
    const side = Math.max(2, Math.min(size / 10, Math.round(this.side / step)));
    /** @param {number} i @param {number} width */
    const square = (i, width) => {
      const across = Math.round((this.x[i] - left) / step - width / 2);
      const down = Math.round((this.y[i] - top) / step - width / 2);
      const pixel = paint.pixel(i);
      const [start, end] = [Math.max(0, across), Math.min(size, across + width)];
      for (let line = Math.max(0, down); pixel && line < Math.min(size, down + width); line++) {
        for (let at = start; at < end; at++) pixels[line * size + at] = pixel;
      }
    };
    const reach = (size / 2 + side + 2) * step;
    const [middleX, middleY] = [left + (size * step) / 2, top + (size * step) / 2];
    const later = [];
    for (let i = from; i < this.x.length; i++) {
      if (Math.abs(this.x[i] - middleX) < reach && Math.abs(this.y[i] - middleY) < reach) {
        if (paint.onTop?.(i)) later.push(i);
        else square(i, Math.floor(side));
      }
    }
    later.forEach((i) => square(i, Math.max(3, Math.floor(0.8 * side))));
  }
}
