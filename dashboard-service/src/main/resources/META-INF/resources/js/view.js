import { json, mayChange, request } from "./api.js";
import { anchor, button, card, choices, div, failure, fill, h, notice, sentence } from "./dom.js";
import { Draft, questionsOf } from "./draft.js";
import { Editor } from "./editor.js";
import { Camera, FieldMap } from "./map/field-map.js";
import { Table } from "./table.js";
import { percent, system } from "./units.js";

/** @import { Field } from "schemas/field" */
/** @import { FieldStatus } from "schemas/field-status" */
/** @import { Content } from "./dom.js" */
/** @import { Picture } from "./map/pictures.js" */

/** One tab of one field: its results, and panels that redraw themselves when those change. */
export class View extends EventTarget {
  camera = new Camera();

  /** What was chosen in each group of buttons. @type {Map<string, number>} */
  chosen = new Map();

  /** The results that have panels, from the top. @type {string[]} */
  #shown = [];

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
    return this.json(`${name}.json?units=${system()}`);
  }

  /** @param {string} path @returns {Promise<any>} */
  json(path) {
    return json(`results/${this.field.id}/${path}`);
  }

  /** @param {string} path */
  async table(path) {
    const response = await request(`results/${this.field.id}/${path}?format=chunks`);
    const lines = (await response.text()).split("\n").filter(Boolean);
    return new Table(lines.map((line) => JSON.parse(line)));
  }

  /** @param {string} name */
  async ifAny(name) {
    return this.has(name) ? this.summary(name) : undefined;
  }

  /** Summaries by their names, and tables by their paths. @param {...string} paths @returns {Promise<any>} */
  read(...paths) {
    return Promise.all(
      paths.map((at) => (at.endsWith(".csv") ? this.table(at) : this.summary(at))),
    );
  }

  /** For a form, whose controls show what the failed results ask of them. */
  draft() {
    return new Draft(this.#editor(), this.#questions());
  }

  #editor() {
    return new Editor(this.field, this.status.uploads);
  }

  #questions() {
    return Object.entries(this.status.results)
      .filter(([name, { state }]) => state === "failed" && this.#cause(name) === name)
      .flatMap(([, { error, questions }]) => questionsOf(error, questions));
  }

  /** The result whose failure this one passes on, or else itself. @param {string} name */
  #cause(name) {
    const { fact } = this.status.results[name] ?? {};
    const input = String(fact?.kind === "status.needs" && fact.values.input);
    return this.status.results[input]?.error ? input : name;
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
    const place = this.#shown.push(name) - 1;
    let stated = "";
    const showState = () => {
      // A failure is told once, in the first panel that it holds up.
      const first = this.#shown.findIndex((other) => this.#cause(other) === this.#cause(name));
      const next =
        first === place || !this.status.results[name]?.error ? this.#state(name, title) : null;
      if ((next?.textContent ?? "") !== stated) fill(state, next);
      stated = next?.textContent ?? "";
    };
    this.addEventListener("status", showState);
    showState();
    const version = () => this.#revisions([name, ...alsoUses]);
    const body = this.#current(version, async () => this.has(name) && draw());
    return div("panel", state, body);
  }

  /** Content that follows the description, and the state of some results. @param {string[]} uses @param {() => Promise<Content>} draw */
  settings(uses, draw) {
    const errors = () => [this.#questions(), uses.map((name) => this.status.results[name]?.error)];
    const version = () =>
      JSON.stringify([this.status.description, this.#revisions(uses), errors()]);
    return this.#current(version, draw);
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
          : [failure(error), div("row", button("Try again", retry))],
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

  /** @param {string} name @param {string} title */
  #state(name, title) {
    const result = this.status.results[name];
    if (!result || result.state === "done") return null;
    const label = h("strong", {}, `${title}: `);
    if (result.state !== "pending") {
      const { error = "", questions } = this.status.results[this.#cause(name)];
      const draft = new Draft(this.#editor(), questionsOf(undefined, questions), true);
      return div(
        "stack",
        result.state === "failed"
          ? notice("failed", h("strong", {}, `${title}: failed. `), sentence(error))
          : notice("plain", h("strong", {}, `${title}: not run. `), sentence(error)),
        mayChange &&
          draft.questions.length > 0 &&
          draft.form(
            "Answer",
            () => draft.save(),
            () => null,
          ),
      );
    }
    if (result.awaitingData) {
      const add = anchor("Add a file", `#/fields/${this.field.id}/add`);
      return notice("pending", label, "waiting for data. ", add, ", or start the harvest.");
    }
    // The field's badge says that a shown result is being renewed, without moving the page about.
    const done = result.progress ? `, ${percent(result.progress)} done` : "";
    return this.has(name)
      ? null
      : notice("pending", label, `being computed${done}. It will appear here.`);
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
    const labels = offered.map(({ label }) => label);
    return [this.#choices(name, labels, (index) => map.show(offered[index].make())), map];
  }

  /** A card with one map. @param {string} title @param {string} crs @param {() => Picture} picture @param {...Content} below */
  mapCard(title, crs, picture, ...below) {
    return card(title, this.map(title, crs, { picture }), ...below);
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
