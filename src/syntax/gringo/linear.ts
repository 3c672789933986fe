export { INTEGER_RELATIONS as LINEAR_RELATIONS, ONE } from "./integer-constraints.js";
