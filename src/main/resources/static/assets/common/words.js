const TARGET_FORMS = { logDensity: "Log density expression", stan: "Stan program" };

export const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);

export const modelTitle = (model) => TARGET_FORMS[model] ?? capitalised(model.replaceAll("-", " ")).replace(/^Gp/, "GP");
