// Adds buttons that give a number, the time or several answers in one tap. It goes by what is on the page,
// so it knows no routing, and offers nothing that the questions themselves do not.
import { give, labelOf, valueOf } from "./answer.js";
import { announce, questionOf, questionsIn } from "./page.js";
import { counted, shortcutSets, usualNumbers } from "./shortcut-list.js";

/** @typedef {import("./shortcut-list.js").Shortcut} Shortcut */
/** @typedef {{question: HTMLElement, value: string, sameAs?: string}} Answer */

const clock = new Intl.DateTimeFormat("en-GB", { timeZone: "Europe/London", hour: "2-digit", minute: "2-digit", hourCycle: "h23" });
const calendar = new Intl.DateTimeFormat("en-GB", { timeZone: "Europe/London" });

/** @param {HTMLFormElement} form */
export function startShortcuts(form) {
  /** What has been added, by what it is for. An element is kept while it is wanted, and so is the focus. @type {Map<string, HTMLElement>} */
  let added = new Map();
  /** @type {WeakMap<Element, Answer[]>} */
  const answersOf = new WeakMap();
  /** The answers that a shortcut gave, by name. Another may replace those, but none that was given singly. @type {Map<string | undefined, string>} */
  const givenTogether = new Map();
  /** The answers that a shortcut copied from another, by path. @type {Map<string, {sameAs: string, value: string}>} */
  const copies = new Map();
  let isGiving = false;

  /** @param {Answer} answer */
  const isPassedOver = ({ question, value }) => ![value, "", givenTogether.get(question.dataset.name)].includes(valueOf(question));

  /**
   * @param {HTMLElement} button
   * @param {Answer[]} answers
   */
  function offer(button, answers) {
    answersOf.set(button, answers);
    button.dataset.gives = JSON.stringify(Object.fromEntries(answers.map(({ question, value }) => [question.dataset.path, value])));
    button.ariaPressed = String(answers.length > 0 && answers.every(({ question, value }) => valueOf(question) === value));
    button.ariaDisabled = String(!answers.length);
  }

  function draw() {
    const byPath = new Map(questionsIn(form).map((question) => [question.dataset.path ?? "", question]));
    const before = added;
    added = new Map();
    /** @type {(key: string, make: () => HTMLElement) => HTMLElement} */
    const keep = (key, make) => {
      const element = before.get(key) ?? make();
      element.dataset.added = "";
      added.set(key, element);
      return element;
    };

    for (const [i, set] of shortcutSets.entries()) {
      const offered = set.map((shortcut) => ({ shortcut, answers: resolve(shortcut, byPath) })).filter(({ answers }) => savesWork(answers));
      const first = offered[0]?.answers[0].question;
      // Once there, a set stays, so that the page holds still and a wrong tap can be put right.
      if (!first || (!before.has("set " + i) && !offered.some(({ answers }) => savesWork(answers.filter(({ question }) => !valueOf(question)))))) continue;
      const box = keep("set " + i, () => element("div", "shortcuts", element("p", "hint", "One tap gives every answer listed. Or answer each question below.")));
      if (box.nextElementSibling !== first) first.before(box);
      for (const { shortcut, answers } of offered) {
        const card = keep("shortcut " + shortcut.title, () => button("shortcut", shortcut.title));
        if (card.parentElement !== box) box.append(card);
        describe(card, shortcut.title, answers.map((answer) => ({ text: wordsFor(answer), passed: isPassedOver(answer) })));
        // Half of a story would be a different story, but "none of these" holds for whichever are left.
        const usable = answers.every(({ value }) => value) && (set.length === 1 || !answers.some(isPassedOver));
        offer(card, usable ? answers.filter((answer) => !isPassedOver(answer)) : []);
      }
    }

    for (const [path, question] of byPath) {
      const [, row = "", number = ""] = /^(.*\]\.)?(.*)$/.exec(path) ?? [];
      const box = question.querySelector(":scope > input[type=text], :scope > .time");
      const choices = box?.matches(".time") ? ["Now"] : usualNumbers[number];
      if (box && choices && (box.matches("input") || before.has(question.id) || !valueOf(question))) {
        const line = keep(question.id, () => chips(choices, ""));
        if (box.nextElementSibling !== line) box.after(line);
        if (box.matches("input")) choices.forEach((value, i) => offer(chipAt(line, i), [{ question, value }]));
      }
      const howMany = number === counted.type && byPath.get(row + counted.number);
      if (!howMany) continue;
      for (const option of question.querySelectorAll(":scope > .answers > .answer")) {
        const type = option.querySelector("input")?.value ?? "";
        const line = keep(`${question.id} ${type}`, () => chips(counted.numbers, labelOf(question, type)));
        if (option.nextElementSibling !== line) option.after(line);
        counted.numbers.forEach((value, i) => offer(chipAt(line, i), [{ question, value: type }, { question: howMany, value }]));
      }
    }
    for (const [key, element] of before) if (!added.has(key)) element.remove();
  }

  /**
   * What the person chose was "the same as that", so a copy follows when they correct its source.
   * @param {(HTMLElement | null)[]} corrected
   */
  function follow(corrected) {
    for (const [path, copy] of copies) {
      const source = corrected.find((question) => question?.dataset.path === copy.sameAs);
      const question = source && questionsIn(form).find((one) => one.dataset.path === path);
      if (!source || !question || valueOf(question) !== copy.value) continue;
      const value = valueOf(source);
      if (value === copy.value || !value || !labelOf(question, value)) continue;
      copy.value = value;
      givenTogether.set(question.dataset.name, value);
      give(question, value);
      announce("Changed to match. " + wordsFor({ question, value }).join(" "));
    }
  }

  form.addEventListener("click", (event) => {
    const pressed = event.target instanceof Element ? event.target.closest(".shortcut, .chip") : null;
    if (!pressed) return;
    const [answers, time] = [answersOf.get(pressed), questionOf(pressed)];
    if (!answers) return time && giveNow(time);
    isGiving = true;
    for (const { question, value, sameAs } of answers) {
      if (sameAs) copies.set(question.dataset.path ?? "", { sameAs, value });
      if (pressed.matches(".shortcut") && valueOf(question) !== value) givenTogether.set(question.dataset.name, value);
      give(question, value);
    }
    follow(answers.map(({ question }) => question));
    isGiving = false;
    draw();
    if (answers.length > 1) announce(`${answers.length} answers given.`);
  });
  form.addEventListener("change", (event) => {
    if (isGiving) return;
    const question = questionOf(event.target);
    givenTogether.delete(question?.dataset.name);
    copies.delete(question?.dataset.path ?? "");
    isGiving = true;
    follow([question]);
    isGiving = false;
    draw();
  });
  form.addEventListener("irs:refreshed", draw);
  draw();
}

