import { category, Ramp } from "../colour.js";
import { warnings } from "../dom.js";
import * as units from "../units.js";

/** @import { SummaryLayout } from "schemas/summary-layout" */
/** @import { View } from "../view.js" */

/** A trial's results, and the units and names in which they are shown. */
export class Trial {
  /** @param {View} view @param {string} id @param {SummaryLayout} layout */
  constructor(view, id, layout) {
    this.view = view;
    this.id = id;
    this.layout = layout;
    this.hasPositions = layout.crs !== "none";
    this.value = units.value(layout);
    this.rate = units.measure(layout.rateUnit);
    this.rateAxis = { label: "Rate", measure: this.rate };
  }

  /** @param {string} analysis */
  summary(analysis) {
    return this.view.summary(`trials/${this.id}/${analysis}`);
  }

  /** A summary's warnings, but for those of the layout. @param {{warnings: string[], facts?: Record<string, unknown>}} summary */
  warnings(summary) {
    /** @param {typeof summary} of */
    const facts = (of) =>
      of.warnings.map((text, i) => JSON.stringify(of.facts?.[`/warnings/${i}`] ?? text));
    return warnings(
      summary.warnings.filter((_, i) => !facts(this.layout).includes(facts(summary)[i])),
    );
  }

  /** As a view reads them. @param {...string} files */
  read(...files) {
    return this.view.read(...files.map((file) => `trials/${this.id}/${file}`));
  }

  /** @param {string} name */
  treatment(name) {
    return this.layout.numeric && Number.isFinite(Number(name))
      ? this.rate.amount(Number(name))
      : name;
  }

  /** @param {string[]} names */
  inOrder(names) {
    return this.layout.numeric ? d3.sort(new Set(names), Number) : [...new Set(names)];
  }

  /** A colour and a label for each treatment. @param {string[]} names @returns {import("../colour.js").Key[]} */
  keys(names) {
    const ramp = new Ramp([0, names.length - 1]);
    return names.map((name, i) => [
      this.layout.numeric ? ramp.colours[ramp.step(i)] : category(i),
      this.treatment(name),
    ]);
  }

  /** An axis with a place for each treatment. @param {string[]} names */
  treatmentAxis(names) {
    return this.layout.numeric
      ? {
          label: this.rate.label("Rate"),
          names: names.map((name) => this.rate.number(Number(name))),
        }
      : { label: "Treatment", names };
  }
}
