const { configs } = require("@eslint/js");

const sinks = ["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({
  property,
  message: "Names must stay text.",
}));

module.exports = [
  configs.recommended,
  {
    // tsc finds undefined names in the pages' scripts, and running them does in the tests.
    rules: {
      "no-undef": "off",
      eqeqeq: "error",
      "prefer-const": ["error", { destructuring: "all" }],
      "no-restricted-properties": ["error", ...sinks],
    },
  },
];
