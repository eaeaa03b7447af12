import { useSkippingClock } from '../support/clock.js';
import { useWarnings } from '../support/glass.js';
import { soakElements } from './element-soak.js';

describe('two elements through 5,000 steps', () => {
  const skip = useSkippingClock();
  useWarnings();

  for (let seed = 100; seed < 300; seed++)
    it(`come back after 25 steps from seed ${seed}`, () => soakElements(seed, 25, skip));
});
