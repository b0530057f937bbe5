import { anchor, capital, card, div, h, hint, sentence, table } from "../dom.js";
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
  hint("Unzip it at the top of a USB stick, and check the rates on the terminal before you start."),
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
    hint(
      `${isUs() ? "Tables, maps and shapefiles are in US units" : "Files are metric"}. GeoTIFF and CSV use the field's working CRS; GeoJSON and shapefiles use WGS 84.`,
    ),
    div(
      "columns",
      view.settings(Object.keys(view.status.results), async () => fileCards(view)),
    ),
  ];
}
