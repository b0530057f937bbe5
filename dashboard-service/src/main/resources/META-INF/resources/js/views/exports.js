import { request } from "../api.js";
import { anchor, capital, card, div, h, hint, sentence, table } from "../dom.js";
import { form, select } from "../form.js";
import { isUs, system } from "../units.js";

/** @import { View } from "../view.js" */

/** What each file is for, by the first pattern that its path matches. @type {[RegExp, string][]} */
const PURPOSES = [
  [/-deere\.zip$/, "John Deere (shapefile in Rx/)"],
  [/-shp\.zip$/, "Other terminals (shapefile)"],
  [/-isoxml-v3\.zip$/, "Older ISOBUS terminals (ISOXML 3)"],
  [/-isoxml\.zip$/, "ISOBUS terminals (ISOXML 4)"],
  [/prescription-adapt/, "Farm software (ADAPT 2)"],
  [/prescription\.geojson/, "GIS (GeoJSON)"],
];

/** The makes that a stick is laid out for. @type {[string, string][]} */
const MAKES = [
  ["deere", "John Deere"],
  ["trimble", "Trimble FmX or CFX"],
  ["trimble-gfx", "Trimble GFX or TMX"],
  ["mueller", "Müller-Elektronik"],
  ["raven", "Raven Viper Pro"],
  ["isobus", "ISOBUS"],
  ["isobus-v3", "ISOBUS, older"],
  ["other", "Raven CRX, or another that reads shapefiles"],
];
const MAKE_KEY = "windrow.terminal";

/** One download of all the field's plans and prescriptions. It is fetched here, so that a refusal can be shown. @param {View} view */
export function usbStick(view) {
  let make = localStorage.getItem(MAKE_KEY) ?? MAKES[0][0];
  const element = form(
    "Download for a USB stick",
    async () => {
      const file = `usb-${make}.zip`;
      const response = await request(`results/${view.field.id}/${file}?units=${system()}`);
      const url = URL.createObjectURL(await response.blob());
      anchor("", url, { download: `${view.field.id}-${file}` }).click();
      setTimeout(() => URL.revokeObjectURL(url), 60_000);
    },
    select("Make of terminal", MAKES, make, (chosen) => {
      make = chosen;
      localStorage.setItem(MAKE_KEY, chosen);
    }),
    hint(
      "It holds every plan and prescription of this field. Unzip it at the top of the stick, and check the rates on the terminal before you start.",
    ),
  );
  // Choosing a make is no unsaved edit that should hold up new results.
  element.addEventListener("input", () => element.removeAttribute("data-edited"));
  return element;
}

/** @param {View} view @param {string} path @param {string} label @param {string} [kind] */
export const link = (view, path, label, kind) =>
  anchor(label, view.url(isUs() ? `${path}?units=us` : path), {
    class: kind,
    download: `${view.field.id}-${path.split("/").slice(-2).join("-")}`,
  });

/** The files of a prescription or of a plan's input, by the terminal that they are for. @param {View} view @param {string} name */
export const downloads = (view, name, stem = "prescription", title = "Download for") => [
  h("h3", {}, title),
  div(
    "row",
    PURPOSES.map((purpose) => {
      const path = view.status.results[name].files.find(
        (file) =>
          file
            .slice(file.lastIndexOf("/") + 1)
            .replace(/(-(deere|shp|isoxml|isoxml-v3|adapt)\.zip|\.geojson)$/, "") === stem &&
          purpose[0].test(file),
      );
      return path && link(view, path, purpose[1], "button");
    }),
  ),
];

/** @param {View} view */
function fileCards(view) {
  const groups = d3.groups(
    Object.entries(view.status.results).filter(
      ([name]) => !name.endsWith("/readings") || !view.has(name.replace(/readings$/, "cleaning")),
    ),
    ([name]) =>
      name
        .replace(/^layers\/([^/]+)\/.*/, "Layer $1")
        .replace(/^trials\/([^/]+)\/.*/, "Trial $1")
        .replace(/^plans\/([^/]+)\/.*/, "Plan $1")
        .replace(/^pool\/.*/, "Pool")
        .replace(/^(?!Layer |Trial |Plan |Pool$).*/, "Whole field"),
  );
  return groups.map(([title, results]) =>
    card(
      title,
      table(
        ["Result", "Files"],
        results.map(([name, result]) => [
          name.replace(/.*\/inputs\/|.*\//, "").replace("/", ": "),
          result.files.length > 0
            ? div(
                "keys",
                result.files.map((path) => link(view, path, path.slice(path.lastIndexOf("/") + 1))),
              )
            : hint(
                result.error
                  ? `${capital(result.state)}. ${sentence(result.error)}`
                  : result.state === "done"
                    ? "Used by the next step."
                    : result.awaitingData
                      ? "Waiting for data."
                      : "Being computed.",
              ),
        ]),
      ),
    ),
  );
}

/** The report, and every result with its files or the reason that it has none. @param {View} view */
export function exportsTab(view) {
  const report = view.url(`report.html?units=${system()}`);
  return [
    card(
      "Report",
      hint("The whole story on one page, to print or send."),
      div(
        "row",
        anchor("Open the report", report, { class: "button primary", target: "_blank" }),
        anchor("Download it", report, {
          class: "button",
          download: `${view.field.id}-report.html`,
        }),
      ),
    ),
    Object.values(view.status.results).some((result) =>
      result.files.some((path) => path.endsWith("-deere.zip")),
    ) && card("For the cab", usbStick(view)),
    hint(
      `${isUs() ? "Tables, maps and shapefiles are in US units" : "Files are metric"}. GeoTIFF and CSV use the field's working CRS; GeoJSON and shapefiles use WGS 84.`,
    ),
    div(
      "columns",
      view.settings(Object.keys(view.status.results), async () => fileCards(view)),
    ),
  ];
}
