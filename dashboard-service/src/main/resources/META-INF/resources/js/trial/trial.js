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
    this.rate = units.rate(layout.rateUnit);
  }

  /** @param {string} analysis */
  summary(analysis) {
    return this.view.summary(`trials/${this.id}/${analysis}`);
  }

  /** @param {string} file */
  table(file) {
    return this.view.table(`trials/${this.id}/${file}`);
  }

  /** @param {string} name */
  treatment(name) {
    return this.layout.numeric && Number.isFinite(Number(name))
      ? this.rate.amount(Number(name))
      : name;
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
