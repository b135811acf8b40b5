import type { SchemeOptions } from '../../src/scheme/options.ts';
import type { CellStencils } from '../../src/solver/results.ts';
import type { Sheet } from '../geometry/sheet.ts';
import type { ReaderTasks } from '../workers/reader.worker.ts';
import type { Remote } from '../workers/remote.ts';
import { startReader } from './workers.ts';

/** Finds stencils from a sheet's mesh alone, in a worker of its own, so that frames never wait for it. */
export class StencilFinder {
  private worker?: Remote<ReaderTasks>;
  private held?: WeakRef<Sheet>;

  find(sheet: Sheet, cell: number, scheme?: SchemeOptions): Promise<CellStencils> {
    const mesh = this.held?.deref() === sheet ? undefined : sheet.mesh;
    this.held = new WeakRef(sheet);
    this.worker ??= startReader();
    return this.worker.call('stencils', mesh, cell, scheme);
  }

  close(): void {
    this.worker?.close();
  }
}
