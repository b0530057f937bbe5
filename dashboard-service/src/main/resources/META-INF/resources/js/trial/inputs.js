/** What a trial of two inputs shows of each, and its prices. */
import { card, div, hint } from "../dom.js";
import { form, number, text } from "../form.js";
import * as units from "../units.js";
import { gainsOf } from "./effects.js";
import { curveChart } from "./verdict.js";

/** @import { SummaryLayout } from "schemas/summary-layout" */
/** @import { SummaryVerdict } from "schemas/summary-verdict" */
/** @import { View } from "../view.js" */
/** @import { Trial } from "./trial.js" */

/** None for a trial of one input. @param {View} view @param {string} id */
export const inputsOf = (view, id) =>
  Object.keys(view.status.results)
    .map((name) => name.split("/"))
    .filter((steps) => steps[1] === id && steps[2] === "inputs" && steps[4] === "layout")
    .map((steps) => steps[3]);

/** @param {Trial} part the input's own results @param {string} id of the whole trial @param {string} input */
export async function inputCards(part, id, input) {
  /** @type {[SummaryVerdict, import("../table.js").Table]} */
  const [verdict, curves] = await Promise.all([
    part.view.summary(`trials/${id}/verdict`),
    part.view.table(`trials/${id}/response-curves.csv`),
  ]);
  const own = verdict.inputs?.[input];
  return (
    own &&
    div(
      "columns",
      card(
        `Each rate of ${input} against ${part.treatment(own.control)}`,
        gainsOf(part, own.effects),
      ),
      card(
        `Yield gained at each rate of ${input}`,
        curveChart(
          part,
          curves.records().filter((point) => point.input === input),
        ),
        hint("This is at the middle of the other input's rates."),
      ),
    )
  );
}

/** @param {View} view @param {string} id @param {string[]} inputs */
export function inputPricesCard(view, id, inputs) {
  const names = inputs.map((input) => `trials/${id}/inputs/${input}/layout`);
  return view.settings(names, async () => {
    const trial = view.field.trials.find((known) => known.id === id);
    if (!trial || !names.every((name) => view.has(name))) return null;
    /** @type {SummaryLayout[]} */
    const layouts = await Promise.all(names.map((name) => view.summary(name)));
    const plan = view.field.plans?.find((known) => known.id === trial.design);
    const edited = inputs.map((input) => {
      const planned = plan?.inputs.find((known) => known.id === input);
      return {
        id: input,
        price: planned?.price,
        usualRate: planned?.usualRate,
        ...trial.inputs?.find((known) => known.id === input),
      };
    });
    /** @type {{grain?: number, currency?: string}} */
    const prices = { ...(trial.prices ?? plan?.prices) };
    const grain = units.grain(layouts[0].crop);
    return card(
      "Prices",
      form(
        "Save and recompute",
        () =>
          view.change((field) =>
            Object.assign(field.trials.find((known) => known.id === id) ?? {}, {
              inputs: edited,
              prices:
                prices.grain === undefined
                  ? undefined
                  : { grain: prices.grain, currency: prices.currency },
            }),
          ),
        hint(
          "With all three prices come the most profitable rates and a prescription for each input.",
        ),
        div(
          "inputs",
          number(
            `Grain price, per ${grain.unit}`,
            prices.grain,
            (value) => (prices.grain = value),
            1 / grain.factor,
          ),
          text("Currency", prices.currency, (currency) => (prices.currency = currency)),
          edited.map((input, k) => {
            const { rateUnit } = layouts[k];
            const [price, rate] = [rateUnit && units.inputPrice(rateUnit), units.rate(rateUnit)];
            return [
              number(
                `Price of ${input.id}, per ${price ? price.unit : "unit on a hectare"}`,
                input.price,
                (value) => (input.price = value),
                price?.factor,
              ),
              number(
                rate.label(`Your usual rate of ${input.id}`),
                input.usualRate,
                (value) => (input.usualRate = value),
                rate.factor,
              ),
            ];
          }),
        ),
      ),
    );
  });
}
