import { request } from "../api.js";
import { button, card, div, failure, fill, hint, table } from "../dom.js";
import { ROLES } from "../setup/upload.js";

/** @import { Field } from "schemas/field" */
/** @import { View } from "../view.js" */

/** Asks about the layer as it is stored now, and deletes it only if it stays so. @param {View} view @param {string} id */
async function deleteLayer(view, id) {
  const stored = await request(`results/${view.field.id}/description`);
  /** @type {Field} */
  const { layers } = await stored.json();
  const layer = layers.find((each) => each.id === id);
  if (!layer) return;
  const data = layer.file ? `its file ${layer.file}, any live readings` : "all its readings";
  const question = `Delete the layer ${id}, with ${data}, its settings and its maps? Zones that use it are drawn again. This cannot be undone.`;
  if (!confirm(question)) return;
  await request(`fields/${view.field.id}/layers/${id}`, {
    method: "DELETE",
    headers: { "If-Match": stored.headers.get("ETag") ?? "" },
  }).catch((error) => {
    throw error.status === 412
      ? new Error("someone changed the field just now, so nothing was deleted; look, and try again")
      : error;
  });
}

/** The field's layers, each with a button that deletes it. @param {View} view */
export function layersCard(view) {
  const outcome = div("panel");
  /** @param {string} id */
  const remove = (id) => {
    fill(outcome);
    deleteLayer(view, id).catch((error) => fill(outcome, failure(error)));
  };
  return view.settings([], async () => {
    const rows = view.field.layers.map(({ id, kind, file }) => [
      id,
      ROLES.find(([role]) => role === kind)?.[1],
      file ?? (`layers/${id}/file` in view.status.uploads ? "Uploaded" : "Live"),
      button("Delete", () => remove(id), { "aria-label": `Delete the layer ${id}` }),
    ]);
    return (
      rows.length > 0 &&
      card(
        "Layers",
        table(["Layer", "Holds", "File", ""], rows),
        outcome,
        hint("To replace a layer's file, add the new file and give it that layer's name."),
      )
    );
  });
}
