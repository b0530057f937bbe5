/** Takes files that are dropped anywhere on the page, or chosen, to the setup page. */
import { button, div, h, hint } from "../dom.js";

/** Files that wait for the setup page. @type {File[]} */
export const dropped = [];

/** @param {File[]} files */
function deliver(files) {
  if (files.length === 0) return;
  dropped.push(...files);
  const [page, field] = location.hash.split("/").slice(1);
  location.hash = page === "fields" && field ? `#/fields/${field}/add` : "#/new";
  dispatchEvent(new Event("dropped"));
}

/** A folder, such as TASKDATA, gives all its files. @param {FileSystemEntry} entry @returns {Promise<File[]>} */
async function filesIn(entry) {
  if (entry.isFile)
    return [
      await new Promise((found, fail) =>
        /** @type {FileSystemFileEntry} */ (entry).file(found, fail),
      ),
    ];
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  const files = [];
  for (;;) {
    /** @type {FileSystemEntry[]} */
    const some = await new Promise((found, fail) => reader.readEntries(found, fail));
    if (some.length === 0) return files;
    files.push(
      ...(await Promise.all(some.filter(({ name }) => !name.startsWith(".")).map(filesIn))).flat(),
    );
  }
}

export function acceptDrops() {
  addEventListener("dragover", (event) => {
    event.preventDefault();
    document.body.classList.add("dragging");
  });
  addEventListener("dragleave", () => document.body.classList.remove("dragging"));
  addEventListener("drop", async (event) => {
    event.preventDefault();
    document.body.classList.remove("dragging");
    const found = [...(event.dataTransfer?.items ?? [])].map((item) => {
      const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
      return entry?.isDirectory ? filesIn(entry) : file ? [file] : [];
    });
    deliver((await Promise.all(found)).flat());
  });
}

/** @param {string} title */
export function dropZone(title) {
  const input = h("input", {
    type: "file",
    multiple: true,
    hidden: true,
    onchange() {
      deliver([...(input.files ?? [])]);
      input.value = "";
    },
  });
  return div(
    "drop",
    h("h2", {}, title),
    hint(
      "Yield, soil, as-applied and boundary files: CSV, Excel, shapefiles, ISOXML, GeoJSON, GeoPackage, KML or GeoTIFF.",
    ),
    button("Choose files", () => input.click()),
    input,
  );
}
