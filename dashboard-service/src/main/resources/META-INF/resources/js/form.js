import { div, failure, fill, h } from "./dom.js";

/** @import { Content } from "./dom.js" */
/** @typedef {string | [value: string, label: string]} Option */

/**
 * @param {string} label
 * @param {Option[]} options
 * @param {string | undefined} value
 * @param {(value: string) => void} change
 * @param {string} name tells it from others with the same label
 */
export function select(label, options, value, change, name = label) {
  const control = h(
    "select",
    { name, "aria-label": label, onchange: () => change(control.value) },
    options.map((option) => {
      const [key, text] = typeof option === "string" ? [option, option] : option;
      return h("option", { value: key, selected: key === (value ?? "") }, text);
    }),
  );
  return h("label", {}, label, control);
}

/**
 * @param {string} label
 * @param {string | undefined} value
 * @param {(value: string | undefined) => void} change
 * @param {Record<string, unknown>} attributes
 */
export function text(label, value, change, attributes = {}) {
  const control = h("input", {
    name: label,
    value,
    ...attributes,
    onchange: () => change(control.value.trim() || undefined),
  });
  return h("label", {}, label, control);
}

/**
 * @param {string} label
 * @param {number | undefined} value as it is stored
 * @param {(value: number | undefined) => void} change
 * @param {number} factor from what is stored to what is shown
 */
export const number = (label, value, change, factor = 1) =>
  text(
    label,
    value === undefined ? "" : String(Number((value * factor).toPrecision(6))),
    (entered) => change(entered === undefined ? undefined : Number(entered) / factor),
    { type: "number", step: "any" },
  );

/**
 * A form that shows why its action was refused. While it is edited, its panel is not redrawn.
 * @param {string} button
 * @param {() => Promise<unknown>} action
 * @param {...Content} content
 */
export function form(button, action, ...content) {
  const outcome = div("panel");
  const submit = h("button", { class: "primary", name: button }, button);
  const element = h(
    "form",
    {
      class: "stack",
      oninput: () => element.toggleAttribute("data-edited", true),
      /** @param {Event} event */
      async onsubmit(event) {
        event.preventDefault();
        if (element.ariaBusy) return;
        element.ariaBusy = "true";
        fill(outcome);
        try {
          await action();
          element.removeAttribute("data-edited");
          element.dispatchEvent(new Event("saved", { bubbles: true }));
        } catch (error) {
          fill(outcome, failure(error));
        }
        element.ariaBusy = null;
      },
    },
    ...content,
    outcome,
    div("row", submit),
  );
  return element;
}
