import { card, div, h, hint } from "../dom.js";
import { form, number, select, text } from "../form.js";
import * as units from "../units.js";

/** @import { Field } from "schemas/field" */
/** @import { View } from "../view.js" */
/** @typedef {Field["trials"][number]} TrialSettings */
/** @typedef {{grain?: number, input?: number, currency?: string}} Prices */

/**
 * Asks for prices as they are quoted, and keeps them as they are stored: for a tonne, and for a hectare.
 * @param {Prices} prices
 * @param {{crop?: string, numeric: boolean, rateUnit?: string}} trial
 */
export function priceInputs(prices, { crop, numeric, rateUnit }) {
  const grain = units.grain(crop);
  const input =
    numeric && rateUnit
      ? units.inputPrice(rateUnit)
      : numeric
        ? undefined
        : new units.Measure(units.profit().factor, units.area().unit);
  return [
    number(
      `Grain price, per ${grain.unit}`,
      prices.grain,
      (value) => (prices.grain = value),
      1 / grain.factor,
    ),
    number(
      input
        ? `${numeric ? "Input price" : "Treatment cost"}, per ${input.unit}`
        : "Cost of a unit of rate, per ha",
      prices.input,
      (value) => (prices.input = value),
      input?.factor,
    ),
    text("Currency", prices.currency, (currency) => (prices.currency = currency)),
  ];
}

/** Both prices, or none. @param {Prices} prices */
export function completed({ grain, input, currency }) {
  if (grain === undefined && input === undefined) return undefined;
  if (grain === undefined || input === undefined) throw new Error("enter both prices, or neither");
  return { grain, input, currency: currency || undefined };
}

/** @param {NonNullable<TrialSettings["prescription"]>} settings @param {string[]} named the treatments, if they are not rates */
function productInputs(settings, named) {
  /** @param {string} label @param {"nutrientPercent" | "density" | "min" | "max" | "step" | "defaultRate" | "mostRates"} key */
  const setting = (label, key) => number(label, settings[key], (value) => (settings[key] = value));
  return div(
    "inputs",
    text("Product", settings.product, (product) => (settings.product = product)),
    setting("Nutrient in the product (%)", "nutrientPercent"),
    select(
      "Unit of the product",
      [["", "As the trial's rate"], ...units.RATE_UNITS],
      settings.unit,
      (unit) => Object.assign(settings, { unit: unit || undefined }),
    ),
    setting("Density of a liquid (kg/l)", "density"),
    setting("Lowest rate", "min"),
    setting("Highest rate", "max"),
    setting("Round to steps of", "step"),
    setting("Rate outside the trial", "defaultRate"),
    setting("Most rates on a map", "mostRates"),
    number(
      units.area().label("Smallest patch"),
      settings.minPatchArea,
      (value) => (settings.minPatchArea = value),
      units.area().factor,
    ),
    named.map((name) =>
      number(
        `Rate for ${name}`,
        new Map(Object.entries(settings.rates ?? {})).get(name),
        (value) => {
          const others = Object.entries(settings.rates ?? {}).filter(([other]) => other !== name);
          const rates = value === undefined ? others : [...others, [name, value]];
          settings.rates = rates.length > 0 ? Object.fromEntries(rates) : undefined;
        },
      ),
    ),
  );
}

/** A trial's prices and product, wherever its description or its plan gives them. @param {Field} field @param {TrialSettings} trial */
function asOneInput(field, trial) {
  const own = trial.inputs?.[0];
  const plan = field.plans?.find(({ id }) => id === trial.design);
  const planned = plan?.inputs.find(({ id }) => id === (own?.rate ?? own?.id ?? trial.rate ?? id));
  const prices = trial.prices ?? plan?.prices;
  return {
    prices: prices && {
      ...prices,
      input: own?.price ?? trial.prices?.input ?? planned?.price ?? prices.input,
    },
    usualRate: own?.usualRate ?? trial.usualRate ?? planned?.usualRate,
    prescription: own?.prescription ?? trial.prescription,
  };
}

/** A trial's prices, and how its best rates become a product to apply. @param {View} view @param {string} id */
export function pricesCard(view, id) {
  const name = `trials/${id}/layout`;
  /** @param {Field} field */
  const trialIn = (field) =>
    /** @type {TrialSettings} */ (field.trials.find((trial) => trial.id === id));
  return view.settings([name], async () => {
    if (!view.has(name)) return null;
    /** @type {import("schemas/summary-layout").SummaryLayout} */
    const layout = await view.summary(name);
    const {
      prices: stated,
      usualRate: usual,
      prescription,
    } = asOneInput(view.field, trialIn(view.field));
    const prices = { ...stated };
    let usualRate = usual;
    const rate = units.rate(layout.rateUnit);
    const product = structuredClone(prescription ?? {});
    return card(
      "Prices and product",
      form(
        "Save and recompute",
        () =>
          view.change((field) => {
            const limited = Object.values(product).some((value) => value !== undefined);
            Object.assign(trialIn(field), {
              prices: completed(prices),
              usualRate,
              prescription: limited ? product : undefined,
            });
            // Those of the trial's one input would go before these.
            trialIn(field).inputs?.forEach((input) =>
              Object.assign(input, {
                price: undefined,
                usualRate: undefined,
                prescription: undefined,
              }),
            );
          }),
        hint("With prices, in any one currency, come the most profitable rate and a prescription."),
        div(
          "inputs",
          priceInputs(prices, layout),
          layout.numeric &&
            number(
              rate.label("Your usual rate"),
              usualRate,
              (value) => (usualRate = value),
              rate.factor,
            ),
        ),
        layout.crs !== "none" &&
          h(
            "details",
            { open: Object.keys(product).length > 0 },
            h("summary", {}, "Product, limits and rounding"),
            productInputs(
              product,
              layout.numeric ? [] : layout.treatments.map((treatment) => treatment.name),
            ),
          ),
      ),
    );
  });
}
