import { div, fill } from "./dom.js";
import { asking, form, quantity, select, text } from "./form.js";

/** @import { Content } from "./dom.js" */
/** @import { Editor, Files } from "./editor.js" */
/** @import { Option } from "./form.js" */
/** @import { Suffix } from "./units.js" */
/** @typedef {(string | number)[]} Path from the top of a description; an entry of a list goes by its id or its index */
/** @typedef {{setting: string[], choices: string[], message?: string}} Question */

/** @param {any} node @param {string | number} step */
const keyOf = (node, step) =>
  Array.isArray(node) && typeof step === "string"
    ? node.findIndex((entry) => entry?.id === step)
    : step;

/** What a node holds under a key. A trial takes its prices and inputs from its plan until it has its own. @param {any} field @param {any} node @param {string | number} key */
function child(field, node, key) {
  if (node && Object.hasOwn(node, key) && node[key] !== undefined) return node[key];
  const plan = field.plans?.[keyOf(field.plans, node?.design)];
  if (key === "inputs") return plan?.inputs.map((/** @type {any} */ { id }) => ({ id }));
  return key === "prices" ? plan?.prices && { ...plan.prices } : undefined;
}

/** Sets a value or removes it, with any group that it leaves empty. @param {any} field @param {Path} path @param {unknown} value */
function put(field, [step, ...rest], value, node = field) {
  const key = keyOf(node, step);
  if (key === -1) return;
  const next = rest.length === 0 ? value : (child(field, node, key) ?? {});
  if (rest.length > 0) put(field, rest, value, next);
  if (Array.isArray(node) || (next !== undefined && JSON.stringify(next) !== "{}"))
    node[key] = next;
  else delete node[key];
}

/** Edits to a description, each made at a control. Only they are saved, so all else stays as it is stored. */
export class Draft {
  /** @type {[Path, unknown][]} */ #edits = [];
  /** The questions that no control has shown. @type {Question[]} */ #unplaced = [];
  /** @type {HTMLFormElement | undefined} */ #form;
  #redraw = () => {};

  /** @param {Editor} editor @param {Question[]} questions @param {boolean} insist on a control for each of them */
  constructor(editor, questions = [], insist = false) {
    this.editor = editor;
    /** With the edits so far. @type {any} */
    this.field = structuredClone(editor.field ?? {});
    this.questions = questions;
    this.insist = insist;
  }

  /** Its value, and its path with every id as an index. @param {Path} path @returns {[any, string]} */
  #find(path) {
    let node = this.field;
    const keys = path.map((step) => {
      const key = keyOf(node, step);
      node = child(this.field, node, key);
      return key;
    });
    return [node, JSON.stringify(keys)];
  }

  /** @param {Path} path */
  get(path) {
    return this.#find(path)[0];
  }

  /** @param {Path} path @param {unknown} value */
  set(path, value) {
    this.#edits.push([path, value]);
    put(this.field, path, value);
  }

  /** Makes the edits in a description, which a refusal's questions will then be about. @param {any} field */
  applyTo(field) {
    this.#edits.forEach(([path, value]) => put(field, path, value));
    this.field = structuredClone(field);
  }

  /**
   * Saves the edits.
   * @param {(field: any) => void} edit makes them in a copy of the description that they began from
   * @param {Files} [files]
   */
  async save(edit = (field) => this.applyTo(field), files) {
    const field = structuredClone(this.editor.field);
    const count = this.#edits.length;
    edit(field);
    await this.editor.save(/** @type {any} */ (field), files);
    this.#edits.splice(0, count);
  }

  /** After the event at hand, so that the focus has moved on before its control is replaced. */
  redraw() {
    setTimeout(this.#redraw);
  }

  /**
   * A setting's control, with the server's question about it if there is one.
   * @param {Path} path
   * @param {(value: any, change: (value: unknown) => void) => HTMLElement} make
   */
  control(path, make) {
    const [value, place] = this.#find(path);
    const control = make(value, (entered) => this.set(path, entered));
    const question = this.questions.find(({ setting }) => this.#find(setting)[1] === place);
    this.#unplaced = this.#unplaced.filter(({ setting }) => this.#find(setting)[1] !== place);
    if (!question) return control;
    return asking(control, question.message, question.choices, (choice) => {
      this.set(path, choice);
      this.#form?.requestSubmit();
    });
  }

  /** @param {string} label @param {Path} path @param {Record<string, unknown>} [attributes] */
  text(label, path, attributes) {
    return this.control(path, (value, change) => text(label, value, change, attributes));
  }

  /** @param {string} label @param {Path} path */
  number(label, path) {
    return this.control(path, (value, change) =>
      text(label, value, (typed) => change(typed && Number(typed)), {
        type: "number",
        step: "any",
      }),
    );
  }

  /** @param {string} label @param {Path} path @param {Suffix[]} units @param {Parameters<typeof quantity>[4] & {inherited?: unknown}} [options] */
  quantity(label, path, units, { inherited, ...options } = {}) {
    return this.control(path, (value, change) =>
      quantity(label, value ?? inherited, change, units, options),
    );
  }

  /** Other controls may follow it. @param {string} label @param {Path} path @param {Option[]} options the first is the default */
  select(label, path, options) {
    return this.control(path, (value, change) =>
      select(label, options, value, (chosen) => {
        change(chosen || undefined);
        this.redraw();
      }),
    );
  }

  /** For a setting that the page has no control of its own for. @param {Question} question */
  #anyControl({ setting }) {
    return this.control(setting, (value, change) =>
      typeof value === "object"
        ? text(setting.join(" › "), JSON.stringify(value), (typed) => change(parsed(typed)))
        : text(setting.join(" › "), value, change),
    );
  }

  /** A form of its controls. @param {string} button @param {() => Promise<unknown>} save @param {() => Content} draw */
  form(button, save, draw) {
    const body = div("panel");
    this.#redraw = () => {
      this.#unplaced = this.questions;
      const content = draw();
      const others = this.insist ? this.#unplaced.map((each) => this.#anyControl(each)) : [];
      fill(body, content, others.length > 0 && div("inputs", others));
      for (const invalid of body.querySelectorAll("[aria-invalid]"))
        invalid.closest("details")?.toggleAttribute("open", true);
    };
    this.#redraw();
    const { questions: standing, insist } = this;
    const submit = async () => {
      [this.questions, this.insist] = [standing, insist];
      this.#redraw();
      try {
        await save();
        return true;
      } catch (/** @type {any} */ error) {
        const asked = questionsOf(error.message, error.questions);
        if (asked.length === 0) throw error;
        [this.questions, this.insist] = [asked, true];
        this.#redraw();
        /** @type {HTMLElement | null} */ (body.querySelector("[aria-invalid]"))?.focus();
        return false;
      }
    };
    return (this.#form = form(button, submit, body));
  }
}

/** A list or a group as it was typed. Other text is left for the server to judge. @param {string | undefined} typed */
function parsed(typed) {
  try {
    return typed && JSON.parse(typed);
  } catch {
    return typed;
  }
}

/** Those that name a setting, each with its fault's sentence. @param {string | undefined} message @param {Question[]} questions */
export const questionsOf = (message, questions = []) =>
  questions.filter(({ setting }) => setting.length > 0).map((each) => ({ ...each, message }));
