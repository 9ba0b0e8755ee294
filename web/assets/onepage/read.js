// Reads what a question's inputs hold as an answer, as internal/form reads a posted page.
import { cleanText, normalise, problemWith } from "../evaluator/values.js";
import { inputsOf } from "../form/page.js";
import { isOpen, labelOf } from "./field.js";
import { earlierThan, readTime } from "./typed-time.js";

/** @import { Evaluation } from "../evaluator/evaluate.js" */
/** @import { DateOrigin, Question } from "../evaluator/types.js" */

/**
 * @param {HTMLElement} element
 * @param {Evaluation} e
 * @param {{question: Question, row: number}} place
 * @param {string} was what the page showed
 * @param {DateOrigin} [origin] of the date in that
 * @returns {{value: string, date?: DateOrigin, searched?: string}} searched is words from which nothing has been chosen
 */
export function readQuestion(element, e, { question, row }, was, origin = {}) {
  const name = element.dataset.name ?? "";
  const inputs = inputsOf(element).filter((input) => !["radio", "checkbox"].includes(input.type) || input.matches(":checked"));
  const all = (prefix = "") => inputs.filter((input) => input.name === prefix + name).map((input) => input.value);
  const text = (prefix = "") => cleanText(all(prefix)[0] ?? "");
  const answer = (/** @type {string} */ value) => ({ value: normalise(e.set, question, value) });

  if (all("words:").length) {
    // Words alone never choose an option, though a code is itself an answer.
    const [words, ticked] = [text("words:"), text()];
    if (ticked && ticked !== was) return answer(ticked);
    if (!words) return answer("");
    if (isOpen(question) && !problemWith(e.set, question, answer(words).value)) return answer(words);
    const repeatsAnswer = [words, `${words} (${was})`].includes(labelOf(e, question, row, was));
    return { value: was, searched: repeatsAnswer ? undefined : words };
  }
  if (question.kind === "choices") return answer(all().join(";"));
  if (!all().length) return { value: was }; // radios with none ticked
  if (question.kind !== "datetime") return answer(all()[0]);
  const typed = { clock: text(), date: text("date:"), offset: text("offset:") };
  const { value, date } = readTime({ typed, was, origin, earlier: earlierThan(e, question, row), now: Date.now() });
  return { ...answer(value), date };
}
