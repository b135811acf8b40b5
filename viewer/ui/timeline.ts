import type { Session } from '../session.ts';
import { iconButton, relabel, type Part } from './controls.ts';
import { h } from './dom.ts';

export function timeline(session: Session): Part<void> {
  const goTo = (index: number): void => {
    if (session.playing) session.stop();
    session.goTo(index);
  };
  const play = iconButton('Play frames', 'play', () => (session.playing ? session.stop() : session.play()), 'Space');
  const previous = iconButton('Frame before', 'previous', () => goTo(session.index - 1), ',');
  const next = iconButton('Frame after', 'next', () => goTo(session.index + 1), '.');
  const slider: HTMLInputElement = h('input', {
    type: 'range',
    min: 0,
    'aria-label': 'Frame',
    oninput: () => goTo(slider.valueAsNumber),
  });
  const count = h('span', { class: 'count' });
  const element = h('div', { class: 'timeline' }, play, previous, slider, next, count);
  return {
    element,
    update() {
      const { length } = session.source.frames;
      for (const control of [play, previous, next, slider]) control.disabled = length < 2;
      element.hidden = length < 2 && !session.source.history;
      slider.max = String(length - 1);
      slider.value = String(session.index);
      count.textContent = slider.ariaValueText = `${session.index + 1} / ${length}`;
      if (session.playing) relabel(play, 'Stop playing', 'pause');
      else relabel(play, 'Play frames', 'play');
    },
  };
}
