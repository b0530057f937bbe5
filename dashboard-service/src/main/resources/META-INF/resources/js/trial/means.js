/** What an adviser can check by hand: the plain means and each strip's, and the margins. */
import { Chart } from "../chart.js";
import { keys } from "../colour.js";
import { card, div, h, hint, table } from "../dom.js";
import { length, Measure, PLAIN, profit, rough } from "../units.js";

/** @import { SummaryVerdict } from "schemas/summary-verdict" */
/** @import { Trial } from "./trial.js" */

/** A piece with less than this share of its treatment's largest plot would only show noise. */
const SLIVER = 0.1;
const MOST_LARGE_DOTS = 80;

/** @param {Trial} trial @param {string[]} levels @param {Record<string, any>[]} rows of plot-means.csv @param {string} column that has the treatments */
function stripsCard(trial, levels, rows, column) {
  const own = rows.filter((row) => row[column]);
  const largest = d3.rollup(
    own,
    (some) => d3.max(some, (row) => row.readings),
    (row) => row[column],
  );
  const plots = own.filter((row) => row.readings >= SLIVER * largest.get(row[column]));
  const points = plots.map((row) => [trial.hasPositions ? row.across : row.plot, row.mean]);
  const across = trial.hasPositions
    ? { label: "Across the trial", measure: length() }
    : { label: "Plot", measure: PLAIN };
  const chart = new Chart(
    { ...across, values: points.map(([x]) => x) },
    { label: "Mean", measure: trial.value, values: points.map(([, y]) => y) },
    250,
  );
  const strips = trial.layout.design.endsWith("strips");
  if (strips) chart.line(points, "#b9c2ba", 1);
  const classes = trial.keys(levels);
  levels.forEach((level, k) =>
    chart.dots(
      points.filter((_, i) => plots[i][column] === level),
      classes[k][0],
      points.length > MOST_LARGE_DOTS ? 3 : 5,
    ),
  );
  return card(`The mean of each ${strips ? "strip" : "plot"}`, chart.element, keys(classes));
}

/** @param {Trial} trial the input's own results @param {string} id of the whole trial @param {string} [input] of two */
export async function meansCards(trial, id, input) {
  /** @type {SummaryVerdict} */
  const verdict = await trial.view.summary(`trials/${id}/verdict`);
  const { control = "", means, margins } = (input ? verdict.inputs?.[input] : verdict) ?? {};
  if (!means) return null;
  /** @type {import("../table.js").Table[]} */
  const [plots] = await trial.view.read(`trials/${id}/plot-means.csv`);
  const levels = trial.inOrder(Object.keys(means));
  const fine = new Measure(trial.value.factor, trial.value.unit, 4);
  const money = profit();
  return div(
    "columns",
    card(
      "Plain means",
      table(
        ["Treatment", "Mean", "Against the control", "Readings", "Plots"],
        levels.map((level) => [
          trial.treatment(level),
          fine.amount(means[level].yield),
          level !== control && trial.value.amount(means[level].yield - means[control]?.yield),
          rough(means[level].readings),
          rough(means[level].plots),
        ]),
      ),
      hint("These are the averages of the readings that were kept, as a spreadsheet gives them."),
      margins && [
        h("h3", {}, `Margins over ${trial.treatment(control)}`),
        table(
          ["Treatment", "Extra profit", "95% interval"],
          trial
            .inOrder(Object.keys(margins))
            .map((level) => [
              trial.treatment(level),
              money.amount(margins[level].estimate),
              money.interval(margins[level].lower, margins[level].upper),
            ]),
        ),
      ],
    ),
    stripsCard(trial, levels, plots.records(), input ? `treatment.${input}` : "treatment"),
  );
}
