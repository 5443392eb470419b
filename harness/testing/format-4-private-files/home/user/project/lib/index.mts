export { one, Size } from './one.mjs';
