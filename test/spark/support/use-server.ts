import { inject } from 'vitest';

process.env.LOGNB_TEST_ENGINE = inject('sparkAddress');