/**
 * Returns a shortcut's answers to the questions that are on the page. It has none if one of them is not offered.
 * An answer that copies another is empty until that one is given.
 * @param {Shortcut} shortcut
 * @param {Map<string, HTMLElement>} byPath
 * @returns {Answer[]}
 */
function resolve(shortcut, byPath) {
  const answers = [];
  for (const [path, given] of Object.entries(shortcut.gives)) {
    const question = byPath.get(path);
    const source = typeof given === "string" ? question : byPath.get(given.sameAs);
    if (typeof given !== "string" && !(question && source)) return [];
    if (!question || !source) continue;
    const value = typeof given === "string" ? given : valueOf(source);
    if (value && !labelOf(question, value)) return [];
    answers.push({ question, value, sameAs: typeof given === "string" ? undefined : given.sameAs });
  }
  return answers;
}

/**
 * Gives the date too, which would otherwise follow the time before, on however old an incident.
 * @param {HTMLElement} question
 */
function giveNow(question) {
  const [now, date] = [new Date(), question.querySelector("[name^='date:']")];
  if (date instanceof HTMLInputElement) date.value = calendar.format(now);
  give(question, clock.format(now));
}

/** @param {Answer[]} answers */
const savesWork = (answers) => answers.length > 1 || answers.some(({ sameAs }) => sameAs);

/** @param {Answer} answer */
function wordsFor({ question, value, sameAs }) {
  const asks = question.querySelector(".question__text")?.textContent?.trim() ?? "";
  return [asks.endsWith("?") ? asks : asks + ":", value ? labelOf(question, value) : `Answer ${sameAs} first`];
}

/**
 * @param {HTMLElement} card
 * @param {string} title
 * @param {{text: string[], passed: boolean}[]} lines
 */
function describe(card, title, lines) {
  // Drawing it afresh between a press and its release would lose the click.
  const said = JSON.stringify(lines);
  if (card.dataset.said === said) return;
  card.dataset.said = said;
  card.replaceChildren(title, ...lines.map(({ text: [asks, answer], passed }) => {
    return element("span", passed ? "shortcut__passed" : "", asks + " ", element("strong", "", answer), passed ? element("span", "visually-hidden", " (you answered otherwise)") : "");
  }));
}

/**
 * @param {string[]} values
 * @param {string} of what is counted, if the question does not say
 */
function chips(values, of) {
  // At a keyboard the box is quicker, so these are not in its way.
  return element("div", "chips", ...values.map((value) => Object.assign(button("chip", of ? "×" + value : value), { tabIndex: -1, ariaLabel: of ? `×${value} ${of}` : null })));
}

/** @type {(line: HTMLElement, i: number) => HTMLElement} */
const chipAt = (line, i) => /** @type {HTMLElement} */ (line.children[i]);

/** @type {(className: string, text: string) => HTMLElement} */
const button = (className, text) => Object.assign(element("button", className, text), { type: "button" });

/**
 * @param {string} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
function element(tag, className, ...children) {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}
