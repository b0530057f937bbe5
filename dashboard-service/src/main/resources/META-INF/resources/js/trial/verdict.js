/** The verdict, and the gains and the curve of the model that it comes from. */
import { Chart } from "../chart.js";
import { capital, card, figures, h, hint, table } from "../dom.js";
import { isUs, length, percent } from "../units.js";
import { gainsOf } from "./effects.js";

/** @import { SummaryResponse } from "schemas/summary-response" */
/** @import { SummaryVerdict } from "schemas/summary-verdict" */
/** @import { Table } from "../table.js" */
/** @import { Trial } from "./trial.js" */

/** @param {import("../view.js").View} view @param {string} id */
export async function verdictSection(view, id) {
  /** @type {SummaryVerdict} */
  const summary = await view.summary(`trials/${id}/verdict`);
  const { advice, gain, money, caveats } = (isUs() && summary.us) || summary;
  return h(
    "section",
    { class: "verdict", "aria-label": "Verdict" },
    // One that an earlier release stored is a single text.
    h("p", {}, advice ?? (isUs() ? summary.verdictUs : summary.verdict)),
    [gain, money].map((sentence) => sentence !== undefined && h("p", {}, sentence)),
    h(
      "ul",
      {},
      caveats?.map((caveat) => h("li", {}, caveat)),
    ),
  );
}

/** @param {Trial} trial */
export async function effectsCard(trial) {
  /** @type {SummaryVerdict} */
  const { control, effects, blur } = await trial.summary("verdict");
  if (control === undefined || effects === undefined) return null;
  return card(
    `Each treatment against ${trial.treatment(control)}`,
    gainsOf(trial, effects),
    blur !== undefined &&
      blur.along > 0 &&
      hint(
        `Each reading mixes the plots around it, by about ${length().amount(blur.along)} along the pass and ${length().amount(blur.across)} across it. These gains allow for that.`,
      ),
  );
}

/** @param {Trial} trial @param {Record<string, any>[]} curve */
export function curveChart(trial, curve) {
  const points = curve.map(({ rate, gain, lower, upper }) => [rate, gain, lower, upper]);
  const chart = new Chart(
    { label: "Rate", measure: trial.rate, values: points.map(([rate]) => rate) },
    { label: "Gain", measure: trial.value, values: points.flatMap((point) => point.slice(2)) },
    230,
  );
  return chart.zero().band(points).element;
}

/** @param {Trial} trial */
export async function fittedCurveCard(trial) {
  /** @type {[SummaryResponse, Table]} */
  const [{ models, bestRate }, curve] = await Promise.all([
    trial.summary("response"),
    trial.table("response-curve.csv"),
  ]);

  return card(
    "Yield gained at each rate",
    curveChart(trial, curve.records()),
    bestRate &&
      figures({ "The best rate lies from": trial.rate.interval(bestRate.lower, bestRate.upper) }),
    Object.keys(models).length > 0 &&
      table(
        ["Curve", "Weight", ...(bestRate ? ["Its best rate"] : [])],
        Object.entries(models).map(([name, model]) => [
          capital(name),
          percent(model.weight),
          ...(bestRate ? [trial.rate.amount(model.bestRate?.rate)] : []),
        ]),
      ),
  );
}
