// Finds options from an officer's own words, with the server's phrases. It follows internal/typeahead/search.go and other.go.
import { plainWords } from "../evaluator/fields.js";
import { begun, fitOf, oneSlip, stem, wordOf } from "./fit.js";

/** @import { Option, Question, QuestionData } from "../evaluator/types.js" */
/** @import { Phrase, Sought } from "./fit.js" */

/**
 * @typedef {object} Words is explained in internal/typeahead/data.go
 * @property {Record<string, Record<string, [weight: number, place: number][]> | undefined>} options
 * @property {string[]} phrases
 * @property {string[]} fillers
 * @property {string[]} weak
 * @property {string[]} prepositions
 */

const [mostMatches, mostOthers, mostWords, mostLetters] = [12, 5, 10, 200];
/** Of the best score. */
const worthShowing = 0.3;

/**
 * Returns the options that match, best first. A closed list never comes back empty: it offers the nearest heading's "Other".
 * @param {QuestionData} data
 * @param {Question} question
 * @param {Option[]} offered
 * @param {string} typed
 * @param {Option[]} likely which lead among equally good matches
 */
export function search({ words, likely: hints }, question, offered, typed, likely) {
  const query = typed.slice(0, mostLetters).trim();
  if (!query) return likely;
  const { scores, understood } = scoresOf(soughtIn(words, query), offered.map((option) => phrasesOf(words, question, option)));
  const commonest = hints[question.name]?.find((hint) => !hint.given)?.codes ?? [];
  const isCode = (/** @type {Option} */ option) => option.code.toLowerCase() === query.toLowerCase();
  const matches = offered.flatMap((option, i) => {
    const [score, place] = [scores[i] + (isCode(option) ? 2 : 0), likely.findIndex((o) => o.code === option.code) + 1];
    return score ? [{ option, score: score + (place && 0.05 + 0.05 / place) + (commonest.includes(option.code) ? 0.03 : 0) }] : [];
  }).sort((a, b) => b.score - a.score);
  const found = matches.filter(({ score }) => score >= matches[0].score * worthShowing).map(({ option }) => option);
  const isEnough = ((understood || offered.some(isCode)) && found.length > 0) || !["choice", "hierarchy"].includes(question.kind);
  return (isEnough ? found : withNearestOther(offered, found, likely)).slice(0, mostMatches);
}

/** @type {WeakMap<object, Phrase[]>} */
const known = new WeakMap();

/**
 * @param {Words} words
 * @param {Question} question
 * @param {Option} option
 */
function phrasesOf(words, question, { code, label, heading = "" }) {
  const runs = words.options[question.number]?.[`${code}|${label}|${heading}`] ?? [];
  const phrases = known.get(runs) ?? runs.flatMap(([weight, place]) =>
    words.phrases[place].split(";").map((text) => ({ weight, words: text.split(" ").map(wordOf), runTogether: stem(text.replaceAll(" ", "")) })));
  known.set(runs, phrases);
  return phrases;
}

/**
 * @param {Words} words
 * @param {string} query
 * @returns {Sought[]}
 */
function soughtIn({ fillers, weak, prepositions }, query) {
  const all = plainWords(query);
  const meaningful = all.filter((word) => !fillers.includes(word));
  const typed = (meaningful.length ? meaningful : all).slice(0, mostWords);
  // The last word before any preposition names the thing: "school bus in ditch" is a bus.
  const end = all.findIndex((word) => prepositions.includes(word));
  const isWeak = (/** @type {string} */ word) => weak.includes(word) || prepositions.includes(word);
  const head = typed.findLastIndex((word) => !isWeak(word) && (end > 0 ? all.slice(0, end) : all).includes(word));
  return typed.map((word, i) =>
    ({ ...wordOf(word), withNext: typed[i + 1] ? stem(word + typed[i + 1]) : "", stress: i === head ? 1.3 : isWeak(word) ? 0.3 : 1, least: 0, seen: new Map() }));
}

/**
 * Returns how well each option's phrases answer the query, and whether every word that matters is in one.
 * @param {Sought[]} sought
 * @param {Phrase[][]} options
 */
function scoresOf(sought, options) {
  // A word that the list knows is not a slip for another.
  for (const typed of sought) if (options.some((phrases) => phrases.some(({ words }) => words.some((word) => word.stem === typed.stem)))) typed.least = begun;
  const fits = options.map((phrases) => fitOf(sought, phrases));
  const understood = sought.every(({ stress }, i) => stress < 1 || fits.some((fit) => fit.nearest[i] >= oneSlip - 0.05));
  const sum = (/** @type {number[]} */ numbers) => numbers.reduce((total, n) => total + n, 0);
  // A word that many options have says less about which is meant.
  const stresses = sought.map(({ stress }, i) => stress / (1 + Math.log(Math.max(sum(fits.map((fit) => fit.worth[i] ** 2)), 1)) / 4));
  const scores = fits.map(({ worth, whole }) => {
    const total = sum(worth.map((each, i) => each * stresses[i]));
    return total && total / sum(stresses) + whole / 2;
  });
  return { scores, understood };
}

/**
 * Puts third the "Other" that is nearest to the best match. With no match, returns those nearest to the likeliest option.
 * @param {Option[]} offered
 * @param {Option[]} found
 * @param {Option[]} likely
 */
function withNearestOther(offered, found, likely) {
  const others = othersNear(found[0] ?? likely[0], offered);
  if (!found.length) return others.length ? others.slice(0, mostOthers) : offered;
  if (!others.length || found.slice(0, 2).includes(others[0])) return found;
  return found.filter((option) => option !== others[0]).toSpliced(2, 0, others[0]);
}

/**
 * Returns an "Other" for each branch that leaves an option's trail, the nearest first. In a list that has none, "Not known" serves.
 * @param {Option | undefined} option
 * @param {Option[]} offered
 */
function othersNear(option, offered) {
  const near = option?.heading?.split(" > ") ?? [];
  // Of two under one heading, the later is the more general.
  const candidates = offered.filter((o) => o.other || o.label.startsWith("Other")).reverse().map((other) => {
    const trail = other.heading?.split(" > ") ?? [];
    const parting = trail.findIndex((branch, i) => branch !== near[i]);
    const shared = parting < 0 ? trail.length : parting;
    return { other, shared, depth: trail.length, vague: other.other ? 1 : 0, branch: trail.slice(0, shared + 1).join(" > ") };
  }).sort((a, b) => b.shared - a.shared || a.depth - b.depth || b.vague - a.vague);
  if (!candidates.length) return offered.filter((o) => o.notKnown);
  return candidates.filter(({ branch }, i) => candidates.findIndex((c) => c.branch === branch) === i).map(({ other }) => other);
}
