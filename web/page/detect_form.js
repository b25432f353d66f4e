/** @import { Detector, DetectorOption, Job, Session } from './types.js' */
import { call } from './api.js';
import { failure, field, fill, h, notice, select } from './dom.js';
import { visitor, when } from './wording.js';

/** @param {DetectorOption} option */
function controlOf({ name, type, default_value, min, max, choices }) {
  if (type === 'OPTION_TYPE_FLAG')
    return h('input', { name, type: 'checkbox', checked: default_value === 'true' });
  if (type === 'OPTION_TYPE_CHOICE')
    return select(
      name,
      choices.map((choice) => [choice, choice]),
      default_value,
    );
  const step = type === 'OPTION_TYPE_INTEGER' ? '1' : 'any';
  return h('input', {
    name,
    type: 'number',
    min: String(min),
    max: String(max),
    step,
    placeholder: default_value,
  });
}

/** @param {HTMLInputElement | HTMLSelectElement} control */
const valueOf = (control) =>
  control.type === 'checkbox' && 'checked' in control ? String(control.checked) : control.value;

/**
 * Runs any detector on two sessions. Its fields come from what the detectors declare.
 * @param {string} site @param {Session[]} sessions @param {Detector[]} detectors @param {(job: Job) => void} onStarted
 */
export function detectForm(site, sessions, detectors, onStarted) {
  if (sessions.length < 2)
    return notice(
      'A comparison needs two visits.',
      'Upload another with ',
      h('code', {}, 'revisit upload SITE PATH'),
      '.',
    );
  const visits = sessions.map(({ name, robot, visit_time }) => [
    name,
    `${when(visit_time)} · ${visitor(name, robot)}`,
  ]);
  const trusted = sessions.filter(({ standing }) => !standing?.flagged);
  const [before, after] = ['before', 'after'].map((name, i) =>
    select(name, visits, (trusted.length > 1 ? trusted : sessions).at(i - 2)?.name ?? ''),
  );
  const detector = select(
    'detector',
    detectors.map(({ name }) => [name, name]),
    detectors.find((one) => one.is_default)?.name ?? '',
  );
  const [summary, options, outcome] = [
    h('p', { className: 'faint' }),
    h('div', { className: 'fields wide' }),
    h('div'),
  ];

  /** @type {{ option: DetectorOption, control: HTMLInputElement | HTMLSelectElement }[]} */
  let controls = [];
  const showOptions = () => {
    const chosen = detectors[detector.selectedIndex];
    summary.textContent = chosen.summary;
    controls = chosen.options.map((option) => ({ option, control: controlOf(option) }));
    fill(
      options,
      ...controls.map(({ option, control }) =>
        field(
          option.unit ? `${option.name} (${option.unit})` : option.name,
          control,
          option.meaning,
        ),
      ),
    );
  };
  detector.onchange = showOptions;
  showOptions();

  const start = async (/** @type {SubmitEvent} */ event) => {
    event.preventDefault();
    // Only what was changed is sent, so that a preset can set the rest.
    const changed = controls.filter(
      ({ option, control }) =>
        !['', control.type === 'number' ? '' : option.default_value].includes(valueOf(control)),
    );
    const settings = Object.fromEntries(
      changed.map(({ option, control }) => [option.name, valueOf(control)]),
    );
    try {
      if (before.value === after.value) throw new Error('Choose two different visits.');
      onStarted(
        await call('StartJob', {
          site,
          comparison: {
            before: before.value,
            after: after.value,
            detector: detector.value,
            options: settings,
          },
        }),
      );
      fill(outcome);
    } catch (error) {
      fill(outcome, failure(error));
    }
  };
  return h(
    'form',
    { onsubmit: start },
    h(
      'div',
      { className: 'fields wide' },
      field('Before', before),
      field('After', after),
      field('Detector', detector),
    ),
    summary,
    h('details', {}, h('summary', {}, 'Options'), options),
    h('div', { className: 'row' }, h('button', { className: 'primary' }, 'Compare')),
    outcome,
  );
}
