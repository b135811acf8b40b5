#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { offerToCases } from '../case/library.ts';
import { InputError, RunError } from '../errors.ts';
import { launchIn } from '../runtime/comm/launcher.ts';
import { register as check } from './check.ts';
import { register as converge } from './converge.ts';
import { register as examples } from './examples.ts';
import { BAD_INPUT, FAILED } from './exit-codes.ts';
import { register as mesh } from './mesh.ts';
import { register as resume } from './resume.ts';
import { register as run } from './run.ts';
import { register as sweep } from './sweep.ts';
import { register as view } from './view.ts';

/** Says what went wrong, unless commander has, and returns the exit code. */
function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_INPUT;
  // By name too: a TypeScript case may have loaded its own copy of the classes.
  const kind = error instanceof Error ? error.name : undefined;
  const expected = kind === InputError.name || kind === RunError.name;
  console.error(expected ? `error: ${(error as Error).message}` : error);
  return kind === InputError.name ? BAD_INPUT : FAILED;
}

// Without a listener, Node answers this signal by opening its debugger on a port.
process.on('SIGUSR1', () => {});

offerToCases(() => import('../library.ts'));

// A reader that has gone away, as after `| head`, must not stop a run.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

const { version, description } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));
const program = new Command('shockmesh')
  .description(description)
  .version(version)
  .exitOverride()
  .addHelpText(
    'after',
    '\nTo begin: shockmesh run double-mach\nExit codes: 0 done, 1 the run failed or was interrupted, 2 bad input.',
  );
for (const register of [run, resume, converge, sweep, check, mesh, view, examples]) register(program);

const runProgram = (): Promise<unknown> =>
  program.parseAsync().catch((error: unknown) => {
    process.exitCode = report(error);
  });

const launch = launchIn(process.env);
if (launch) void import('./mpi.ts').then(({ runOnRanks }) => runOnRanks(launch, runProgram));
else void runProgram();
