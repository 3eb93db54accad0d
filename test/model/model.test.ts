import { modelTests } from './suite.js';

modelTests({ seeds: '8146,5396,1', apartSeeds: '2', steps: 100 });
