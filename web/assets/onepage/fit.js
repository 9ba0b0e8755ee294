// How well an option's phrases answer a query. It follows internal/typeahead/fit.go, and a test holds the two to the same order.

/** @typedef {{text: string, stem: string, root: string, sound: string}} Word */
/** @typedef {{words: Word[], runTogether: string, weight: number}} Phrase */
/** @typedef {Word & {withNext: string, stress: number, least: number, seen: Map<string, number>}} Sought a word of the query */

/** The likeness of a word that is only begun, and of one that has a slip. */
export const [begun, oneSlip] = [0.7, 0.55];
const longWord = 9;

const endings = [["ies", "y"], ["ie", "y"], ["sses", "ss"], ["ches", "ch"], ["shes", "sh"], ["xes", "x"], ["buses", "bus"], ["gases", "gas"], ["ss", "ss"], ["us", "us"], ["s", ""]];

/**
 * Brings a plural and its singular to one form.
 * @param {string} text
 */
export function stem(text) {
  const ending = text.length > 3 && endings.find(([plural]) => text.endsWith(plural));
  return ending ? text.slice(0, -ending[0].length) + ending[1] : text;
}

/** Spellings of one sound, as in internal/typeahead/sound.go. @type {Record<string, string>} */
const spellings = {
  "^pn": "^n", "^kn": "^n", "^ps": "^s", "^wr": "^r", wh: "w", rh: "r", ph: "f", sch: "sk", chl: "kl", chr: "kr", ch: "ch", que$: "k$", qu: "kw", ck: "k",
  ce$: "s$", ce: "se", ci: "si", cy: "si", c: "k", x: "ks", z: "s", dge: "j", ge: "j", tion: "shon", aw: "a", ew: "a", ow: "a", e$: "$",
};
const anySpelling = new RegExp(Object.keys(spellings).join("|").replace(/[$^]/g, "\\$&"), "g");

/**
 * Is the same for words that are said alike, such as "skool" and "school".
 * @param {string} text
 */
function sound(text) {
  return `^${text}$`.replace(anySpelling, (spelling) => spellings[spelling]).replace(/[eiouy]/g, "a").replace(/(.)\1+/g, "$1");
}

/**
 * @param {string} text
 * @returns {Word} its root is the same for "weld", "welder" and "welding"
 */
export function wordOf(text) {
  const stemmed = stem(text);
  const ending = ["ing", "ed", "er", "e"].find((end) => stemmed.endsWith(end) && stemmed.length - end.length > 3);
  return { text, stem: stemmed, sound: sound(stemmed), root: ending ? stemmed.slice(0, -ending.length).replace(/(.)\1$/, "$1") : stemmed };
}

/**
 * Gives each word its best match in any phrase. A word counts for more the more of its phrase was typed.
 * Whole is for the phrase that the query most nearly is, so that "car" is Car before Car Parks.
 * @param {Sought[]} sought
 * @param {Phrase[]} phrases
 */
export function fitOf(sought, phrases) {
  const fit = { nearest: sought.map(() => 0), worth: sought.map(() => 0), whole: 0 };
  for (const { words, runTogether, weight } of phrases) {
    const likenesses = sought.map(() => 0);
    let [covered, used] = [0, 0];
    for (const word of words) {
      let closest = 0;
      for (const [i, typed] of sought.entries()) {
        const joined = typed.withNext === word.stem;
        const like = joined ? (likenesses[i + 1] = 1) : likeness(typed, word);
        likenesses[i] = Math.max(likenesses[i], like);
        closest = Math.max(closest, like);
      }
      covered += closest / words.length;
    }
    const asOne = words.length > 1 ? sought.findIndex((typed) => typed.stem === runTogether) : -1;
    if (asOne >= 0) [likenesses[asOne], covered] = [1, 1];
    for (const [i, like] of likenesses.entries()) {
      if (!like) continue;
      used += 1 / sought.length;
      fit.nearest[i] = Math.max(fit.nearest[i], like);
      fit.worth[i] = Math.max(fit.worth[i], like * weight * (0.6 + 0.4 * covered));
    }
    fit.whole = Math.max(fit.whole, covered * covered * used * used * weight);
  }
  return fit;
}

/**
 * Runs from 1, for the same word, down to 0 for another.
 * @param {Sought} typed
 * @param {Word} word
 */
function likeness(typed, word) {
  let like = typed.seen.get(word.text);
  if (like === undefined) typed.seen.set(word.text, (like = compare(typed, word)));
  return like < typed.least ? 0 : like;
}

/**
 * @param {Word} typed
 * @param {Word} word
 */
function compare(typed, word) {
  const { text, text: { length } } = typed;
  if (typed.stem === word.stem) return 1;
  if (/\d/.test(text)) return 0;
  if (typed.root === word.root) return 0.8;
  if (word.text.startsWith(text)) return begun;
  if (length < 4) return length === 3 && isSwap(text, word.text) ? 0.5 : 0;
  const limit = length < 6 ? 1 : length < longWord ? 2 : 3;
  const fewest = Math.min(slips(text, word.text, limit), slips(typed.stem, word.stem, limit));
  // The first letter is seldom the wrong one, and without it most short words are one slip from another.
  const sameStart = text[0] === word.text[0];
  if (fewest === 1 && (sameStart || isSwap(text, word.text))) return oneSlip;
  if (typed.sound === word.sound && typed.sound.length > "^cat$".length) return 0.48;
  if (fewest === 1 && length > 5) return 0.45; // "kettle" may be "nettle", but is not taken as understood
  if (word.stem.length > 3 && (typed.stem.startsWith(word.stem) || typed.stem.endsWith(word.stem))) return 0.45; // "cowshed"
  if (fewest <= limit && sameStart) return 0.4;
  return sameStart && length > 4 && word.text.length > length && slips(text, word.text.slice(0, length), 1) === 1 ? 0.35 : 0;
}

/**
 * Reports whether two neighbouring letters have changed places.
 * @param {string} a
 * @param {string} b
 */
function isSwap(a, b) {
  const i = [...a].findIndex((letter, at) => letter !== b[at]);
  return i >= 0 && b === a.slice(0, i) + a.charAt(i + 1) + a[i] + a.slice(i + 2);
}

/**
 * Counts the letters added, dropped, changed or swapped with a neighbour. Past the limit, it returns one more than that.
 * @param {string} a
 * @param {string} b
 * @param {number} limit
 */
function slips(a, b, limit) {
  if (Math.abs(a.length - b.length) > limit) return limit + 1;
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const [old, row] = [rows[i - 1], [i]];
    for (let j = 1; j <= b.length; j++) {
      row[j] = a[i - 1] === b[j - 1] ? old[j - 1] : Math.min(old[j], row[j - 1], old[j - 1]) + 1;
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
    }
    if (Math.min(...row) > limit) return limit + 1;
    rows.push(row);
  }
  return Math.min(rows[a.length][b.length], limit + 1);
}
