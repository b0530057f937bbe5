import { button, capital, div, h, hint, notice, sentence, warnings } from "../dom.js";
import { asking, quantity as measured, select, text } from "../form.js";
import { rough, typedIn } from "../units.js";
import { replacementNotice } from "./replacement.js";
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
const WITH_UNITS = "value wetValue massFlow moisture swathWidth speed distance interval".split(" ");

/** @type {Record<string, string>} */
const LABELS = {
  crs: "CRS, as EPSG:code",
  decimal: "Decimal mark",
  swathWidth: "Swath width, if not logged",
};

/** @param {string[]} setting */
function labelOf([key, inner]) {
  if (key === "columns") return `Column for ${QUANTITIES[inner]}`;
  if (key === "units") return `Unit of ${QUANTITIES[inner]}`;
  return key === "where" ? `Which ${inner}` : (LABELS[key] ?? capital(key));
}

/** @param {Upload} upload */
function findings({ inspection, reading }) {
  if (reading || !inspection) return notice("pending", "Reading the file.");
  const { detected, problem } = inspection;
  if (!detected)
    return inspection.questions.length === 0 && notice("warning", sentence(problem ?? ""));
  const read = WITH_UNITS.filter((quantity) => detected.columns[quantity]).map(
    (quantity) =>
      `${QUANTITIES[quantity]} from “${detected.columns[quantity]}”${detected.units[quantity] ? ` in ${detected.units[quantity]}` : ""}`,
  );
  return [
    h(
      "p",
      {},
      `${rough(detected.records)} records of ${detected.format}${detected.crop ? `, ${detected.crop}` : ""}, in ${detected.sourceCrs}: ${read.join(", ")}.`,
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
  const open = upload.inspection?.questions.map(({ setting }) => setting.join()) ?? [];
  /** @param {string[]} setting @param {string[]} choices @param {string} [found] */
  const control = (setting, choices, found) => {
    /** @param {string | undefined} value */
    const change = (value) => {
      upload.set(setting, value);
      reread();
    };
    const [label, value, name] = [labelOf(setting), upload.setting(setting), key + setting];
    if (setting[0] === "swathWidth") {
      const width = measured(label, value, (typed) => upload.set(setting, typed), typedIn("m"), {
        name,
      });
      return Object.assign(width, { onchange: reread });
    }
    const unset = found ? `${found} (detected)` : "Choose…";
    return choices.length > 0
      ? select(label, [["", unset], ...choices], value, change, name)
      : text(label, value, change, { name, placeholder: found }, "onchange");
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
        unasked(["swathWidth"], []),
      ],
    ),
  );
  return h(
    "section",
    { class: "card", "aria-label": upload.file.name },
    div(
      "row",
      h("h2", {}, upload.file.name),
      upload.isLayer() && button("Use another column too", copy, { class: "push" }),
      button("Remove", remove, { class: !upload.isLayer() && "push" }),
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
            const before = upload.replaces;
            upload.rename(id ?? upload.id);
            if (upload.replaces === before) redraw();
            else reread();
          },
          { name: `${key}id` },
          "onchange",
        ),
        [...upload.questions.values()].map(({ setting, choices }) =>
          open.includes(setting.join())
            ? asking(
                control(setting, choices),
                open[0] === setting.join() ? upload.inspection?.problem : undefined,
              )
            : control(setting, choices),
        ),
      ],
      !upload.isLayer() && control(["crs"], [], "From the file"),
    ),
    upload.isLayer() && [
      findings(upload),
      corrections,
      replacementNotice(upload, `${key}keep`, reread),
    ],
  );
}
