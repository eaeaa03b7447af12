// Arguments: the number of faults, and the first seed.
import { LINKS } from '../support/rig.js';
import { soak } from './soak.js';
import { sweep } from './sweep.js';

const [total = 10_000, seed = 0] = process.argv.slice(2).map(Number);
const longest = await soak(total, 25, seed);
console.log(
  `${total} faults on ${LINKS.length} links: the picture always returned, within ${Math.ceil(longest / 1000)} s at worst.`,
);
let trials = 0;
for (const link of LINKS) trials += await sweep(link);
console.log(`${trials} trials on ${LINKS.length} links, of each fault at each transfer: the picture always returned.`);
