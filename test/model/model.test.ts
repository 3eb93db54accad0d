import { modelTests } from './suite.js';

modelTests({ seeds: '1-2', apartSeeds: '2', steps: 100 });
