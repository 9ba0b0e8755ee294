// The derived fields that take arithmetic, and so are not data. Only a service's own questions and rules test most of them.
// They follow questions/fields*.go, and a test holds the two to the same values.
import { day, hour, instantOf, minute, readingAt } from "./time.js";
import { numberOf } from "./values.js";

/** @import { Scope } from "./scope.js" */

/**
 * @param {Scope} scope
 * @param {string} name
 * @returns {string | undefined} undefined for an area, whose boundaries the browser does not have
 */
export function workedOut(scope, name) {
  // A test of a year, a month or the like comes with the times of call that pass it.
  if (scope.set.data.set.fields[name]?.kind === "period") return Number.isNaN(at(scope, "2.1")) ? "" : scope.answer("2.1");
  if (name.startsWith("totals.")) return scope.answer("3.5") === "no" ? "0" : "";
  if (name.startsWith("area.")) return numberOf(scope.answer("4.3a")) > 0 && numberOf(scope.answer("4.3b")) > 0 ? undefined : "";
  return fields[name]?.(scope);
}

/** @type {Record<string, ((scope: Scope) => string) | undefined>} */
const fields = {
  classification: (scope) => scope.classification,
  historical: () => "no",
  approximate_location: (scope) => (scope.doc.approximate_location ? "yes" : "no"),
  weekday: (scope) => written(((new Date(callReading(scope)).getUTCDay() + 6) % 7) + 1),
  hour: (scope) => written(new Date(callReading(scope)).getUTCHours()),
  response: (scope) => stage(scope, "called", "arrived"),
  call_handling: (scope) => stage(scope, "called", "mobilised"),
  turnout: (scope) => stage(scope, "mobilised", "mobile"),
  drive: (scope) => stage(scope, "mobile", "arrived"),
  official_response(scope) {
    const response = stage(scope, "called", "arrived");
    const timed = scope.holds(scope.set.data.set.fields.official_response.when ?? {}) && stage(scope, "mobilised", "mobile");
    return timed && Number(response) >= minute / 1000 ? response : "";
  },
  duration: (scope) => seconds(at(scope, "2.6") - at(scope, "2.1"), 60 * 365 * day),
  time_at_scene: (scope) => seconds(at(scope, "2.6") - attendance(scope).arrived, 365 * day),
  personnel(scope) {
    const crews = scope.effective.rows("vehicles").map((_, row) => numberOf(scope.answer("6.4", row))).filter(Number.isInteger);
    return crews.length ? String(crews.reduce((sum, crew) => sum + crew, numberOf(scope.answer("6.1")) || 0)) : "";
  },
  written_address: writtenAddress,
  premises(scope) {
    const uprn = /^0*(\d{1,12})$/.exec(scope.doc.extra?.find((extra) => extra.name === "UPRN")?.value ?? "")?.[1];
    const address = writtenAddress(scope);
    return uprn && uprn !== "0" && address.includes("|") ? "#" + uprn : address;
  },
  product: (scope) => scope.answer("8.2").replace(/[^\p{L}\p{Nd}]/gu, "").toLowerCase(),
  text(scope) {
    const { outside, groups } = scope.effective;
    const answers = [outside, ...[...groups.values()].flat().map((row) => row.answers)].flatMap((held) => [...held]);
    const texts = answers.filter(([question, { value }]) => value && question.kind === "text" && !question.personal);
    return [scope.doc.notes?.general ?? "", ...texts.map(([, { value }]) => value)].join("\n");
  },
};

/**
 * Returns the instant of an answer, or NaN, which spreads through whatever is worked out from it.
 * @param {Scope} scope
 * @param {string} name
 */
function at(scope, name, row = 0) {
  return instantOf(scope.answer(name, row)) ?? NaN;
}

/** @param {Scope} scope */
function callReading(scope) {
  const call = at(scope, "2.1");
  return Number.isNaN(call) ? NaN : readingAt(call);
}

/** @param {number} n */
function written(n) {
  return Number.isNaN(n) ? "" : String(n);
}

/**
 * @param {number} elapsed
 * @param {number} longest
 */
function seconds(elapsed, longest) {
  return elapsed >= 0 && elapsed <= longest ? String(Math.round(elapsed / 1000)) : "";
}

/**
 * Returns the times of the first vehicle to arrive.
 * @param {Scope} scope
 */
function attendance(scope) {
  const arrivals = scope.effective.rows("vehicles").map((_, row) => at(scope, "6.8", row));
  const row = arrivals.indexOf(Math.min(...arrivals.filter(Number.isFinite)));
  return { called: at(scope, "2.1"), mobilised: at(scope, "6.6", row), mobile: at(scope, "6.7", row), arrived: at(scope, "6.8", row) };
}

/**
 * @param {Scope} scope
 * @param {keyof ReturnType<typeof attendance>} from
 * @param {keyof ReturnType<typeof attendance>} to
 */
function stage(scope, from, to) {
  const a = attendance(scope);
  const response = Math.round((a.arrived - a.called) / 1000) * 1000;
  const timed = scope.answer("2.4") !== "yes" && response > 0 && response <= hour;
  return timed && a[from] >= a.called && a[to] <= a.arrived ? seconds(a[to] - a[from], Infinity) : "";
}

/** @param {Scope} scope */
function writtenAddress(scope) {
  const key = ["4.2b", "4.2d", "4.2a"].map((name) => scope.answer(name)).join("|");
  if (key !== "||") return key.replace(/\s/g, "").toUpperCase();
  const point = [scope.answer("4.3a"), scope.answer("4.3b")];
  return point.every((metres) => metres && metres !== "0") ? "@" + point.join(",") : "";
}

/**
 * Returns the words of a text in lower case, without accents or apostrophes.
 * @param {string} text
 */
export function plainWords(text) {
  return text.normalize("NFKD").replace(/['’\p{Mn}]/gu, "").toLowerCase().split(/[^\p{L}\p{Nd}]+/u).filter(Boolean);
}

/**
 * Returns text in the form that "has" looks through, as spelling.Searchable does.
 * @param {string} text
 * @param {Record<string, string>} plurals
 */
export function searchWords(text, plurals) {
  /** @param {string} plural */
  const singular = (plural) => {
    let word = (Object.hasOwn(plurals, plural) ? plurals[plural] : plural).slice(0, 60);
    if (/(?<![su])s$/.test(word) && (word.length > 3 || (word.length === 3 && !/[aei]s$/.test(word)))) word = word.slice(0, -1);
    if (word.length > 3 && /(s|x|z|ch|sh|i|o)e$/.test(word)) return word.slice(0, -1);
    return word.length > 2 ? word.replace(/y$/, "i") : word;
  };
  return text.split("\n").map((line) => " " + plainWords(line).map((word) => singular(word) + " ").join("")).join("");
}
