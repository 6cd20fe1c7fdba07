/** The script of both the AudioWorklet and the Worker, so that the engine is downloaded once. */

import './worklet-globals.ts';
import { registerEngine } from '../live/worklet.ts';
import { serveEngine } from '../offline/engine-worker.ts';

if ('registerProcessor' in globalThis) registerEngine();
else serveEngine();
