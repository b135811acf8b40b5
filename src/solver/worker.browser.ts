import { joinSolver, type WorkerMessage } from './worker.ts';

addEventListener('message', ({ data }: MessageEvent<WorkerMessage>) => joinSolver(data).serve(), { once: true });
