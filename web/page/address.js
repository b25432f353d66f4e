// The view is held after the # of the address, so that a link shows another reader the same.

const parameters = () => new URLSearchParams(location.hash.slice(1));

/** Empty if it is not set. @param {string} name */
export const read = (name) => parameters().get(name) ?? '';

/** Changes the address in place. An empty value is left out. @param {Record<string, string>} values */
export function write(values) {
  const next = parameters();
  for (const [name, value] of Object.entries(values)) {
    if (value) next.set(name, value);
    else next.delete(name);
  }
  history.replaceState(null, '', `#${next}`);
}

/** The link to another page. @param {Record<string, string>} values */
export const link = (values) => `#${new URLSearchParams(values)}`;

/** Nothing unless it holds so many finite numbers. @param {string} name @param {number} count */
export function readNumbers(name, count) {
  const numbers = read(name).split(',').map(Number.parseFloat);
  return numbers.length === count && numbers.every(Number.isFinite) ? numbers : undefined;
}
