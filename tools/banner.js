/** Starts every bundle that is handed out, as the licences ask. */
export const BANNER = `/*! oled-panel, MIT License. Includes Lit (Copyright 2017 Google LLC, BSD-3-Clause), fflate (Copyright
 * Arjun Barrett, MIT), and fonts made from Galmuri (Copyright 2019-2025 Lee Minseo) and Tiny5 (Copyright 2022-2024
 * The Tiny5 Project Authors), both under the SIL Open Font License 1.1: https://openfontlicense.org. */`;
