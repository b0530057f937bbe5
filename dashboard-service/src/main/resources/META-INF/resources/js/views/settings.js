import { request } from "../api.js";
import { button, card, div, failure, hint } from "../dom.js";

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
      draft.form("Save", () => view.save(draft), controls),
    ),
    deleteButton(view),
  ];
}
