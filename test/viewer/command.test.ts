import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';

const VIEW = ['dist/cli/main.js', 'view', '--no-open', '--port', '0'];

test('the built command prints the address of the built viewer, and ends on Ctrl-C', async () => {
  const child = spawn(process.execPath, [...VIEW, 'sod'], { stdio: ['ignore', 'pipe', 'ignore'] });
  onTestFinished(() => void child.kill());
  const ended = once(child, 'close');
  const url = String(await Promise.race([once(child.stdout, 'data'), ended])).trim();
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/#example=sod$/);
  expect(await (await fetch(url)).text()).toContain('<title>shockmesh</title>');
  child.kill('SIGINT');
  const [code] = await ended;
  if (process.platform !== 'win32') expect(code).toBe(0);
});

test('it exits with 2 if there is nothing of that name to show', () => {
  const { status, stderr } = spawnSync(process.execPath, [...VIEW, 'no-such-run'], { encoding: 'utf8' });
  expect(status).toBe(2);
  expect(stderr).toContain('There is no run folder, mesh, case or example "no-such-run"');
});
