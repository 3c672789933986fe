import { createEngine } from "../backends/engines.js";
import { coreBackend, coreTuning, type BackendMaker } from "./core-backend.js";

/** Makes whichever back end the settings name. Some of them need Node. */
export const anyBackend: BackendMaker = async (settings, control) => {
  const { backend, threads } = settings;
  if (backend !== "auto" && backend !== "core") return createEngine(backend, settings, control);
  if (threads === 1) return coreBackend(settings, control);
  const { PortfolioBackend } = await import("../backends/core/portfolio.js");
  const { startSearchThread } = await import("../platform/search-thread.js");
  return new PortfolioBackend(coreTuning(settings), control, threads - 1, startSearchThread);
};
