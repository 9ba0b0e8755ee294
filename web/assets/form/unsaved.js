// @ts-check
// The answers that the server has not yet confirmed. They are kept in the tab's own storage, which outlasts
// a reload or a fresh sign-in. Where offline use is allowed they are on the device too, and outlast the tab.
import { keepPage } from "../offline/pages.js";
import { inputsOf } from "./page.js";

/**
 * @typedef {object} Answer
 * @property {[string, string][]} entries what the question's inputs hold
 * @property {boolean} ready whether the person has finished with it
 * @property {number} revision rises with each change
 */

export class Unsaved {
  /** @type {Map<string, Answer>} */
  answers = new Map();
  isOnDevice = false;
  #key;
  #revision = 0;

  /** @param {string} key names the person and the incident */
  constructor(key) {
    this.#key = "irs unsaved " + key;
    try {
      /** @type {[string, Answer][]} */
      const stored = JSON.parse(sessionStorage.getItem(this.#key) ?? "[]");
      for (const [name, { entries }] of stored) this.answers.set(name, { entries, ready: true, revision: 0 });
    } catch {
      // With storage turned off, answers are still kept for as long as the page is open.
    }
  }

  /**
   * @param {HTMLElement} question
   * @param {boolean} ready
   */
  note(question, ready) {
    const entries = inputsOf(question)
      .filter((input) => !["radio", "checkbox"].includes(input.type) || input.matches(":checked"))
      .map((input) => /** @type {[string, string]} */ ([input.name, input.value]));
    this.answers.set(question.dataset.name ?? "", { entries, ready, revision: ++this.#revision });
    this.store();
  }

  /**
   * Puts an answer back into its question's inputs.
   * @param {HTMLElement} question
   */
  restore(question) {
    const entries = this.answers.get(question.dataset.name ?? "")?.entries;
    const held = new Map(entries);
    for (const input of inputsOf(question)) {
      if (entries && input instanceof HTMLInputElement && input.type === "checkbox") {
        input.checked = entries.some(([name, value]) => name === input.name && value === input.value);
        continue;
      }
      const value = held.get(input.name);
      if (value === undefined) continue;
      if (input instanceof HTMLInputElement && input.type === "radio") input.checked = input.value === value;
      else if (input.value !== value) input.value = value;
    }
  }

  store() {
    void keepPage([...this.answers]).then((isKept) => (this.isOnDevice = isKept));
    try {
      if (this.answers.size) sessionStorage.setItem(this.#key, JSON.stringify([...this.answers]));
      else sessionStorage.removeItem(this.#key);
    } catch {
      // As above.
    }
  }
}
