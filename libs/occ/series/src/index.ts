export type { SeriesLine } from './line.js';
export { nearestSeries } from './nearest.js';
export { isSeriesDownload, readSeries } from './read-series.js';
export type { Series, SeriesChange } from './series.js';
export { standingOn, type Standing } from './standing.js';
