import { workerData } from 'node:worker_threads';
import { loadNative } from '../kernel/targets/native.node.ts';
import { serveSolver, type WorkerMessage } from './worker.ts';

serveSolver(workerData as WorkerMessage, loadNative);
