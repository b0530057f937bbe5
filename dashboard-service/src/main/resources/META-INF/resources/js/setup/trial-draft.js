import { card, div, hint } from "../dom.js";
import { select, text } from "../form.js";
import { grainControls, treatmentControls } from "../trial/settings.js";
import { RATE_UNITS } from "../units.js";
import { freeId } from "./upload.js";

/** @import { Draft } from "../draft.js" */
/** @import { Upload } from "./upload.js" */
/** @typedef {{label: string, upload: Upload, column?: string}} Source where a treatment may come from */

/** The trial that new files hold, if the user names its treatment. */
export class TrialDraft {
  /** @type {Source | undefined} */ source;
  /** @type {string | undefined} */ layer;
  /** What was applied, which names the trial and its product. @type {string | undefined} */ name;

  /** @param {Draft} draft of the field, with an empty trial last */
  constructor(draft) {
    this.draft = draft;
    this.path = ["trials", draft.field.trials.length - 1];
  }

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

  /** A column's name, without the unit in its brackets. */
  #defaultName() {
    return this.source?.column?.replace(/\s*[([].*/, "") || "product";
  }

  /** @param {Source} source */
  #controls({ upload, column }) {
    const { draft, path } = this;
    const words = column?.toLowerCase().split(/[ ()[\]]/) ?? [upload.inspection?.detected?.unit];
    const found = RATE_UNITS.find((unit) => words.includes(unit));
    /** @param {string} key */
    const at = (key, ofTrial = [key]) => [...path, ...ofTrial];
    const placeholder = this.#defaultName();
    return [
      text("What was applied", this.name, (name) => (this.name = name), { placeholder }),
      ...treatmentControls(draft, at, { numeric: this.#numeric(), found }),
      ...grainControls(draft, path),
    ];
  }

  /** @param {Upload[]} uploads @param {string[]} yields every yield layer of the field */
  card(uploads, yields) {
    const sources = TrialDraft.sources(uploads);
    const chosen = sources.findIndex(
      ({ upload, column }) => upload === this.source?.upload && column === this.source.column,
    );
    const source = (this.source = sources[chosen]);
    this.layer =
      source?.upload.role === "yield"
        ? source.upload.id
        : (yields.find((id) => id === this.layer) ?? yields[0]);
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
              for (const own of [["rateUnit"], ["control"], ["usualRate"], ["prices", "input"]])
                this.draft.set([...this.path, ...own], undefined);
              this.draft.redraw();
            },
          ),
          source &&
            source.upload.role !== "yield" &&
            yields.length > 1 &&
            select("Harvest", yields, this.layer, (id) => (this.layer = id)),
          source && this.#controls(source),
        ),
        source?.column &&
          hint(`It holds ${source.upload.inspection?.examples[source.column].join(", ")}.`),
        source &&
          hint("Prices are optional. With them come the most profitable rate and a prescription."),
      )
    );
  }

  /** Its entry in the description, before the edits. @param {string[]} taken the ids of the field's trials */
  description(taken) {
    if (!this.source) return {};
    const { upload, column } = this.source;
    return {
      id: freeId(this.name ?? this.#defaultName(), taken),
      layer: this.layer,
      ...(!column
        ? { rateLayer: upload.id }
        : { [this.#numeric() ? "rate" : "treatment"]: column }),
      ...(upload.role === "design" && { design: upload.file.name, designCrs: upload.settings.crs }),
    };
  }
}
