export { persona as habits } from "./persona.js";
