/** Routes by the address's fragment: #/, #/new, #/farms/ID and #/fields/ID/TAB/ITEM. */
import { mayChange, pageSettings } from "./api.js";
import { choices, failure, fill, h } from "./dom.js";
import { chooseUs, isUs } from "./units.js";
import { acceptDrops } from "./setup/drops.js";
import { setupPage } from "./setup/setup.js";
import { farmPage } from "./views/farm.js";
import { fieldPage } from "./views/field.js";
import { fieldsPage } from "./views/fields.js";

import { loginPage, logOut } from "./views/login.js";

const main = /** @type {HTMLElement} */ (document.querySelector("main"));
let leaving = new AbortController();

async function route() {
  leaving.abort();
  leaving = new AbortController();
  const { signal } = leaving;
  const [page, id, tab, item] = location.hash.split("/").slice(1);
  document.title = "Windrow";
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
  if (document.activeElement === document.body) main.focus({ preventScroll: true });
}

document.querySelector("#tools")?.append(
  choices("Units", ["Metric", "US"], Number(isUs()), (index) => {
    chooseUs(index === 1);
    // The setup page redraws itself, so that it keeps its files.
    if (dispatchEvent(new Event("units", { cancelable: true }))) route();
  }),
);
if (pageSettings.login)
  document
    .querySelector("#tools")
    ?.append(h("button", { onclick: logOut }, `Log out ${pageSettings.login.name}`));
if (mayChange) acceptDrops();
addEventListener("hashchange", route);
route();
