/** Makes a field from files, or adds files to one. */
import { describe, farms, json, sendFile } from "../api.js";
import { div, fill, h, notice } from "../dom.js";
import { form, select, text } from "../form.js";
import { bundle } from "./bundle.js";
import { dropped, dropZone } from "./drops.js";
import { TrialDraft } from "./trial-draft.js";
import { uploadCard } from "./upload-card.js";
import { freeId, Upload } from "./upload.js";

/** @import { Field } from "schemas/field" */
/** @import { FieldList } from "schemas/field-list" */

const POLL_MS = 200;
const MOST_POLLS = 50;
const MOST_BOUNDARY_POLYGONS = 3;

/** @param {string} search @returns {Promise<string[]>} */
const idsLike = async (search) =>
  /** @type {FieldList} */ (await json(`results?limit=200&search=${search}`)).fields.map(
    ({ id }) => id,
  );

class Setup {
  /** @type {Upload[]} */ uploads = [];
  /** @type {string | undefined} */ name;
  /** Once it is stored, a second attempt must not make a second field. @type {string | undefined} */ id;
  farm = farms.at(0);
  trial = new TrialDraft();
  cards = div("panel");
  progress = div("panel");

  /** @param {Field | undefined} field */
  constructor(field) {
    this.field = field;
    this.id = field?.id;
  }

  /** A layer that has no file yet may take a dropped one. */
  #takenIds() {
    return [...(this.field?.layers.filter((layer) => layer.file) ?? []), ...this.uploads].map(
      ({ id }) => id,
    );
  }

  async takeDropped() {
    for (const file of await bundle(dropped.splice(0))) {
      const upload = new Upload(file, freeId(file.name.replace(/\.\w+$/, ""), this.#takenIds()));
      this.uploads.push(upload);
      this.#read(upload).then(() => {
        const { polygons = 0, detected } = upload.inspection ?? {};
        if (!detected && polygons > 0 && polygons <= MOST_BOUNDARY_POLYGONS)
          upload.role = "boundary";
        this.draw();
      });
    }
  }

  /** @param {Upload} upload */
  async #read(upload) {
    const reading = upload.inspect();
    this.draw();
    await reading;
    this.draw();
  }

  /** @param {Upload} original */
  #copy(original) {
    const upload = Object.assign(new Upload(original.file, freeId(original.id, this.#takenIds())), {
      role: original.role,
      correcting: true,
    });
    upload.settings = {
      ...original.settings,
      columns: { ...original.settings.columns, value: undefined },
      units: { ...original.settings.units, value: undefined },
    };
    this.uploads.splice(this.uploads.indexOf(original) + 1, 0, upload);
    this.#read(upload);
  }

  /** After the event at hand, so that the focus has moved on before its control is replaced. */
  draw() {
    setTimeout(() => this.#drawCards());
  }

  #drawCards() {
    const yields = [
      ...this.uploads
        .filter(({ role }) => role === "yield")
        .map(({ id, inspection }) => ({ id, crop: inspection?.detected?.crop })),
      ...(this.field?.layers.filter(({ kind }) => kind === "yield") ?? []),
    ];
    fill(
      this.cards,
      this.uploads.map((upload, index) => [
        uploadCard(upload, `file ${index} `, {
          reread: () => this.#read(upload),
          redraw: () => this.draw(),
          copy: () => this.#copy(upload),
          remove: () => {
            this.uploads.splice(index, 1);
            this.draw();
          },
        }),
        upload.isLayer() &&
          this.field?.layers.some(({ id }) => id === upload.id) &&
          notice(
            "warning",
            `This replaces all the data of the layer ${upload.id}. Give it another name to keep both.`,
          ),
      ]),
      this.trial.card(this.uploads, yields, () => this.draw()),
    );
  }

  /** @returns {Promise<Record<string, any>>} */
  async #description() {
    const layers = this.uploads.filter((upload) => upload.isLayer());
    const boundaries = this.uploads.filter(({ role }) => role === "boundary");
    const unread = layers.find((upload) => !upload.reading && !upload.inspection?.detected);
    const unused = this.uploads.find(
      (upload) => upload.role === "design" && upload !== this.trial.source?.upload,
    );
    if (this.uploads.length === 0) throw new Error("add a file first");
    if (unread)
      throw new Error(`${unread.file.name} cannot be read yet; answer its question, or remove it`);
    if (unused) throw new Error(`choose the treatment from ${unused.file.name}, or remove it`);
    if (boundaries.length > 1) throw new Error("a field has one boundary; remove the others");
    const name = this.name ?? this.uploads[0].file.name.replace(/\.\w+$/, "");
    const prefix = this.farm ? `${this.farm}.` : "";
    this.id ??=
      prefix +
      freeId(
        name,
        (await idsLike(prefix + freeId(name, []))).map((id) => id.slice(prefix.length)),
      );
    const before = this.field ?? { id: this.id, name, layers: [], trials: [] };
    const trial = this.trial.description(before.trials.map(({ id }) => id));
    return {
      ...before,
      ...(boundaries[0] && {
        boundary: boundaries[0].file.name,
        boundaryCrs: boundaries[0].settings.crs,
      }),
      layers: [
        ...before.layers.filter((layer) => !layers.some(({ id }) => id === layer.id)),
        ...layers.map(({ id, file, role, settings }) => ({
          ...settings,
          id,
          file: file.name,
          kind: role,
        })),
      ],
      trials: trial ? [...before.trials, trial] : before.trials,
    };
  }

  async store() {
    const field = /** @type {Field} */ (await this.#description());
    try {
      const { revision } = await describe(field);
      for (const upload of this.uploads) {
        fill(this.progress, notice("pending", `Sending ${upload.file.name}.`));
        const route = upload.isLayer()
          ? `layers/${upload.id}`
          : upload.role === "boundary"
            ? "boundary"
            : `trials/${field.trials.at(-1)?.id}/design`;
        await sendFile("PUT", `${field.id}/${route}`, upload.file);
      }
      // The results come through Kafka, and so know of the field a moment later.
      for (let poll = 0; poll < MOST_POLLS; poll++) {
        if (
          (await idsLike(field.id)).includes(field.id) &&
          (await json(`results/${field.id}/status`)).description === revision
        )
          break;
        await new Promise((wake) => setTimeout(wake, POLL_MS));
      }
      location.hash = `#/fields/${field.id}`;
    } finally {
      fill(this.progress);
    }
  }
}

/** @param {string | undefined} id of the field, if it exists @param {AbortSignal} signal */
export async function setupPage(id, signal) {
  /** @type {Field | undefined} */
  const field = id ? await json(`results/${id}/description`) : undefined;
  const setup = new Setup(field);
  addEventListener("dropped", () => setup.takeDropped(), { signal });
  addEventListener(
    "units",
    (event) => {
      event.preventDefault();
      setup.draw();
    },
    { signal },
  );
  setup.takeDropped();
  return div(
    "stack",
    h("h1", {}, field ? `Add files to ${field.name ?? field.id}` : "New field"),
    form(
      field ? "Add and analyse" : "Create and analyse",
      () => setup.store(),
      !field &&
        div(
          "inputs",
          text("Field name", undefined, (name) => (setup.name = name)),
          farms.length > 1 && select("Farm", farms, setup.farm, (farm) => (setup.farm = farm)),
        ),
      setup.cards,
      dropZone("Drop more files here"),
      setup.progress,
    ),
  );
}
