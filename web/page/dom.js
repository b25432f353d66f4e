// Builds elements. Text only ever becomes text nodes, so nothing that users wrote can be markup.

/** @typedef {Node | string | false | null | undefined} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {Child[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function h(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  fill(element, ...children);
  return Object.assign(element, properties);
}

/** @param {Element} element @param {Child[]} children */
export function fill(element, ...children) {
  element.replaceChildren(...children.flatMap((child) => (child ? [child] : [])));
}

/** @param {string} label @param {HTMLElement} control @param {string} [hint] */
export function field(label, control, hint) {
  return h(
    'label',
    { className: 'field' },
    label,
    control,
    hint && h('span', { className: 'faint' }, hint),
  );
}

/** @param {string} name @param {string[][]} choices Each a value and its label. @param {string} chosen */
export function select(name, choices, chosen) {
  const options = choices.map(([value, label]) =>
    h('option', { value, selected: value === chosen }, label),
  );
  return h('select', { name }, ...options);
}

/** @param {string[]} headings @param {HTMLElement} body */
export function table(headings, body) {
  return h(
    'table',
    {},
    h('thead', {}, h('tr', {}, ...headings.map((text) => h('th', {}, text)))),
    body,
  );
}

/** @param {Child[]} cells */
export function row(...cells) {
  return h('tr', {}, ...cells.map((cell) => h('td', {}, cell)));
}

/**
 * Buttons of which one is pressed.
 * @param {string} label @param {string[][]} choices @param {string} chosen
 * @param {(value: string) => void} onChoice
 */
export function toggle(label, choices, chosen, onChoice) {
  const buttons = choices.map(([value, text]) =>
    h(
      'button',
      {
        type: 'button',
        ariaPressed: String(value === chosen),
        onclick() {
          buttons.forEach((button, i) => {
            button.ariaPressed = String(choices[i][0] === value);
          });
          onChoice(value);
        },
      },
      text,
    ),
  );
  return h('div', { className: 'switch', role: 'group', ariaLabel: label }, ...buttons);
}

/** An empty or a loading state. @param {string} title @param {Child[]} advice */
export function notice(title, ...advice) {
  return h(
    'div',
    { className: 'notice', role: 'status' },
    h('strong', {}, title),
    advice.length > 0 && h('p', {}, ...advice),
  );
}

/** @param {unknown} error @param {() => void} [retry] */
export function failure(error, retry) {
  return h(
    'div',
    { className: 'notice error', role: 'alert' },
    h('p', {}, error instanceof Error ? error.message : String(error)),
    retry && h('button', { onclick: retry }, 'Try again'),
  );
}

/** @param {string} text */
export function warning(text) {
  return h('p', { className: 'warning' }, text);
}
