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
  const focused = element.contains(document.activeElement)
    ? document.activeElement?.getAttribute("name")
    : null;
  element.replaceChildren(
    ...content
      .flat(3)
      .filter((leaf) => leaf || leaf === 0)
      .map((leaf) => (leaf instanceof Node ? leaf : String(leaf))),
  );
  if (focused) {
    /** @type {HTMLElement | null} */ (
      element.querySelector(`[name="${CSS.escape(focused)}"]`)
    )?.focus({ preventScroll: true });
  }
}

/** @param {string} className @param {...Content} content */
export const div = (className, ...content) => h("div", { class: className }, ...content);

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

/** @param {string[]} texts */
export const warnings = (texts) => texts.map((text) => notice("warning", sentence(text)));

/** @param {string} text */
export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** @param {string} text */
export const sentence = (text) =>
  (/^\S*[./]\S/.test(text) ? text : capital(text)) + (/[.?]$/.test(text) ? "" : ".");

/** An answer in sentences: the first two stand out, and the rest are listed. @param {string} name @param {string[]} sentences */
export const conclusion = (name, sentences) =>
  h(
    "section",
    { class: "verdict", "aria-label": name },
    sentences.slice(0, 2).map((text) => h("p", {}, text)),
    h(
      "ul",
      {},
      sentences.slice(2).map((text) => h("li", {}, text)),
    ),
  );

/** @param {string[]} header @param {Content[][]} rows */
export const table = (header, rows) =>
  div(
    "scroll",
    h(
      "table",
      {},
      h(
        "thead",
        {},
        h(
          "tr",
          {},
          header.map((name) => h("th", { scope: "col" }, name)),
        ),
      ),
      h(
        "tbody",
        {},
        rows.map((row) =>
          h(
            "tr",
            {},
            row.map((cell) => h("td", {}, cell)),
          ),
        ),
      ),
    ),
  );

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
    h(
      "button",
      {
        type: "button",
        name: `${name} ${label}`,
        "aria-pressed": String(index === chosen),
        onclick() {
          buttons.forEach((button, other) =>
            button.setAttribute("aria-pressed", String(other === index)),
          );
          choose(index);
        },
      },
      label,
    ),
  );
  return h(
    "div",
    { class: "choices", role: "group", "aria-label": name, hidden: labels.length < 2 },
    buttons,
  );
}
