import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

// Many tests wait for other processes, so even two cores take two workers.
const maxWorkers = Math.max(2, availableParallelism() - 1);

export default defineConfig({ test: { include: ["test/**/*.test.ts"], testTimeout: 180_000, maxWorkers } });
