export { IntegerConstraints as LinearConstraints } from "./integer-constraints.js";
