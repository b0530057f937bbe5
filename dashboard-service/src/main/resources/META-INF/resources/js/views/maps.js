import { Chart } from "../chart.js";
import { category, keys } from "../colour.js";
import { capital, card, details, div, figures, hint, notes, table, warnings } from "../dom.js";
import { Cells } from "../map/marks.js";
import { errorPicture, valuePicture } from "../map/pictures.js";
import * as units from "../units.js";

/** @import { SummaryCorrelations } from "schemas/summary-correlations" */
/** @import { SummarySurface } from "schemas/summary-surface" */
/** @import { Table } from "../table.js" */
/** @import { View } from "../view.js" */
/** @typedef {NonNullable<SummarySurface["variogram"]>} Variogram */

/** Matérn's correlation is the mean of exp(−u²/4S) for S from a gamma distribution, summed here over log S. @param {number} u @param {number} smoothness */
function matern(u, smoothness) {
  const logs = d3.range(-60, 6, 0.1);
  /** @param {number} at */
  const sum = (at) =>
    d3.sum(logs, (log) =>
      Math.exp(smoothness * log - Math.exp(log) - (at * at) / 4 / Math.exp(log)),
    );
  return sum(u) / sum(0);
}

/** @param {Variogram} fit @param {number} distance */
function semivariance({ model, nugget, partialSill, range, smoothness, shortRange }, distance) {
  const u = distance / range;
  const correlation =
    model === "gaussian"
      ? Math.exp(-u * u)
      : model === "spherical"
        ? u < 1
          ? 1 - 1.5 * u + 0.5 * u ** 3
          : 0
        : matern(u, smoothness ?? 0.5);
  return (
    nugget +
    partialSill * (1 - correlation) +
    (shortRange ? shortRange.partialSill * (1 - Math.exp(-distance / shortRange.range)) : 0)
  );
}

/** @param {Variogram} fit @param {Table} lags @param {SummarySurface} summary */
function variogramCard(fit, lags, summary) {
  const measure = units.value(summary);
  const squared = new units.Measure(
    measure.factor ** 2,
    measure.unit && `${measure.unit}, squared`,
  );
  const observed = lags.records().map((lag) => [lag.distance, lag.semivariance]);
  const farthest = d3.max(lags.numbers("distance")) ?? fit.practicalRange;
  const { ratio = 1, direction = 0 } = summary.kriging?.anisotropy ?? {};
  // The dots pool all directions, and so must the curve.
  const stretches = d3
    .range(0.5, 12)
    .map((step) =>
      Math.hypot(Math.cos((step * Math.PI) / 24), ratio * Math.sin((step * Math.PI) / 24)),
    );
  const curve = d3
    .range(61)
    .map((step) => (farthest * step) / 60)
    .map((distance) => [
      distance,
      d3.mean(stretches, (stretch) => semivariance(fit, distance * stretch)) ?? 0,
    ]);
  const chart = new Chart(
    { label: "Distance", measure: units.length(), values: [0, farthest] },
    {
      label: "Semivariance",
      measure: squared,
      values: [0, ...[...observed, ...curve].map(([, height]) => height)],
    },
    250,
  );
  return card(
    "Variogram",
    chart.line(curve, category(1)).dots(observed).element,
    keys([
      [category(0), "Pairs of readings"],
      [category(1), `${capital(fit.model.replace("matern", "Matérn"))} model`],
    ]),
    figures({
      [ratio > 1 ? `Range at ${Math.round(direction)}°` : "Range"]: units
        .length()
        .amount(fit.practicalRange),
      "Across that": ratio > 1 && units.length().amount(fit.practicalRange / ratio),
      "Pattern, not noise": units.percent(fit.structuredShare),
    }),
    summary.kriging?.fit === "reml" &&
      hint(
        "The model was fitted to the readings themselves, by REML, so it need not follow the dots.",
      ),
    summary.reasons.length > 0 && details("Why this model", notes(summary.reasons)),
  );
}

/** @param {View} view @param {string} layer */
async function correlationsCard(view, layer) {
  /** @type {SummaryCorrelations} */
  const { pairs } = await view.summary("layers/correlations");
  const own = pairs.filter((pair) => pair.layer === layer || pair.other === layer);
  return (
    own.length > 0 &&
    card(
      "Likeness to the other maps",
      table(
        ["Layer", "Correlation", "Clear?"],
        own.map((pair) => [
          pair.layer === layer ? pair.other : pair.layer,
          units.rough(pair.r, 2),
          `${pair.pAdjusted < 0.05 ? "Yes" : "No"} (${units.pValue(pair.pAdjusted)})`,
        ]),
      ),
    )
  );
}

/** A layer's map, its uncertainty and its variogram. @param {View} view @param {string} layer */
export function mapsTab(view, layer) {
  const name = `layers/${layer}/surface`;
  return view.panel(
    name,
    "The map",
    async () => {
      /** @type {[SummarySurface, Table]} */
      const [summary, surface] = await view.read(name, `${name}.csv`);
      const measure = units.value(summary);
      const shown = measure.across(summary.min, summary.max);
      const cells = await Cells.of(surface, summary);
      const errors = surface.numbers("variance").map(Math.sqrt);
      const check = summary.crossValidation;
      return [
        warnings(summary.warnings),
        div(
          "lead-map",
          div(
            "stack",
            card(
              `Map of ${layer}`,
              view.map("Map", summary.crs, {
                Value: () => valuePicture(cells, surface.numbers("value"), measure, { errors }),
                "Standard error":
                  errors.some(Number.isFinite) && (() => errorPicture(cells, errors, measure)),
              }),
            ),
            view.has("layers/correlations") && (await correlationsCard(view, layer)),
          ),
          div(
            "stack",
            card(
              "In numbers",
              figures({
                Mean: shown.amount(summary.mean),
                Lowest: shown.amount(summary.min),
                Highest: shown.amount(summary.max),
                Area: units.area().amount((summary.cells * summary.cellSize ** 2) / 10000),
                "Typical error": check && measure.amount(check.rmse),
                "Held back, and in their 95% interval":
                  check?.coverage !== undefined && units.percent(check.coverage),
                Method: capital(summary.method),
                "Readings mapped": units.rough(summary.points),
                Cells: units.length().amount(summary.cellSize),
              }),
            ),
            summary.variogram &&
              variogramCard(
                summary.variogram,
                await view.table(`layers/${layer}/variogram.csv`),
                summary,
              ),
          ),
        ),
      ];
    },
    ["layers/correlations"],
  );
}
