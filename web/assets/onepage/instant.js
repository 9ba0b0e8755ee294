// On the server's pages, shows and hides questions as soon as an answer calls for it. It only runs ahead of the
// server, whose reply replaces whatever it has drawn.
import { applyEdit, pathOf } from "../evaluator/document.js";
import { evaluate } from "../evaluator/evaluate.js";
import { questionsIn } from "../form/page.js";
import { anchorOf } from "./dom.js";
import { askedIn, fieldOf, nameOf, placeOf, rowName } from "./field.js";
import { drawGroup, rowsOf } from "./layout.js";
import { afterPress } from "./pointer.js";
import { announceQuestions, drawQuestion } from "./question.js";
import { readQuestion } from "./read.js";

/** @import { Evaluation } from "../evaluator/evaluate.js" */
/** @import { Group, Question, QuestionData } from "../evaluator/types.js" */

/** @typedef {{id: string, section: number, path: string} & ({question: Question, row: number, group?: undefined} | {group: Group, question?: undefined})} Asked */

/**
 * Returns the questions and groups that are asked, by the id of their element and in the order of the form.
 * @param {Evaluation} e
 */
function askedBy(e) {
  /** @type {(question: Question, row: number) => Asked} */
  const of = (question, row) => ({ id: anchorOf(nameOf(e, question, row)), section: question.section, path: pathOf(question, row), question, row });
  const asked = [...e.set.blocks()].flatMap(({ question, group }) => {
    if (question) return e.asked.includes(question.number) ? [of(question, 0)] : [];
    if (group.offForm || !e.applies(group)) return [];
    const members = e.given.rows(group.name).flatMap((_, row) => askedIn(e, group.name, row).map((member) => of(member, row)));
    return [{ id: anchorOf(group.name), section: group.section, path: group.name, group }, ...members];
  });
  return new Map(asked.map((one) => [one.id, one]));
}

/**
 * Returns the incident with the answers that the page holds and the server has yet to confirm.
 * @param {HTMLFormElement} form
 * @param {Evaluation} saved
 */
function withUnsaved(form, saved) {
  let { doc } = saved;
  for (const element of questionsIn(form)) {
    const name = element.dataset.name ?? "";
    const [place, was] = [placeOf(saved, name), element.querySelector(`[name="${CSS.escape("_was:" + name)}"]`)?.getAttribute("value")];
    if (!place || typeof was !== "string") continue;
    const { question: { number, group }, id: row } = place;
    const { value } = readQuestion(element, saved, place, was);
    if (value === was) continue;
    if (group) doc = applyEdit(doc, { action: "add", group, row });
    doc = applyEdit(doc, { action: "set", question: number, group, row, value, was });
  }
  return doc;
}

/**
 * Returns the element among whose children a question or a group belongs, if this page will show it.
 * @param {HTMLFormElement} form
 * @param {Evaluation} e
 * @param {Asked} asked
 * @param {boolean} isNew whether the unsaved answers are why it is asked
 */
function holderOf(form, e, asked, isNew) {
  const part = form.querySelector(`.part[data-section="${asked.section}"] > .questions`);
  if (part) {
    // The Finish page leaves out what is settled, and holds back all that depends on the kind of incident.
    const isWhole = e.classification === "Primary" && givenOn(form)?.dataset.whole?.split(" ").includes(String(asked.section));
    const isBlocked = (/** @type {string | undefined} */ path) => e.findings.some((f) => f.path === path && f.severity !== "information");
    const needsRows = isBlocked(e.set.groups.find((group) => group.gate === asked.path)?.name);
    const isNeeded = isBlocked(asked.path) || needsRows || (isNew && asked.question?.added);
    if (!isWhole && !(isNeeded && (isNew || e.answer("3.1")))) return null;
  } else if (!isNew || !new URL(form.action).pathname.endsWith("/sections/" + asked.section)) return null;
  if (!asked.question?.group) return part ?? form.querySelector(".questions");
  const { group } = asked.question;
  return document.getElementById(anchorOf(rowName(group, e.given.rows(group)[asked.row].id)))?.querySelector(".row__questions");
}

/** @param {HTMLFormElement} form */
function givenOn(form) {
  const holder = form.querySelector("#given-answers");
  return holder instanceof HTMLElement ? holder : null;
}

/**
 * @param {HTMLFormElement} form
 * @param {Evaluation} e
 * @param {Asked} asked
 */
function draw(form, e, asked) {
  if (asked.question) {
    const { question, row } = asked;
    return e.given.at(question, row).withheld || e.isInDoubt(question, row) ? null : drawQuestion(fieldOf(e, question, row));
  }
  const { name, section } = asked.group;
  // A blank row has the id that the server will give it. Rows that come back may hold names, which only the server has.
  const blankID = `${new FormData(form).get("_seed")}${section}${name[0]}1`;
  return e.given.rows(name).length ? null : drawGroup(rowsOf(e, asked.group, blankID, false), drawQuestion, false);
}

/**
 * @param {HTMLFormElement} form
 * @param {QuestionData} data
 */
function startRouting(form, data) {
  /** @type {Set<string>} the ids of all that has been asked while the page was open */
  const known = new Set();
  let isRouting = false;

  function route() {
    if (isRouting) return;
    const saved = evaluate(data, JSON.parse(givenOn(form)?.dataset.document ?? "{}"));
    const doc = withUnsaved(form, saved);
    const e = doc === saved.doc ? saved : evaluate(data, doc);
    const [before, now] = [askedBy(saved), askedBy(e)];
    for (const id of [...before.keys(), ...now.keys()]) known.add(id);

    /** @type {HTMLElement[]} */
    const appeared = [];
    for (const element of [...known].flatMap((id) => document.getElementById(id) ?? [])) {
      // With nothing unsaved, the page is the server's own.
      const isGone = !now.has(element.id) && (e !== saved || element.hasAttribute("data-supposed"));
      if (element.hidden && !isGone) appeared.push(element);
      element.hidden = isGone;
    }
    const order = [...now.keys()];
    for (const asked of e === saved ? [] : now.values()) {
      const holder = !document.getElementById(asked.id) && holderOf(form, e, asked, !before.has(asked.id));
      const element = holder && draw(form, e, asked);
      if (!holder || !element) continue;
      const earlier = [...holder.children].findLast((child) => order.slice(0, order.indexOf(asked.id)).includes(child.id));
      element.toggleAttribute("data-supposed", true);
      if (earlier) earlier.after(element);
      else holder.prepend(element);
      appeared.push(element);
    }
    if (!appeared.length) return;
    announceQuestions(appeared.flatMap((element) => [...element.querySelectorAll(".question__text")].map((text) => text.textContent ?? "")));
    isRouting = true;
    form.dispatchEvent(new Event("irs:refreshed")); // it does not bubble, since nothing has come from the server
    isRouting = false;
  }

  form.addEventListener("change", () => afterPress(route));
  form.addEventListener("irs:refreshed", route);
  document.documentElement.toggleAttribute("data-routes", true);
  afterPress(route);
}

const form = document.querySelector("form[data-autosave]");
if (form instanceof HTMLFormElement) {
  // Without the data, questions still come and go with the server's replies.
  fetch("/questions.json", { headers: { Accept: "application/json" } })
    .then((response) => (response.ok ? response.json() : undefined))
    .then((data) => data && startRouting(form, data), () => {});
}
