// The page and the report have no build step, so this is their only static check.
const browser = `AbortController Event IntersectionObserver ResizeObserver TextDecoderStream URL URLSearchParams
  addEventListener atob document fetch getComputedStyle getSelection location matchMedia navigator scrollTo
  sessionStorage setTimeout uPlot`.split(/\s+/);

const markup = ["innerHTML", "outerHTML", "insertAdjacentHTML"]
  .map((property) => ({ property, message: "Users' text must stay text: build elements with el()." }));

export default [{
  files: ["src/main/resources/static/**/*.js"],
  languageOptions: { globals: Object.fromEntries(browser.map((name) => [name, "readonly"])) },
  rules: {
    curly: "error",
    eqeqeq: ["error", "smart"],
    "no-const-assign": "error",
    "no-dupe-keys": "error",
    "no-eval": "error",
    "no-restricted-properties": ["error", ...markup],
    "no-undef": "error",
    "no-unreachable": "error",
    "no-unused-vars": "error",
    "no-var": "error",
    "prefer-const": "error",
  },
}];
