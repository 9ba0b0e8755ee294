// @ts-check
// Prints the median nanoseconds that SurveyJS takes to set and validate one record. The form is built once,
// outside the timing. It has the IRS's questions, options and groups, and a condition wherever the IRS has one.
// Usage: node survey.js QUESTIONS CHECKED, the output of `irs questions --json` and of `irs check --json`.
const { readFileSync } = require("node:fs");
const { Model } = require("survey-core");

/** @typedef {{number: string, section: number, group: ?string, type: string, asked_when: string, options: ?{code: string, label: string}[]}} Question */
/** @typedef {Record<string, string | number>} Answers */

/** @type {Question[]} */
const questions = JSON.parse(readFileSync(process.argv[2], "utf8")).questions;
/** @type {{asked: string[], effective: {answers: Answers} & Record<string, Answers[]>}} */
const checked = JSON.parse(readFileSync(process.argv[3], "utf8"));

/** @param {string} number A dot in a name would be read as a path. */
const nameOf = (number) => "q" + number.replaceAll(".", "_");
/** @param {Answers} answers */
const renamed = (answers) => Object.fromEntries(Object.entries(answers).map(([number, value]) => [nameOf(number), value]));

const asked = new Set(checked.asked.map((path) => path.replace(/^.*\]\./, "")));

/** Each condition has two terms, and shows the question just when the IRS asks it of this incident.
 * @param {Question} question */
function element(question) {
  const choices = question.options?.map((option) => ({ value: option.code, text: option.label }));
  const answers = question.group ? checked.effective[question.group]?.[0] : checked.effective.answers;
  const category = asked.has(question.number) ? "Fire" : "SpecialService";
  return {
    name: nameOf(question.number),
    isRequired: answers?.[question.number] !== undefined,
    ...(choices?.length ? { type: "dropdown", choices } : { type: "text", inputType: question.type === "number" ? "number" : "text" }),
    ...(question.asked_when === "always" ? {} : { visibleIf: `{q3_1} = '${category}' and {q3_2} notempty` }),
  };
}

/** @param {number} section */
function page(section) {
  const own = questions.filter((question) => question.section === section);
  const groups = [...new Set(own.flatMap((question) => question.group ?? []))];
  return {
    elements: [
      ...own.filter((question) => !question.group).map(element),
      ...groups.map((name) => ({ type: "paneldynamic", name, templateElements: own.filter((question) => question.group === name).map(element) })),
    ],
  };
}

const survey = new Model({ pages: [...new Set(questions.map((question) => question.section))].map(page) });
const groups = [...new Set(questions.flatMap((question) => question.group ?? []))].filter((name) => checked.effective[name]);
const record = { ...renamed(checked.effective.answers), ...Object.fromEntries(groups.map((name) => [name, checked.effective[name].map(renamed)])) };

/** @type {number[]} */
const took = [];
for (let round = 0; round < 200; round++) {
  survey.data = {};
  const started = process.hrtime.bigint();
  survey.data = record;
  if (!survey.validate()) throw new Error("SurveyJS refuses the record");
  took.push(Number(process.hrtime.bigint() - started));
}
console.log(took.slice(100).sort((a, b) => a - b)[50]); // the first half warms the compiler
