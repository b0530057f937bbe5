import { pageSettings } from "../api.js";
import { LEGEND } from "../colour.js";
import { capital, card, div, fill, h, hint, table } from "../dom.js";
import { form, number, select } from "../form.js";
import * as units from "../units.js";

/** @import { Field } from "schemas/field" */
/** @import { SummaryCleaning } from "schemas/summary-cleaning" */
/** @import { View } from "../view.js" */
/** @typedef {Field["layers"][number]["cleaning"]} Settings */

/** How thresholds are shown, by the unit that a filter declares. @returns {Record<string, units.Measure | undefined>} */
const measures = () => ({
  metres: units.length(),
  seconds: new units.Measure(1, "s"),
  "metres-per-second": units.speed(),
  share: new units.Measure(100, "%"),
  points: new units.Measure(1, "points"),
  sds: new units.Measure(1, "SDs"),
});

/** @param {Record<string, string>} filters as they are being edited @param {SummaryCleaning | undefined} used */
function filterTable(filters, used) {
  const rows = pageSettings.filters.flatMap(({ name: filter, label, unit }) => {
    const measure = measures()[unit];
    const report = used?.filters[filter];
    if (report?.state === "skipped") return [];

    const given = parseFloat(filters[filter]);
    const factor = measure?.factor ?? 1;
    const edit = () => {
      threshold.disabled = !on.checked;
      if (on.checked && !threshold.value) delete filters[filter];
      else filters[filter] = on.checked ? String(Number(threshold.value) / factor) : "false";
    };
    const on = h("input", {
      type: "checkbox",
      name: filter,
      checked: filters[filter] !== "false",
      onchange: edit,
    });
    const threshold = h("input", {
      type: "number",
      step: "any",
      name: `${filter} threshold`,
      "aria-label": `${label} threshold`,
      onchange: edit,
      disabled: !on.checked,
      value: Number.isNaN(given) ? "" : Number((given * factor).toPrecision(6)),
      placeholder: report?.threshold === undefined ? "auto" : measure?.number(report.threshold),
    });
    return [
      [
        h("label", {}, on, " ", label),
        measure && [threshold, " ", measure.unit],
        units.rough(used?.removed[filter]),
      ],
    ];
  });
  const half = Math.ceil(rows.length / 2);
  const skipped = Object.entries(used?.filters ?? {}).filter(
    ([, report]) => report.state === "skipped",
  );
  return [
    div(
      "columns",
      [rows.slice(0, half), rows.slice(half)].map(
        (part) => part.length > 0 && table(["Filter", "Threshold", "Removed"], part),
      ),
    ),
    skipped.length > 0 &&
      h(
        "details",
        {},
        h("summary", {}, `${skipped.length} filters do not apply`),
        skipped.map(([filter, report]) =>
          hint(`${LEGEND.reasons[filter]?.label ?? capital(filter)}: ${report.reason}`),
        ),
      ),
  ];
}

/** @param {View} view @param {string} layer @param {SummaryCleaning | undefined} used */
function settingsForm(view, layer, used) {
  /** @param {Field} field */
  const layerIn = (field) =>
    /** @type {Field["layers"][number]} */ (field.layers.find(({ id }) => id === layer));
  const settings = structuredClone(layerIn(view.field).cleaning);
  const filters = settings.filters ?? {};
  const measure = used ? units.value(used) : units.PLAIN;
  const details = div("panel");
  const showDetails = () =>
    fill(
      details,
      settings.preset === "auto" && filterTable(filters, used),
      settings.preset === "protocol" &&
        div(
          "inputs",
          number("SDs from the mean", settings.sdLimit, (value) => (settings.sdLimit = value)),
          number(
            units.length().label("Neighbours within"),
            settings.radius,
            (value) => (settings.radius = value),
            units.length().factor,
          ),
        ),
    );
  showDetails();
  return form(
    "Apply and recompute",
    () =>
      view.change((field) => {
        layerIn(field).cleaning = {
          ...settings,
          filters:
            settings.preset === "auto" && Object.keys(filters).length > 0 ? filters : undefined,
        };
      }),
    hint(
      "An empty threshold is derived from the data; the one in use is shown in grey. Maps, zones and trials follow any change.",
    ),
    div(
      "inputs",
      select(
        "Method",
        [
          ["auto", "Automatic"],
          ["protocol", "Córdoba's protocol"],
          ["none", "No cleaning"],
        ],
        settings.preset,
        (preset) => {
          settings.preset = /** @type {Settings["preset"]} */ (preset);
          showDetails();
        },
      ),
      number(
        measure.label("Keep above"),
        settings.min,
        (value) => (settings.min = value),
        measure.factor,
      ),
      number(
        measure.label("Keep below"),
        settings.max,
        (value) => (settings.max = value),
        measure.factor,
      ),
    ),
    details,
  );
}

/** A layer's cleaning settings. @param {View} view @param {string} layer */
export function thresholdsCard(view, layer) {
  const name = `layers/${layer}/cleaning`;
  return card(
    "Thresholds",
    view.settings([name], async () =>
      settingsForm(view, layer, view.has(name) ? await view.summary(name) : undefined),
    ),
  );
}
