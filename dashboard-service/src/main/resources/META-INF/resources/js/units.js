/** Results are metric. This puts them into the units that the reader chose. */
import { pageSettings } from "./api.js";

const ACRE_HA = 0.40468564224;
const POUND_KG = 0.45359237;

/** For each unit of a rate: the kilograms, litres or seeds in its amount, its hectares, and its US counterpart. */
const RATES = /** @type {Record<string, [number, number, string]>} */ ({
  "kg/ha": [1, 1, "lb/ac"],
  "t/ha": [1000, 1, "lb/ac"],
  "lb/ac": [POUND_KG, ACRE_HA, "lb/ac"],
  "l/ha": [1, 1, "gal/ac"],
  "m3/ha": [1000, 1, "gal/ac"],
  "gal/ac": [3.785411784, ACRE_HA, "gal/ac"],
  "seeds/ha": [1, 1, "seeds/ac"],
  "seeds/m2": [1, 1e-4, "seeds/ac"],
  "seeds/ac": [1, ACRE_HA, "seeds/ac"],
});
export const RATE_UNITS = Object.keys(RATES);

export const isUs = () => localStorage.getItem("units") === "us";

/** @param {boolean} us */
export const chooseUs = (us) => localStorage.setItem("units", us ? "us" : "metric");

/** Three significant digits, or all of the whole ones. @param {number | undefined} value */
export function rough(value, digits = 3) {
  if (value === undefined || !Number.isFinite(value)) return "–";
  const options =
    Math.abs(value) >= 10 ** digits
      ? { maximumFractionDigits: 0 }
      : { maximumSignificantDigits: digits };
  return (value + 0).toLocaleString("en-US", options).replace("-", "−");
}

/** @param {number | undefined} share */
export const percent = (share) => (share === undefined ? "–" : `${rough(100 * share, 2)}%`);

/** @param {number} p */
export const pValue = (p) => (p < 0.001 ? "p < 0.001" : `p = ${rough(p, 2)}`);

/** A unit to show, and the factor that takes a stored number to it. */
export class Measure {
  /** @param {number} factor @param {string} unit */
  constructor(factor, unit, digits = 3) {
    this.factor = factor;
    this.unit = unit;
    this.digits = digits;
  }

  /** @param {number | undefined} stored */
  number(stored) {
    return rough(stored === undefined ? undefined : stored * this.factor, this.digits);
  }

  /** @param {number | undefined} stored */
  amount(stored) {
    return Number.isFinite(stored) ? `${this.number(stored)} ${this.unit}`.trim() : "–";
  }

  /** @param {number} lower @param {number} upper */
  interval(lower, upper) {
    return `${this.number(lower)} to ${this.amount(upper)}`;
  }

  /** With digits enough to tell values in this span apart, as heights above the sea need. @param {number} low @param {number} high */
  across(low, high) {
    const needed =
      Math.ceil(Math.log10(Math.max(Math.abs(low), Math.abs(high)) / (high - low))) + 2;
    return new Measure(this.factor, this.unit, high > low ? Math.min(Math.max(needed, 3), 8) : 3);
  }

  /** @param {string} quantity */
  label(quantity) {
    return this.unit ? `${quantity} (${this.unit})` : quantity;
  }
}

export const PLAIN = new Measure(1, "");
export const area = () => (isUs() ? new Measure(1 / ACRE_HA, "ac") : new Measure(1, "ha"));
export const length = () => (isUs() ? new Measure(1 / 0.3048, "ft") : new Measure(1, "m"));
export const speed = () => (isUs() ? new Measure(1 / 0.44704, "mph") : new Measure(1, "m/s"));
export const profit = () => (isUs() ? new Measure(ACRE_HA, "per ac") : new Measure(1, "per ha"));

/** For tonnes of grain. @param {string | undefined} crop */
export function grain(crop) {
  const name = (crop ?? "")
    .normalize("NFD")
    .replace(/\p{M}/gu, "")
    .trim()
    .toLowerCase()
    .replaceAll(" ", "-");
  if (!isUs()) return new Measure(1, "t");
  return Object.hasOwn(pageSettings.bushelKg, name)
    ? new Measure(1000 / pageSettings.bushelKg[name], "bu")
    : new Measure(1000 / POUND_KG, "lb");
}

/** For a layer's values, of which only yields are converted. @param {{unit: string, crop?: string}} layer */
export function value({ unit, crop }) {
  return isUs() && unit === "t/ha"
    ? new Measure(grain(crop).factor * ACRE_HA, `${grain(crop).unit}/ac`)
    : new Measure(1, unit);
}

/** For a trial's rates, which stay as they are if their unit is not known. @param {string | undefined} unit */
export function rate(unit) {
  if (!unit) return PLAIN;
  const shown = isUs() ? RATES[unit][2] : unit;
  return new Measure(RATES[unit][0] / RATES[unit][1] / (RATES[shown][0] / RATES[shown][1]), shown);
}

/** From what a unit of a rate costs on a hectare to the price of a kilogram, a gallon or the like. @param {string} unit */
export function inputPrice(unit) {
  const shown = rate(unit);
  return new Measure(
    RATES[shown.unit][1] / shown.factor,
    shown.unit.split("/")[0].replace("seeds", "seed"),
  );
}
