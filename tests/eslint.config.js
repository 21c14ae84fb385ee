import js from "@eslint/js";
import ts from "typescript-eslint";

export default ts.config(
  { ignores: ["fuzz"] },
  js.configs.recommended,
  { files: ["lezer/*.js"], languageOptions: { globals: { console: "readonly", process: "readonly", URL: "readonly" } } },
  {
    files: ["**/*.ts"],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
  },
);
