/** @import { Marks, Paint, Tile } from "./marks.js" */

const TILE = 256;

/** Draws marks on canvas tiles, which the browser then pans without drawing them again. */
export class PixelLayer extends L.GridLayer {
  /** @param {Marks} marks @param {Paint} paint */
  constructor(marks, paint) {
    super({ maxZoom: 23, zIndex: 2, updateWhenZooming: false, updateWhenIdle: false });
    this.marks = marks;
    this.paint = paint;
    /** @type {Map<HTMLElement, (from: number) => void>} */
    this.painters = new Map();
    this.on("tileunload", (event) => this.painters.delete(event.tile));
  }

  /** @param {L.Coords} coords */
  createTile(coords) {
    const size = TILE * Math.min(2, Math.round(devicePixelRatio) || 1);
    const canvas = Object.assign(document.createElement("canvas"), { width: size, height: size });
    const image = new ImageData(size, size);
    const side = TILE / 2 ** coords.z;
    /** @type {Tile} */
    const tile = {
      pixels: new Uint32Array(image.data.buffer),
      size,
      left: coords.x * side,
      top: coords.y * side,
      step: side / size,
    };
    /** @param {number} from */
    const draw = (from) => {
      if (from === 0) tile.pixels.fill(0);
      this.marks.draw(tile, this.paint, from);
      canvas.getContext("2d")?.putImageData(image, 0, 0);
    };
    draw(0);
    this.painters.set(canvas, draw);
    return canvas;
  }

  /** Adds the dots from a row on; from 0, draws all afresh. @param {number} from */
  repaint(from) {
    this.painters.forEach((draw) => draw(from));
  }
}
