import { Chart, ends } from "../chart.js";
import { category, LEGEND } from "../colour.js";
import { card, div, h, hint, notes, sentence, table, warnings } from "../dom.js";
import { Cells } from "../map/marks.js";
import { classPicture, errorPicture, valuePicture } from "../map/pictures.js";
import * as units from "../units.js";
import { measureOf } from "./zones.js";

/** @import { SummaryStability } from "schemas/summary-stability" */
/** @import { SummaryTrend } from "schemas/summary-trend" */
/** @import { View } from "../view.js" */

/** @param {View} view */
async function trendCard(view) {
  /** @type {SummaryTrend} */
  const trend = await view.summary("stability/trend");
  const names = Object.keys(trend.seasons);
  const means = Object.values(trend.seasons).map(({ mean, se }, i) => [
    i,
    mean,
    mean - 1.96 * se,
    mean + 1.96 * se,
  ]);
  const chart = new Chart(
    { label: "Season", names },
    {
      label: "Field mean",
      measure: await measureOf(view, names[0]),
      values: ends(means),
    },
    240,
  );
  return card(
    "From season to season",
    h("p", {}, sentence(trend.verdict)),
    chart.intervals(means).element,
    hint("Bars are 95% intervals."),
    warnings(trend.warnings),
  );
}

/** Where the field's pattern holds over seasons, and where it does not. @param {View} view */
export function stabilityTab(view) {
  const name = "stability/stability";
  return [
    view.panel(name, "Stability", async () => {
      /** @type {[SummaryStability, import("../table.js").Table]} */
      const [summary, seasons] = await view.read(name, `${name}.csv`);
      const measure = summary.settings.standardise
        ? new units.Measure(1, summary.unit)
        : await measureOf(view, Object.keys(summary.seasons)[0]);
      const cells = await Cells.of(seasons, summary);
      const agreements = Object.entries(summary.agreement).flatMap(([first, later]) =>
        Object.entries(later).map(([second, { kappa, lower, upper, strength }]) => [
          `${first} and ${second}`,
          `${units.rough(kappa, 2)} (${units.rough(lower, 2)} to ${units.rough(upper, 2)})`,
          strength,
        ]),
      );
      return [
        warnings(summary.warnings),
        div(
          "lead-map",
          card(
            "Stability over seasons",
            view.map("Stability", summary.crs, {
              "Mean over seasons": () => valuePicture(cells, seasons.numbers("mean"), measure),
              "SD over seasons": () => errorPicture(cells, seasons.numbers("temporalSd"), measure),
              "Unstable ground": () =>
                classPicture(cells, (row) => seasons.numbers("unstable")[row], [
                  [LEGEND.muted, "Stable"],
                  [category(1), "Unstable"],
                ]),
            }),
          ),
          div(
            "stack",
            card(
              "Stable and unstable ground",
              table(
                ["Class", "Over seasons", "Area", "Mean"],
                summary.zones.map((zone) => [
                  zone.zone,
                  zone.unstable ? "Unstable" : "Stable",
                  units.area().amount(zone.areaHa),
                  measure.amount(zone.mean),
                ]),
              ),
              hint("The quarter of the field that varies most between seasons counts as unstable."),
            ),
            card(
              "How well the seasons' patterns agree",
              table(["Seasons", "Kappa (95% interval)", "Agreement"], agreements),
              notes(summary.notes),
            ),
          ),
        ),
      ];
    }),
    view.panel("stability/trend", "The trend", () => trendCard(view)),
  ];
}
