/** What pays, and what to apply. */
import { Chart } from "../chart.js";
import { category, LEGEND, Ramp } from "../colour.js";
import { card, div, figures, hint, table, warnings } from "../dom.js";
import { Cells } from "../map/marks.js";
import { areaPicture, gainPicture } from "../map/pictures.js";
import * as units from "../units.js";
import { downloads } from "../views/exports.js";

/** @import { SummaryDecision } from "schemas/summary-decision" */
/** @import { SummaryPrescription } from "schemas/summary-prescription" */
/** @import { Table } from "../table.js" */
/** @import { Trial } from "./trial.js" */

/** @param {Trial} trial */
export async function profitCards(trial) {
  /** @type {[SummaryDecision, Table | false, Table]} */
  const [decision, profits, curve] = await Promise.all([
    trial.summary("decision"),
    trial.hasPositions && trial.table("profit.csv"),
    trial.table("profit-curve.csv"),
  ]);
  const cells = profits && (await Cells.of(profits, decision));
  const money = units.profit();
  const { numeric } = trial.layout;
  const points = curve
    .records()
    .map(({ treatment, profit, lower, upper }, i) => [
      numeric ? Number(treatment) : i,
      profit,
      lower,
      upper,
    ]);
  const chart = new Chart(
    numeric
      ? { label: "Rate", measure: trial.rate, values: points.map(([rate]) => rate) }
      : trial.treatmentAxis(curve.texts("treatment")),
    { label: "Extra profit", measure: money, values: points.flatMap((point) => point.slice(2)) },
  ).zero();
  const { estimate, lower, upper } = decision.variableGain;
  return div(
    "columns",
    profits &&
      cells &&
      card(
        `Extra profit over ${trial.treatment(decision.baseline)}`,
        trial.view.map("Profit", decision.crs, {
          "As prescribed": () => gainPicture(cells, profits.numbers("prescribedProfit"), money),
          "At each place's best": () => gainPicture(cells, profits.numbers("bestProfit"), money),
        }),
      ),
    card(
      "One treatment for the whole field",
      (numeric ? chart.band(points) : chart.intervals(points)).element,
      figures({
        Advised: trial.treatment(decision.uniform.treatment),
        "Extra profit": money.amount(decision.uniform.profit.estimate),
        "Varying it adds": upper > lower && money.amount(estimate),
      }),
      upper > lower &&
        hint(
          `What varying adds has a 95% interval of ${money.interval(lower, upper)}. A map is prescribed only if that gain is clear.`,
        ),
      Object.keys(decision.zones).length > 0 &&
        table(
          ["Zone", "Advised", "Extra profit"],
          Object.entries(decision.zones).map(([zone, choice]) => [
            zone,
            trial.treatment(choice.treatment),
            money.interval(choice.profit.lower, choice.profit.upper),
          ]),
        ),
      warnings(decision.warnings.filter((warning) => !trial.layout.warnings.includes(warning))),
    ),
  );
}

/** Rates stay in the product's unit, since they must match what the terminal shows. @param {Trial} trial */
export async function prescriptionCards(trial) {
  const name = `trials/${trial.id}/prescription`;
  /** @type {[SummaryPrescription, GeoJSON.FeatureCollection<GeoJSON.Polygon | GeoJSON.MultiPolygon>]} */
  const [summary, { features }] = await Promise.all([
    trial.summary("prescription"),
    trial.view.json(`${name}.geojson`),
  ]);
  const rate = new units.Measure(1, summary.unit ?? "", 5);
  const [low = 0, high = 0] = d3.extent(summary.areas, (area) => area.rate);
  const ramp = new Ramp([low, high]);
  const picture = () => {
    const areas = areaPicture(
      features,
      summary.areas.map((area, i) =>
        !area.inTrial
          ? [
              LEGEND.muted,
              `${area.rate === undefined ? area.treatment : rate.amount(area.rate)}, outside the trial`,
            ]
          : area.rate === undefined
            ? [category(i), area.treatment]
            : [ramp.colours[ramp.step(area.rate)], rate.amount(area.rate)],
      ),
    );
    return summary.unit && summary.areas.length > 8
      ? { ...areas, legend: ramp.legend(rate) }
      : areas;
  };
  return div(
    "columns",
    card("Prescription", trial.view.map("Prescription", summary.crs, { Prescription: picture })),
    card(
      `Apply ${summary.product}`,
      figures({
        "Total needed":
          summary.total !== undefined && `${units.rough(summary.total)} ${summary.totalUnit}`,
        Area: units.area().amount(summary.areaHa),
        "In the trial": units
          .area()
          .amount(d3.sum(summary.areas, (area) => (area.inTrial ? area.areaHa : 0))),
        Rate: summary.unit && (low === high ? rate.amount(low) : rate.interval(low, high)),
        "Outside the trial": summary.defaultRate !== undefined && rate.amount(summary.defaultRate),
      }),
      warnings(summary.warnings),
      downloads(trial.view, name),
    ),
  );
}
