import { usesBrowser } from './browser.js';
import { usesReference } from './reference.js';

export function teardown() {
  if (!usesBrowser) console.log('Skipped: the tests of pages, which need chromium on the PATH or in RENROT_CHROMIUM.');
  if (usesReference) return;
  console.log('Skipped: test/reference, which needs ../shared/samples, jpegtran, ExifTool and renrot 1.2.0,');
  console.log('and the installs from a package. To run them: RENROT_REFERENCE=1 npm test');
}
