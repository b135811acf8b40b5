import { serveSolver, type WorkerMessage } from './worker.ts';

addEventListener('message', ({ data }: MessageEvent<WorkerMessage>) => serveSolver(data), { once: true });
