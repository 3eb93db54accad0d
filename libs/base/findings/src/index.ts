export * from './catalogue.js';
export * from './finding.js';
export * from './suggest.js';
export * from './finding-list.js';
