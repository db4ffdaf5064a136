import js from "@eslint/js";
import globals from "globals";

// These files are older than the lint rules. Take a file off the list when you rewrite it; add none.
const unlinted = [
  "src/web/src/main/webapp/page/api.js",
  "src/web/src/main/webapp/page/backdrop.js",
  "src/web/src/main/webapp/page/camera.js",
  "src/web/src/main/webapp/page/diagram.js",
  "src/web/src/main/webapp/page/dom.js",
  "src/web/src/main/webapp/page/editor.js",
  "src/web/src/main/webapp/page/examples.js",
  "src/web/src/main/webapp/page/inspector.js",
  "src/web/src/main/webapp/page/layer.js",
  "src/web/src/main/webapp/page/link.js",
  "src/web/src/main/webapp/page/main.js",
  "src/web/src/main/webapp/page/query.js",
  "src/web/src/main/webapp/page/skymap.js",
  "src/web/src/main/webapp/page/sphere.js",
  "src/web/src/main/webapp/page/survey.js",
  "src/web/src/main/webapp/page/swagger.js",
  "src/web/src/main/webapp/page/table.js",
  "src/web/src/main/webapp/page/universe.js",
];

export default [
  { ignores: ["**/target/", "**/armillary-data/", ...unlinted] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: {
      eqeqeq: ["error", "always", { null: "ignore" }],
      "no-eval": "error",
      "no-implied-eval": "error",
      "no-var": "error",
      "prefer-const": "error",
      "no-restricted-properties": [
        "error",
        ...["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({
          property,
          message: "Use textContent, so that a user's text is never read as HTML.",
        })),
      ],
    },
  },
];
