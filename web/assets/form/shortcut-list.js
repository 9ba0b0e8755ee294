// Which answers can be given in one tap. These are model-labelled: a judgement of what is common, not a count.
// None is a default: a person presses it, having read every answer that it gives.

/**
 * @typedef {object} Shortcut
 * @property {string} title
 * @property {Record<string, string | {sameAs: string}>} gives a code or a number, by question
 */

/**
 * @param {number} from
 * @param {number} to
 */
const range = (from, to) => Array.from({ length: to - from + 1 }, (_, i) => String(from + i));

/** The numbers to offer beneath a box, by question. @type {Record<string, string[]>} */
export const usualNumbers = {
  "3.7": range(1, 6), "3.12": range(0, 3), "3.13": range(0, 3),
  "5.23": range(0, 4), "5.24": range(0, 3), "5.25": range(0, 3),
  "6.1": range(0, 4), "6.4": range(1, 6), "6.17": range(1, 4),
  "8.28": range(1, 5), "8.29": range(0, 2), "8.30": range(0, 4),
  "9.1": range(0, 5), "9.2": range(0, 5), "9.3": range(0, 5),
};

/** Each likely type of equipment has these beside it, to say the type and the number at once. */
export const counted = { type: "6.16", number: "6.17", numbers: range(1, 3) };

/** @type {(title: string, cars: string, large: string, motorbikes: string) => Shortcut} */
const collision = (title, cars, large, motorbikes) => ({ title, gives: { "5.23": cars, "5.24": large, "5.25": motorbikes } });

/** @type {(title: string, floors: string, origin: string) => Shortcut} */
const storeys = (title, floors, origin) => ({ title, gives: { "8.28": floors, "8.29": "0", "8.30": origin } });

/** @type {(title: string, cause: string, source: string, item: string) => Shortcut} */
const cooking = (title, cause, source, item) => ({ title, gives: { "8.1": cause, "8.4": source, "8.6": item, "8.14": "10" } });

/**
 * Each set stands above the first of its questions, and its shortcuts are alternatives.
 * @type {Shortcut[][]}
 */
export const shortcutSets = [
  [{ title: "Nobody was rescued, hurt or evacuated", gives: { "3.5": "no", "3.6": "no" } }],
  [
    { title: "Somebody saw it start, and called at once", gives: { "5.2": "1", "5.3": "1", "5.4": "1" } },
    { title: "Somebody found it within 5 minutes, and called at once", gives: { "5.2": "2", "5.3": "1", "5.4": "1" } },
  ],
  [
    { title: "Occupied, and somebody was in", gives: { "5.13": "yes", "5.14": "1" } },
    { title: "Occupied, but nobody was in", gives: { "5.13": "no", "5.14": "1" } },
  ],
  [collision("Two cars", "2", "0", "0"), collision("Three cars", "3", "0", "0"), collision("A car and a large vehicle", "1", "1", "0"), collision("A car and a motorbike", "1", "0", "1")],
  [{ title: "No delay, and the public did nothing", gives: { "7.1": "1", "7.2": "1" } }],
  [cooking("Chip pan on the cooker", "6", "1", "6"), cooking("Other food on the cooker", "7", "1", "7"), cooking("Food in a grill or toaster", "7", "4", "7"), cooking("Food in a microwave", "7", "3", "7")],
  [{ title: "The item that was ignited first also spread it", gives: { "8.7": { sameAs: "8.6" } } }],
  [{ title: "None of these", gives: { "8.8": "1", "8.9": "1", "8.16": "1", "8.17": "no", "8.18": "10" } }],
  [
    { title: "No bigger at stop, and no other property affected", gives: { "8.21": "1", "8.22": { sameAs: "8.20" }, "8.23": "1" } },
    { title: "No other property affected", gives: { "8.21": "1", "8.23": "1" } },
  ],
  [storeys("Two floors, started downstairs", "2", "0"), storeys("Two floors, started upstairs", "2", "1"), storeys("One floor", "1", "0")],
  [{ title: "Neither missing nor abandoned", gives: { "8.33": "no", "8.34": "no" } }],
];
