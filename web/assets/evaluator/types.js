// The shapes of the question data, which questions/set_json.go and internal/questiondata write, and of an incident.

/**
 * @typedef {object} Condition with no test, it always holds
 * @property {"and" | "or" | "not" | "any_row" | "in" | "under" | "<" | "<=" | ">" | ">=" | "answered" | "has"} [test]
 * @property {string} [field]
 * @property {string[]} [values]
 * @property {string} [group]
 * @property {Condition[]} [parts]
 * @property {{from?: number, to?: number}[]} [spans] the times that pass, in microseconds
 * @property {string[][]} [spellings] of each term that "has" looks for
 */

/**
 * @typedef {object} Option
 * @property {string} code
 * @property {string} label
 * @property {string} [heading]
 * @property {boolean} [other]
 * @property {boolean} [notKnown]
 * @property {boolean} [obsolete] accepted, but not offered
 * @property {string} [countsAs] of an added code, the one that it behaves as
 * @property {number} [since] when that code was added, in microseconds
 * @property {string[]} [offeredFor] the values of its question's filter that offer it
 * @property {string} [implies] the answer that it fixes for a later question
 */

/** @typedef {{when: Condition, value?: string, field?: string, implied?: boolean}} Derivation a default or a fixed answer */

/**
 * @typedef {object} Question
 * @property {string} name what conditions call it
 * @property {string} number its key in a document
 * @property {string} text
 * @property {string} subject
 * @property {string} [help]
 * @property {string} [why] when it is asked, in words
 * @property {number} section
 * @property {string} [group]
 * @property {"text" | "number" | "datetime" | "yes_no" | "choice" | "choices" | "hierarchy" | "service" | "station"} kind
 * @property {number} min
 * @property {number} max
 * @property {string} [describes] the question whose "Other" it describes
 * @property {string} [orElse] a question whose answer is enough instead
 * @property {boolean} [offForm]
 * @property {boolean} [personal]
 * @property {boolean} [retired]
 * @property {boolean} [added]
 * @property {string} [notKnown] a number that is neither large nor small
 * @property {number} [list] its place in the data's lists
 * @property {Record<string, string>} [parents] the branch above each code of a hierarchy
 * @property {string} [filter] the field that narrows its list
 * @property {string} [barred] a code that may not be given
 * @property {{pattern: string, advice: string, prefix?: string, spaceBefore?: number}} [format]
 * @property {Condition} asked
 * @property {Condition} required
 * @property {Derivation[]} [defaults]
 * @property {Derivation[]} [fixed]
 */

/** @typedef {{name: string, title: string, rowTitle: string, section: number, gate?: string, offForm?: boolean, applies: Condition, maxRows: number}} Group */
/** @typedef {{kind: string, cases?: {code: string, when: Condition}[], counts?: Condition, otherwise?: string, when?: Condition}} DerivedField */
/** @typedef {{name: string, message: string, warning?: boolean, when: Condition, at: string}} AddedRule */
/** @typedef {{from?: number, form: number[], order: number[], rules?: AddedRule[]}} Period its questions are places in the data's */
/** @typedef {"error" | "warning" | "information"} Severity */

/**
 * @typedef {object} Check is explained in rules/declared.go
 * @property {string} rule
 * @property {Severity} severity
 * @property {string} at a question or a group
 * @property {Condition} when
 * @property {string} message
 * @property {string} [over]
 * @property {string} [limit]
 * @property {number} [margin] in milliseconds
 * @property {boolean} [orEqual]
 * @property {boolean} [unlessLateCall]
 * @property {boolean} [otherwise]
 */

/**
 * @typedef {object} Declarations
 * @property {{number: number, title: string}[]} sections
 * @property {Group[]} groups
 * @property {Record<string, DerivedField>} fields
 * @property {{class: string, reason: string, when: Condition}[]} classes the first that holds decides
 * @property {Question[]} questions
 * @property {Option[][]} lists
 * @property {Period[]} periods from the earliest
 * @property {Record<string, string>} plurals
 */

/**
 * @typedef {object} QuestionData
 * @property {string} version changes whenever anything else here does
 * @property {Declarations} set
 * @property {Check[]} checks
 * @property {Option[]} services
 * @property {Option[]} stations
 * @property {string[]} readOnly the questions that no officer may change
 * @property {Record<string, {codes: string[], given?: string, answers?: string[]}[] | undefined>} likely the shipped table of what is usual
 * @property {import("../onepage/search.js").Words} words
 */

/** @typedef {Record<string, string | number | string[] | undefined>} Written the answers of a document, or of one of its rows with its id */

/**
 * An incident document of the answers as they were given. Each group's rows are under its name.
 * @typedef {{answers?: Written, notes?: Record<string, string>, not_supplied?: string[], approximate_location?: boolean,
 *   extra?: {name: string, value: string}[], [group: string]: unknown}} IncidentDocument
 */

/** @typedef {{typed?: boolean, filled_at?: string}} DateOrigin how a time came by its date */

/**
 * One thing that a person did. Was is what the page showed until then, which may be a default.
 * @typedef {{action: "set", question: string, group?: string, row?: string, value: string, was: string, date?: DateOrigin}
 *   | {action: "add" | "remove", group: string, row: string}
 *   | {action: "note", note: string, value: string, was: string}} Edit
 */

/** @typedef {{severity: Severity, rule: string, path: string, message: string}} Finding */

export {};
