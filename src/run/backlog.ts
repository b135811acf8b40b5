type Write = () => void;

/** Keeps a run's writes in their order, though other threads prepare some of them while the run goes on. */
export class Backlog {
  /** An entry has its `write` once that is prepared. */
  private readonly entries: { write?: Write; prepared?: Promise<unknown> }[] = [];

  /** Writes at once if nothing is waiting. A preparation that fails is thrown when its turn comes. */
  add(work: Write | Promise<Write>): void {
    const entry: (typeof this.entries)[number] = {};
    if (typeof work === 'function') entry.write = work;
    else {
      const failing = (error: unknown) => (): never => {
        throw error;
      };
      entry.prepared = work.catch(failing).then((write) => (entry.write = write));
    }
    this.entries.push(entry);
    this.flush();
  }

  /** Does what is ready and next in turn. If a write throws, all later ones are dropped. */
  flush(): void {
    const { entries } = this;
    try {
      while (entries[0]?.write) entries.shift()!.write!();
    } catch (error) {
      entries.length = 0;
      throw error;
    }
  }

  async finish(): Promise<void> {
    for (this.flush(); this.entries.length > 0; this.flush()) await this.entries[0].prepared;
  }
}
