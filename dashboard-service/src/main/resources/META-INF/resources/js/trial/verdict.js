/** The verdict, and the gains and the curve of the model that it comes from. */
import { Chart } from "../chart.js";
import { capital, card, conclusion, figures, table } from "../dom.js";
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
  const { advice, gain, money, caveats = [] } = (isUs() && summary.us) || summary;
  // One that an earlier release stored is a single text.
  const first = advice ?? (isUs() ? summary.verdictUs : summary.verdict);
  return conclusion("Verdict", [first, gain, money, ...caveats], 3);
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
      figures({
        "Blur along a pass": length().amount(blur.along),
        "Across it": length().amount(blur.across),
      }),
  );
}

/** @param {Trial} trial @param {Record<string, any>[]} curve @param {SummaryVerdict["bestRate"]} best the verdict's, which is the only one shown */
export function curveChart(trial, curve, best) {
  const points = curve.map(({ rate, gain, lower, upper }) => [rate, gain, lower, upper]);
  return [
    Chart.ofGains(points, trial.rateAxis, trial.value, 230).band(points).element,
    best && figures({ "The best rate lies from": trial.rate.interval(best.lower, best.upper) }),
  ];
}

/** @param {Trial} trial */
export async function fittedCurveCard(trial) {
  /** @type {[SummaryResponse, Table]} */
  const [{ models, bestRate }, curve] = await trial.read("response", "response-curve.csv");
  const verdict = await trial.view.ifAny(`trials/${trial.id}/verdict`);
  return card(
    "Yield gained at each rate",
    curveChart(trial, curve.records(), verdict?.bestRate),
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
