// Draws one question with the markup of views/question.templ, so that the same styles and scripts serve both.
import { readingOf, writeOffset } from "../evaluator/time.js";
import { announce } from "../form/page.js";
import { errorMessage, h, tag } from "./dom.js";
import { isOpen } from "./field.js";
import { repeated, typedTime } from "./typed-time.js";

/** @import { Field } from "./field.js" */
/** @import { Option, Question } from "../evaluator/types.js" */
/** @typedef {{code: string, label: string, hint?: string, checked: boolean}} Choice */

/** @type {(name: string, value: string) => HTMLElement} */
const hidden = (name, value) => h("input", { type: "hidden", name, value });

/** @type {(className: string, wanted: unknown) => string} */
const when = (className, wanted) => (wanted ? "." + className : "");

/** @param {Field} f */
export function tagOf(f) {
  return f.input === "text" || f.input === "fixed" ? "div" : "fieldset";
}

/** @param {Field} f */
export function drawQuestion(f) {
  const { question, id } = f;
  const number = !question.describes && !question.added && question.number.includes(".") && question.number.replace(".rcc", "");
  const label = [
    number && [h("span.question__number", {}, number), " "], h("span.question__text", {}, question.text),
    f.optional && [" ", h("span.question__optional", {}, "(optional)")], f.isDefault && [" ", tag("blue", "Default")],
  ];
  if (f.input === "fixed") return h("div.question.question--fixed", { id }, h("p.label", {}, label), h("p.prose", {}, f.text || "Not answered"));

  const isText = f.input === "text";
  const why = question.why && !question.describes && `Asked when ${question.why}.`;
  const classes = ".question" + when("field--error", f.problem) + when("question--default", f.isDefault) + when("question--follows", question.describes);
  return h(tagOf(f) + classes, { id, "data-name": f.name, "data-path": f.path, "aria-describedby": !isText && id + "-about" },
    isText ? h("label.label", { for: id + "-input" }, label) : h("legend.label", { id: id + "-label" }, label),
    h("div", { id: id + "-about" }, question.help && h("p.hint", {}, question.help), f.problem && errorMessage(f.problem)),
    inputs[f.input](f),
    f.advice.map((advice) => h("p.question__note", { "data-advice": true }, advice)),
    why && [
      h("details.why", {}, h("summary", { tabindex: -1 }, "Why?", h("span.visually-hidden", {}, "Why this is asked")), h("p.hint", {}, why)),
      h("p.why__shown.hint", {}, why),
    ],
    hidden("_was:" + f.name, f.value), f.inNewRow && hidden("_new:" + f.name, "yes"));
}

/**
 * Ties an input to all that is said about its question.
 * @param {Field} f
 */
function control(f) {
  return { type: "text", id: f.id + "-input", autocomplete: "off", "aria-describedby": f.id + "-about", "aria-invalid": f.problem ? "true" : undefined };
}

/** @type {Record<Exclude<Field["input"], "fixed">, (f: Field) => import("./dom.js").Child>} */
const inputs = {
  text: (f) => h("input.input.input--" + widthOf(f.question), {
    ...control(f), name: f.name, value: f.typed ?? f.value, spellcheck: "false", "data-save-on-pause": f.name !== "1.1",
    inputmode: f.question.kind === "number" && f.question.min >= 0 ? "numeric" : "text", // a phone's keypad has no minus
  }),
  time: timeBoxes,
  radios,
  checkboxes(f) {
    const chosen = f.value ? f.value.split(";") : [];
    const labels = f.text.split("; ");
    // An answer that is no longer offered must still be seen.
    const retired = chosen.map((code, i) => ({ code, label: labels.length === chosen.length ? labels[i] : code })).filter(({ code }) => !f.options.some((o) => o.code === code));
    const choices = [...f.options, ...retired].map(({ code, label }) => ({ code, label, checked: chosen.includes(code) }));
    return [h("p.hint", {}, "Select all that apply."), h("div.answers" + when("answers--columns", choices.length > 3), {}, answers(f.name, choices, "checkbox"))];
  },
  search: searchBox,
};

/** @param {Question} question */
function widthOf({ kind, max }) {
  const length = kind === "number" ? String(max).length : max;
  return [4, 6, 10].find((width) => length <= width) ?? (length <= 50 ? 20 : 30);
}

/**
 * @param {string} name
 * @param {Choice[]} choices
 */
function answers(name, choices, type = "radio") {
  return choices.map(({ code, label, hint, checked }) =>
    h("label.answer", { "data-key": code }, h("input", { type, name, value: code, checked }), h("span", {}, label, hint && [" ", h("span.hint", {}, hint)])));
}

