/** Results are metric. This puts them into the units that the reader chose. */
import { pageSettings } from "./api.js";

/** @typedef {[suffix: string, label: string]} Suffix a unit, as it follows a typed number and as it is offered */

export const RATE_UNITS = pageSettings.rateUnits;
const LEAST_SHARE = 0.001;

let choice = "";
let shown = "metric";

export const system = () => shown;
export const isUs = () => shown === "us";

/** A field is shown in its own units until the reader chooses others for it. @param {{id: string, units?: string}} [field] */
export function startFrom(field) {
  choice = field?.units ? `${field.id} in ${field.units}` : "";
  shown =
    sessionStorage.getItem(choice) ?? field?.units ?? localStorage.getItem("units") ?? "metric";
}

/** @param {string} units */
export function choose(units) {
  shown = units;
  if (choice) sessionStorage.setItem(choice, units);
  else localStorage.setItem("units", units);
}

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
export function percent(share) {
  if (share === undefined) return "–";
  return share > 0 && share < LEAST_SHARE ? `<${100 * LEAST_SHARE}%` : `${rough(100 * share, 2)}%`;
}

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

/** @param {string} unit @param {string} crop of grain, which has bushels if it is known */
function inUs(unit, crop = "") {
  const name = crop
    .normalize("NFD")
    .replace(/\p{M}/gu, "")
    .trim()
    .toLowerCase()
    .replaceAll(" ", "-");
  const found = [pageSettings.usOfCrop[name]?.[unit], pageSettings.us[unit]];
  return found.find((each) => each?.factor);
}

/** How numbers that are stored in a unit are shown. @param {string} unit @param {string} crop */
export function measure(unit = "", crop = "") {
  const us = isUs() && inUs(unit, crop);
  return us ? new Measure(us.factor, us.unit) : new Measure(1, unit);
}

export const area = () => measure("ha");
export const length = () => measure("m");
export const profit = () => new Measure(1 / area().factor, `per ${area().unit}`);

/** For a layer's values. @param {{unit: string, crop?: string}} layer */
export const value = ({ unit, crop }) => measure(unit, crop);

/** For what a terminal will show, which keeps its digits unless it is converted. @param {string} [unit] */
export const exact = (unit = "") =>
  measure(unit).factor === 1 ? new Measure(1, unit, 6) : measure(unit);

/** The units to type a quantity in: that of a bare number, and then its US one. @param {string} unit @param {string} [crop] @returns {Suffix[]} */
export function typedIn(unit, crop) {
  const us = inUs(unit, crop)?.unit;
  return us ? [...new Set([unit, us])].map((each) => [` ${each}`, each]) : [["", unit]];
}

/** The same for a price. @param {string} unit that is paid for @returns {Suffix[]} */
export const pricedPer = (unit) =>
  typedIn(unit)
    .map(([, label]) => label.replace(/^seeds$/, "seed"))
    .map((each) => [`/${each}`, `per ${each}`]);

/** @type {Suffix[]} */
export const GRAIN_PRICE = ["t", "bu", "cwt"].map((each) => [`/${each}`, `per ${each}`]);

/** A rate is typed bare while its unit is not known. @param {string | undefined} unit */
export const rateIn = (unit) => typedIn(unit ?? "rate's unit");

/** The price of what a rate counts. @param {string | undefined} unit of the rate @returns {Suffix[]} */
export const inputPrice = (unit) => (unit ? pricedPer(unit.split("/")[0]) : [["", "per unit"]]);
