import { capital, div, h, hint, notice, sentence, warnings } from "../dom.js";
import { number, select, text } from "../form.js";
import { length, rough } from "../units.js";
import { ROLES } from "./upload.js";

/** @import { Upload } from "./upload.js" */

/** @type {Record<string, string>} */
const QUANTITIES = {
  value: "value",
  x: "longitude or x",
  y: "latitude or y",
  wetValue: "wet yield",
  massFlow: "grain flow",
  moisture: "moisture",
  swathWidth: "swath width",
  speed: "speed",
  distance: "distance",
  interval: "interval",
  time: "time",
  date: "date",
  machine: "machine",
  section: "section",
  headerDown: "header down",
};
const WITH_UNITS = [
  "value",
  "wetValue",
  "massFlow",
  "moisture",
  "swathWidth",
  "speed",
  "distance",
  "interval",
];

/** @param {string[]} setting */
function labelOf([key, inner]) {
  if (key === "columns") return `Column for ${QUANTITIES[inner]}`;
  if (key === "units") return `Unit of ${QUANTITIES[inner]}`;
  return key === "where"
    ? `Which ${inner}`
    : key === "crs"
      ? "CRS, as EPSG:code"
      : key === "decimal"
        ? "Decimal mark"
        : capital(key);
}

/** @param {Upload} upload */
function findings({ inspection, reading }) {
  if (reading || !inspection) return notice("pending", "Reading the file.");
  const { detected, problem } = inspection;
  if (!detected)
    return notice(
      "warning",
      sentence(
        inspection.questions.length > 0
          ? `${problem?.replace(/; set [^;]*/g, "")}. Choose it above`
          : (problem ?? ""),
      ),
    );
  const measured = WITH_UNITS.filter((quantity) => detected.columns[quantity]).map(
    (quantity) =>
      `${QUANTITIES[quantity]} from “${detected.columns[quantity]}”${detected.units[quantity] ? ` in ${detected.units[quantity]}` : ""}`,
  );
  return [
    h(
      "p",
      {},
      `${rough(detected.records)} records of ${detected.format}${detected.crop ? `, ${detected.crop}` : ""}, in ${detected.sourceCrs}: ${measured.join(", ")}.`,
    ),
    detected.notes.length > 0 && hint(detected.notes.map(sentence).join(" ")),
    warnings(detected.warnings),
  ];
}

/**
 * What was detected in a file, and the means to correct it.
 * @param {Upload} upload
 * @param {string} key tells its controls from those of the other files
 * @param {{reread: () => void, redraw: () => void, remove: () => void, copy: () => void}} actions
 */
export function uploadCard(upload, key, { reread, redraw, remove, copy }) {
  const detected = upload.inspection?.detected;
  /** @param {string[]} setting @param {string[]} choices @param {string} [found] */
  const control = (setting, choices, found) => {
    /** @param {string | undefined} value */
    const change = (value) => {
      upload.set(setting, value);
      reread();
    };
    return choices.length > 0
      ? select(
          labelOf(setting),
          [["", found ? `${found} (detected)` : "Choose…"], ...choices],
          upload.setting(setting),
          change,
          key + setting,
        )
      : text(labelOf(setting), upload.setting(setting), change, {
          name: key + setting,
          placeholder: found,
        });
  };
  /** @param {string[]} setting @param {string[]} choices @param {string} [found] */
  const unasked = (setting, choices, found) =>
    !upload.questions.has(setting.join()) && control(setting, choices, found);
  const corrections = h(
    "details",
    { open: upload.correcting, ontoggle: () => (upload.correcting = corrections.open) },
    h("summary", {}, "Correct a column or unit"),
    div(
      "inputs",
      Object.keys(QUANTITIES)
        .filter((quantity) => upload.role === "yield" || ["value", "x", "y"].includes(quantity))
        .map((quantity) => [
          unasked(["columns", quantity], upload.columns(), detected?.columns[quantity]),
          WITH_UNITS.includes(quantity) &&
            (detected?.columns[quantity] ?? upload.setting(["columns", quantity])) &&
            unasked(["units", quantity], [], detected?.units[quantity]),
        ]),
      unasked(["crs"], [], detected?.sourceCrs),
      upload.role === "yield" && [
        unasked(["crop"], [], detected?.crop),
        number(
          length().label("Swath width, if not logged"),
          upload.settings.swathWidth,
          (width) => {
            upload.set(["swathWidth"], width);
            reread();
          },
          length().factor,
        ),
      ],
    ),
  );
  return h(
    "section",
    { class: "card", "aria-label": upload.file.name },
    div(
      "row",
      h("h2", {}, upload.file.name),
      h(
        "button",
        { type: "button", class: "push", hidden: !upload.isLayer(), onclick: copy },
        "Use another column too",
      ),
      h(
        "button",
        { type: "button", class: !upload.isLayer() && "push", onclick: remove },
        "Remove",
      ),
    ),
    div(
      "inputs",
      select(
        "This file holds",
        ROLES,
        upload.role,
        (role) => {
          upload.role = role;
          upload.questions.clear();
          reread();
        },
        `${key}role`,
      ),
      upload.isLayer() && [
        text(
          "Layer name",
          upload.id,
          (id) => {
            upload.id = id ?? upload.id;
            redraw();
          },
          { name: `${key}id` },
        ),
        [...upload.questions.values()].map(({ setting, choices }) => control(setting, choices)),
      ],
      !upload.isLayer() && control(["crs"], [], "From the file"),
    ),
    upload.isLayer() && [findings(upload), corrections],
  );
}
