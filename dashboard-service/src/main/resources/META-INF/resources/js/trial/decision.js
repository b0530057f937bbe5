/** What pays, and what to apply. */
import { Chart } from "../chart.js";
import { category, LEGEND, Ramp } from "../colour.js";
import { card, div, figures, h, table, warnings } from "../dom.js";
import { Cells } from "../map/marks.js";
import { areaPicture, gainPicture } from "../map/pictures.js";
import * as units from "../units.js";
import { downloads, usbStick } from "../views/exports.js";

/** @import { SummaryDecision } from "schemas/summary-decision" */
/** @import { SummaryPrescription } from "schemas/summary-prescription" */
/** @import { Table } from "../table.js" */
/** @import { Trial } from "./trial.js" */

/** @param {Trial} trial */
export async function profitCards(trial) {
  /** @type {[SummaryDecision, Table]} */
  const [decision, curve] = await trial.read("decision", "profit-curve.csv");
  /** @type {Table[]} */
  const [profits] = trial.hasPositions ? await trial.read("profit.csv") : [];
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
  const across = numeric ? trial.rateAxis : trial.treatmentAxis(curve.texts("treatment"));
  const chart = Chart.ofGains(points, across, money, 290, "Extra profit");
  const overBaseline = `Extra profit over ${trial.treatment(decision.baseline)}`;
  const prescription = await trial.view.ifAny(`trials/${trial.id}/prescription`);
  const ofNutrient = prescription?.settings.nutrientPercent < 100;
  const { estimate, lower, upper } = decision.variableGain;
  return div(
    "columns",
    cells &&
      card(
        overBaseline,
        trial.view.map("Profit", decision.crs, {
          "As prescribed": () => gainPicture(cells, profits.numbers("prescribedProfit"), money),
          "At each place's best": () => gainPicture(cells, profits.numbers("bestProfit"), money),
        }),
      ),
    card(
      "One treatment for the whole field",
      (numeric ? chart.band(points) : chart.intervals(points)).element,
      figures({
        [ofNutrient ? "Advised rate of the nutrient" : "Advised"]: trial.treatment(
          decision.uniform.treatment,
        ),
        [overBaseline]: money.amount(decision.uniform.profit.estimate),
        "Varying it adds": upper > lower && money.amount(estimate),
        "Its 95% interval": upper > lower && money.interval(lower, upper),
      }),
      Object.keys(decision.zones).length > 0 &&
        table(
          ["Zone", "Advised", "Extra profit"],
          Object.entries(decision.zones).map(([zone, choice]) => [
            zone,
            trial.treatment(choice.treatment),
            money.interval(choice.profit.lower, choice.profit.upper),
          ]),
        ),
      trial.warnings(decision),
    ),
  );
}

/** @param {Trial} trial */
export async function prescriptionCards(trial) {
  const name = `trials/${trial.id}/prescription`;
  /** @type {[SummaryPrescription, GeoJSON.FeatureCollection<GeoJSON.Polygon | GeoJSON.MultiPolygon>]} */
  const [summary, { features }] = await Promise.all([
    trial.summary("prescription"),
    trial.view.json(`${name}.geojson`),
  ]);
  const rate = units.exact(summary.unit);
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
  const [heading = "For the cab", ...sentences] = summary.sentences ?? [];
  return div(
    "columns",
    trial.view.mapCard("Prescription", summary.crs, picture),
    card(
      heading,
      sentences.map((text) => h("p", {}, text)),
      figures({
        "In the trial": units
          .area()
          .amount(d3.sum(summary.areas, (area) => (area.inTrial ? area.areaHa : 0))),
        [summary.settings.product ? `Rate of ${summary.product}` : "Rate"]:
          summary.unit && (low === high ? rate.amount(low) : rate.interval(low, high)),
        "Outside the trial": summary.defaultRate !== undefined && rate.amount(summary.defaultRate),
      }),
      warnings(summary.warnings),
      summary.defaultRate !== undefined && usbStick(trial.view),
      downloads(trial.view, name),
    ),
  );
}
