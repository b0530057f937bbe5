/** The settings of a plan, and its AB line from two clicks on the field's map or from a file. */
import { sendFile } from "../api.js";
import { card, div, fill, h, hint } from "../dom.js";
import { form, number, select, text } from "../form.js";
import { bundle } from "../setup/bundle.js";
import { freeId } from "../setup/upload.js";
import * as units from "../units.js";

/** @import { Field } from "schemas/field" */
/** @import { FieldMap } from "../map/field-map.js" */
/** @import { View } from "../view.js" */
/** @typedef {NonNullable<Field["plans"]>[number]} PlanSettings */

/** An AB line that is still to be sent. */
export class DraftLine {
  /** @type {L.LatLng[]} */
  ends = [];
  /** @type {File | undefined} */
  file;
  note = hint();

  constructor() {
    this.#say();
  }

  /** The first click sets A and the second B. A third starts again. @param {FieldMap} map */
  followClicks(map) {
    map.placeChosen = (place) => {
      this.ends = this.ends.length === 1 ? [...this.ends, place] : [place];
      const line = { type: "LineString", coordinates: this.ends.map(({ lng, lat }) => [lng, lat]) };
      const features = [{ type: "Feature", properties: {}, geometry: line }];
      this.file =
        this.ends.length === 2
          ? new File([JSON.stringify({ type: "FeatureCollection", features })], "ab-line.geojson")
          : undefined;
      const style = { color: "#d55e00", interactive: false, pane: "markerPane" };
      map.overlay.clearLayers().addLayer(L.polyline(this.ends, style));
      this.ends.forEach((end) =>
        map.overlay.addLayer(L.circleMarker(end, { ...style, radius: 5 })),
      );
      this.#say();
    };
  }

  chooser() {
    const input = h("input", {
      type: "file",
      name: "AB line",
      multiple: true,
      onchange: async () => {
        [this.file] = await bundle([...(input.files ?? [])]);
        this.ends = [];
        this.#say();
      },
    });
    return h("label", {}, "Or the AB line's file", input);
  }

  #say() {
    fill(
      this.note,
      this.file
        ? "The plots will follow this AB line."
        : this.ends.length === 1
          ? "Now click B, at the other end of the pass."
          : "To set an AB line, click both ends of a pass on the map. Without one, the plots follow the last harvest, or else the longest edge.",
    );
  }
}

/** @param {PlanSettings["inputs"][number]} input @param {string} which */
function inputControls(input, which) {
  const length = units.length();
  return div(
    "inputs",
    text(which, input.id, (id) => (input.id = id ?? ""), {
      placeholder: which === "Input" ? "nitrogen" : "none",
    }),
    select(`${which}: unit`, units.RATE_UNITS, input.rateUnit, (rateUnit) =>
      Object.assign(input, { rateUnit }),
    ),
    number(`${which}: usual rate`, input.usualRate, (rate) => (input.usualRate = rate)),
    text(
      `${which}: rates to try`,
      input.rates?.join(" "),
      (rates) => (input.rates = rates?.split(/[\s;]+|, /).map(Number)),
      { placeholder: "Five around the usual" },
    ),
    number(
      length.label(`${which}: machine's width`),
      input.width,
      (width) => (input.width = width),
      length.factor,
    ),
  );
}

/** @param {View} view @param {string | undefined} id of the plan, if it exists @param {DraftLine} line */
export function planForm(view, id, line) {
  const plans = view.field.plans ?? [];
  /** @type {PlanSettings} */
  const plan = structuredClone(plans.find((known) => known.id === id)) ?? {
    id: freeId(
      "plan",
      plans.map((known) => known.id),
    ),
    inputs: [],
  };
  const rateUnit = units.isUs() ? "lb/ac" : "kg/ha";
  /** @type {PlanSettings["inputs"]} */
  const inputs = [0, 1].map((k) => plan.inputs[k] ?? { id: "", rateUnit });
  const length = units.length();
  const grain = units.grain(
    plan.crop ?? view.field.layers.filter((layer) => layer.crop).at(-1)?.crop,
  );
  let price = plan.prices?.grain;
  /** @param {string} label @param {"harvesterWidth" | "plotLength" | "headland"} key */
  const metres = (label, key) =>
    number(length.label(label), plan[key], (value) => (plan[key] = value), length.factor);

  async function save() {
    if (!inputs[0].id) throw new Error("name the input to try, such as nitrogen");
    if (inputs.some((input) => input.rates?.some(Number.isNaN)))
      throw new Error("write the rates as numbers with spaces between them, such as 0 60 120");
    // Ids name files, so what was typed is made plain. One that is stored already stays.
    const named = inputs
      .filter((input) => input.id)
      .map((input) =>
        /^[A-Za-z0-9][\w.-]*$/.test(input.id) ? input : { ...input, id: freeId(input.id, []) },
      );
    const saved = {
      ...plan,
      inputs: named,
      prices: price === undefined ? undefined : { ...plan.prices, grain: price },
      ...(line.file && { abLine: line.file.name, abLineCrs: undefined }),
    };
    await view.change((field) => {
      const known = field.plans ?? [];
      field.plans = known.some((each) => each.id === plan.id)
        ? known.map((each) => (each.id === plan.id ? saved : each))
        : [...known, saved];
    });
    if (line.file) await sendFile("PUT", `${view.field.id}/plans/${plan.id}/ab-line`, line.file);
    location.hash = `#/fields/${view.field.id}/plans/${plan.id}`;
  }

  return card(
    id ? "Change the plan" : "Plan a trial",
    form(
      id ? "Draw it again" : "Draw the plan",
      save,
      id && hint("A change draws other plots. Make none once the files have gone to a machine."),
      inputControls(inputs[0], "Input"),
      inputControls(inputs[1], "Second input"),
      div(
        "inputs",
        select(
          "Layout",
          [
            ["checkerboard", "Checkerboard"],
            ["strips", "Strips"],
          ],
          plan.layout ?? "checkerboard",
          (layout) => Object.assign(plan, { layout }),
        ),
        metres("Header's width", "harvesterWidth"),
        metres("Plot length", "plotLength"),
        metres("Headland", "headland"),
        number(
          `Grain price, per ${grain.unit}`,
          price,
          (value) => (price = value),
          1 / grain.factor,
        ),
        number("Seed of the draw", plan.seed, (seed) => (plan.seed = seed)),
      ),
      line.note,
      div("inputs wide", line.chooser()),
    ),
  );
}

/** Makes the plan the design of a harvest's trial. @param {View} view @param {string} id */
export function harvestForm(view, id) {
  const harvests = view.field.layers
    .filter((layer) => layer.kind === "yield" && layer.crs !== "none")
    .map((layer) => layer.id);
  let layer = "";
  return (
    harvests.length > 0 &&
    card(
      "After the harvest",
      form(
        "Analyse the trial",
        async () => {
          if (!layer) throw new Error("choose the harvest that grew on these plots");
          const trial = freeId(
            id,
            view.field.trials.map((known) => known.id),
          );
          await view.change((field) =>
            field.trials.push({ id: trial, layer, design: id, covariates: [] }),
          );
          location.hash = `#/fields/${view.field.id}/trials/${trial}`;
        },
        hint(
          "Add the harvest's file to the field, and choose it here. The plan is the trial's design.",
        ),
        div(
          "inputs",
          select("Harvest", [["", "Choose one"], ...harvests], layer, (chosen) => (layer = chosen)),
        ),
      ),
    )
  );
}
