import type { WorkerHandle } from './platform.ts';
import type { Pool } from './pool.ts';

/** The leader's hold on a pool's workers, which are its threads from 1 on. */
export class Crew {
  private readonly pool: Pool;
  private readonly workers: WorkerHandle[];
  private readonly away = new Set<WorkerHandle>();

  constructor(pool: Pool, workers: WorkerHandle[]) {
    this.pool = pool;
    this.workers = workers;
  }

  /**
   * Sends a worker on an errand, during which the others do its share of each job. Gives nothing if none can go.
   * A worker whose errand has failed gets no more.
   */
  delegate(order: unknown): Promise<unknown> | undefined {
    const place = this.workers.findIndex((worker) => worker.errand && !this.away.has(worker));
    if (place < 0) return undefined;
    const worker = this.workers[place];
    const errand = worker.errand!(order);
    this.away.add(worker);
    this.pool.excuse(place + 1);
    return errand.then(
      (result) => {
        this.away.delete(worker);
        return result;
      },
      (error: unknown) => {
        this.pool.writeOff(place + 1);
        throw error;
      },
    );
  }

  async stop(): Promise<void> {
    this.pool.close();
    await Promise.all(this.workers.splice(0).map((worker) => worker.stop()));
  }
}