/** @param {Field} f */
function radios(f) {
  const options = f.name === "3.1" ? [...new Set([...f.first, ...f.options])] : f.options;
  const mixed = options.some((o) => o.heading !== options[0].heading);
  /** @type {Choice[]} */
  const choices = options.map(({ code, label, heading }) => ({ code, label, hint: mixed ? heading : "", checked: code === f.value }));
  // A radio cannot be unticked, and an answer that is no longer offered must still be seen.
  if (f.value && !choices.some((choice) => choice.checked)) choices.push({ code: f.value, label: f.text, checked: true });
  if (f.value && f.optional) choices.push({ code: "", label: "Leave unanswered", checked: false });
  const lengths = choices.map(({ label, hint = "" }) => [label.length, hint.length]);
  const isShort = lengths.reduce((sum, [label, hint]) => sum + label + hint + 6, 0) <= 60;
  const layout = when("answers--line", isShort) + when("answers--columns", choices.length > 3) + when("answers--narrow", Math.max(...lengths.flat()) <= 15);
  return h("div.answers" + layout, {}, answers(f.name, choices));
}

/** @param {Field} f */
function timeBoxes(f) {
  const [{ clock, date, offset }, reading] = [typedTime(f.value), readingOf(f.value)];
  const twice = (reading === undefined ? [] : repeated(reading)).map(writeOffset).map((code, i) =>
    ({ code, label: i ? "After the clocks went back (GMT)" : "Before the clocks went back (BST)", checked: code === offset }));
  const dateLabel = date ? "Date" : f.name === "2.1" ? "Date, if over a day ago" : "Date (fills itself in)";
  return [
    h("div.time", {},
      h("label", {}, h("span.hint", {}, "Time, like 1802"), h("input.input", { ...control(f), inputmode: "decimal", name: f.name, value: clock })),
      h("label", {}, h("span.hint", {}, dateLabel), h("input.input", { type: "text", id: f.id + "-date", name: "date:" + f.name, value: date, placeholder: "dd/mm/yyyy", autocomplete: "off" }))),
    hidden("_shown:" + f.name, date),
    twice.length > 0 && h("fieldset.time__twice", {},
      h("legend.hint", {}, "That time happened twice that night. Which was it?"), h("div.answers.answers--line", {}, answers("offset:" + f.name, twice))),
  ];
}

/**
 * @param {Question} question
 * @param {Option} option
 */
function trailOf(question, { heading }) {
  return !heading ? [] : question.kind === "hierarchy" ? heading.split(" > ") : [heading];
}

/** @param {Field} f */
function searchBox(f) {
  const [searched, words] = [f.typed !== undefined, f.typed ?? f.text];
  const first = f.first.map((o) => ({ code: o.code, label: o.label, hint: searched ? o.heading : trailOf(f.question, o).at(-1), checked: o.code === f.value }));
  // Two radios of one name cannot both be ticked, so the one in sight is.
  const inSight = first.some((choice) => choice.checked);
  const heading = !inSight && f.options.find((o) => o.code === f.value)?.heading;
  const note = first.length ? `Choose from these matches for “${words}”.` : `Nothing matches “${words}”. Try another word, or browse the list.`;
  return [
    h("div.search" + when("search--answered", f.value && !searched), {},
      h("input.input", { ...control(f), name: "words:" + f.name, value: words, placeholder: "Type to search", spellcheck: "false", "aria-labelledby": f.id + "-label", "data-search": true }),
      h("ul.search__matches", { id: f.id + "-input-matches", role: "listbox", "aria-label": "Matches", tabindex: -1, hidden: true, "data-own": true })),
    hidden("_shown:" + f.name, words),
    searched && h("p.question__note", { "data-alert": true }, note),
    searched && f.value ? h("p.search__heading.hint", {}, `Until you choose, the answer is still ${f.text}.`) : heading && h("p.search__heading.hint", {}, "In " + heading),
    first.length > 0 && h("div.answers.answers--columns", {}, answers(f.name, first)),
    h("details.browse", {}, h("summary", {}, "Browse the list", h("span.visually-hidden", {}, " for " + f.question.subject)), branch(f, f.options, 0, !inSight)),
  ];
}

/**
 * Draws one level of a list, to be opened in turn.
 * @param {Field} f
 * @param {Option[]} options
 * @param {number} depth
 * @param {boolean} ticks
 * @returns {HTMLElement}
 */
function branch(f, options, depth, ticks) {
  const under = (/** @type {string | undefined} */ label) => options.filter((o) => trailOf(f.question, o)[depth] === label);
  const labels = [...new Set(options.map((o) => trailOf(f.question, o)[depth]))].filter(Boolean);
  const leaves = under(undefined).map(({ code, label }) => ({ code, label: isOpen(f.question) ? `${label} (${code})` : label, checked: ticks && code === f.value }));
  return h("div.browse__level", {},
    labels.map((label) => h("details", { "data-key": label, open: under(label).some((o) => o.code === f.value) }, h("summary", {}, label), branch(f, under(label), depth + 1, ticks))),
    leaves.length > 0 && h("div.answers", {}, answers(f.name, leaves)));
}

/** @param {string[]} texts of the questions that have just appeared */
export function announceQuestions(texts) {
  if (texts.length) announce(texts.length === 1 ? "New question: " + texts[0] : `${texts.length} new questions, starting with: ${texts[0]}`);
}
