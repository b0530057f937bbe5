/** Treatments compared: over the field, by zone, along boundaries, and with the field's own effect taken out. */
import { Chart, ends } from "../chart.js";
import { category, keys } from "../colour.js";
import { card, div, figures, fill, hint, table, warnings } from "../dom.js";
import { select } from "../form.js";
import { Cells, Dots } from "../map/marks.js";
import { classPicture, gainPicture } from "../map/pictures.js";
import { length, Measure, percent, pValue } from "../units.js";
import { CLARITY, clarity } from "./response.js";

/** @import { Table } from "../table.js" */
/** @import { Trial } from "./trial.js" */

/**
 * A chart and a table of each treatment's gain.
 * @param {Trial} trial
 * @param {Record<string, {estimate: number, lower: number, upper: number}>} effects
 */
export function gainsOf(trial, effects) {
  const names = trial.inOrder(Object.keys(effects));
  const points = names.map((name, i) => [
    i,
    effects[name].estimate,
    effects[name].lower,
    effects[name].upper,
  ]);
  return [
    Chart.ofGains(points, trial.treatmentAxis(names), trial.value, 230).intervals(points).element,
    table(
      ["Treatment", "Gain", "95% interval"],
      names.map((name, i) => [
        trial.treatment(name),
        trial.value.amount(points[i][1]),
        trial.value.interval(points[i][2], points[i][3]),
      ]),
    ),
  ];
}

/** @param {Trial} trial */
export async function mixedModelCard(trial) {
  /** @type {import("schemas/summary-lmm").SummaryLmm} */
  const lmm = await trial.summary("lmm");
  const { control, effects, p } = lmm;
  const perUnit = new Measure(trial.value.factor / trial.rate.factor, trial.value.unit);
  const [slope] = Object.values(effects);
  return card(
    "The mixed model",
    control !== undefined && gainsOf(trial, effects),
    figures({
      ...(control === undefined
        ? {
            [`Gain for each ${trial.rate.unit || "unit"}`]: perUnit.amount(slope.estimate),
            "Its 95% interval": perUnit.interval(slope.lower, slope.upper),
          }
        : { Control: trial.treatment(control) }),
      "Test of no effect": pValue(p),
    }),
    trial.warnings(lmm),
  );
}

/** @param {Trial} trial */
export async function zoneMeansCard(trial) {
  /** @type {[import("schemas/summary-zone-model").SummaryZoneModel, Table]} */
  const [model, stored] = await trial.read("zone-model", "zone-means.csv");
  const means = stored.records();
  const names = trial.inOrder(stored.texts("treatment"));
  const zones = d3.groups(means, (mean) => mean.zone);
  const series = zones.map(([, own], zone) =>
    own.map(({ treatment, mean, se }) => [
      names.indexOf(treatment) + (0.3 * (zone + 0.5)) / zones.length - 0.15,
      mean,
      mean - 1.96 * se,
      mean + 1.96 * se,
    ]),
  );
  const chart = new Chart(
    trial.treatmentAxis(names),
    { label: "Mean", measure: trial.value, values: series.flatMap(ends) },
    230,
  );
  series.forEach((points, zone) => chart.intervals(points, category(zone)));
  const p = model.tests.interaction?.p;
  return card(
    "Treatments by zone",
    chart.element,
    keys(zones.map(([zone], i) => [category(i), `Zone ${zone}`])),
    table(
      ["Zone", ...names.map((name) => trial.treatment(name))],
      zones.map(([zone, own]) => [
        zone,
        ...names.map((name) =>
          own
            .filter((mean) => mean.treatment === name)
            .map((mean) => `${trial.value.number(mean.mean)} ${mean.letters}`),
        ),
      ]),
    ),
    hint("Means that share a letter cannot be told apart."),
    figures({ "Test that zones respond alike": p !== undefined && pValue(p) }),
    trial.warnings(model),
  );
}

/** @param {Trial} trial */
export async function boundariesCards(trial) {
  /** @type {[import("schemas/summary-sda").SummarySda, Table]} */
  const [sda, stored] = await trial.read("sda", "sda.csv");
  const blocks = stored.records();
  const dots = await Dots.of(stored, sda.crs);
  const profile = div("panel");
  /** @param {number} boundary */
  const draw = (boundary) => {
    trial.view.chosen.set("Boundary", boundary);
    const points = blocks
      .filter((block) => block.boundary === boundary)
      .map(({ along, effect, lower, upper }) => [along, effect, lower, upper]);
    const values = [0, ...points.map(([along]) => along + sda.blockLength / 2)];
    const across = { label: "Along the boundary", measure: length(), values };
    const chart = Chart.ofGains(points, across, trial.value, 290, "Effect");
    fill(
      profile,
      div(
        "inputs wide",
        select(
          "Boundary",
          sda.boundaries.map((each) => [
            String(each.boundary),
            `${each.boundary}: ${trial.treatment(each.treatment)} beside ${trial.treatment(each.control)}`,
          ]),
          String(boundary),
          (chosen) => draw(Number(chosen)),
        ),
      ),
      chart.intervals(points).element,
    );
  };
  draw(trial.view.chosen.get("Boundary") ?? sda.boundaries[0].boundary);
  return div(
    "columns",
    card(
      "The profile along each boundary",
      profile,
      hint(
        "Each stretch against what the treatment beside it would have yielded there, with its 95% interval.",
      ),
      trial.warnings(sda),
    ),
    card(
      "Where treatments meet",
      trial.view.map(
        "Boundaries",
        sda.crs,
        {
          Boundaries: () =>
            classPicture(
              dots,
              (row) => clarity(blocks[row].effect, blocks[row].p),
              CLARITY,
              (row) =>
                `${trial.value.amount(blocks[row].effect)} on boundary ${blocks[row].boundary}`,
            ),
        },
        (row) => draw(blocks[row].boundary),
      ),
      hint("Click a stretch for its boundary's profile."),
      figures({
        "Length of a stretch": length().amount(sda.blockLength),
        "With a clear difference": percent(sda.significantShare),
      }),
    ),
  );
}

/** @param {Trial} trial */
export async function replantingCards(trial) {
  /** @type {[import("schemas/summary-replanting").SummaryReplanting, Table, Table]} */
  const [summary, effects, means] = await trial.read(
    "replanting",
    "replanting.csv",
    "replanting-means.csv",
  );
  const cells = await Cells.of(effects, summary);
  const { value } = trial;
  return div(
    "columns",
    trial.view.mapCard(
      "The field's own effect",
      summary.crs,
      () => gainPicture(cells, effects.numbers("fieldEffect"), value),
      figures({
        "Error of predicting a plot": value.amount(summary.cvRmseUncorrected),
        "With it taken out": value.amount(summary.cvRmse),
      }),
      warnings(summary.warnings),
    ),
    card(
      "Means with it taken out",
      table(
        ["Treatment", "As harvested", "Corrected", "Standard error"],
        d3
          .sort(means.records(), ({ mean }) => -mean)
          .map(({ batch, plainMean, mean, se }) => [
            batch,
            value.number(plainMean),
            value.amount(mean),
            value.number(se),
          ]),
      ),
    ),
  );
}
