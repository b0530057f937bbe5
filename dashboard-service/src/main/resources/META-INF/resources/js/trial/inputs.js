/** What a trial of two inputs shows of each. */
import { card, div, hint } from "../dom.js";
import { gainsOf } from "./effects.js";
import { curveChart } from "./verdict.js";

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
  const [verdict, curves] = await part.view.read(
    `trials/${id}/verdict`,
    `trials/${id}/response-curves.csv`,
  );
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
          own.bestRate,
        ),
        hint("This is at the middle of the other input's rates."),
      ),
    )
  );
}
