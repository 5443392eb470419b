// Every plot, by the name that contents.ts calls it.
export { anytimeFigures as anytime } from './anytime.js';
export { profileFigures as profile, scalingFigures as scaling, scatterFigures as scatter } from './by-instance.js';
export { chartFigure as chart } from './charts.js';
export { criticalDifferenceFigures as criticalDifference } from './critical-difference.js';
export { effectFigures as effects, heatMapFigures as heatMaps } from './effects.js';
export { differenceFigures as differences, ratioFigures as ratios } from './forest.js';
export { methodFigures as methods } from './methods.js';
export { runTimeFigures as runTimes } from './run-time-distribution.js';
