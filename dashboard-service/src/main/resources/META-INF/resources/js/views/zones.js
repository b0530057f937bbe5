import { Chart } from "../chart.js";
import { category, Ramp } from "../colour.js";
import { card, div, h, hint, keyed, notes, sentence, table, warnings } from "../dom.js";
import { Cells } from "../map/marks.js";
import { classPicture, valuePicture } from "../map/pictures.js";
import * as units from "../units.js";

/** @import { SummaryValidation } from "schemas/summary-validation" */
/** @import { SummaryZones } from "schemas/summary-zones" */
/** @import { Key } from "../colour.js" */
/** @import { Table } from "../table.js" */
/** @import { View } from "../view.js" */

/** @param {number} zone @returns {Key} */
const zoneKey = (zone) => [category(zone - 1), `Zone ${zone}`];

/** With digits enough for the layer's spread. @param {View} view @param {string} layer */
export async function measureOf(view, layer) {
  if (!view.has(`layers/${layer}/cleaning`)) return units.PLAIN;
  /** @type {import("schemas/summary-cleaning").SummaryCleaning} */
  const summary = await view.summary(`layers/${layer}/cleaning`);
  return units.value(summary).across(summary.values.min ?? 0, summary.values.max ?? 0);
}

/** @param {SummaryZones} summary @param {Table} scores */
function biplotCard(summary, scores) {
  const spatial = summary.settings.method !== "km-pc";
  const [first, second] = spatial ? summary.multispati : summary.pca;
  if (!second)
    return card("Biplot", hint("A biplot needs two components, and these zones have one."));
  const [x, y] = [1, 2].map((axis) => scores.numbers(`${spatial ? "spc" : "pc"}${axis}`));
  const reach = d3.max([...x, ...y], Math.abs) ?? 1;
  const [across, up] = [1, 2].map((axis) => ({
    label: `${spatial ? "Spatial component" : "Component"} ${axis}`,
    measure: units.PLAIN,
    values: [-reach, reach],
  }));
  const chart = new Chart(across, up, 380);
  d3.group(d3.range(scores.rows), (row) => scores.numbers("zone")[row]).forEach((rows, zone) =>
    chart.dots(
      rows.map((row) => [x[row], y[row]]),
      category(zone - 1),
      2,
    ),
  );
  Object.keys(first.correlations).forEach((layer) =>
    chart.arrow(
      0.85 * reach * first.correlations[layer],
      0.85 * reach * second.correlations[layer],
      layer,
    ),
  );
  return card(
    "Biplot",
    chart.element,
    hint("Each dot is a cell, in its zone's colour. A layer rises along its line."),
  );
}

/** @param {SummaryZones} summary */
const indicesCard = ({ candidates, classes, reasons }) =>
  card(
    "How many zones",
    table(
      [
        "Classes",
        "Partition coefficient",
        "Partition entropy",
        "Xie-Beni",
        "Fukuyama-Sugeno",
        "Score",
      ],
      candidates.map((each) => [
        each.classes === classes ? h("strong", {}, `${classes}, chosen`) : each.classes,
        ...[
          each.partitionCoefficient,
          each.partitionEntropy,
          each.xieBeni,
          each.fukuyamaSugeno,
          each.score,
        ].map((index) => units.rough(index)),
      ]),
    ),
    hint(
      "A high partition coefficient and low other indices mean distinct classes. The lowest score is chosen.",
    ),
    notes(reasons),
  );

/** @param {View} view */
async function validationCards(view) {
  /** @type {Record<string, SummaryValidation>} */
  const layers = await view.summary("zones/validation");
  return div(
    "columns",
    await Promise.all(
      Object.entries(layers).map(async ([layer, check]) => {
        const measure = await measureOf(view, layer);
        return card(
          `Checked against ${layer}`,
          h("p", {}, sentence(check.verdict)),
          table(
            ["Zone", "Mean", "Standard error", "Letters"],
            Object.entries(check.zones).map(([zone, mean]) => [
              keyed(...zoneKey(Number(zone))),
              measure.amount(mean.mean),
              units.rough(mean.se * measure.factor, 2),
              mean.letters,
            ]),
          ),
          hint("Zones that share a letter cannot be told apart."),
          warnings(check.warnings),
        );
      }),
    ),
  );
}

/** Management zones, and the evidence for them. @param {View} view */
export const zonesTab = (view) => [
  view.panel("zones/zones", "Zoning", async () => {
    /** @type {[SummaryZones, Table, Table, Table]} */
    const [summary, zones, memberships, scores] = await view.read(
      "zones/zones",
      "zones/zones.csv",
      "zones/memberships.csv",
      "zones/biplot.csv",
    );
    const cells = await Cells.of(zones, summary);
    const layers = Object.keys(summary.varianceExplained);
    const measures = await Promise.all(layers.map((layer) => measureOf(view, layer)));
    /** @param {string} column @param {number} count */
    const classes = (column, count) =>
      classPicture(
        cells,
        (row) => zones.numbers(column)[row] - 1,
        d3.range(1, count + 1).map(zoneKey),
      );
    return [
      warnings(summary.warnings),
      div(
        "lead-map",
        card(
          "Management zones",
          view.map("Zones", summary.crs, {
            Zones: () => classes("zone", d3.max(summary.zones, ({ zone }) => zone) ?? 0),
            "Before smoothing": () => classes("class", summary.classes),
            Certainty: () =>
              valuePicture(cells, memberships.numbers("certainty"), new units.Measure(100, "%"), {
                ramp: new Ramp([0, 1]),
              }),
          }),
        ),
        div(
          "stack",
          card(
            "The zones and their means",
            table(
              ["Zone", "Area", ...layers],
              summary.zones.map((zone) => [
                keyed(...zoneKey(zone.zone)),
                units.area().amount(zone.areaHa),
                ...layers.map((layer, i) => measures[i].amount(zone.means[layer])),
              ]),
            ),
          ),
          biplotCard(summary, scores),
        ),
      ),
      indicesCard(summary),
    ];
  }),
  view.panel("zones/validation", "The check against other layers", () => validationCards(view)),
];
