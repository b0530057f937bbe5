import { farms, json } from "../api.js";
import { lastingSettings } from "./replacement.js";

/** @import { Inspection } from "schemas/inspection" */

/** What a file can be to a field. The first four are kinds of layer. @type {[string, string][]} */
export const ROLES = [
  ["yield", "Yield"],
  ["soil", "Soil or elevation"],
  ["index", "Imagery or index"],
  ["applied", "As applied"],
  ["boundary", "Field boundary"],
  ["design", "Trial design"],
];

/** @type {[RegExp, string][]} */
const ROLE_BY_NAME = [
  [/bound|outline|perimet|contorno/i, "boundary"],
  [/yield|harvest|rend|ertrag/i, "yield"],
  [/design|plots/i, "design"],
  [/appl|fertili|seeding|planting/i, "applied"],
  [/soil|conduct|elev|veris|sample|suelo|(^|[^a-z])(ec|dem)[^a-z]/i, "soil"],
  [/ndvi|ndre|\.tiff?$/i, "index"],
];

/** An id made from free text, which is none of those taken. @param {string} text @param {string[]} taken */
export function freeId(text, taken) {
  const stem =
    text
      .normalize("NFD")
      .replace(/\p{M}/gu, "")
      .toLowerCase()
      .replace(/[^a-z0-9]+/g, "-")
      .slice(0, 40)
      .replace(/^-|-$/g, "") || "field";
  let id = stem;
  for (let n = 2; taken.includes(id); n++) id = `${stem}-${n}`;
  return id;
}

/** A file on its way into a field, with what the server made of it. */
export class Upload {
  /** @type {Inspection | undefined} */
  inspection;

  /** Those of a layer's description that the user has given. @type {Record<string, any>} */
  settings = {};

  /** What was asked at any time, so that an answer can be changed. @type {Map<string, Inspection["questions"][number]>} */
  questions = new Map();

  reading = false;
  correcting = false;
  keepsSettings = true;
  #turn = 0;

  /** @param {File} file @param {string} id @param {import("./replacement.js").Layer[]} layers those that the field has */
  constructor(file, id, layers) {
    this.file = file;
    this.layers = layers;
    this.id = id;
    this.role = ROLE_BY_NAME.find(([pattern]) => pattern.test(file.name))?.[1] ?? "yield";
    if (this.isLayer()) this.rename(id);
  }

  /** Under the name of one of the field's layers, it is of that layer's kind. @param {string} id */
  rename(id) {
    this.id = id;
    this.role = this.replaces?.kind ?? this.role;
  }

  get replaces() {
    return this.isLayer() ? this.layers.find(({ id }) => id === this.id) : undefined;
  }

  /** Its entry among the layers of the description. */
  description() {
    const before = this.replaces;
    const kept = before?.kind === this.role && this.keepsSettings && lastingSettings(before);
    const given = Object.entries(this.settings).filter(([, value]) => value !== undefined);
    const kind = this.isLayer() ? this.role : "soil";
    return { ...kept, ...Object.fromEntries(given), id: this.id, file: this.file.name, kind };
  }

  isLayer() {
    return this.role !== "boundary" && this.role !== "design";
  }

  columns() {
    return Object.keys(this.inspection?.examples ?? {});
  }

  /** @param {string} column */
  isNumeric(column) {
    return (this.inspection?.examples[column] ?? []).every((cell) =>
      /^(NA|[-+]?[\d.,]+(e[-+]?\d+)?)$/i.test(cell),
    );
  }

  /** @param {string[]} path @returns {string | undefined} */
  setting([key, inner]) {
    return (inner === undefined ? this.settings[key] : this.settings[key]?.[inner])?.toString();
  }

  /** @param {string[]} path @param {unknown} value nothing, to have it detected */
  set([key, inner], value) {
    const given = value === "" ? undefined : value;
    this.settings[key] =
      inner === undefined
        ? given
        : { ...this.settings[key], [inner]: key === "where" && given ? [given] : given };
  }

  /** Has the server read the file with the settings so far. Only the latest answer counts. */
  async inspect() {
    const turn = ++this.#turn;
    this.reading = true;
    const query = new URLSearchParams({
      fileName: this.file.name,
      // The file is read alone, with no other layer to have come from.
      settings: JSON.stringify({ ...this.description(), added: undefined, liveFrom: undefined }),
    });
    /** @type {Inspection} */
    const inspection = await json(
      `fields/${farms[0] ?? "any"}.new/layers/${freeId(this.id, [])}/inspection?${query}`,
      { method: "POST", headers: { "Content-Type": "application/octet-stream" }, body: this.file },
    ).catch((error) => ({ examples: {}, polygons: 0, questions: [], problem: error.message }));
    if (turn !== this.#turn) return;
    this.inspection = inspection;
    this.reading = false;
    inspection.questions.forEach((question) =>
      this.questions.set(question.setting.join(), question),
    );
  }
}
