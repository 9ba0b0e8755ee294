// Applies the checks between answers that are held as data: the national ones, and the rules that have been added.
import { pathOf } from "./document.js";
import { instantOf } from "./time.js";
import { numberOf } from "./values.js";

/** @import { Check, Condition, Finding } from "./types.js" */
/** @import { Evaluation } from "./evaluate.js" */

/**
 * @param {Evaluation} e
 * @param {number} now
 */
export function declaredFindings(e, now) {
  /** @type {Finding[]} */
  const findings = [];
  // Only a fire is asked, but another system may send any incident as a late call.
  const isLateCall = e.answer("2.4") === "yes" || e.given.at(e.set.question("2.4")).value === "yes";
  /** @type {boolean[]} whether the check before found anything, in each row */
  let found = [];
  for (const check of e.set.data.checks) {
    const question = e.set.byName.get(check.at);
    const rows = question?.group ? e.effective.rows(question.group).length : 1;
    found = Array.from({ length: rows }, (_, row) => {
      if (check.otherwise && found[row]) return true;
      if ((check.unlessLateCall && isLateCall) || !isOver(e, check, row, now) || !e.holds(check.when, question?.group, row)) return false;
      const message = check.message.replace("{over}", () => e.value(check.over ?? "", row) ?? "");
      findings.push({ severity: check.severity, rule: check.rule, path: question ? pathOf(question, row) : check.at, message });
      return true;
    });
  }
  return findings;
}

/**
 * @param {Evaluation} e
 * @param {Check} check
 * @param {number} row
 * @param {number} now
 */
function isOver(e, { over, limit, margin = 0, orEqual }, row, now) {
  if (!over) return true;
  const isTime = e.set.byName.get(over)?.kind === "datetime";
  const read = (/** @type {string} */ name) => (isTime ? (instantOf(e.value(name, row) ?? "") ?? NaN) : numberOf(e.value(name, row)));
  const excess = read(over) - (limit ? read(limit) : now);
  return excess > margin || (Boolean(orEqual) && excess === 0);
}

/**
 * @param {Evaluation} e
 * @returns {Finding[]}
 */
export function addedRuleFindings(e) {
  return e.set.rules.filter((rule) => e.holds(rule.when)).flatMap(({ name, message, warning, when, at }) => {
    const question = e.set.question(at);
    const { group } = question;
    const caught = e.effective.rows(group).flatMap((_, row) => (e.holds(forOneRow(when, group), group, row) ? [pathOf(question, row)] : []));
    const paths = caught.length ? caught : [group ?? question.number];
    return paths.map((path) => ({ severity: warning ? "warning" : "information", rule: name, path, message }));
  });
}

/**
 * Takes away a group's brackets, so that a condition can be tried on each row. Those under a "not" are about every row, and stay.
 * @param {Condition} c
 * @param {string | undefined} group
 * @returns {Condition}
 */
function forOneRow(c, group) {
  if (c.test === "any_row" && c.group === group) return c.parts?.[0] ?? {};
  return c.test === "and" || c.test === "or" ? { ...c, parts: c.parts?.map((part) => forOneRow(part, group)) } : c;
}
