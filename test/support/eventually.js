const PATIENCE_MS = 15_000;

/** Retries an expectation, for as long as a slow machine could need. */
export async function eventually(check) {
  for (const end = Date.now() + PATIENCE_MS; ; await new Promise((resolve) => setTimeout(resolve, 10))) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > end) throw error;
    }
  }
}
