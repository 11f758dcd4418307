import { join } from "node:path";

export const ROOT = join(__dirname, "../../..");
/** Holds the packaged extension, screenshots, and what failed tests leave. */
export const WORK = join(ROOT, "target/editors");
export const JAVA_PROJECT = join(ROOT, "editors/fixtures/java");
