/** What a layer keeps when it gets another file. */
import { div, h, notice } from "../dom.js";

/** @import { Field } from "schemas/field" */
/** @import { Upload } from "./upload.js" */
/** @typedef {Field["layers"][number]} Layer */

/** They say how one file is written, and would be guesses for another. */
const OF_THE_FILE = "crs where columns units encoding separator decimal dateOrder noData".split(
  " ",
);

/** The settings of a layer that hold for a new file of the same kind. @param {Layer} layer @returns {Record<string, any>} */
export function lastingSettings(layer) {
  /** A layer that has had no file was set up for this one, and a table of plots stays one. @param {[string, unknown]} setting */
  const lasts = ([key, value]) =>
    !layer.file || !OF_THE_FILE.includes(key) || (key === "crs" && value === "none");
  return Object.fromEntries(
    Object.entries(layer)
      .filter(([key]) => !["id", "file", "kind"].includes(key))
      .filter(lasts),
  );
}

/** Says what goes and what stays. @param {Upload} upload @param {string} name of its checkbox @param {() => void} reread */
export function replacementNotice(upload, name, reread) {
  const layer = upload.replaces;
  if (!layer) return null;
  const onchange = () => {
    upload.keepsSettings = !upload.keepsSettings;
    reread();
  };
  const facts = [
    layer.crop && `the crop ${layer.crop}`,
    layer.season && `the season ${layer.season}`,
    layer.swathWidth && "the swath width",
    layer.cleaning?.weighedTonnes && "the weighed grain",
  ].filter(Boolean);
  const kept = new Intl.ListFormat("en-GB").format(["cleaning", "mapping", ...facts].map(String));
  return div(
    "stack",
    notice(
      "warning",
      `This replaces all the data of the layer ${layer.id}. Give it another name to keep both.`,
      layer.file && " Its rows, columns and units are chosen anew, as shown above.",
    ),
    layer.kind === upload.role
      ? h(
          "label",
          {},
          h("input", { type: "checkbox", name, checked: upload.keepsSettings, onchange }),
          ` Keep its other settings, such as ${kept}`,
        )
      : notice("warning", "It held another kind of data, so its settings go too."),
  );
}
