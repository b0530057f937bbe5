/** The settings of a plan, and its AB line from two clicks on the field's map or from a file. */
import { card, div, fill, h, hint } from "../dom.js";
import { form, select, text } from "../form.js";
import { bundle } from "../setup/bundle.js";
import { freeId } from "../setup/upload.js";
import { grainControls, rateUnitChoice } from "../trial/settings.js";
import * as units from "../units.js";
import { askForOtherPlots, drawingChoices } from "./drawings.js";

/** @import { Field } from "schemas/field" */
/** @import { Draft, Path } from "../draft.js" */
/** @import { FieldMap } from "../map/field-map.js" */
/** @import { View } from "../view.js" */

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
      this.note.dispatchEvent(new Event("input", { bubbles: true }));
    };
  }

  /** Once it is stored, the next save must not send it again. */
  clear() {
    this.ends = [];
    this.file = undefined;
    this.#say();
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

/** Ids name files, so what was typed is made plain. @param {string | undefined} name */
const idOf = (name) => (!name || /^[A-Za-z0-9][\w.-]*$/.test(name) ? name : freeId(name, []));

/** @param {Draft} draft @param {Path} input @param {string} which */
function inputControls(draft, input, which) {
  const rate = units.rateIn(draft.get([...input, "rateUnit"])).slice(0, 1);
  return div(
    "inputs",
    draft.control([...input, "id"], (id, change) =>
      text(which, id, (name) => change(idOf(name)), {
        placeholder: which === "Input" ? "nitrogen" : "none",
      }),
    ),
    rateUnitChoice(draft, `${which}: unit`, [...input, "rateUnit"]),
    draft.quantity(`${which}: usual rate`, [...input, "usualRate"], rate),
    draft.quantity(`${which}: rates to try`, [...input, "rates"], rate, {
      list: true,
      placeholder: "Five around it",
    }),
    draft.quantity(`${which}: machine's width`, [...input, "width"], units.typedIn("m")),
  );
}

/** @param {View} view @param {string | undefined} stored the id of the plan, if it exists @param {DraftLine} line */
export function planForm(view, stored, line) {
  const unusedId = () => freeId("plan", view.field.plans?.map((known) => known.id) ?? []);
  const id = stored ?? unusedId();
  const plan = ["plans", id];
  /** @param {Field} field */
  const planIn = (field) => {
    const plans = (field.plans ??= []);
    return plans.find((known) => known.id === id) ?? plans[plans.push({ id, inputs: [] }) - 1];
  };
  const draft = view.draft();
  planIn(draft.field);

  async function save() {
    if (!draft.get([...plan, "inputs", 0, "id"]))
      throw new Error("name the input to try, such as nitrogen");
    // Someone else may have made a plan since this form was drawn.
    const savedId = stored ?? unusedId();
    const { file } = line;
    await draft.save(
      (field) => {
        const saved = planIn(field);
        draft.applyTo(field);
        saved.id = savedId;
        saved.inputs = saved.inputs.filter((input) => input.id);
        if (file)
          Object.assign(saved, { abLine: file.name, abLineCrs: undefined, abLineName: undefined });
        if (file && stored) askForOtherPlots(saved);
      },
      file && { [`plans/${savedId}/ab-line`]: file },
    );
    line.clear();
    location.hash = `#/fields/${view.field.id}/plans/${savedId}`;
  }

  const chooser = div("inputs wide", line.chooser());
  return card(
    stored ? "Change the plan" : "Plan a trial",
    draft.form(stored ? "Save the plan" : "Draw the plan", save, () => [
      stored &&
        hint(
          "Any change but of the crop or prices draws other plots. Make none once the files have gone to a machine.",
        ),
      inputControls(draft, [...plan, "inputs", 0], "Input"),
      inputControls(draft, [...plan, "inputs", 1], "Second input"),
      div(
        "inputs",
        draft.select(
          "Layout",
          [...plan, "layout"],
          [
            ["checkerboard", "Checkerboard"],
            ["strips", "Strips"],
          ],
        ),
        draft.quantity("Header's width", [...plan, "harvesterWidth"], units.typedIn("m")),
        draft.quantity("Plot length", [...plan, "plotLength"], units.typedIn("m")),
        draft.quantity("Headland", [...plan, "headland"], units.typedIn("m")),
        draft.text("Crop", [...plan, "crop"], { placeholder: "As last harvested" }),
        grainControls(draft, plan),
        draft.number("Seed of the draw", [...plan, "seed"]),
      ),
      line.note,
      chooser,
    ]),
  );
}

/** Makes the plan the design of a harvest's trial. @param {View} view @param {string} id */
export function harvestForm(view, id) {
  const harvests = view.field.layers
    .filter((layer) => layer.kind === "yield" && layer.crs !== "none")
    .map((layer) => layer.id);
  const draft = view.draft();
  const drawings = drawingChoices(view, id);
  let layer = "";
  /** @type {number | undefined} */
  let drawing;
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
          await draft.save((field) => field.trials.push({ id: trial, layer, design: id, drawing }));
          location.hash = `#/fields/${view.field.id}/trials/${trial}`;
        },
        hint(
          "Add the harvest's file to the field, and choose it here. The plan is the trial's design.",
        ),
        div(
          "inputs",
          select("Harvest", [["", "Choose one"], ...harvests], layer, (chosen) => (layer = chosen)),
          drawings.length > 0 &&
            select(
              "Plots that the machines followed",
              drawings,
              "",
              (chosen) => (drawing = Number(chosen) || undefined),
            ),
        ),
      ),
    )
  );
}
