import js from '@eslint/js';
import globals from 'globals';

// Users' text must stay text, so nothing may be parsed as markup.
const parsers = ['innerHTML', 'outerHTML', 'insertAdjacentHTML', 'srcdoc'];

export default [
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: {
      eqeqeq: 'error',
      'no-eval': 'error',
      'no-shadow': 'error',
      'prefer-const': 'error',
      'no-restricted-syntax': ['error', ...parsers.map((name) => `Identifier[name="${name}"]`)],
    },
  },
  { files: ['tests/**'], languageOptions: { globals: globals.node } },
];
