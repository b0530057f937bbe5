/** Builds elements. Strings always become text nodes, so users' text is never markup. */

/** @typedef {Node | string | number | false | null | undefined} Leaf */
/** @typedef {Leaf | (Leaf | (Leaf | Leaf[])[])[]} Content */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, unknown>} attributes a function becomes a listener; false and undefined are left out
 * @param {...Content} content
 */
export function h(tag, attributes = {}, ...content) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") {
      element.addEventListener(name.slice(2), /** @type {EventListener} */ (value));
    } else if (value !== false && value !== undefined) {
      element.setAttribute(name, value === true ? "" : String(value));
    }
  }
  fill(element, ...content);
  return element;
}

/**
 * Replaces what an element holds. A control that had the focus hands it to its namesake.
 * @param {Element} element
 * @param {...Content} content
 */
export function fill(element, ...content) {
  const focused = /** @type {HTMLInputElement} */ (document.activeElement);
  const name = element.contains(focused) && focused.getAttribute("name");
  const caret = focused?.selectionEnd;
  element.replaceChildren(
    ...content
      .flat(3)
      .filter((leaf) => leaf || leaf === 0)
      .map((leaf) => (leaf instanceof Node ? leaf : String(leaf))),
  );
  if (!name) return;
  /** @type {HTMLInputElement | null} */
  const namesake = element.querySelector(`[name="${CSS.escape(name)}"]`);
  namesake?.focus({ preventScroll: true });
  if (caret) namesake?.setSelectionRange(caret, caret);
}

/** @param {string} className @param {...Content} content */
export const div = (className, ...content) => h("div", { class: className }, ...content);

/** An element around each item. @param {keyof HTMLElementTagNameMap} tag @param {Content[]} items */
const each = (tag, items, attributes = {}) => items.map((item) => h(tag, attributes, item));

/** @param {string} label @param {() => unknown} onclick */
export const button = (label, onclick, attributes = {}) =>
  h("button", { type: "button", ...attributes, onclick }, label);

/** @param {string} label @param {string} href */
export const anchor = (label, href, attributes = {}) => h("a", { href, ...attributes }, label);

/** @param {string} title @param {...Content} content */
export const details = (title, ...content) => h("details", {}, h("summary", {}, title), ...content);

/** @param {string} title @param {...Content} content */
export const card = (title, ...content) =>
  h("section", { class: "card" }, h("h2", {}, title), ...content);

/** @param {...Content} content */
export const hint = (...content) => h("p", { class: "hint" }, ...content);

/** @param {"plain" | "pending" | "warning" | "failed"} kind @param {...Content} content */
export const notice = (kind, ...content) =>
  h("p", { class: `notice ${kind}`, role: kind === "failed" ? "alert" : "note" }, ...content);

/** @param {unknown} error */
export const failure = (error) =>
  notice("failed", sentence(error instanceof Error ? error.message : String(error)));

/** Published notes. @param {string[]} texts */
export const notes = (texts) => texts.map((text) => hint(sentence(text)));

/** @param {string[]} texts */
export const warnings = (texts) => texts.map((text) => notice("warning", sentence(text)));

/** @param {string} text */
export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** @param {string} text */
export const sentence = (text) =>
  (/^\S*[./]\S/.test(text) ? text : capital(text)) + (/[.?]$/.test(text) ? "" : ".");

/** An answer in sentences, of which the first stand out. @param {string} name @param {(string | undefined)[]} sentences */
export const conclusion = (name, sentences, leading = 2) =>
  h(
    "section",
    { class: "verdict", "aria-label": name },
    each("p", sentences.slice(0, leading).filter(Boolean)),
    h("ul", {}, each("li", sentences.slice(leading))),
  );

/** @param {string[]} header @param {Content[][]} rows */
export function table(header, rows) {
  const head = h("thead", {}, h("tr", {}, each("th", header, { scope: "col" })));
  const body = rows.map((row) => h("tr", {}, each("td", row)));
  return div("scroll", h("table", {}, head, h("tbody", {}, body)));
}

/** Headline numbers. @param {Record<string, string | false | undefined>} values by their labels */
export const figures = (values) =>
  h(
    "dl",
    { class: "figures" },
    Object.entries(values).map(
      ([label, value]) => value && h("div", {}, h("dt", {}, label), h("dd", {}, value)),
    ),
  );

/** @param {string} colour @param {string} label */
export function keyed(colour, label) {
  const swatch = h("i", { class: "swatch" });
  swatch.style.background = colour;
  return h("span", {}, swatch, label);
}

/**
 * Buttons of which one is pressed.
 * @param {string} name what they choose
 * @param {string[]} labels
 * @param {number} chosen
 * @param {(index: number) => void} choose
 */
export function choices(name, labels, chosen, choose) {
  const buttons = labels.map((label, index) =>
    button(label, () => press(index), { name: `${name} ${label}` }),
  );
  /** @param {number} index */
  const mark = (index) => buttons.forEach((other, i) => (other.ariaPressed = String(i === index)));
  /** @param {number} index */
  const press = (index) => {
    mark(index);
    choose(index);
  };
  mark(chosen);
  const group = { class: "choices", role: "group", "aria-label": name, hidden: labels.length < 2 };
  return h("div", group, buttons);
}
