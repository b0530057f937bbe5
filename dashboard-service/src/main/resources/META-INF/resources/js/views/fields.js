import { json, mayChange } from "../api.js";
import { anchor, button, div, failure, fill, h, hint } from "../dom.js";
import { dropZone } from "../setup/drops.js";
import { area, isUs } from "../units.js";

/** @import { FieldList } from "schemas/field-list" */

const REFRESH_MS = 3000;
const PAGE = 48;

/** In a route, it stands for the fields whose ids name no farm. */
export const NO_FARM = "-";

/** @typedef {{state: string, awaitingData: boolean, harvesting?: boolean}} Standing */

/** @param {Standing} field @returns {[kind: string, label: string]} */
export const stateOf = ({ state, awaitingData, harvesting }) =>
  harvesting
    ? ["harvesting", "Harvesting"]
    : awaitingData
      ? ["", "Waiting for data"]
      : [
          state,
          state === "pending" ? "Computing" : state === "failed" ? "Needs attention" : "Up to date",
        ];

/** @param {Standing} field */
export function badge(field) {
  const [kind, label] = stateOf(field);
  return h("span", { class: `badge ${kind}` }, label);
}

/** @param {FieldList["fields"][number]} field */
export const headline = (field) => (isUs() ? field.headlineUs : field.headline) ?? "";

/** Links to the maps of these fields' farms. @param {FieldList["fields"]} fields */
function farmLinks(fields) {
  const farms = new Set(fields.map(({ id }) => (id.includes(".") ? id.split(".")[0] : NO_FARM)));
  const links = [...farms].map((farm) =>
    anchor(farm === NO_FARM ? "On one map" : `Map of ${farm}`, `#/farms/${farm}`, {
      class: "button",
      name: `farm ${farm}`,
    }),
  );
  return div("row", links);
}

/** @param {number} count @param {string} noun */
const counted = (count, noun) => count > 0 && `${count} ${noun}${count === 1 ? "" : "s"}`;

/** @param {FieldList["fields"][number]} field */
const fieldCard = (field) =>
  h(
    "a",
    { class: "card", href: `#/fields/${field.id}`, name: field.id },
    field.thumbnail
      ? h("img", {
          class: "thumbnail",
          alt: "",
          loading: "lazy",
          src: `api/v1/results/${field.id}/thumbnail.png?${field.thumbnail}`,
        })
      : div("thumbnail"),
    h("h2", {}, field.name ?? field.id),
    hint(
      [
        field.areaHa && area().amount(field.areaHa),
        counted(field.layers.length, "layer"),
        counted(field.trials.length, "trial"),
      ]
        .filter(Boolean)
        .join(" · "),
    ),
    div("row", badge(field)),
  );

/** Every field, with its thumbnail and state. @param {AbortSignal} signal */
export async function fieldsPage(signal) {
  const list = div("stack");
  let offset = 0;
  let shown = "";
  const search = h("input", {
    type: "search",
    class: "push",
    placeholder: "Find a field",
    "aria-label": "Find a field",
    oninput: () => load(0),
  });

  /** @param {number} from */
  async function load(from) {
    offset = from;
    const query = () =>
      `results?${new URLSearchParams({ search: search.value, offset: String(offset), limit: String(PAGE) })}`;
    const asked = query();
    try {
      /** @type {FieldList} */
      const found = await json(asked);
      if (asked !== query() || shown === asked + JSON.stringify(found)) return;
      shown = asked + JSON.stringify(found);
      fill(
        list,
        farmLinks(found.fields),
        div("fields", found.fields.map(fieldCard)),
        found.total === 0 &&
          hint(search.value ? "No field has that in its name." : "There are no fields yet."),
        found.total > PAGE &&
          div(
            "row",
            button("Previous", () => load(from - PAGE), { name: "previous", disabled: from === 0 }),
            `${from + 1} to ${from + found.fields.length} of ${found.total}`,
            button("Next", () => load(from + PAGE), {
              name: "next",
              disabled: from + PAGE >= found.total,
            }),
          ),
      );
    } catch (error) {
      shown = "";
      fill(list, failure(error));
    }
  }

  const timer = setInterval(() => document.hidden || load(offset), REFRESH_MS);
  signal.addEventListener("abort", () => clearInterval(timer));
  await load(0);
  return div(
    "stack",
    div("row", h("h1", {}, "Fields"), search),
    list,
    mayChange && dropZone("Drop files here to add a field"),
  );
}
