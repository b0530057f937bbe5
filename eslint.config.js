import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["**/target/", "windrow-data/"] },
  js.configs.recommended,
  {
    languageOptions: { globals: { ...globals.browser, L: "readonly", d3: "readonly" } },
    rules: {
      eqeqeq: "error",
      "prefer-const": "error",
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({
          property,
          message: "Users' text must stay text; build elements with h().",
        })),
      ],
    },
  },
];
