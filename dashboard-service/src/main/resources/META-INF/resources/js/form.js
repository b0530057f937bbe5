import { button, div, failure, fill, h, notice, sentence } from "./dom.js";
import { isUs } from "./units.js";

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
  const texts = new Map(options.map((each) => (typeof each === "string" ? [each, each] : each)));
  if (value && !texts.has(value)) texts.set(value, value);
  const control = h(
    "select",
    { name, "aria-label": label, onchange: () => change(control.value) },
    [...texts].map(([key, text]) => h("option", { value: key, selected: key === value }, text)),
  );
  return h("label", {}, label, control);
}

/**
 * @param {string} label
 * @param {string | undefined} value
 * @param {(value: string | undefined) => void} change
 * @param {Record<string, unknown>} attributes
 * @param {"oninput" | "onchange"} event the latter if a change takes time
 */
export function text(label, value, change, attributes = {}, event = "oninput") {
  const control = h("input", {
    name: label,
    value,
    ...attributes,
    [event]: () => change(control.value.trim() || undefined),
  });
  return h("label", {}, label, control);
}

const BARE = /^\p{Sc}?[-+]?[\d.,]+(e[-+]?\d+)?$/iu;
const BETWEEN_RATES = /(?:[\s;]|, )+(?=[\d.])/;

/**
 * A box and its unit. It gives what was typed with that unit after it, and converts nothing.
 * A text that has a unit of its own goes as it is.
 * @param {string} label
 * @param {unknown} value as it is stored
 * @param {(value: string | string[] | undefined) => void} change
 * @param {import("./units.js").Suffix[]} units that of a bare number first, and then the US one
 * @param {{list?: boolean, name?: string, placeholder?: string}} options a `list` takes several numbers
 */
export function quantity(label, value, change, units, { list, name = label, placeholder } = {}) {
  const stored = [value ?? []].flat().map(String);
  /** @param {string} text @param {string} suffix */
  const without = (text, suffix) =>
    text.endsWith(suffix) ? text.slice(0, text.length - suffix.length) : text;
  const written = units.find(([suffix]) =>
    stored.every((each) => each.endsWith(suffix) && BARE.test(without(each, suffix))),
  );
  const bare = stored.length > 0 && stored.every((each) => BARE.test(each));
  const [first] = (stored.length > 0 && written) || (!bare && isUs() && units[1]) || units[0];
  const entries = () => (list ? box.value.trim().split(BETWEEN_RATES) : [box.value.trim()]);
  const showUnit = () => {
    unit.hidden = !unit.textContent || entries().every((each) => each && !BARE.test(each));
    box.ariaLabel = unit.hidden ? label : `${label}, ${unit.selectedOptions[0].text}`;
  };
  const edit = () => {
    const typed = entries().map((each) => (BARE.test(each) ? each + unit.value : each));
    showUnit();
    change(!typed[0] ? undefined : list ? typed : typed[0]);
  };
  const box = h("input", {
    name,
    placeholder,
    value: stored.map((each) => without(each, written?.[0] ?? "")).join(" "),
    oninput: edit,
  });
  const unit = h(
    "select",
    { name: `${name} unit`, "aria-label": "Unit", "aria-description": label, onchange: edit },
    units.map(([suffix, text]) => h("option", { value: suffix, selected: suffix === first }, text)),
  );
  unit.disabled = units.length === 1;
  showUnit();
  return h("label", {}, label, h("span", { class: "quantity" }, box, unit));
}

let faults = 0;

/**
 * Marks a control as invalid, with the reason below it and a button for each answer.
 * @param {HTMLElement} control
 * @param {string | undefined} message
 * @param {string[]} answers
 * @param {(answer: string) => void} choose
 */
export function asking(control, message, answers = [], choose = () => {}) {
  const id = `fault-${++faults}`;
  const box = control.querySelector("input:not([type=checkbox]), select");
  box?.setAttribute("aria-invalid", "true");
  box?.setAttribute("aria-describedby", id);
  const buttons = answers.map((answer) => button(answer, () => choose(answer)));
  const reason = h("div", { id }, message && failure(message));
  return div("asking", control, reason, buttons.length > 0 && div("choices", buttons));
}

/** An action that waits for the user's choice. Its form offers the answers, and then tries again. */
export class Dilemma extends Error {
  /** @param {string[]} sentences @param {Record<string, () => unknown>} answers by their labels */
  constructor(sentences, answers) {
    super(sentences.map(sentence).join(" "));
    this.answers = answers;
  }
}

/** @param {Dilemma} dilemma @param {HTMLFormElement} form */
function choice({ message, answers }, form) {
  const buttons = Object.entries(answers).map(([label, choose]) =>
    button(label, () => {
      choose();
      form.requestSubmit();
    }),
  );
  return h(
    "div",
    { class: "stack", role: "alert" },
    notice("warning", message),
    div("row", buttons),
  );
}

/**
 * A form that shows why its action was refused. While it is edited, its panel is not redrawn.
 * @param {string} label of its button
 * @param {() => Promise<boolean | void>} action false if it was refused, and has shown why
 * @param {...Content} content
 */
export function form(label, action, ...content) {
  const outcome = div("panel");
  const submit = h("button", { class: "primary", name: label }, label);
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
          const refused = (await action()) === false;
          element.toggleAttribute("data-edited", refused);
          element.dispatchEvent(new Event("saved", { bubbles: true }));
        } catch (error) {
          fill(outcome, error instanceof Dilemma ? choice(error, element) : failure(error));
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
