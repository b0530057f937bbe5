/** A farm's fields on one map, each with its state and its headline. */
import { json } from "../api.js";
import { category, LEGEND } from "../colour.js";
import { card, div, failure, fill, h, hint, table } from "../dom.js";
import { Camera, FieldMap } from "../map/field-map.js";
import { PLACED } from "../map/frame.js";
import { areaPicture } from "../map/pictures.js";
import { area } from "../units.js";
import { badge, headline, NO_FARM, stateOf } from "./fields.js";

/** @import { FieldList } from "schemas/field-list" */
/** @import { Area } from "../map/pictures.js" */
/** @typedef {FieldList["fields"][number]} Entry */

const REFRESH_MS = 5000;
const PAGE = 200;
const MOST_FIELDS = 1000;

/** @type {Record<string, string>} */
const COLOURS = {
  done: category(0),
  failed: category(1),
  harvesting: category(2),
  pending: category(3),
};

/** @param {string} farm @returns {Promise<FieldList>} */
async function fieldsOf(farm) {
  /** @type {Entry[]} */
  const fields = [];
  for (;;) {
    /** @type {FieldList} */
    const found = await json(
      `results?${new URLSearchParams({ farm, outlines: "true", offset: String(fields.length), limit: String(PAGE) })}`,
    );
    fields.push(...found.fields);
    if (found.fields.length < PAGE || fields.length >= MOST_FIELDS)
      return { total: found.total, fields };
  }
}

/** @param {FieldMap} map @param {Entry[]} placed */
function draw(map, placed) {
  const states = placed.map(stateOf);
  const shapes = placed.map(
    ({ outline }) =>
      /** @type {Area} */ (/** @type {unknown} */ ({ type: "Feature", geometry: outline })),
  );
  /** @param {number} i */
  const colour = (i) => COLOURS[states[i][0]] ?? LEGEND.muted;
  map.pick = (row) => (location.hash = `#/fields/${placed[row].id}`);
  map.overlay.clearLayers();
  // Far apart, the fields themselves are too small to see.
  placed.forEach((field, i) =>
    map.overlay.addLayer(
      L.circleMarker(L.geoJSON(shapes[i], PLACED).getBounds().getCenter(), {
        radius: 5,
        color: "#fff",
        weight: 1,
        fillColor: colour(i),
        fillOpacity: 1,
        pane: "markerPane",
      })
        .bindTooltip(h("span", {}, field.name ?? field.id), {
          permanent: placed.length <= 40,
          direction: "right",
        })
        .on("click", () => map.pick?.(i)),
    ),
  );
  map.show({
    ...areaPicture(
      shapes,
      states.map(([, label], i) => [colour(i), label]),
    ),
    describe: (row) =>
      [`${placed[row].name ?? placed[row].id}: ${states[row][1]}.`, headline(placed[row])].join(
        " ",
      ),
  });
}

/** @param {string} farm @param {AbortSignal} signal */
export async function farmPage(farm, signal) {
  const map = new FieldMap(new Camera(), "");
  const mapCard = card("Fields", map);
  const list = div("stack");
  let shown = "";

  async function load() {
    try {
      const { total, fields } = await fieldsOf(farm);
      if (shown === JSON.stringify(fields)) return;
      shown = JSON.stringify(fields);
      const placed = fields.filter((field) => field.outline);
      mapCard.hidden = placed.length === 0;
      if (placed.length > 0) draw(map, placed);
      fill(
        list,
        fields.length === 0
          ? hint("This farm has no fields.")
          : card(
              "At a glance",
              table(
                ["Field", "Area", "State", "Headline"],
                fields.map((field) => [
                  h("a", { href: `#/fields/${field.id}`, name: field.id }, field.name ?? field.id),
                  area().amount(field.areaHa),
                  badge(field),
                  headline(field),
                ]),
              ),
              total > fields.length && hint(`These are the first ${fields.length} of ${total}.`),
            ),
      );
    } catch (error) {
      shown = "";
      fill(list, failure(error));
    }
  }

  const timer = setInterval(() => document.hidden || load(), REFRESH_MS);
  signal.addEventListener("abort", () => clearInterval(timer));
  await load();
  const title = farm === NO_FARM ? "Fields of no farm" : `Farm ${farm}`;
  document.title = `${title} · Windrow`;
  mapCard.classList.add("lead-map");
  return div("stack", h("h1", {}, title), mapCard, list);
}
