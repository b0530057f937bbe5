/** Colour scales that colour-blind readers can tell apart, shared with the report. */
import { pageSettings } from "./api.js";
import { div, h, keyed } from "./dom.js";

/** @import { Measure } from "./units.js" */

/**
 * @type {{sequential: string[], uncertainty: string[], diverging: string[], categories: string[],
 *   muted: string, reasons: Record<string, {label: string, why: string}>}}
 */
export const LEGEND = await (await fetch("legend.json")).json();
for (const filter of pageSettings.filters) LEGEND.reasons[filter.name] = filter;

const STEPS = 256;
const CLIPPED_SHARE = 0.02;
const MOST_SORTED = 20000;
const MOST_KEYS = 20;

/** @param {number} index */
export const category = (index) => LEGEND.categories[index % LEGEND.categories.length];

/** A colour as the four bytes of a canvas's pixel. @param {string} colour */
export function pixel(colour) {
  const { r, g, b } = d3.rgb(colour);
  return new Uint32Array(Uint8Array.of(r, g, b, 255).buffer)[0];
}

/** The span of the values without their few extremes. @param {ArrayLike<number>} values @returns {[number, number]} */
export function bulk(values, clipped = CLIPPED_SHARE) {
  const sample = d3
    .range(0, values.length, Math.max(1, values.length / MOST_SORTED))
    .map((i) => values[Math.floor(i)]);
  return [d3.quantile(sample, clipped) ?? 0, d3.quantile(sample, 1 - clipped) ?? 0];
}

/** A continuous scale. Values beyond its ends take their colours. */
export class Ramp {
  /** @param {[number, number]} span @param {string[]} stops */
  constructor([low, high], stops = LEGEND.sequential) {
    this.low = low;
    this.high = high;
    this.stops = stops;
    this.colours = d3.quantize(d3.piecewise(d3.interpolateRgb, stops), STEPS);
    this.pixels = Uint32Array.from(this.colours, pixel);
    this.flat = high - low <= 1e-9 * Math.abs(high);
  }

  /** For gains and losses. @param {ArrayLike<number>} values */
  static aboutZero(values) {
    const reach = Math.max(...bulk(values).map(Math.abs));
    return new Ramp([-reach, reach], LEGEND.diverging);
  }

  /** @param {number} value */
  step(value) {
    const share = this.flat ? 0.5 : (value - this.low) / (this.high - this.low);
    return Math.round((STEPS - 1) * Math.max(0, Math.min(1, share)));
  }

  /** 0, which is not drawn, for NaN. @param {number} value */
  pixel(value) {
    return Number.isNaN(value) ? 0 : this.pixels[this.step(value)];
  }

  /** @param {Measure} measure */
  legend(measure) {
    if (this.flat)
      return keys([[this.colours[this.step(0)], `${measure.amount(this.low)} everywhere`]]);
    const colours = div("colours");
    colours.style.background = `linear-gradient(to right, ${this.stops.join()})`;
    const shown = measure.across(this.low, this.high);
    const labels = [
      shown.number(this.low),
      shown.amount((this.low + this.high) / 2),
      shown.number(this.high),
    ];
    return div(
      "ramp",
      colours,
      div(
        "ends",
        labels.map((label) => h("span", {}, label)),
      ),
    );
  }
}

/** @typedef {[colour: string, label: string]} Key */

/** Too many to tell apart are left to the pointer. @param {Key[]} entries */
export const keys = (entries) =>
  div(
    "keys",
    entries.length > MOST_KEYS
      ? `${entries.length} classes. Point at one for its name.`
      : entries.map(([colour, label]) => keyed(colour, label)),
  );
