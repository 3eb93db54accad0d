import js from '@eslint/js';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';
import { layout } from './scripts/lint/layout.js';

const forbid = (...patterns) => ({ 'no-restricted-imports': ['error', { patterns }] });

const acrossFolders = { regex: '^(\\.\\./)+(libs|apps|([\\w-]+/){1,2}src)/', message: 'Import it by its # name.' };
const apps = { regex: '^#(cli|server|simulator|migrations)', message: 'Libraries know no app.' };
const service = {
  regex: '^(@nestjs/|(typeorm|pg|bullmq|fastify)$)',
  message: 'Only the server uses Nest and the database.',
};
const simulator = { regex: '^#(simulator|cli)', message: 'The server knows neither the simulator nor the command.' };
const eagerServer = {
  regex: '^#server/',
  allowTypeImports: true,
  message: 'Use import(): offline commands must not load Nest.',
};
const beyondTheApi = { regex: '^(#(?!openapi$)|node:)', message: 'The console knows only the public API.' };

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
  { files: ['libs/**'], rules: forbid(acrossFolders, apps, service) },
  { files: ['apps/server/**'], rules: forbid(acrossFolders, simulator) },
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
