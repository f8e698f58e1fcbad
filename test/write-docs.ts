// `npm run docs`: writes the pages that follow from the option table. A test fails if they are stale.
import { writeFileSync } from 'node:fs';
import { manPage, optionsPage } from '../src/cli/help.js';

writeFileSync(new URL('../docs/options.md', import.meta.url), optionsPage());
writeFileSync(new URL('../docs/renrot.1', import.meta.url), manPage());
