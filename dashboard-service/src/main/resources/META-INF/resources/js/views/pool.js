/** Many trials as one answer. */
import { Chart } from "../chart.js";
import { category } from "../colour.js";
import { card, conclusion, div, hint, sentence, table, warnings } from "../dom.js";
import { forestPlot } from "../pool/forest.js";
import * as units from "../units.js";

/** @import { SummaryPool } from "schemas/summary-pool" */
/** @import { View } from "../view.js" */

/** @param {View} view @param {SummaryPool} pool @param {Record<string, any>[]} trials */
async function curveCard(view, pool, trials) {
  const curve = (await view.table("pool/curve.csv")).records();
  const rate = units.measure(pool.rateUnit);
  const mean = curve.map((point) => [point.rate, point.gain, point.lower, point.upper]);
  const next = pool.widenedPrediction
    ? curve.map((point) => [point.rate, point.gain, point.predictionLower, point.predictionUpper])
    : [];
  const gain = units.measure("t/ha", pool.crop);
  const chart = Chart.ofGains([...mean, ...next], { label: "Rate", measure: rate }, gain);
  if (next.length > 0) chart.band(next, category(1));
  return card(
    "The pooled curve",
    chart.band(mean).element,
    hint(
      next.length > 0
        ? "The inner band holds the mean, and the outer one a new field and season."
        : "The band holds the mean.",
    ),
    pool.bestRate &&
      table(
        ["Trial", "Its own best rate"],
        trials.map((trial) => [nameOf(trial), rate.amount(trial.bestRate)]),
      ),
  );
}

/** @param {Record<string, any>} trial */
const nameOf = ({ field, trial, season }) => [field, trial, season].filter(Boolean).join(" ");

/** @param {View} view */
async function poolCards(view) {
  /** @type {[SummaryPool, import("../table.js").Table]} */
  const [pool, stored] = await view.read("pool/pool", "pool/trials.csv");
  const trials = stored.records();
  const leftOut = Object.entries(pool.leftOut);
  const { logRatio, widenedPrediction: next } = pool;
  return [
    conclusion("The pool's answer", (units.isUs() && pool.sentencesUs) || pool.sentences),
    warnings(pool.warnings),
    div(
      "columns",
      card(
        "Each trial",
        forestPlot(
          trials.map((trial) => ({
            label: nameOf(trial),
            estimate: trial.logRatio,
            lower: trial.lower,
            upper: trial.upper,
          })),
          [
            { ...logRatio, label: "Mean" },
            ...(next ? [{ ...logRatio, ...next, label: "A new field and season" }] : []),
          ],
        ),
        hint("Each line is a 95% interval."),
      ),
      pool.rates && (await curveCard(view, pool, trials)),
    ),
    leftOut.length > 0 &&
      card(
        "Left out",
        table(
          ["Trial", "Why"],
          leftOut.map(([name, why]) => [name, sentence(why)]),
        ),
      ),
  ];
}

/** @param {View} view */
export const poolTab = (view) => view.panel("pool/pool", "The pool", () => poolCards(view));
