// Evaluates an incident from the server's own declarations, as rules.Evaluate does. It is pure: no page, network or storage.
// The server still decides what is recorded, and has further checks that are not data.
import { addedRuleFindings, declaredFindings } from "./checks.js";
import { settleClockChange } from "./clock-change.js";
import { pathOf, readAnswers, textOf } from "./document.js";
import { Scope } from "./scope.js";
import { setAt } from "./set.js";
import { instantsOf } from "./time.js";
import { problemWith } from "./values.js";

/** @import { Finding, IncidentDocument, Question, QuestionData } from "./types.js" */

/** The answer after which the class of fire is known. */
const lastOfClass = "3.9";

/** @type {Partial<Record<Question["kind"], string>>} */
const verbs = { yes_no: "Say", choice: "Select", hierarchy: "Select", service: "Select" };

/**
 * @param {QuestionData} data
 * @param {IncidentDocument} doc
 * @param {number} [now] the present, against which future times are judged
 */
export function evaluate(data, doc, now = Date.now()) {
  return new Evaluation(data, doc, now);
}

export class Evaluation extends Scope {
  /** Why a fire has its class, or none yet. */
  reason = "";
  /** @type {string[]} paths, in the order of the form */
  asked = [];
  /** @type {string[]} the paths of answers given to questions that are not asked */
  setAside = [];
  /** @type {Finding[]} */
  findings = [];
  /** @type {Map<string, "answered" | "unanswered" | "faulty">} what is asked, by path */
  outcomes = new Map();

  /**
   * @param {QuestionData} data
   * @param {IncidentDocument} doc
   * @param {number} now
   */
  constructor(data, doc, now) {
    super(setAt(data, instantsOf(textOf(doc.answers?.["2.1"]))[0] ?? now), doc);
    this.given = readAnswers(this.set, doc);
    this.#route();
    settleClockChange(this);
    this.#walkForm();
    this.findings.push(...declaredFindings(this, now), ...addedRuleFindings(this));
  }

  /** Whether an error or a warning stands in the way of Recorded. */
  get blocked() {
    return this.findings.some((finding) => finding.severity !== "information");
  }

  /** Decides each question after all that it depends on, so that an answer set aside can never be read. */
  #route() {
    for (const question of this.set.order) {
      const rows = question.group ? this.#openGroup(question.group) : 1;
      for (let row = 0; row < rows; row++) {
        const outcome = this.#decide(question, row);
        if (outcome) this.outcomes.set(pathOf(question, row), outcome);
      }
      if (question.name === lastOfClass) {
        const rule = this.set.data.set.classes.find(({ when }) => this.holds(when));
        [this.classification, this.reason] = [rule?.class ?? "", rule?.reason ?? ""];
      }
    }
  }

  /**
   * Puts a group's empty rows in force if it applies, and returns how many are.
   * @param {string} name
   */
  #openGroup(name) {
    const [group, rows] = [this.set.group(name), this.given.rows(name)];
    if (group && rows.length && !this.effective.groups.has(name) && this.applies(group)) {
      this.effective.groups.set(name, rows.map(({ id }) => ({ id, answers: new Map() })));
    }
    return this.effective.rows(name).length;
  }

  /**
   * @param {Question} question
   * @param {number} row
   */
  #decide(question, row) {
    if (this.holds(question.asked, question.group, row) === false) {
      const value = this.derive(question, question.fixed, row);
      if (value) this.effective.put(question, row, { value, origin: "fixed" });
      return undefined;
    }
    let answer = this.given.at(question, row);
    if (answer.value) {
      const fault = this.#faultOf(question, row, answer.value);
      if (fault) {
        this.findings.push({ severity: "error", path: pathOf(question, row), ...fault });
        return "faulty";
      }
    } else if (!answer.withheld) {
      answer = { value: this.derive(question, question.defaults, row), origin: "default" };
      if (!answer.value) return "unanswered";
    }
    this.effective.put(question, row, answer);
    return answer.withheld ? "unanswered" : "answered";
  }

  /**
   * @param {Question} question
   * @param {number} row
   * @param {string} value
   */
  #faultOf(question, row, value) {
    const message = problemWith(this.set, question, value);
    if (message) return { rule: "invalid", message };
    if (question.kind !== "choice" || this.accepts(question, row, value)) return undefined;
    const label = JSON.stringify(this.set.option(question, value)?.label);
    return { rule: "not-offered", message: `Select ${question.subject} again: ${label} does not go with the other answers` };
  }

  /** Lists what is asked, missing and set aside. */
  #walkForm() {
    for (const { question, group } of this.set.blocks()) {
      if (question) {
        this.#visit(question, 0);
        continue;
      }
      const rows = this.given.rows(group.name);
      if (group.gate && !rows.length && this.applies(group)) {
        const message = `Add at least one ${group.rowTitle}, or answer no to ${group.gate}`;
        this.findings.push({ severity: "warning", rule: "no-rows", path: group.name, message });
      }
      rows.forEach((_, row) => this.set.members(group.name).forEach((member) => this.#visit(member, row)));
    }
  }

  /**
   * @param {Question} question
   * @param {number} row
   */
  #visit(question, row) {
    const path = pathOf(question, row);
    const [outcome, given] = [this.outcomes.get(path), this.given.at(question, row)];
    if (!outcome) {
      // An answer that only repeats the fixed one is not set aside.
      if (given.value && given.value !== this.effective.at(question, row).value) this.setAside.push(path);
      return;
    }
    if (!question.offForm && (!question.retired || outcome === "faulty")) this.asked.push(path);
    if (outcome !== "unanswered" || given.withheld || !this.requires(question, row)) return;
    const message = question.added ? `Answer “${question.text}”` : `${verbs[question.kind] ?? "Enter"} ${question.subject}`;
    this.findings.push({ severity: "warning", rule: question.describes ? "other-description" : "required", path, message });
  }
}
