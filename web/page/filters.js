// The filters of `revisit changes`, kept in the address under the same names.
/** @import { Item, Site } from './types.js' */
import { read, readNumbers, write } from './address.js';
import { field, h, select } from './dom.js';
import { KINDS } from './kinds.js';
import { capitalised } from './wording.js';

const NAMES = [
  'kind',
  'state',
  'review',
  'zone',
  'since',
  'until',
  'box',
  'min-size',
  'max-size',
  'min-confidence',
];

export const isFiltered = () => NAMES.some((name) => read(name));

/** @param {string[]} words */
const choices = (...words) => words.map((word) => [word, capitalised(word)]);

/** @param {string} name @param {Partial<HTMLInputElement>} properties */
const input = (name, properties) => h('input', { name, value: read(name), ...properties });

/** In the reader's zone, while the address has UTC. @param {string} name */
function timeInput(name) {
  const time = new Date(read(name));
  const local = new Date(time.getTime() - 60_000 * time.getTimezoneOffset());
  return h('input', {
    name,
    type: 'datetime-local',
    value: Number.isNaN(local.getTime()) ? '' : local.toISOString().slice(0, 16),
  });
}

/** @param {Site} site */
function historyFields(site) {
  const zones = site.zones.map(({ name, ignored }) => [name, ignored ? `${name} (ignored)` : name]);
  return [
    field(
      'State',
      select(
        'state',
        [['', 'Any'], ...choices('tentative', 'confirmed', 'reverted')],
        read('state'),
      ),
    ),
    field(
      'Review',
      select(
        'review',
        [
          ['', 'Not dismissed'],
          ...choices('open', 'acknowledged', 'dismissed'),
          ['all', 'All, and ignored zones'],
        ],
        read('review'),
      ),
    ),
    field('Zone', select('zone', [['', 'Anywhere'], ...zones], read('zone'))),
    field('Since', timeInput('since')),
    field('Until', timeInput('until')),
  ];
}

/** @param {Site | undefined} site Nothing for a change set, which has no times or states. @param {() => void} onChange */
export function filterForm(site, onChange) {
  const size = { type: 'number', min: '0', step: 'any' };
  const form = h(
    'form',
    { className: 'fields', onsubmit: (event) => event.preventDefault() },
    field('Kind', select('kind', [['', 'Any'], ...choices(...Object.keys(KINDS))], read('kind'))),
    ...(site ? historyFields(site) : []),
    field('Least size (m)', input('min-size', size)),
    field('Greatest size (m)', input('max-size', size)),
    field(
      'Least confidence',
      input('min-confidence', { ...size, max: '1', placeholder: '0 to 1' }),
    ),
    field(
      'Box (m)',
      input('box', {
        placeholder: 'x0,y0,z0,x1,y1,z1',
        pattern: '(\\s*-?[0-9.]+\\s*,){5}\\s*-?[0-9.]+\\s*',
      }),
    ),
    h('button', { type: 'button', onclick: clear }, 'Clear filters'),
  );
  form.onchange = ({ target }) => {
    const control = /** @type {HTMLInputElement} */ (target);
    if (!control.reportValidity()) return;
    const isTime = control.type === 'datetime-local' && control.value;
    write({ [control.name]: isTime ? new Date(control.value).toISOString() : control.value });
    onChange();
  };
  function clear() {
    for (const control of form.querySelectorAll('input, select'))
      Object.assign(control, { value: '' });
    write(Object.fromEntries(NAMES.map((name) => [name, ''])));
    onChange();
  }
  return h('details', { open: isFiltered() }, h('summary', {}, 'Filters'), form);
}

/** The lowest and the highest corner. */
function readBox() {
  const numbers = readNumbers('box', 6);
  return (
    numbers &&
    [Math.min, Math.max].map((pick) =>
      [0, 1, 2].map((axis) => pick(numbers[axis], numbers[axis + 3])),
    )
  );
}

/** As the API takes it. */
export function historyFilter() {
  /** @param {string} prefix @param {string[]} words */
  const enums = (prefix, ...words) =>
    words.filter(Boolean).map((word) => prefix + word.toUpperCase());
  const all = read('review') === 'all';
  const [min, max] = readBox()?.map(([x, y, z]) => ({ x, y, z })) ?? [];
  return {
    kinds: enums('CHANGE_KIND_', read('kind')),
    states: enums('ENTRY_STATE_', read('state')),
    reviews: enums(
      'REVIEW_STATE_',
      ...(all ? ['open', 'acknowledged', 'dismissed'] : [read('review')]),
    ),
    include_ignored: all,
    zone: read('zone'),
    since: read('since') || undefined,
    until: read('until') || undefined,
    box: min && { min_m: min, max_m: max },
    min_size_m: Number(read('min-size')),
    max_size_m: Number(read('max-size')),
    min_confidence: Number(read('min-confidence')),
  };
}

/** The same for a change set, which is whole in the page. @param {Item} item */
export function passes({ kind, size, center, from, confidence }) {
  const box = readBox();
  const longest = Math.max(...size);
  const touches = (/** @type {number[] | undefined} */ at) =>
    !box ||
    at?.every(
      (value, axis) =>
        value + size[axis] / 2 >= box[0][axis] && value - size[axis] / 2 <= box[1][axis],
    );
  return (
    ['', kind].includes(read('kind')) &&
    confidence >= Number(read('min-confidence')) &&
    longest >= Number(read('min-size')) &&
    longest <= (Number(read('max-size')) || Infinity) &&
    Boolean(touches(center) || touches(from))
  );
}
