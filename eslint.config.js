import js from "@eslint/js";
import tseslint from "typescript-eslint";

export default tseslint.config({ ignores: ["dist", "build"] }, js.configs.recommended, tseslint.configs.recommended, {
  files: ["src/**/*.ts", "scripts/**/*.ts", "benchmarks/**/*.ts"],
  rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
});
