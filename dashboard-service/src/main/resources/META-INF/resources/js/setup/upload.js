import { farms, sendFile } from "../api.js";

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
  #turn = 0;

  /** @param {File} file @param {string} id */
  constructor(file, id) {
    this.file = file;
    this.id = id;
    this.role = ROLE_BY_NAME.find(([pattern]) => pattern.test(file.name))?.[1] ?? "yield";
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
    const settings = JSON.stringify({
      ...this.settings,
      kind: this.isLayer() ? this.role : "soil",
    });
    /** @type {Inspection} */
    const inspection = await sendFile(
      "POST",
      `${farms[0] ?? "any"}.new/layers/${freeId(this.id, [])}/inspection`,
      this.file,
      { settings },
    ).catch((error) => ({ examples: {}, polygons: 0, questions: [], problem: error.message }));
    if (turn !== this.#turn) return;
    this.inspection = inspection;
    this.reading = false;
    inspection.questions.forEach((question) =>
      this.questions.set(question.setting.join(), question),
    );
  }
}
