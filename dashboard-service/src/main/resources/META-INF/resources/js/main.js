/** Routes by the address's fragment: #/, #/new, #/farms/ID and #/fields/ID/TAB/ITEM. */
import { mayChange, pageSettings } from "./api.js";
import { button, choices, failure, fill, h } from "./dom.js";
import { choose, isUs, startFrom } from "./units.js";
import { acceptDrops } from "./setup/drops.js";
import { setupPage } from "./setup/setup.js";
import { farmPage } from "./views/farm.js";
import { fieldPage } from "./views/field.js";
import { fieldsPage } from "./views/fields.js";
import { loginPage, logOut } from "./views/login.js";

const main = /** @type {HTMLElement} */ (document.querySelector("main"));
const unitSwitch = h("span");
let leaving = new AbortController();

async function route() {
  leaving.abort();
  leaving = new AbortController();
  const { signal } = leaving;
  const [page, id, tab, item] = location.hash.split("/").slice(1);
  document.title = "Windrow";
  if (page !== "fields") startFrom();
  try {
    const content = await (pageSettings.refused
      ? loginPage()
      : page === "new" || tab === "add"
        ? setupPage(id, signal)
        : page === "fields" && id
          ? fieldPage(id, tab, item, signal)
          : page === "farms" && id
            ? farmPage(id, signal)
            : fieldsPage(signal));
    if (!signal.aborted) fill(main, content);
  } catch (error) {
    if (!signal.aborted) fill(main, failure(error));
  }
  fill(unitSwitch, choices("Units", ["Metric", "US"], Number(isUs()), switchUnits));
  if (document.activeElement === document.body) main.focus({ preventScroll: true });
}

/** The setup page redraws itself, so that it keeps its files. @param {number} index */
function switchUnits(index) {
  choose(index === 1 ? "us" : "metric");
  if (dispatchEvent(new Event("units", { cancelable: true }))) route();
}

const tools = document.querySelector("#tools");
tools?.append(unitSwitch);
if (pageSettings.login) tools?.append(button(`Log out ${pageSettings.login.name}`, logOut));
if (mayChange) acceptDrops();
addEventListener("hashchange", route);
route();
