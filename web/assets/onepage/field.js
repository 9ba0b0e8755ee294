// What a page shows of one question, read off an evaluation as internal/form reads it.
import { pathOf } from "../evaluator/document.js";
import { clockText, dayText, readingOf } from "../evaluator/time.js";
import { anchorOf } from "./dom.js";
import { halfTypedProblem } from "./typed-time.js";

/** @import { Evaluation } from "../evaluator/evaluate.js" */
/** @import { Finding, Option, Question } from "../evaluator/types.js" */

/** The longest list that is quicker to read than to search. */
const mostRadios = 18;
const mostSuggestions = 8;

/**
 * @typedef {object} Field
 * @property {Question} question
 * @property {number} row
 * @property {string} name of its input: "3.2", "vehicles[k3f9].6.8"
 * @property {string} id
 * @property {string} path
 * @property {"text" | "time" | "radios" | "checkboxes" | "search" | "fixed"} input
 * @property {string} value
 * @property {string} text the value as people read it
 * @property {boolean} isDefault
 * @property {boolean} optional
 * @property {boolean} inNewRow
 * @property {string} problem
 * @property {string[]} advice
 * @property {Option[]} options all that are offered
 * @property {Option[]} first the likeliest, or the matches for what was searched for
 * @property {string} [typed] what its box holds, if that is not the answer
 */

/**
 * @param {string} group
 * @param {string} id
 */
export function rowName(group, id) {
  return `${group}[${encodeURIComponent(id).replaceAll("%20", "+")}]`;
}

/**
 * @param {Evaluation} e
 * @param {Question} question
 * @param {number} row
 */
export function nameOf(e, question, row) {
  return question.group ? `${rowName(question.group, e.given.rows(question.group)[row].id)}.${question.number}` : question.number;
}

/**
 * Reads the name of an input. The row is -1 if the incident has none with that id.
 * @param {Evaluation} e
 * @param {string} name
 */
export function placeOf(e, name) {
  const [, group, escaped = "", number = name] = /^(\w+)\[([^\]]+)\]\.(.+)$/.exec(name) ?? [];
  const question = e.set.members(group).find((q) => q.number === number);
  const id = decodeURIComponent(escaped.replaceAll("+", " "));
  return question && { question, id, row: group ? e.given.rows(group).findIndex((row) => row.id === id) : 0 };
}

/**
 * Reports whether a finding is of something not yet done, rather than something wrong.
 * @param {Finding} finding
 */
export function isGap(finding) {
  return ["required", "other-description", "no-rows", "no-vehicle"].includes(finding.rule);
}

/**
 * Reports whether the answer is a code that people know, and may type in place of choosing it.
 * @param {Question} question
 */
export function isOpen(question) {
  return ["text", "station", "service"].includes(question.kind);
}

/**
 * Returns what was given, even if it is faulty, or else the default.
 * @param {Evaluation} e
 * @param {Question} question
 * @param {number} row
 */
export function shown(e, question, row) {
  const given = e.given.at(question, row);
  return given.value ? given : e.effective.at(question, row);
}

/**
 * @param {Evaluation} e
 * @param {Question} question
 * @param {number} row
 */
export function optionsOf(e, question, row) {
  if (question.kind === "service") return e.set.data.services.filter((o) => !o.obsolete);
  return question.kind === "station" ? e.set.data.stations : e.offered(question, row);
}

/**
 * Returns a value as people read it.
 * @param {Evaluation} e
 * @param {Question} question
 * @param {number} row
 * @param {string} value
 * @returns {string}
 */
export function labelOf(e, question, row, value) {
  const reading = question.kind === "datetime" ? readingOf(value) : undefined;
  if (reading !== undefined) return `${clockText(reading)}, ${dayText(reading)}`;
  if (question.kind === "choices") return value.split(";").map((code) => e.set.option(question, code)?.label ?? code).join("; ");
  const listed = e.option(question, row, value) ?? e.set.option(question, value);
  if (!isOpen(question)) return listed?.label ?? value;
  const known = optionsOf(e, question, row).find((o) => o.code === value) ?? listed;
  return known ? `${known.label} (${value})` : value;
}

/**
 * Returns the offered options that the shipped table thinks likeliest. It only offers them.
 * @param {Evaluation} e
 * @param {Question} question
 * @param {number} row
 */
export function likeliest(e, question, row) {
  const hints = e.set.data.likely[question.name]?.filter(({ given, answers }) => !given || answers?.includes(e.answer(given, row))) ?? [];
  const codes = question.kind === "station" ? [e.answer("1.3")] : hints.flatMap((hint) => hint.codes);
  const options = optionsOf(e, question, row);
  return [...new Set(codes)].flatMap((code) => options.find((o) => o.code === code) ?? []).slice(0, mostSuggestions);
}

/**
 * Speaks of a time's two boxes, where a finding knows only the one value that they were kept as.
 * @param {Evaluation} e
 * @param {Finding} finding
 */
export function messageOf(e, finding) {
  const [, group, row = 0, number = finding.path] = /^(\w+)\[(\d+)\]\.(.+)$/.exec(finding.path) ?? [];
  const time = finding.severity === "error" && e.set.members(group).find((q) => q.number === number && q.kind === "datetime");
  return (time && halfTypedProblem(time.subject, e.given.at(time, Number(row)).value)) || finding.message;
}

/**
 * @param {Evaluation} e
 * @param {string} path
 * @param {boolean} checking whether to say what is missing, as well as what is wrong
 */
export function problemAt(e, path, checking) {
  const found = e.findings.find((f) => f.path === path && f.severity !== "information" && (checking || !isGap(f)));
  return found ? messageOf(e, found) : "";
}

/**
 * @param {Evaluation} e
 * @param {Question} question
 * @param {number} row
 * @returns {Field}
 */
export function fieldOf(e, question, row, checking = false) {
  const [name, path, answer, options] = [nameOf(e, question, row), pathOf(question, row), shown(e, question, row), optionsOf(e, question, row)];
  const advice = e.findings.filter((f) => f.path === path && f.severity === "information").map((f) => f.message);
  if (answer.withheld) advice.push("This is not kept on this device. Leave it empty, and what was given before stands.");
  if (e.isInDoubt(question, row)) advice.push("Answer this if it applies. That depends on the incident's area, which only the server knows.");
  return {
    question, row, name, id: anchorOf(name), path, input: inputOf(e, question, options), options, first: likeliest(e, question, row),
    value: answer.value, text: labelOf(e, question, row, answer.value), isDefault: answer.origin === "default",
    optional: !e.requires(question, row), inNewRow: false, problem: problemAt(e, path, checking), advice,
  };
}

/**
 * @param {Evaluation} e
 * @param {Question} question
 * @param {Option[]} options
 * @returns {Field["input"]}
 */
function inputOf(e, question, options) {
  if (e.set.data.readOnly.includes(question.name)) return "fixed";
  if (question.kind === "datetime") return "time";
  if (!options.length) return "text";
  if (question.kind === "choices") return "checkboxes";
  return isOpen(question) || options.length > mostRadios ? "search" : "radios";
}

/**
 * Returns the questions that a row asks, each followed by any that would do instead.
 * @param {Evaluation} e
 * @param {string} group
 * @param {number} row
 */
export function askedIn(e, group, row) {
  return e.set.members(group).filter((q) => e.asked.includes(pathOf(q, row))).flatMap((q) => (q.orElse ? [q, e.set.question(q.orElse)] : [q]));
}
