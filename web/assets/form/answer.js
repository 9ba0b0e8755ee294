// Reads and gives a question's answer through its own inputs, as a person does, so that it is saved in the same way.

/**
 * @param {Element} question
 * @param {string} selector
 * @returns {HTMLInputElement[]}
 */
const inputs = (question, selector) => [.../** @type {NodeListOf<HTMLInputElement>} */ (question.querySelectorAll(selector))];

/**
 * @param {HTMLElement} question
 * @returns {HTMLInputElement[]}
 */
const ownInputs = (question) => inputs(question, `[name="${CSS.escape(question.dataset.name ?? "")}"]`);

/**
 * Returns the input that would take an answer: its radio, or the question's box.
 * @param {HTMLElement} question
 * @param {string} value
 * @returns {HTMLInputElement | undefined}
 */
const inputFor = (question, value) => ownInputs(question).find((input) => input.type === "text" || input.value === value);

/**
 * Returns what a question's inputs hold now, saved or not.
 * @param {HTMLElement} question
 * @returns {string}
 */
export function valueOf(question) {
  return ownInputs(question).find((input) => !["radio", "checkbox"].includes(input.type) || input.checked)?.value ?? "";
}

/**
 * Returns an answer in the page's own words, or "" if the question does not offer it.
 * @param {HTMLElement} question
 * @param {string} value
 * @returns {string}
 */
export function labelOf(question, value) {
  const input = inputFor(question, value);
  if (!input || input.type === "text") return input ? value : "";
  const label = input.nextElementSibling?.firstChild?.textContent?.trim() ?? "";
  const heading = input.nextElementSibling?.querySelector(".hint") ?? input.closest(".browse details")?.firstElementChild;
  return label === "Other" && heading ? `${heading.textContent?.trim()}, other` : label;
}

/**
 * @param {HTMLElement} question
 * @param {string} value
 */
export function give(question, value) {
  const input = inputFor(question, value);
  if (!input || valueOf(question) === value) return;
  if (input.type === "text") input.value = value;
  else input.checked = true;
  input.dispatchEvent(new Event("change", { bubbles: true }));
}
