#!/usr/bin/env node
import { holdHangups } from './signals.js';

if (['serve', 'demo'].includes(process.argv[2] ?? '')) holdHangups();
// Loaded only now, since until then a SIGHUP would end the process.
await import('./program.js');
