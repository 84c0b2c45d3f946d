export { findLeaks, type Leak } from './leaks.js';
export { Scrubber } from './scrubber.js';
