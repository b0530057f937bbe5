import { mayChange } from "../api.js";
import { Chart } from "../chart.js";
import { bulk, category, keys, LEGEND, Ramp } from "../colour.js";
import { card, div, figures, hint, keyed, notes, table, warnings } from "../dom.js";
import { Dots } from "../map/marks.js";
import { classPicture, valuePicture } from "../map/pictures.js";
import * as units from "../units.js";
import { thresholdsCard } from "./thresholds.js";

/** @import { SummaryCleaning } from "schemas/summary-cleaning" */
/** @import { Key } from "../colour.js" */
/** @import { View } from "../view.js" */

const BINS = 50;
const REMOVED = "#d55e00";

/** @param {Float64Array} all @param {Float64Array} kept @param {units.Measure} measure */
function histograms(all, kept, measure) {
  const [least, most] = bulk(kept, 0);
  const [lowest, highest] = bulk(all, 0);
  const [low, high] = [
    Math.max(lowest, least - (most - least)),
    Math.min(highest, most + (most - least)),
  ];
  const width = (high - low) / BINS || 1;
  const [before, after] = [all, kept].map((values) => {
    const bars = d3.range(BINS).map((bin) => [low + bin * width, low + (bin + 0.92) * width, 0]);
    values.forEach(
      (value) =>
        Number.isNaN(value) ||
        bars[Math.max(0, Math.min(BINS - 1, Math.floor((value - low) / width)))][2]++,
    );
    return bars;
  });
  const chart = new Chart(
    { label: "Reading", measure, values: [low, low + BINS * width] },
    { label: "Readings", measure: units.PLAIN, values: [0, ...before.map((bar) => bar[2])] },
  );
  return card(
    "Before and after",
    chart.bars(before, REMOVED).bars(after, category(0)).element,
    keys([
      [category(0), "Kept"],
      [REMOVED, "Removed"],
    ]),
    (lowest < low || highest > high) && hint("The end bars include everything beyond them."),
  );
}

/** @param {SummaryCleaning} summary @param {units.Measure} measure */
function sourceCard({ source, machines, standardMoisture }, measure) {
  const logged = Object.entries(machines).filter(
    ([, machine]) => machine.delaySeconds !== undefined || machine.relativeGain !== undefined,
  );
  return (
    (source || logged.length > 0) &&
    card(
      source ? "How it was read" : "Machines",
      source && [
        hint(
          `${source.format}, in ${source.sourceCrs}. Shown in ${measure.unit || "the file's unit"}${standardMoisture ? `; moisture: ${standardMoisture}` : ""}.`,
        ),
        table(
          ["Quantity", "Column", "Unit"],
          Object.entries(source.columns).map(([quantity, column]) => [
            quantity,
            column,
            source.units[quantity],
          ]),
        ),
        notes(source.notes),
      ],
      logged.length > 0 &&
        table(
          ["Machine", "Readings", "Flow delay (s)", "Gain"],
          logged.map(([name, machine]) => [
            name || "(no name)",
            units.rough(machine.readings),
            units.rough(machine.delaySeconds),
            units.rough(machine.relativeGain),
          ]),
        ),
    )
  );
}

/** A layer before and after cleaning, and what was removed and why. @param {View} view @param {string} layer */
export function cleaningTab(view, layer) {
  const name = `layers/${layer}/cleaning`;
  const results = view.panel(name, "Cleaning", async () => {
    /** @type {[SummaryCleaning, import("../table.js").Table]} */
    const [summary, points] = await view.read(name, `layers/${layer}/points.csv`);
    const measure = units.value(summary);
    const dots = summary.crs !== "none" && (await Dots.of(points, summary.crs));
    const removedBy = points.texts("removedBy");
    const all = points.numbers("value");
    const kept = all.map((value, row) => (removedBy[row] ? NaN : value));
    const ramp = new Ramp(bulk(summary.kept > 0 ? kept : all));
    const reasons = d3.sort(
      Object.keys(summary.removed).filter((reason) => summary.removed[reason] > 0),
      (reason) => -summary.removed[reason],
      (reason) => reason,
    );
    /** @type {Key[]} */
    const classes = reasons.map((reason, rank) => [
      category(rank),
      LEGEND.reasons[reason]?.label ?? reason,
    ]);
    return [
      card(
        "Readings",
        figures({
          Read: units.rough(summary.read),
          Kept: units.rough(summary.kept),
          Removed: units.percent(1 - summary.kept / summary.read),
          "Mean before": measure.amount(d3.mean(all)),
          "Mean after": measure.amount(summary.values.mean),
          "SD before": measure.amount(d3.deviation(all)),
          "SD after": measure.amount(summary.values.sd),
        }),
      ),
      warnings(summary.warnings),
      dots &&
        div(
          "columns",
          view.mapCard("Before", summary.crs, () => valuePicture(dots, all, measure, { ramp })),
          view.mapCard("After", summary.crs, () => valuePicture(dots, kept, measure, { ramp })),
          view.mapCard("Removed", summary.crs, () =>
            classPicture(
              dots,
              (row) => reasons.indexOf(removedBy[row]) + 1,
              [[LEGEND.muted, "Kept"], ...classes],
              (row) => measure.amount(all[row]),
            ),
          ),
        ),
      div(
        "columns",
        card(
          "What was removed, and why",
          reasons.length === 0
            ? hint("Nothing was removed.")
            : table(
                ["Reason", "Why", "Readings"],
                reasons.map((reason, rank) => [
                  keyed(...classes[rank]),
                  LEGEND.reasons[reason]?.why,
                  units.rough(summary.removed[reason]),
                ]),
              ),
        ),
        histograms(all, kept, measure),
        sourceCard(summary, measure),
      ),
    ];
  });
  // Outside the panel, so that a setting which made cleaning fail can be taken back.
  return [results, mayChange && thresholdsCard(view, layer)];
}
