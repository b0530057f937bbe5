/** Planning a trial: the field's map, the plots, what they will show, and the files for the cab. */
import { json, mayChange } from "../api.js";
import { LEGEND, Ramp } from "../colour.js";
import {
  capital,
  card,
  conclusion,
  div,
  figures,
  anchor,
  hint,
  notice,
  table,
  warnings,
} from "../dom.js";
import { Cells } from "../map/marks.js";
import { areaPicture, valuePicture } from "../map/pictures.js";
import { drawingsCard, redrawCard } from "../plan/drawings.js";
import { DraftLine, harvestForm, planForm } from "../plan/plan-form.js";
import * as units from "../units.js";
import { downloads, link, usbStick } from "./exports.js";

/** @import { FieldList } from "schemas/field-list" */
/** @import { SummaryPlan } from "schemas/summary-plan" */
/** @import { SummaryPlots } from "schemas/summary-plots" */
/** @import { Area } from "../map/pictures.js" */
/** @import { View } from "../view.js" */

/** The item of the tab that makes a plan. No id can look like it. */
export const NEW_PLAN = "+";

/** The last yield map, or else the field's outline. @param {View} view @param {DraftLine} line */
async function fieldCard(view, line) {
  const layer = view.field.layers
    .filter(({ id, kind }) => kind === "yield" && view.has(`layers/${id}/surface`))
    .at(-1);
  const map = layer ? await yieldMap(view, `layers/${layer.id}/surface`) : await outlineMap(view);
  const add = anchor("Add a file", `#/fields/${view.field.id}/add`);
  if (!map)
    return notice("pending", "A plan needs the field's boundary or a past harvest. ", add, ".");
  line.followClicks(map[1]);
  return card(layer ? `The field, with ${layer.id}` : "The field", map);
}

/** @param {View} view @param {string} name */
async function yieldMap(view, name) {
  const [summary, surface] = await view.read(name, `${name}.csv`);
  const cells = await Cells.of(surface, summary);
  return view.map("Field", summary.crs, {
    Yield: () => valuePicture(cells, surface.numbers("value"), units.value(summary)),
  });
}

/** @param {View} view */
async function outlineMap(view) {
  /** @type {FieldList} */
  const { fields } = await json(`results?outlines=true&limit=200&search=${view.field.id}`);
  const geometry = fields.find(({ id }) => id === view.field.id)?.outline;
  const outline = /** @type {Area} */ (/** @type {unknown} */ ({ type: "Feature", geometry }));
  return (
    geometry &&
    view.map("Field", "", { Field: () => areaPicture([outline], [[LEGEND.muted, "The field"]]) })
  );
}

/** @param {View} view @param {string} id @param {DraftLine} line */
async function plotsCards(view, id, line) {
  const name = `plans/${id}/plots`;
  /** @type {[SummaryPlots, {features: Area[]}]} */
  const [plots, { features }] = await Promise.all([
    view.summary(name),
    view.json(`${name}.geojson`),
  ]);
  const inputs = Object.entries(plots.inputs);
  const map = view.map(
    "Rates",
    plots.crs,
    Object.fromEntries(
      inputs.map(([input, { rates, rateUnit }]) => {
        const rate = units.exact(rateUnit);
        const ramp = new Ramp([rates[0], rates[rates.length - 1]]);
        const sorted = d3.sort(features, ({ properties }) =>
          properties?.role === "plot" ? properties[input] : Infinity,
        );
        return [
          input,
          () =>
            areaPicture(
              sorted,
              sorted.map(({ properties }) =>
                properties?.role === "plot"
                  ? [ramp.colours[ramp.step(properties[input])], rate.amount(properties[input])]
                  : [LEGEND.muted, `Border, ${rate.amount(properties?.[input])}`],
              ),
            ),
        ];
      }),
    ),
  );
  if (mayChange && !hasTrial(view, id)) line.followClicks(map[1]);
  return div(
    "columns",
    card("The plots", map),
    card(
      "For the cab",
      figures({
        Plots: units.rough(plots.plots),
        Width: units.length().amount(plots.plotWidth),
        Length: units.length().amount(plots.plotLength),
        Headland: units.length().amount(plots.headland),
      }),
      usbStick(view),
      inputs.map(([input, { total, rateUnit }]) =>
        div(
          "stack",
          downloads(
            view,
            name,
            input,
            `${capital(input)}, ${units.measure(rateUnit.split("/")[0]).amount(total)} in all`,
          ),
        ),
      ),
      div(
        "row",
        link(
          view,
          `plans/${id}/harvester-isoxml.zip`,
          "The harvester's AB line (ISOXML)",
          "button",
        ),
        link(view, `plans/${id}/ab-line.geojson`, "Each machine's AB line", "button"),
        link(view, `${name}.geojson`, "The plots (GeoJSON)", "button"),
      ),
    ),
  );
}

/** @param {View} view @param {string} id */
async function forecastCards(view, id) {
  /** @type {SummaryPlan} */
  const plan = await view.summary(`plans/${id}/plan`);
  return [
    conclusion("What it will show", (units.isUs() && plan.sentencesUs) || plan.sentences),
    warnings(plan.warnings),
  ];
}

/** @param {View} view @param {string} id */
async function layoutsCard(view, id) {
  /** @type {SummaryPlots} */
  const { layouts } = await view.summary(`plans/${id}/plots`);
  return card(
    "The layouts that were compared",
    table(
      ["Layout", "Plots", "Width", "Length", "Least gain shown, of the yield"],
      layouts.map((each) => [
        capital(each.layout) + (each.drawn ? " (this plan)" : ""),
        units.rough(each.plots),
        units.length().amount(each.plotWidth),
        units.length().amount(each.plotLength),
        units.percent(each.detectableShare),
      ]),
    ),
    hint("These are rough figures, for a large gain. They serve only to rank the layouts."),
  );
}

/** @param {View} view @param {string} id */
const hasTrial = (view, id) => view.field.trials.some((trial) => trial.design === id);

/** @param {View} view @param {string} id */
export function planTab(view, id) {
  const line = new DraftLine();
  if (id === NEW_PLAN) {
    const pictured = Object.keys(view.status.results).filter((name) =>
      /\/(surface|outline|cleaning)$/.test(name),
    );
    return div(
      "columns",
      view.settings(pictured, () => fieldCard(view, line)),
      planForm(view, undefined, line),
    );
  }
  return [
    view.panel(`plans/${id}/plan`, "The forecast", () => forecastCards(view, id)),
    view.panel(`plans/${id}/plots`, "The plots", async () => [
      await plotsCards(view, id, line),
      await layoutsCard(view, id),
    ]),
    view.settings([`plans/${id}/plots`], async () => drawingsCard(view, id)),
    mayChange &&
      view.settings([`plans/${id}/plan`, `plans/${id}/plots`], async () =>
        hasTrial(view, id)
          ? hint("A trial has this plan as its design, so its plots are kept as they are.")
          : div(
              "columns",
              planForm(view, id, line),
              div("stack", harvestForm(view, id), await redrawCard(view, id)),
            ),
      ),
  ];
}
