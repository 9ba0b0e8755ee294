// One answer at a time: the form in which a record holds it, and what can be wrong with it.
import { clockText, dayText, instantsOf, normaliseTime, readingAt, readingOf } from "./time.js";

/** @import { Question } from "./types.js" */
/** @import { QuestionSet } from "./set.js" */

const earliestYear = 1753;

/**
 * Trims text and removes what a database cannot hold.
 * @param {string} text
 */
export function cleanText(text) {
  return text
    .replace(/\r\n|[\r\u2028\u2029\u0085\v\f]/g, "\n").replaceAll("\x0e", "\n").replaceAll("\x1e", "-")
    .replace(/(?![\n\t])[\p{Cc}\ufeff\u200b\ufffe\uffff]/gu, "")
    .trim();
}

/**
 * Returns what was typed in the form that a record holds. What cannot be read is only cleaned.
 * @param {QuestionSet} set
 * @param {Question} question
 * @param {string} typed
 */
export function normalise(set, question, typed) {
  const text = /^[!-~]*$/.test(typed) ? typed : cleanText(typed).replace(/[\n\t\u00a0]/g, " ");
  if (!text) return "";
  if (question.format) return tidy(question.format, text);
  if (question.kind === "choices") {
    return [...new Set(text.split(";").map((code) => code.trim()).filter(Boolean).map((code) => spelt(set, question, code)))].sort().join(";");
  }
  if (question.list !== undefined) return spelt(set, question, text);
  if (question.kind === "number") return wholeNumber(text);
  return question.kind === "datetime" ? normaliseTime(text) : text;
}

/**
 * @param {QuestionSet} set
 * @param {Question} question
 * @param {string} code
 */
function spelt(set, question, code) {
  if (set.option(question, code)) return code;
  const wanted = wholeNumber(code).toLowerCase();
  return set.list(question).find((o) => o.code.toLowerCase() === wanted)?.code ?? code;
}

/**
 * @param {NonNullable<Question["format"]>} format
 * @param {string} text
 */
function tidy({ pattern, prefix = "", spaceBefore = 0 }, text) {
  let tidied = text.replaceAll(" ", "").toUpperCase();
  if (tidied.startsWith(prefix)) tidied = tidied.slice(prefix.length);
  const cut = tidied.length - spaceBefore;
  if (spaceBefore && cut >= 2) tidied = tidied.slice(0, cut) + " " + tidied.slice(cut);
  return new RegExp(pattern, "u").test(tidied) ? tidied : text;
}

/**
 * Reads "007", "1,200" and "5.0".
 * @param {string} text
 */
function wholeNumber(text) {
  const n = Number(/^([+-]?(?:\d+|\d{1,3}(?:,\d{3})+))(?:\.0*)?$/.exec(text.replace("−", "-"))?.[1].replaceAll(",", ""));
  return Number.isSafeInteger(n) ? String(n) : text;
}

/**
 * Returns the whole number that a value is, or NaN, with which every comparison is false.
 * @param {string | undefined} value
 */
export function numberOf(value) {
  return value && /^[+-]?\d+$/.test(value) ? Number(value) : NaN;
}

/** @param {string} text */
export function quoted(text) {
  const letters = [...text];
  return JSON.stringify(letters.length > 60 ? letters.slice(0, 60).join("") + "…" : text);
}

/**
 * Says what to do about a normalised value that a question cannot take. It is empty for a good one.
 * @param {QuestionSet} set
 * @param {Question} question
 * @param {string} value
 */
export function problemWith(set, question, value) {
  const { format, kind, subject, min, max } = question;
  const unlisted = (/** @type {string} */ code) => `Select ${subject} from the list: ${quoted(code)} is not in it`;
  if (format) {
    if (!new RegExp(format.pattern, "u").test(value)) return `Enter ${subject} ${format.advice}`;
    return kind !== "service" || set.option(question, value) || set.data.services.some((o) => o.code === value) ? "" : unlisted(value);
  }
  if (question.list !== undefined) {
    for (const code of kind === "choices" ? value.split(";") : [value]) {
      const option = set.option(question, code);
      if (!option) return unlisted(code);
      if (option.since !== undefined && option.since > set.from) {
        return `Select ${subject} again: ${JSON.stringify(option.label)} is only for calls from ${dayText(readingAt(option.since / 1000))}`;
      }
    }
    return "";
  }
  if (kind === "number") return numberOf(value) >= min && numberOf(value) <= max ? "" : `Enter ${subject} as a whole number from ${min} to ${max}`;
  if (kind === "datetime") return timeProblem(subject, value);
  return [...value].length > max ? `Shorten ${subject} to ${max} characters or fewer` : "";
}

/**
 * @param {string} subject
 * @param {string} value
 */
function timeProblem(subject, value) {
  const reading = readingOf(value);
  if (reading === undefined) return `Enter ${subject} as a real date and time: ${quoted(value)} is not one`;
  if (!instantsOf(value).length) {
    return `Check ${subject}: there was no ${clockText(reading).slice(0, 5)} on ${dayText(reading)}, because the clocks went forward from 01:00 to 02:00`;
  }
  return new Date(reading).getUTCFullYear() < earliestYear ? `Check the year of ${subject}` : "";
}
