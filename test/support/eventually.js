/** Retries an expectation, for as long as a slow machine could need. */
export async function eventually(check) {
  for (const end = performance.now() + 30_000; ; await new Promise((resolve) => setTimeout(resolve, 10))) {
    try {
      return await check();
    } catch (error) {
      if (performance.now() > end) throw error;
    }
  }
}
