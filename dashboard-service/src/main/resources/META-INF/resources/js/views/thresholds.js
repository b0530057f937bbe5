import { pageSettings } from "../api.js";
import { LEGEND } from "../colour.js";
import { capital, card, details, div, h, hint, table } from "../dom.js";
import { quantity } from "../form.js";
import * as units from "../units.js";

/** @import { SummaryCleaning } from "schemas/summary-cleaning" */
/** @import { Draft, Path } from "../draft.js" */
/** @import { View } from "../view.js" */

/** The unit of a bare threshold, by the kind that a filter declares. @type {Record<string, string>} */
const UNITS = {
  metres: "m",
  seconds: "s",
  "metres-per-second": "m/s",
  share: "of 1",
  points: "points",
  sds: "SDs",
};

/** @param {Draft} draft @param {Path} filters @param {SummaryCleaning | undefined} used */
function filterTable(draft, filters, used) {
  const rows = pageSettings.filters.flatMap(({ name, label, unit: kind }) => {
    const [path, unit, report] = [[...filters, name], UNITS[kind], used?.filters[name]];
    if (report?.state === "skipped") return [];
    const off = draft.get(path) === "false";
    const onchange = () => {
      draft.set(path, off ? undefined : "false");
      draft.redraw();
    };
    const [inUse, typed] = [report?.threshold, units.typedIn(unit)];
    const placeholder = inUse === undefined ? "auto" : units.measure(unit).number(inUse);
    const threshold = () =>
      draft.control(path, (value, change) =>
        quantity(`${label} threshold`, value === "true" ? [] : value, change, typed, {
          placeholder,
        }),
      );
    return [
      [
        h("label", {}, h("input", { type: "checkbox", name, checked: !off, onchange }), " ", label),
        unit && !off && threshold(),
        units.rough(used?.removed[name]),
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
      details(
        `${skipped.length} filters do not apply`,
        skipped.map(([filter, report]) =>
          hint(`${LEGEND.reasons[filter]?.label ?? capital(filter)}: ${report.reason}`),
        ),
      ),
  ];
}

/** @param {View} view @param {string} layer @param {SummaryCleaning | undefined} used @param {units.Suffix[]} limits their units */
function settingsForm(view, layer, used, limits) {
  const draft = view.draft();
  /** @param {string} key */
  const at = (key) => ["layers", layer, "cleaning", key];
  const preset = () => draft.get(at("preset"));
  const save = () => {
    if (preset() !== "auto") draft.set(at("filters"), undefined);
    return draft.save();
  };
  return draft.form("Apply and recompute", save, () => [
    hint(
      "An empty threshold is derived from the data; the one in use is shown in grey. Maps, zones and trials follow any change.",
    ),
    div(
      "inputs",
      draft.select("Method", at("preset"), [
        ["auto", "Automatic"],
        ["protocol", "Córdoba's protocol"],
        ["none", "No cleaning"],
      ]),
      draft.quantity("Keep above", at("min"), limits),
      draft.quantity("Keep below", at("max"), limits),
      preset() === "protocol" && [
        draft.number("SDs from the mean", at("sdLimit")),
        draft.quantity("Neighbours within", at("radius"), units.typedIn("m")),
      ],
    ),
    preset() === "auto" && filterTable(draft, at("filters"), used),
  ]);
}

/** A layer's cleaning settings. @param {View} view @param {string} layer */
export function thresholdsCard(view, layer) {
  const names = [`layers/${layer}/cleaning`, `layers/${layer}/readings`];
  return card(
    "Thresholds",
    view.settings(names, async () => {
      const [used, read] = await Promise.all(names.map((name) => view.ifAny(name)));
      const { kind, crop } = view.field.layers.find(({ id }) => id === layer) ?? {};
      const values = used ?? read ?? { unit: kind === "yield" ? "t/ha" : "", crop };
      return settingsForm(view, layer, used, units.typedIn(values.unit || "as read", values.crop));
    }),
  );
}
