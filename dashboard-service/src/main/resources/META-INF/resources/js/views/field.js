import { follow, json, mayChange } from "../api.js";
import { anchor, div, fill, h, notice } from "../dom.js";
import { startFrom, system } from "../units.js";
import { View } from "../view.js";
import { cleaningTab } from "./cleaning.js";
import { exportsTab } from "./exports.js";
import { badge } from "./fields.js";
import { harvestTab } from "./harvest.js";
import { mapsTab } from "./maps.js";
import { NEW_PLAN, planTab } from "./plan.js";
import { poolTab } from "./pool.js";
import { settingsTab } from "./settings.js";
import { stabilityTab } from "./stability.js";
import { trialTab } from "./trial.js";
import { zonesTab } from "./zones.js";

/** @import { Field } from "schemas/field" */
/** @import { FieldStatus } from "schemas/field-status" */
/** @import { Content } from "../dom.js" */
/** @typedef {{id: string, label: string, items: string[], draw: (view: View, item: string) => Content}} Tab */

/** The tabs that a field has, with the layers or trials of each. @param {Field} field @param {FieldStatus} status @returns {Tab[]} */
function tabsOf(field, status) {
  const layers = field.layers.map((layer) => layer.id);
  /** @param {string} name */
  const ifPlanned = (name) => (name in status.results ? [""] : []);
  const live = field.layers.filter(
    (layer) =>
      layer.kind === "yield" && !layer.file && !(`layers/${layer.id}/file` in status.uploads),
  );
  const placed = field.boundary || field.layers.some((layer) => layer.crs !== "none");
  const plans = [
    ...(field.plans ?? []).map((plan) => plan.id),
    ...(mayChange && placed ? [NEW_PLAN] : []),
  ];
  return [
    { id: "harvest", label: "Harvest", items: live.map((layer) => layer.id), draw: harvestTab },
    { id: "trials", label: "Trials", items: field.trials.map((trial) => trial.id), draw: trialTab },
    { id: "pool", label: "Pool", items: ifPlanned("pool/pool"), draw: poolTab },
    {
      id: "maps",
      label: "Maps",
      items: layers.filter((id) => `layers/${id}/surface` in status.results),
      draw: mapsTab,
    },
    { id: "cleaning", label: "Cleaning", items: layers, draw: cleaningTab },
    { id: "zones", label: "Zones", items: ifPlanned("zones/zones"), draw: zonesTab },
    {
      id: "stability",
      label: "Stability",
      items: ifPlanned("stability/stability"),
      draw: stabilityTab,
    },
    { id: "plans", label: "Plans", items: plans, draw: planTab },
    { id: "exports", label: "Exports", items: [""], draw: exportsTab },
    { id: "settings", label: "Settings", items: mayChange ? [""] : [], draw: settingsTab },
  ].filter((tab) => tab.items.length > 0);
}

/** When this changes, the whole page is drawn again. @param {Field} field @param {FieldStatus} status */
const frameOf = (field, status) =>
  JSON.stringify([field.name, field.units, field.language, tabsOf(field, status)]);

/** @param {FieldStatus} status */
const badgeOf = ({ state, results }) =>
  badge({
    state,
    awaitingData:
      state === "pending" &&
      Object.values(results).every((result) => result.state !== "pending" || result.awaitingData),
  });

/**
 * A field's heading and tabs, kept current by its status events.
 * @param {string} id
 * @param {string | undefined} tabId
 * @param {string | undefined} item
 * @param {AbortSignal} signal
 */
export async function fieldPage(id, tabId, item, signal) {
  /** @returns {Promise<Field>} */
  const description = () => json(`results/${id}/description`);
  const first = await description();
  signal.throwIfAborted();
  startFrom(first);
  /** @type {FieldStatus} */
  const status = await json(`results/${id}/status?units=${system()}`);
  // Read again, since only a later status would bring a description that changed meanwhile.
  const field = await description();
  const view = new View(field, status, signal);
  const tabs = tabsOf(field, status);
  const tab = tabs.find((known) => known.id === tabId) ?? tabs[0];
  const chosen = tab.items.find((known) => known === item) ?? tab.items[0];
  const state = h("span", { role: "status" }, badgeOf(status));
  const offline = notice(
    "warning",
    "The connection is lost, so this may be out of date. Trying again.",
  );
  offline.hidden = true;

  const page = div("stack");
  // Someone else's change must not take away what is being typed, so it waits until that is saved.
  const reframe = () => {
    const stale = frameOf(view.field, view.status) !== frameOf(field, status);
    if (stale && !signal.aborted && !page.querySelector("[data-edited]"))
      dispatchEvent(new Event("hashchange"));
  };
  page.addEventListener("saved", reframe);

  let updates = Promise.resolve();
  follow(
    `results/${id}/events?units=${system()}`,
    signal,
    (/** @type {FieldStatus} */ next) => {
      updates = updates
        .then(async () => {
          view.update(
            next.description === view.status.description ? view.field : await description(),
            next,
          );
          if (state.textContent !== badgeOf(next).textContent) fill(state, badgeOf(next));
          reframe();
        })
        .catch(() => {
          offline.hidden = false;
        });
    },
    (connected) => {
      offline.hidden = connected;
    },
  );

  document.title = `${field.name ?? id} · ${tab.label} · Windrow`;
  /** @param {string} path @param {string} label @param {boolean} current @param {string} [kind] */
  const link = (path, label, current, kind) =>
    anchor(label, `#/fields/${id}/${path}`, {
      name: path,
      class: kind,
      "aria-current": current && "page",
    });
  fill(
    page,
    div(
      "row",
      h("h1", {}, field.name ?? id),
      state,
      mayChange && link("add", "Add files", false, "button push"),
    ),
    offline,
    h(
      "nav",
      { class: "tabs", "aria-label": "Views" },
      tabs.map((each) => link(each.id, each.label, each === tab)),
    ),
    tab.items.length > 1 &&
      h(
        "nav",
        { class: "choices", "aria-label": tab.label },
        tab.items.map((each) =>
          link(
            `${tab.id}/${each}`,
            each === NEW_PLAN ? "New plan" : each,
            each === chosen,
            "button",
          ),
        ),
      ),
    tab.draw(view, chosen),
  );
  return page;
}
