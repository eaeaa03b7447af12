import { conformOnEveryLink } from '../support/conformance.js';

describe('every module that npm test leaves out', () => conformOnEveryLink(false));
