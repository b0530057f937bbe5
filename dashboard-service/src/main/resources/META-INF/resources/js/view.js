import { describe, json, request } from "./api.js";
import { choices, div, failure, fill, h, notice, sentence } from "./dom.js";
import { Camera, FieldMap } from "./map/field-map.js";
import { Table } from "./table.js";
import { percent } from "./units.js";

/** @import { Field } from "schemas/field" */
/** @import { FieldStatus } from "schemas/field-status" */
/** @import { Content } from "./dom.js" */
/** @import { Picture } from "./map/pictures.js" */

/** One tab of one field: its results, and panels that redraw themselves when those change. */
export class View extends EventTarget {
  camera = new Camera();

  /** What was chosen in each group of buttons. @type {Map<string, number>} */
  chosen = new Map();

  /** @param {Field} field @param {FieldStatus} status @param {AbortSignal} signal aborts when the reader leaves */
  constructor(field, status, signal) {
    super();
    this.field = field;
    this.status = status;
    this.signal = signal;
  }

  /** @param {Field} field @param {FieldStatus} status */
  update(field, status) {
    this.field = field;
    this.status = status;
    this.dispatchEvent(new Event("status"));
  }

  /** Whether a result can be fetched, if only in an earlier revision. @param {string} name */
  has(name) {
    return this.status.results[name]?.files.length > 0;
  }

  /** @param {string} path */
  url(path) {
    return `api/v1/results/${this.field.id}/${path}`;
  }

  /** @param {string} name @returns {Promise<any>} */
  summary(name) {
    return this.json(`${name}.json`);
  }

  /** @param {string} path @returns {Promise<any>} */
  json(path) {
    return json(`results/${this.field.id}/${path}`);
  }

  /** @param {string} path */
  async table(path) {
    return Table.parse(
      await (await request(`results/${this.field.id}/${path}?format=chunks`)).text(),
    );
  }

  /** Edits the description as it stands now. @param {(field: Field) => void} edit */
  async change(edit) {
    const field = await this.json("description");
    edit(field);
    await describe(field);
  }

  /**
   * Shows a result, or what is happening to it.
   * @param {string} name
   * @param {string} title what the reader knows it as
   * @param {() => Promise<Content>} draw
   * @param {string[]} alsoUses other results that it shows, if they are there
   */
  panel(name, title, draw, alsoUses = []) {
    const state = div("panel");
    const showState = () => {
      const next = this.#state(name, title);
      if ((next ? next.textContent : "") !== state.textContent) fill(state, next);
    };
    this.addEventListener("status", showState);
    showState();
    return div(
      "panel",
      state,
      this.#current(
        () => this.#revisions([name, ...alsoUses]),
        async () => this.has(name) && draw(),
      ),
    );
  }

  /** Content that follows the description, and the state of some results. @param {string[]} uses @param {() => Promise<Content>} draw */
  settings(uses, draw) {
    return this.#current(
      () =>
        [
          this.status.description,
          this.#revisions(uses),
          uses.map((name) => this.status.results[name]?.error),
        ].join(),
      draw,
    );
  }

  /** @param {string[]} names */
  #revisions(names) {
    return names.map((name) => this.has(name) && this.status.results[name].revision).join();
  }

  /** Draws again whenever `version` changes, but not under the reader's hands. @param {() => string} version @param {() => Promise<Content>} draw */
  #current(version, draw) {
    const body = div("panel");
    let drawn = "";
    let busy = false;
    const inUse = () => body.querySelector("[data-edited], .leaflet-drag-target");
    const retry = () => {
      drawn = "";
      redraw();
    };
    const redraw = async () => {
      const wanted = version();
      if (busy || wanted === drawn || inUse()) return;
      busy = true;
      const content = await draw().catch((error) =>
        error.status === 404
          ? notice("pending", "This result has just been withdrawn.")
          : this.#broken(error, retry),
      );
      busy = false;
      if (this.signal.aborted || inUse()) return;
      drawn = wanted;
      fill(body, content);
      redraw();
    };
    this.addEventListener("status", redraw);
    this.camera.addEventListener("move", redraw);
    body.addEventListener("saved", redraw);
    redraw();
    return body;
  }

  /** @param {unknown} error @param {() => void} retry */
  #broken(error, retry) {
    return [failure(error), div("row", h("button", { onclick: retry }, "Try again"))];
  }

  /** @param {string} name @param {string} title */
  #state(name, title) {
    const result = this.status.results[name];
    if (!result || result.state === "done") return null;
    const label = h("strong", {}, `${title}: `);
    if (result.state === "failed")
      return notice(
        "failed",
        label,
        sentence(`failed, because ${result.error}`).replace(/^F/, "f"),
      );
    if (result.state === "skipped")
      return notice(
        "plain",
        label,
        sentence(`not run, because ${result.error}`).replace(/^N/, "n"),
      );
    if (result.awaitingData) {
      return notice(
        "pending",
        label,
        "waiting for data. ",
        h("a", { href: `#/fields/${this.field.id}/add` }, "Add a file"),
        ", or start the harvest.",
      );
    }
    // The field's badge says that a shown result is being renewed, without moving the page about.
    return (
      !this.has(name) &&
      notice(
        "pending",
        label,
        `being computed${result.progress ? `, ${percent(result.progress)} done` : ""}. It will appear here.`,
      )
    );
  }

  /**
   * Buttons, and below them what the chosen one draws.
   * @param {string} name
   * @param {string[]} labels
   * @param {(index: number) => Content} draw
   */
  switcher(name, labels, draw) {
    const body = div("panel");
    return [this.#choices(name, labels, (index) => fill(body, draw(index))), body];
  }

  /**
   * A map, with a button for each of its pictures if it has several.
   * @param {string} name
   * @param {string} crs
   * @param {Record<string, (() => Picture) | false | undefined>} pictures by their labels
   * @param {(row: number) => void} [pick]
   * @returns {[HTMLElement, FieldMap]}
   */
  map(name, crs, pictures, pick) {
    const map = new FieldMap(this.camera, crs);
    const offered = Object.entries(pictures).flatMap(([label, make]) =>
      make ? [{ label, make }] : [],
    );
    map.pick = pick;
    return [
      this.#choices(
        name,
        offered.map(({ label }) => label),
        (index) => map.show(offered[index].make()),
      ),
      map,
    ];
  }

  /** @param {string} name @param {string[]} labels @param {(index: number) => void} show */
  #choices(name, labels, show) {
    const first = Math.min(this.chosen.get(name) ?? 0, labels.length - 1);
    show(first);
    return choices(name, labels, first, (index) => {
      this.chosen.set(name, index);
      show(index);
    });
  }
}
