import js from '@eslint/js';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';
import { layout } from './scripts/lint/layout.js';

const forbid = (...patterns) => ({ 'no-restricted-imports': ['error', { patterns }] });

const acrossFolders = { regex: '^(\\.\\./)+(libs|apps|([\\w-]+/){1,2}src)/', message: 'Import it by its # name.' };
const service = {
  regex: '^(@nestjs/|(typeorm|pg|bullmq|fastify)$)',
  message: 'Only the server uses Nest and the database.',
};
const eagerServer = {
  regex: '^#server/',
  allowTypeImports: true,
  message: 'Use import(): offline commands must not load Nest.',
};
const beyondTheApi = { regex: '^(#(?!openapi$)|node:)', message: 'The console knows only the public API.' };
const unseenByLayout = [
  {
    selector: 'ImportExpression[source.type!="Literal"]',
    message: 'Give a plain string, so that the layout is checked.',
  },
  { selector: 'TSImportType[source.value=/^[.#]/]', message: 'Use `import type`, so that the layout is checked.' },
];

export default defineConfig(
  globalIgnores(['dist/', 'data/', 'demo-data/']),
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: ['error', 'smart'] } },
  {
    files: ['{apps,libs,migrations,scripts}/**/*.{ts,tsx}'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts', '.tsx'],
      'import-x/resolver-next': [
        createNodeResolver({
          extensionAlias: { '.js': ['.ts', '.tsx', '.js'] },
          tsconfig: { configFile: `${import.meta.dirname}/tsconfig.json` },
        }),
      ],
    },
    rules: {
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'import-x/no-restricted-paths': ['error', layout],
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
    },
  },
  { files: ['libs/**'], rules: forbid(acrossFolders, service) },
  { files: ['apps/server/**'], rules: forbid(acrossFolders) },
  { files: ['libs/**', 'apps/server/**'], rules: { 'no-restricted-syntax': ['error', ...unseenByLayout] } },
  { files: ['apps/{cli,simulator}/**'], rules: forbid(acrossFolders, eagerServer, service) },
  {
    files: ['apps/console/src/**'],
    extends: [reactHooks.configs.flat.recommended],
    languageOptions: { globals: globals.browser },
    rules: {
      ...forbid(acrossFolders, beyondTheApi, service),
      'no-restricted-syntax': [
        'error',
        { selector: 'JSXAttribute[name.name="dangerouslySetInnerHTML"]', message: "Users' text stays text." },
      ],
    },
  },
);
