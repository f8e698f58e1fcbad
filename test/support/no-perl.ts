// An environment in which the command finds no Perl, as in a slim container.
const HIDE = `
  import fs from 'node:fs';
  const { access } = fs.promises;
  fs.promises.access = (path, mode) => access(String(path).endsWith('/perl') ? '/no/such/file' : path, mode);
`;

export const NO_PERL = { NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(HIDE)}` };
