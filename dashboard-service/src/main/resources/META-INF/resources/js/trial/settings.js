/** A trial's prices, control and product, for one input or for each of two. */
import { card, div, h, hint } from "../dom.js";
import * as units from "../units.js";

/** @import { SummaryLayout } from "schemas/summary-layout" */
/** @import { Draft, Path } from "../draft.js" */
/** @import { View } from "../view.js" */

/** @param {Draft} draft @param {Path} owner a trial or a plan */
export const grainControls = (draft, owner) => [
  draft.quantity("Grain price", [...owner, "prices", "grain"], units.GRAIN_PRICE),
  draft.text("Currency", [...owner, "prices", "currency"]),
];

/** It stays empty until the user chooses. @param {Draft} draft @param {string} label @param {Path} path @param {string} [found] in the file */
export const rateUnitChoice = (draft, label, path, found) =>
  draft.select(label, path, [["", found ? `${found} (detected)` : "Choose…"], ...units.RATE_UNITS]);

/** @param {Draft} draft @param {Path} path @param {string | undefined} rateUnit of the trial @param {string[]} named its treatments, if they are not rates @param {string} of which input */
function productControls(draft, path, rateUnit, named, of) {
  const rate = units.rateIn(draft.get([...path, "unit"]) ?? rateUnit);
  return h(
    "details",
    { open: draft.get(path) !== undefined },
    h("summary", {}, `Product, limits and rounding${of}`),
    div(
      "inputs",
      draft.text(`Product${of}`, [...path, "product"]),
      draft.number(`Nutrient in the product${of} (%)`, [...path, "nutrientPercent"]),
      draft.select(
        `Unit of the product${of}`,
        [...path, "unit"],
        [["", rateUnit ? "As the trial's rate" : "Choose…"], ...units.RATE_UNITS],
      ),
      draft.quantity(`Density of a liquid${of}`, [...path, "density"], units.typedIn("kg/l")),
      draft.quantity(`Lowest rate${of}`, [...path, "min"], rate),
      draft.quantity(`Highest rate${of}`, [...path, "max"], rate),
      draft.quantity(`Steps to round to${of}`, [...path, "step"], rate),
      draft.quantity(`Rate outside the trial${of}`, [...path, "defaultRate"], rate),
      draft.number(`Most rates on a map${of}`, [...path, "mostRates"]),
      draft.quantity(`Smallest patch${of}`, [...path, "minPatchArea"], units.typedIn("ha")),
      named.map((name) => draft.quantity(`Rate for ${name}`, [...path, "rates", name], rate)),
    ),
  );
}

/** A cost that is stored for another name is offered too, so that it can be cleared. @param {Draft} draft @param {Path} path @param {string[]} named */
function costControls(draft, path, named) {
  const names = [...new Set([...named, ...Object.keys(draft.get(path) ?? {})])];
  return h(
    "details",
    { open: draft.get(path) !== undefined },
    h("summary", {}, "A cost for each treatment"),
    div(
      "inputs",
      names.map((name) =>
        draft.quantity(`Cost of ${name}`, [...path, name], units.pricedPer("ha")),
      ),
    ),
  );
}

/**
 * The unit, price and control of a treatment.
 * @param {Draft} draft
 * @param {(key: string, ofTrial?: string[]) => Path} at finds a setting of the input
 * @param {{numeric: boolean, found?: string, named?: string[], planned?: any, input?: string}} known
 */
export function treatmentControls(draft, at, { numeric, found, named, planned, input }) {
  const price = at("price", ["prices", "input"]);
  if (!numeric)
    return [
      draft.quantity("Treatment cost", price, units.pricedPer("ha")),
      named
        ? draft.select("Control", at("control"), [["", "By its name"], ...named])
        : draft.text("Control", at("control"), { placeholder: "By its name" }),
    ];
  const chosen = draft.get(at("rateUnit"));
  const [rate, each] = [units.rateIn(chosen ?? found), units.inputPrice(chosen ?? found)];
  const [of, priced] = input ? [` of ${input}`, `Price of ${input}`] : ["", "Input price"];
  return [
    rateUnitChoice(draft, `Unit of the rate${of}`, at("rateUnit"), chosen ? undefined : found),
    draft.quantity(priced, price, each, { inherited: planned?.price }),
    draft.quantity(`Your usual rate${of}`, at("usualRate"), rate, {
      inherited: planned?.usualRate,
    }),
    !input && draft.quantity("Control", at("control"), rate, { placeholder: "The lowest" }),
  ];
}

/** @param {Draft} draft @param {string} id of the trial @param {string | undefined} input of two @param {SummaryLayout | undefined} layout unless it failed */
function inputControls(draft, id, input, layout) {
  const trial = draft.get(["trials", id]);
  const own = ["trials", id, "inputs", input ?? 0];
  const { rate = trial.rate, id: name = 0 } = draft.get(own) ?? {};
  const planned = draft.get(["plans", trial.design, "inputs", rate ?? name]);
  /** A lone input's setting is the trial's, unless it has its own. @param {string} key @param {string[]} ofTrial */
  const at = (key, ofTrial = [key]) =>
    input || draft.get([...own, key]) !== undefined ? [...own, key] : ["trials", id, ...ofTrial];
  const numeric = layout?.numeric ?? !trial.treatment;
  const named = numeric ? [] : layout?.treatments.map((each) => each.name);
  const found = layout?.rateUnit ?? planned?.rateUnit;
  const unit = draft.get(at("rateUnit")) ?? found;
  return [
    div("inputs", treatmentControls(draft, at, { numeric, found, named, planned, input })),
    named?.length ? costControls(draft, ["trials", id, "prices", "costs"], named) : null,
    layout?.crs !== "none" &&
      productControls(draft, at("prescription"), unit, named ?? [], input ? `, ${input}` : ""),
  ];
}

/** @param {View} view @param {string} id @param {string[]} inputs none for a trial of one */
export function pricesCard(view, id, inputs) {
  const parts = inputs.length > 0 ? inputs.map((input) => `${id}/inputs/${input}`) : [id];
  const names = parts.map((part) => `trials/${part}/layout`);
  return view.settings(names, async () => {
    if (names.some((name) => !view.has(name) && !view.status.results[name]?.error)) return null;
    const layouts = await Promise.all(names.map((name) => view.ifAny(name)));
    const draft = view.draft();
    const controls = () => [
      hint("With prices, in any one currency, come the most profitable rate and a prescription."),
      div(
        "inputs",
        grainControls(draft, ["trials", id]),
        draft.quantity(
          "Drying a point of moisture",
          ["trials", id, "prices", "drying"],
          units.GRAIN_PRICE,
        ),
      ),
      ...layouts.flatMap((layout, k) => inputControls(draft, id, inputs[k], layout)),
    ];
    return card(
      "Prices and product",
      draft.form("Save and recompute", () => draft.save(), controls),
    );
  });
}
