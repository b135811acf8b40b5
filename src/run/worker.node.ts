/** A solver's worker thread. Its errands are frames to render. */
import { parentPort, workerData } from 'node:worker_threads';
import { loadNative } from '../compiler/targets/native.node.ts';
import type { ErrandReply } from '../runtime/platform.node.ts';
import { helpWithMeans } from '../solver/means/helpers.ts';
import { joinSolver, type WorkerMessage } from '../solver/worker.ts';
import type { FrameOrder, RenderedFrame } from './render.ts';

async function render(order: FrameOrder): Promise<RenderedFrame> {
  const [{ renderFrame }, painter] = await Promise.all([
    import('./render.ts'),
    order.pictures && import('./painter.ts'),
  ]);
  return renderFrame(order, painter);
}

function serve(message: WorkerMessage): void {
  const pool = joinSolver(message, loadNative);
  parentPort!.on('message', async (order: FrameOrder) => {
    const reply: ErrandReply = await render(order).then(
      (result) => ({ result }),
      (error: unknown) => ({ failure: String(error) }),
    );
    parentPort!.postMessage(reply);
    pool.serve();
  });
  pool.serve();
}

if ('means' in workerData) helpWithMeans(workerData.means);
else serve(workerData);
