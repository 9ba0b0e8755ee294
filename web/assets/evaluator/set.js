// The questions in force for one period, laid out for looking things up.

/** @import { Group, Option, Period, Question, QuestionData } from "./types.js" */

export class QuestionSet {
  /**
   * @param {QuestionData} data
   * @param {Period} period
   */
  constructor(data, period) {
    this.data = data;
    this.from = period.from ?? -Infinity;
    this.rules = period.rules ?? [];
    this.groups = data.set.groups;
    /** In the order of the form. */
    this.form = period.form.map((place) => data.set.questions[place]);
    /** Each after all that it depends on. */
    this.order = period.order.map((place) => data.set.questions[place]);
    this.byName = new Map(this.form.map((question) => [question.name, question]));
    this.#members = new Map([undefined, ...this.groups.map((g) => g.name)].map((name) => [name, this.form.filter((q) => q.group === name)]));
  }

  #members;

  /** @param {string} name */
  question(name) {
    const question = this.byName.get(name);
    if (!question) throw new Error(`There is no question ${name}`);
    return question;
  }

  /** @param {string | undefined} name */
  group(name) {
    return this.groups.find((group) => group.name === name);
  }

  /** @param {string | undefined} group undefined for the questions that are in none */
  members(group) {
    return this.#members.get(group) ?? [];
  }

  /** @param {Question} question */
  list(question) {
    return question.list === undefined ? none : this.data.set.lists[question.list];
  }

  /**
   * Returns the entry for a code that a filter's value offers. With no such value, all are offered.
   * @param {Question} question
   * @param {string} code
   */
  option(question, code, key = "") {
    return entriesOf(this.list(question)).get(code)?.find((o) => !key || !o.offeredFor || o.offeredFor.includes(key));
  }

  /**
   * Returns the national code that a value behaves as, which for all but an added code is the value itself.
   * @param {Question} question
   * @param {string} value
   */
  countsAs(question, value) {
    return this.option(question, value)?.countsAs ?? value;
  }

  /**
   * Goes through the form, giving a group in place of its questions.
   * @returns {Generator<{question: Question, group?: undefined} | {group: Group, question?: undefined}>}
   */
  *blocks() {
    for (const question of this.form) {
      const group = question.group ? this.group(question.group) : undefined;
      if (!group) yield { question };
      else if (this.members(group.name)[0] === question) yield { group };
    }
  }
}

/** @type {Option[]} */
const none = [];
/** @type {WeakMap<Option[], Map<string, Option[]>>} */
const entries = new WeakMap();

/** @param {Option[]} list */
function entriesOf(list) {
  let byCode = entries.get(list);
  if (!byCode) {
    entries.set(list, (byCode = new Map()));
    for (const option of list) byCode.set(option.code, [...(byCode.get(option.code) ?? []), option]);
  }
  return byCode;
}

/** @type {WeakMap<Period, QuestionSet>} */
const sets = new WeakMap();

/**
 * Returns the set for a call at an instant.
 * @param {QuestionData} data
 * @param {number} call
 */
export function setAt(data, call) {
  const { periods } = data.set;
  const period = periods.findLast((p) => (p.from ?? -Infinity) <= call * 1000) ?? periods[0];
  const set = sets.get(period) ?? new QuestionSet(data, period);
  sets.set(period, set);
  return set;
}
