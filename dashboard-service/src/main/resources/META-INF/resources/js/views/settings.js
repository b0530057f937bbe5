import { request } from "../api.js";
import { button, card, div, failure, hint } from "../dom.js";
import { form, select } from "../form.js";
import { layersCard } from "./layers.js";

/** @import { Draft } from "../draft.js" */
/** @import { View } from "../view.js" */

/** @param {Draft} draft */
export const languageChoice = (draft) =>
  draft.select(
    "Language of the results",
    ["language"],
    [
      ["en", "English"],
      ["es", "Español"],
    ],
  );

/** @param {View} view */
function deleteButton(view) {
  const question = `Delete ${view.field.name ?? view.field.id}, with all its files, readings and results? This cannot be undone.`;
  const remove = button("Delete this field", () => {
    if (!confirm(question)) return;
    request(`fields/${view.field.id}`, { method: "DELETE" })
      .then(() => (location.hash = "#/"))
      .catch((error) => remove.after(failure(error)));
  });
  return div("row", remove);
}

/** A layer can be deleted only once no trial or plan rests on it. @param {View} view */
function removalCard(view) {
  const draft = view.draft();
  const entries = [
    ...view.field.trials.map(({ id }) => ({
      list: "trials",
      id,
      name: `trial ${id}`,
      loss: "its settings and results",
    })),
    ...(view.field.plans ?? []).map(({ id }) => ({
      list: "plans",
      id,
      name: `plan ${id}`,
      loss: "all its plots, which may be the only record of what is in the ground",
    })),
  ];
  let chosen = "";
  const remove = async () => {
    const entry = entries.find(({ name }) => name === chosen);
    if (!entry) throw new Error("choose what to remove");
    const { list, id, name, loss } = entry;
    if (!confirm(`Remove the ${name}, with ${loss}? The layers stay.`)) return;
    await draft.save((field) => {
      field[list] = field[list].filter((/** @type {{id: string}} */ each) => each.id !== id);
    });
  };
  const names = entries.map(({ name }) => name);
  const choice = select(
    "Trial or plan",
    [["", "Choose one"], ...names],
    "",
    (name) => (chosen = name),
  );
  return (
    entries.length > 0 && card("Trials and plans", form("Remove it", remove, div("inputs", choice)))
  );
}

/** What holds for the whole field. @param {View} view */
export function settingsTab(view) {
  const draft = view.draft();
  const controls = () => [
    hint("The units are those of its sentences, its report and its prescriptions."),
    div(
      "inputs",
      draft.text("Field name", ["name"]),
      draft.select(
        "Units of the field",
        ["units"],
        [
          ["metric", "Metric"],
          ["us", "US"],
        ],
      ),
      languageChoice(draft),
    ),
  ];
  return [
    card(
      "The field",
      draft.form("Save", () => draft.save(), controls),
    ),
    layersCard(view),
    view.settings([], async () => removalCard(view)),
    deleteButton(view),
  ];
}
