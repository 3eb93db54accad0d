import { modelTests } from './suite.js';

modelTests({ seeds: '4,9,14,17,26-27', apartSeeds: '7', steps: 160 });
