export * from './acknowledgements/index.js';
export * from './stock-loan/index.js';
