import { loadProgram } from "../../src/load/load.js";

export const load = (text, options = {}, host = {}) => loadProgram([{ name: "test.lp", content: text }], options, host);

export const groundText = (text, options = {}) => load(text, options).program;
