/** How the response to a treatment varies over the field. */
import { Chart } from "../chart.js";
import { category, keys, LEGEND } from "../colour.js";
import { card, div, figures, fill, hint } from "../dom.js";
import { Cells } from "../map/marks.js";
import { classPicture, errorPicture, gainPicture, valuePicture } from "../map/pictures.js";
import { length, percent } from "../units.js";

/** @import { SummaryCurves } from "schemas/summary-curves" */
/** @import { SummaryGwr } from "schemas/summary-gwr" */
/** @import { Key } from "../colour.js" */
/** @import { Table } from "../table.js" */
/** @import { Trial } from "./trial.js" */

/** @type {Key[]} */
export const CLARITY = [
  [LEGEND.muted, "Could be chance"],
  [category(0), "Clear gain"],
  [category(1), "Clear loss"],
];

/** An index into CLARITY, or -1. @param {number} gain @param {number} p */
export const clarity = (gain, p) => (Number.isNaN(p) ? -1 : p >= 0.05 ? 0 : gain > 0 ? 1 : 2);

/** @param {Trial} trial */
export async function gwrCards(trial) {
  /** @type {[SummaryGwr, Table]} */
  const [gwr, fits] = await trial.read("gwr", "gwr.csv");
  const { view, value } = trial;
  const cells = await Cells.of(fits, gwr);
  const columns = Object.keys(gwr.globalEffects).filter((name) => name.startsWith("gain."));
  const treatments = columns.map((column) => trial.treatment(column.slice("gain.".length)));
  const baseline = trial.treatment(gwr.baseline);
  return view.switcher("Treatment", treatments, (index) => {
    const [gains, errors, p] = ["", ".se", ".pAdjusted"].map((ending) =>
      fits.numbers(columns[index] + ending),
    );
    return div(
      "columns",
      view.mapCard(
        `Base yield, ${trial.layout.numeric ? "at a rate of zero" : `under ${baseline}`}`,
        gwr.crs,
        () => valuePicture(cells, fits.numbers("intercept"), value),
      ),
      view.mapCard(
        `Response: ${treatments[index]} against ${baseline}`,
        gwr.crs,
        () => gainPicture(cells, gains, value, errors),
        figures({
          Bandwidth:
            gwr.model === "global"
              ? "The whole field"
              : gwr.adaptive
                ? `${gwr.bandwidth} readings`
                : length().amount(gwr.bandwidth),
          "Blank, with nothing to compare": gwr.maskedShare > 0.005 && percent(gwr.maskedShare),
        }),
        trial.warnings(gwr),
      ),
      view.mapCard(
        "Where the response is clear",
        gwr.crs,
        () =>
          classPicture(
            cells,
            (row) => clarity(gains[row], p[row]),
            CLARITY,
            (row) => value.amount(gains[row]),
          ),
        hint("At the 5% level, allowing for correlated errors and for testing many places."),
      ),
    );
  });
}

/** The gain over the lowest rate at one cell, with its 95% band. @param {Table} fits @param {number} row @param {number[]} rates */
function localCurve(fits, row, rates) {
  const [linear, quadratic, linearSe, quadraticSe, covariance] = [
    "linear",
    "quadratic",
    "linearSe",
    "quadraticSe",
    "linearQuadraticCovariance",
  ].map((name) => fits.numbers(name)[row]);
  return rates.map((rate) => {
    const [a, b] = [rate - rates[0], rate ** 2 - rates[0] ** 2];
    const gain = linear * a + quadratic * b;
    const reach =
      1.96 *
      Math.sqrt(Math.max(0, (a * linearSe) ** 2 + (b * quadraticSe) ** 2 + 2 * a * b * covariance));
    return [rate, gain, gain - reach, gain + reach];
  });
}

/** @param {Trial} trial */
export async function curvesCards(trial) {
  /** @type {[SummaryCurves, Table, Table]} */
  const [curves, fits, mean] = await trial.read("curves", "curves.csv", "curves-mean.csv");
  const cells = await Cells.of(fits, curves);
  const whole = mean
    .records()
    .map(({ rate, gain, gainSe }) => [rate, gain, gain - 1.96 * gainSe, gain + 1.96 * gainSe]);
  const rates = whole.map(([rate]) => rate);
  const plot = div("panel");
  /** @param {number} [row] */
  const draw = (row) => {
    const local = row === undefined ? [] : localCurve(fits, row, rates);
    const chart = Chart.ofGains([...whole, ...local], trial.rateAxis, trial.value, 340);
    const shown = ["Whole field", "The place you chose"].slice(0, row === undefined ? 1 : 2);
    const legend = keys(shown.map((label, i) => [category(i), label]));
    fill(plot, chart.band(whole).band(local, category(1)).element, legend);
  };
  draw();
  const top = curves.highestRate - curves.lowestRate;
  const gains = fits
    .numbers("linear")
    .map(
      (linear, row) =>
        linear * top +
        fits.numbers("quadratic")[row] * (curves.highestRate ** 2 - curves.lowestRate ** 2),
    );
  return div(
    "columns",
    card(
      "Response curve",
      plot,
      hint(
        "Bands are 95% intervals. Click the map beside it for the curve of any place.",
        curves.factor && ` Places show the first level of ${curves.factor}.`,
      ),
      trial.warnings(curves),
    ),
    card(
      "The curves over the field",
      trial.view.map(
        "Curves",
        curves.crs,
        {
          "Gain at the top rate": () => gainPicture(cells, gains, trial.value),
          "Rate of the highest yield": () =>
            valuePicture(cells, fits.numbers("maxYieldRate"), trial.rate),
          "Its uncertainty": () =>
            errorPicture(
              cells,
              fits
                .numbers("maxYieldRateUpper")
                .map((upper, row) => upper - fits.numbers("maxYieldRateLower")[row]),
              trial.rate,
            ),
        },
        draw,
      ),
    ),
  );
}
