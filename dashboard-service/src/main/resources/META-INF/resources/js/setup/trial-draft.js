import { card, div, hint } from "../dom.js";
import { select, text } from "../form.js";
import { completed, priceInputs } from "../trial/settings.js";
import { RATE_UNITS } from "../units.js";
import { freeId } from "./upload.js";

/** @import { Upload } from "./upload.js" */
/** @typedef {{label: string, upload: Upload, column?: string}} Source where a treatment may come from */

/** The trial that new files hold, if the user names its treatment. */
export class TrialDraft {
  /** @type {Source | undefined} */ source;
  /** @type {string | undefined} */ layer;
  /** @type {string | undefined} */ control;
  /** @type {import("../trial/settings.js").Prices} */ prices = {};
  rateUnit = "kg/ha";

  /** @param {Upload[]} uploads @returns {Source[]} */
  static sources(uploads) {
    return uploads.flatMap((upload) => {
      if (upload.role === "applied")
        return [{ label: `The as-applied map ${upload.file.name}`, upload }];
      const used =
        upload.role === "yield" ? Object.values(upload.inspection?.detected?.columns ?? {}) : [];
      const columns =
        upload.role === "yield" || upload.role === "design"
          ? upload.columns().filter((column) => !used.includes(column))
          : [];
      return columns.map((column) => ({
        label: `${column}, in ${upload.file.name}`,
        upload,
        column,
      }));
    });
  }

  #numeric() {
    return !this.source?.column || this.source.upload.isNumeric(this.source.column);
  }

  /** @param {Upload[]} uploads @param {{id: string, crop?: string}[]} yields every yield layer of the field @param {() => void} redraw */
  card(uploads, yields, redraw) {
    const sources = TrialDraft.sources(uploads);
    const chosen = sources.findIndex(
      ({ upload, column }) => upload === this.source?.upload && column === this.source.column,
    );
    const source = (this.source = sources[chosen]);
    const layer =
      source?.upload.role === "yield"
        ? yields.find(({ id }) => id === source.upload.id)
        : (yields.find(({ id }) => id === this.layer) ?? yields[0]);
    this.layer = layer?.id;
    // An as-applied map is converted as it is read.
    const rateUnit = source?.column
      ? this.rateUnit
      : RATE_UNITS.find((unit) => unit === source?.upload.inspection?.detected?.unit);
    return (
      sources.length > 0 &&
      yields.length > 0 &&
      card(
        "Is there a trial?",
        div(
          "inputs",
          select(
            "Treatment",
            [
              ["-1", "No trial"],
              ...sources.map(
                ({ label }, i) => /** @type {[string, string]} */ ([String(i), label]),
              ),
            ],
            String(chosen),
            (index) => {
              this.source = sources[Number(index)];
              redraw();
            },
          ),
          source && [
            source.upload.role !== "yield" &&
              yields.length > 1 &&
              select(
                "Harvest",
                yields.map(({ id }) => id),
                this.layer,
                (id) => {
                  this.layer = id;
                  redraw();
                },
              ),
            source.column &&
              this.#numeric() &&
              select("Unit of the rate", RATE_UNITS, this.rateUnit, (unit) => {
                this.rateUnit = unit;
                redraw();
              }),
            text("Control", this.control, (control) => (this.control = control), {
              placeholder: "Detected",
            }),
            priceInputs(this.prices, { crop: layer?.crop, numeric: this.#numeric(), rateUnit }),
          ],
        ),
        source?.column &&
          hint(`It holds ${source.upload.inspection?.examples[source.column].join(", ")}.`),
        source &&
          hint("Prices are optional. With them come the most profitable rate and a prescription."),
      )
    );
  }

  /** Its entry in the description. @param {string[]} taken the ids of the field's trials */
  description(taken) {
    if (!this.source) return undefined;
    const { upload, column } = this.source;
    return {
      id: freeId(column ?? upload.id, taken),
      layer: this.layer,
      control: this.control,
      prices: completed(this.prices),
      ...(!column
        ? { rateLayer: upload.id }
        : this.#numeric()
          ? { rate: column, rateUnit: this.rateUnit }
          : { treatment: column }),
      ...(upload.role === "design" && { design: upload.file.name, designCrs: upload.settings.crs }),
    };
  }
}
