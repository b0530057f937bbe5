import { mayChange } from "../api.js";
import { LEGEND } from "../colour.js";
import { capital, card, div, figures, h, hint, table, warnings } from "../dom.js";
import { Dots } from "../map/marks.js";
import { classPicture, valuePicture } from "../map/pictures.js";
import { curvesCards, gwrCards } from "../trial/response.js";
import { prescriptionCards, profitCards } from "../trial/decision.js";
import {
  boundariesCards,
  mixedModelCard,
  replantingCards,
  zoneMeansCard,
} from "../trial/effects.js";
import { inputCards, inputsOf } from "../trial/inputs.js";
import { meansCards } from "../trial/means.js";
import { pricesCard } from "../trial/settings.js";
import { Trial } from "../trial/trial.js";
import { effectsCard, fittedCurveCard, verdictSection } from "../trial/verdict.js";
import { length, rough } from "../units.js";

/** @import { Content } from "../dom.js" */

/** @import { View } from "../view.js" */

/** @param {Trial} trial @param {string} effects the result that the verdict rests on */
async function layoutCards(trial, effects) {
  const { layout, view } = trial;
  const used = (await view.ifAny(effects))?.points;
  /** @type {import("../table.js").Table[]} */
  const [points] = await trial.read("layout.csv");
  const dots = trial.hasPositions && (await Dots.of(points, layout.crs));
  const [treatments, droppedBy] = [points.texts("treatment"), points.texts("droppedBy")];
  const names = layout.treatments.map(({ name }) => name);
  const classes = trial.keys(names);
  const counted = used === layout.points ? "Readings" : "Readings for the cross-checks";
  const dropped = Object.entries(layout.dropped).filter(([, count]) => count > 0);
  return div(
    "columns",
    dots &&
      trial.view.mapCard("Layout", layout.crs, () =>
        names.length === 0
          ? valuePicture(dots, points.numbers("rate"), trial.rate)
          : classPicture(
              dots,
              (row) => (droppedBy[row] ? names.length : names.indexOf(treatments[row])),
              [...classes, [LEGEND.muted, "Left out"]],
            ),
      ),
    card(
      "Design",
      figures({
        "Laid out as": capital(layout.design.replace("-", " ")),
        "Strip width": layout.stripWidth !== undefined && length().amount(layout.stripWidth),
        "Readings used": used && rough(used),
        [counted]: used !== layout.points && rough(layout.points),
      }),
      names.length > 0
        ? table(
            ["Treatment", "Replicates", counted],
            layout.treatments.map((each) => [
              trial.treatment(each.name),
              each.replicates,
              rough(each.points),
            ]),
          )
        : hint("The rate varies continuously."),
      dropped.length > 0 &&
        table(
          ["Left out of the cross-checks", "Readings"],
          dropped.map(([reason, count]) => [capital(reason), rough(count)]),
        ),
      warnings(layout.warnings),
    ),
  );
}

/** The verdict, and then the rest for the one input or for each of two. @param {View} view @param {string} id */
export function trialTab(view, id) {
  const inputs = inputsOf(view, id);
  const verdict = view.panel(`trials/${id}/verdict`, "The verdict", () => verdictSection(view, id));
  const prices = mayChange && pricesCard(view, id, inputs);
  if (inputs.length === 0) return [verdict, ...evidence(view, id, `trials/${id}/effects`, prices)];
  return [
    verdict,
    prices,
    ...inputs.map((input) => {
      const own = `${id}/inputs/${input}`;
      const layout = `trials/${own}/layout`;
      return div(
        "stack",
        h("h2", {}, capital(input)),
        view.panel(
          `trials/${id}/response`,
          "The fitted curve",
          async () =>
            view.has(layout) &&
            view.has(`trials/${id}/verdict`) &&
            inputCards(new Trial(view, own, await view.summary(layout)), id, input),
          [layout, `trials/${id}/verdict`],
        ),
        ...evidence(view, own, `trials/${id}/joint-effects`, null),
      );
    }),
  ];
}

/** What to apply, and the evidence. @param {View} view @param {string} id @param {string} effects @param {HTMLElement | false | null} prices */
function evidence(view, id, effects, prices) {
  const [whole, , input] = id.split("/");
  const layout = `trials/${id}/layout`;
  /** @param {string} analysis @param {string} title @param {(trial: Trial) => Promise<Content>} draw @param {string[]} uses */
  const panel = (analysis, title, draw, uses = []) =>
    view.panel(
      `trials/${id}/${analysis}`,
      title,
      async () => view.has(layout) && draw(new Trial(view, id, await view.summary(layout))),
      [layout, ...uses],
    );
  return [
    div(
      "columns",
      panel("verdict", "The treatments' gains", effectsCard),
      panel("response", "The fitted curve", fittedCurveCard, [`trials/${id}/verdict`]),
    ),
    view.panel(
      `trials/${whole}/verdict`,
      "The plain means",
      async () =>
        view.has(layout) &&
        meansCards(new Trial(view, id, await view.summary(layout)), whole, input),
      [layout],
    ),
    panel("decision", "Profit", profitCards, [`trials/${id}/prescription`]),
    panel("prescription", "The prescription", prescriptionCards),
    prices,
    `trials/${id}/gwr` in view.status.results || `trials/${id}/lmm` in view.status.results
      ? [
          h("h2", {}, "Cross-checks by published methods"),
          hint(
            "These do not allow for the way that machines blur plots together. The verdict says where they disagree with it.",
          ),
        ]
      : null,
    panel("gwr", "The response map", gwrCards),
    div(
      "columns",
      panel("lmm", "The mixed model", mixedModelCard),
      panel("zone-model", "Treatments by zone", zoneMeansCard),
    ),
    panel("curves", "The response curves", curvesCards),
    panel("sda", "The comparison along boundaries", boundariesCards),
    panel("replanting", "The field effect", replantingCards),
    panel("layout", "The trial's layout", (trial) => layoutCards(trial, effects), [effects]),
  ];
}
