/** Asking for a plan's plots to be drawn again, and the plots that it had before. */
import { card, div, hint } from "../dom.js";
import { form } from "../form.js";
import { link } from "../views/exports.js";

/** @import { SummaryPlan } from "schemas/summary-plan" */
/** @import { View } from "../view.js" */

/** @param {{redraw?: number}} plan */
export const askForOtherPlots = (plan) => (plan.redraw = (plan.redraw ?? 0) + 1);

/** @param {View} view @param {string} id */
export async function redrawCard(view, id) {
  /** @type {SummaryPlan | undefined} */
  const forecast = await view.ifAny(`plans/${id}/plan`);
  const changed = [forecast?.boundaryChanged && "boundary", forecast?.abLineChanged && "AB line"]
    .filter(Boolean)
    .join(" and ");
  const draft = view.draft();
  const redraw = async () => {
    if (!confirm("Draw other plots? Do so only if no machine has the files of these.")) return;
    await draft.save((field) =>
      askForOtherPlots(field.plans.find((/** @type {{id: string}} */ plan) => plan.id === id)),
    );
  };
  return card(
    "Other plots",
    form(
      changed ? `Draw it again on the new ${changed}` : "Draw it again",
      redraw,
      hint(
        "The plots stay where they are when the field's boundary or layers change. This draws them on the field as it is now, and keeps the present ones as an earlier drawing.",
      ),
    ),
  );
}

/** The results that hold a plan's earlier plots, by their numbers. @param {View} view @param {string} id */
const earlier = (view, id) =>
  Object.keys(view.status.results)
    .filter((name) => name.startsWith(`plans/${id}/drawings/`) && view.has(name))
    .map((name) => Number(name.split("/")[3]))
    .sort((a, b) => a - b);

/** @param {View} view @param {string} id */
export function drawingsCard(view, id) {
  const links = earlier(view, id).map((number) =>
    link(
      view,
      `plans/${id}/drawings/${number}/plots.geojson`,
      `Drawing ${number} (GeoJSON)`,
      "button",
    ),
  );
  return (
    links.length > 0 &&
    card(
      "Earlier plots",
      div("row", links),
      hint("If the machines followed one of these, choose it after the harvest."),
    )
  );
}

/** The choices of the plots that a trial is judged on; none if there is only one. @param {View} view @param {string} id @returns {[string, string][]} */
export function drawingChoices(view, id) {
  const numbers = earlier(view, id);
  return numbers.length === 0
    ? []
    : [
        ["", "The present plots"],
        ...numbers.map((n) => /** @type {[string, string]} */ ([`${n}`, `Drawing ${n}`])),
      ];
}
