// What conditions and declarations are read against: the answers in force, and the class of fire.
import { Answers } from "./document.js";
import { searchWords, workedOut } from "./fields.js";
import { instantOf } from "./time.js";
import { numberOf } from "./values.js";

/** @import { Condition, Derivation, Group, IncidentDocument, Question } from "./types.js" */
/** @import { QuestionSet } from "./set.js" */

/** @typedef {boolean | undefined} Truth undefined if it rests on what only the server knows: the area that a point is in */

export class Scope {
  effective = new Answers();
  classification = "";

  /**
   * @param {QuestionSet} set
   * @param {IncidentDocument} doc
   */
  constructor(set, doc) {
    this.set = set;
    this.doc = doc;
  }

  /**
   * Returns the answer in force. An added code is given as the one that it counts as.
   * @param {string} name
   */
  answer(name, row = 0) {
    const question = this.set.question(name);
    return this.set.countsAs(question, this.effective.at(question, row).value);
  }

  /**
   * Returns the value of a question or a derived field: empty if it has none, and undefined if it cannot be known here.
   * @param {string} name
   * @returns {string | undefined}
   */
  value(name, row = 0) {
    if (this.set.byName.has(name)) return this.answer(name, row);
    const field = this.set.data.set.fields[name];
    if (field?.cases) return field.cases.find((c) => this.holds(c.when))?.code ?? "";
    if (!field?.counts) return workedOut(this, name);
    const { group, parts = [] } = field.counts;
    const rows = this.effective.rows(group);
    if (rows.length) return String(rows.filter((_, i) => this.holds(parts[0], group, i)).length);
    return field.otherwise ? this.value(field.otherwise) : "";
  }

  /**
   * @param {Condition} c
   * @param {string} [within] the group whose questions mean those of the row. Any other's pass if any row does.
   * @returns {Truth}
   */
  holds(c, within, row = 0) {
    const parts = c.parts ?? [];
    switch (c.test) {
      case undefined:
        return true;
      case "and":
        return not(some(parts, (part) => not(this.holds(part, within, row))));
      case "or":
        return some(parts, (part) => this.holds(part, within, row));
      case "not":
        return not(this.holds(parts[0], within, row));
      case "any_row":
        return some(this.effective.rows(c.group), (_, i) => this.holds(parts[0], c.group, i));
    }
    const name = c.field ?? "";
    const question = this.set.byName.get(name);
    if (question?.group && question.group !== within) {
      return some(this.effective.rows(question.group), (_, i) => this.holds(c, question.group, i));
    }
    const value = question ? this.effective.at(question, row).value : this.value(name, row);
    return value === undefined ? undefined : value !== "" && this.#passes(c, value, question);
  }

  /**
   * @param {Condition} c
   * @param {string} value
   * @param {Question | undefined} question
   */
  #passes({ test, field = "", values = [], spans, spellings = [] }, value, question) {
    if (spans) {
      const at = Math.round((instantOf(value) ?? NaN) * 1000);
      return spans.some(({ from = -Infinity, to = Infinity }) => at >= from && at < to);
    }
    const counted = question ? this.set.countsAs(question, value) : value;
    const kind = question?.kind ?? this.set.data.set.fields[field]?.kind;
    switch (test) {
      case "answered":
        return true;
      case "has": {
        const words = searchWords(value, this.set.data.set.plurals);
        return spellings.length > 0 && spellings.every((term) => term.some((spelling) => words.includes(spelling)));
      }
      case "under":
        for (let code = counted; code; code = question?.parents?.[code] ?? "") if (values.includes(code)) return true;
        return values.includes(value);
      case "in":
        if (kind === "text") return values.some((text) => lowerASCII(text) === lowerASCII(value));
        return (kind === "choices" ? value.split(";") : [value, counted]).some((code) => values.includes(code));
    }
    const [n, limit] = [value === question?.notKnown ? NaN : numberOf(counted), Number(values[0])];
    return test === "<" ? n < limit : test === "<=" ? n <= limit : test === ">" ? n > limit : n >= limit;
  }

  /** @param {Group} group */
  applies(group) {
    return this.holds(group.applies) === true;
  }

  /**
   * Reports whether an asked question must be answered. One that may not apply need not be.
   * @param {Question} question
   * @param {number} row
   */
  requires(question, row) {
    return this.holds(question.required, question.group, row) === true && !this.isInDoubt(question, row);
  }

  /**
   * Reports whether only the server can tell if a question is asked.
   * @param {Question} question
   * @param {number} row
   */
  isInDoubt(question, row) {
    return Boolean(question.added) && this.holds(question.asked, question.group, row) === undefined;
  }

  /**
   * Returns the value of the first default, or fixed answer, that applies.
   * @param {Question} question
   * @param {Derivation[] | undefined} derivations
   * @param {number} row
   */
  derive(question, derivations, row) {
    const found = derivations?.find((d) => this.holds(d.when, question.group, row));
    if (!found?.field) return found?.value ?? "";
    const value = this.value(found.field, row) ?? "";
    return found.implied ? (this.set.option(this.set.question(found.field), value)?.implies ?? "") : value;
  }

  /**
   * @param {Question} question
   * @param {number} row
   */
  #filterKey(question, row) {
    return question.filter ? this.value(question.filter, row) : "";
  }

  /**
   * Returns a code's entry in the list as the other answers narrow it: a boat has decks, not floors.
   * @param {Question} question
   * @param {number} row
   * @param {string} code
   */
  option(question, row, code) {
    return this.set.option(question, code, this.#filterKey(question, row));
  }

  /**
   * Reports whether a code of the question's list goes with the other answers.
   * @param {Question} question
   * @param {number} row
   * @param {string} code
   */
  accepts(question, row, code) {
    return question.filter ? this.option(question, row, code) !== undefined : code !== question.barred;
  }

  /**
   * Returns the options to show.
   * @param {Question} question
   * @param {number} row
   */
  offered(question, row) {
    const key = this.#filterKey(question, row);
    return this.set.list(question).filter((o) => this.set.option(question, o.code, key) === o && !o.obsolete && o.code !== question.barred);
  }
}

/** @param {Truth} truth */
function not(truth) {
  return truth === undefined ? undefined : !truth;
}

/**
 * @template T
 * @param {T[]} items
 * @param {(item: T, i: number) => Truth} test
 * @returns {Truth}
 */
function some(items, test) {
  let inDoubt = false;
  for (const [i, item] of items.entries()) {
    const truth = test(item, i);
    if (truth) return true;
    inDoubt ||= truth === undefined;
  }
  return inDoubt ? undefined : false;
}

/** @param {string} text */
function lowerASCII(text) {
  return text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
}
