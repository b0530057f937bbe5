/** Makes a field from files, or adds files to one. */
import { farms, json } from "../api.js";
import { div, fill, h, notice } from "../dom.js";
import { Draft } from "../draft.js";
import { Editor } from "../editor.js";
import { select } from "../form.js";
import { isUs, startFrom } from "../units.js";
import { languageChoice } from "../views/settings.js";
import { bundle } from "./bundle.js";
import { dropped, dropZone } from "./drops.js";
import { TrialDraft } from "./trial-draft.js";
import { uploadCard } from "./upload-card.js";
import { freeId, Upload } from "./upload.js";

/** @import { Field } from "schemas/field" */
/** @import { FieldList } from "schemas/field-list" */

const POLL_MS = 200;
const MOST_POLLS = 50;
const MOST_IDS = 5;
const MOST_BOUNDARY_POLYGONS = 3;

/** @param {string} search @returns {Promise<string[]>} */
const idsLike = async (search) =>
  /** @type {FieldList} */ (await json(`results?limit=200&search=${search}`)).fields.map(
    ({ id }) => id,
  );

class Setup {
  /** @type {Upload[]} */ uploads = [];
  farm = farms.at(0);
  progress = div("panel");

  /** @param {Editor} editor */
  constructor(editor) {
    this.field = editor.field;
    this.draft = new Draft(editor);
    this.draft.field.trials = [...(this.draft.field.trials ?? []), {}];
    this.trial = new TrialDraft(this.draft);
  }

  /** A layer that has no file yet may take a dropped one. */
  #takenIds() {
    return [...(this.field?.layers.filter((layer) => layer.file) ?? []), ...this.uploads].map(
      ({ id }) => id,
    );
  }

  /** @param {File} file @param {string} name */
  #upload(file, name) {
    return new Upload(file, freeId(name, this.#takenIds()), this.field?.layers ?? []);
  }

  async takeDropped() {
    for (const file of await bundle(dropped.splice(0))) {
      const upload = this.#upload(file, file.name.replace(/\.\w+$/, ""));
      this.uploads.push(upload);
      this.#read(upload).then(() => {
        const { polygons = 0, detected } = upload.inspection ?? {};
        if (!detected && polygons > 0 && polygons <= MOST_BOUNDARY_POLYGONS)
          upload.role = "boundary";
        this.draft.redraw();
      });
    }
  }

  /** @param {Upload} upload */
  async #read(upload) {
    const reading = upload.inspect();
    this.draft.redraw();
    await reading;
    this.draft.redraw();
  }

  /** @param {Upload} original */
  #copy(original) {
    const upload = Object.assign(this.#upload(original.file, original.id), {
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

  cards() {
    const yields = [
      ...this.uploads.filter(({ role }) => role === "yield"),
      ...(this.field?.layers.filter(({ kind }) => kind === "yield") ?? []),
    ].map(({ id }) => id);
    return div(
      "panel",
      this.uploads.map((upload, index) =>
        uploadCard(upload, `file ${index} `, {
          reread: () => this.#read(upload),
          redraw: () => this.draft.redraw(),
          copy: () => this.#copy(upload),
          remove: () => {
            this.uploads.splice(index, 1);
            this.draft.redraw();
          },
        }),
      ),
      this.trial.card(this.uploads, yields),
    );
  }

  /** @param {string[]} taken ids that the list of fields does not show yet @returns {Promise<Record<string, any>>} */
  async #description(taken) {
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
    if (new Set(layers.map(({ id }) => id)).size < layers.length)
      throw new Error("two files have the same layer name; change one");
    if (boundaries.length > 1) throw new Error("a field has one boundary; remove the others");
    const name = this.draft.get(["name"]) ?? this.uploads[0].file.name.replace(/\.\w+$/, "");
    const prefix = this.farm ? `${this.farm}.` : "";
    const newId = async () =>
      prefix +
      freeId(
        name,
        [...(await idsLike(prefix + freeId(name, []))), ...taken].map((id) =>
          id.slice(prefix.length),
        ),
      );
    const before = this.field ?? {
      id: await newId(),
      name,
      layers: [],
      trials: [],
      ...(isUs() && { units: "us" }),
    };
    const field = {
      ...before,
      ...(boundaries[0] && {
        boundary: boundaries[0].file.name,
        boundaryCrs: boundaries[0].settings.crs,
      }),
      layers: [
        ...before.layers.map(
          (layer) => layers.find(({ id }) => id === layer.id)?.description() ?? layer,
        ),
        ...layers.filter((upload) => !upload.replaces).map((upload) => upload.description()),
      ],
      trials: [
        ...structuredClone(before.trials),
        this.trial.description(before.trials.map(({ id }) => id)),
      ],
    };
    this.draft.applyTo(field);
    if (!this.trial.source) field.trials.pop();
    return field;
  }

  /** Another id is tried if someone has just made a field of the same name. @param {string[]} taken @returns {Promise<{id: string, revision: string}>} */
  async #save(taken = []) {
    const field = /** @type {Field} */ (await this.#description(taken));
    const files = this.uploads.map((upload) => [
      upload.isLayer()
        ? `layers/${upload.id}`
        : upload.role === "boundary"
          ? "boundary"
          : `trials/${field.trials.at(-1)?.id}/design`,
      upload.file,
    ]);
    const names = new Set(this.uploads.map(({ file }) => file.name));
    fill(this.progress, notice("pending", `Sending ${[...names].join(", ")}.`));
    try {
      const revision = await this.draft.editor.save(field, Object.fromEntries(files));
      return { id: field.id, revision };
    } catch (/** @type {any} */ error) {
      if (this.field || error.status !== 412 || taken.length === MOST_IDS) throw error;
      return this.#save([...taken, field.id]);
    }
  }

  async store() {
    try {
      const { id, revision } = await this.#save();
      // The results come through Kafka, and so know of the field a moment later.
      for (let poll = 0; poll < MOST_POLLS; poll++) {
        if (
          (await idsLike(id)).includes(id) &&
          (await json(`results/${id}/status`)).description === revision
        )
          break;
        await new Promise((wake) => setTimeout(wake, POLL_MS));
      }
      location.hash = `#/fields/${id}`;
    } finally {
      fill(this.progress);
    }
  }
}

/** @param {string | undefined} id of the field, if it exists @param {AbortSignal} signal */
export async function setupPage(id, signal) {
  /** @type {[Field?, {uploads: Record<string, string>}?]} */
  const [field, status] = id
    ? await Promise.all([json(`results/${id}/description`), json(`results/${id}/status`)])
    : [];
  startFrom(field);
  const setup = new Setup(new Editor(field, status?.uploads));
  addEventListener("dropped", () => setup.takeDropped(), { signal });
  addEventListener(
    "units",
    (event) => {
      event.preventDefault();
      setup.draft.redraw();
    },
    { signal },
  );
  const more = dropZone("Drop more files here");
  setup.takeDropped();
  return div(
    "stack",
    h("h1", {}, field ? `Add files to ${field.name ?? field.id}` : "New field"),
    setup.draft.form(
      field ? "Add and analyse" : "Create and analyse",
      () => setup.store(),
      () => [
        !field &&
          div(
            "inputs",
            setup.draft.text("Field name", ["name"]),
            farms.length > 1 && select("Farm", farms, setup.farm, (farm) => (setup.farm = farm)),
            languageChoice(setup.draft),
          ),
        setup.cards(),
        more,
        setup.progress,
      ],
    ),
  );
}
