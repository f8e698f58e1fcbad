// What the tests of the library share: a photo with tags of every type, a loopback server and the packed package.
import { execFile, execFileSync } from 'node:child_process';
import fs from 'node:fs';
import http from 'node:http';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { PROJECT } from './folder.js';
import { ascii, photo, rational, xmpPacket } from './photo.js';

export const harbour = (options = {}) =>
  photo({
    orientation: 6,
    ifd0: { 272: ascii('Canon EOS R6') },
    exif: { 33434: rational(1, 250) },
    xmp: xmpPacket(
      '',
      `<dc:subject><rdf:Bag><rdf:li>sea</rdf:li><rdf:li>boat</rdf:li></rdf:Bag></dc:subject>
<dc:title><rdf:Alt><rdf:li xml:lang="x-default">Harbour</rdf:li><rdf:li xml:lang="de">Hafen</rdf:li></rdf:Alt></dc:title>`,
    ),
    ...options,
  });

export const SCAN = 'SCAN1\n1987:07:14 12:00:00\nCoolscan\n';
/** Only ExifTool reads it. */
export const PAGE = '<!DOCTYPE html>\n<html>\n<head>\n<title>Slides</title>\n</head>\n</html>\n';

/** Gives its origin. */
export async function serve(respond) {
  const server = http.createServer(respond);
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return `http://127.0.0.1:${server.address().port}`;
}

/** Unlike `spawnSync`, it lets this process's server answer. */
export function spawned(command, args, options) {
  return new Promise((resolve) =>
    execFile(command, args, { timeout: 100_000, ...options }, (error, stdout, stderr) =>
      resolve({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr }),
    ),
  );
}

/** Unpacks what `npm pack` makes into `project`, with links to the dependencies that it declares and to no others. */
export function installPacked(project) {
  const stage = join(project, 'stage');
  // `prepare` would rebuild dist under the other tests.
  const { scripts: _, ...manifest } = JSON.parse(fs.readFileSync(join(PROJECT, 'package.json'), 'utf8'));
  for (const name of new Set(manifest.files.map((pattern) => pattern.split('/')[0])))
    fs.cpSync(join(PROJECT, name), join(stage, name), { recursive: true });
  fs.writeFileSync(join(stage, 'package.json'), JSON.stringify(manifest));
  const tarball = execFileSync('npm', ['pack', '--silent', '--offline'], { cwd: stage, encoding: 'utf8' }).trim();
  const home = join(project, 'node_modules/renrot');
  fs.mkdirSync(home, { recursive: true });
  execFileSync('tar', ['-xzf', join(stage, tarball), '-C', home, '--strip-components=1']);
  fs.rmSync(stage, { recursive: true });
  for (const name of [...Object.keys(manifest.dependencies), '@types/node']) {
    const link = join(project, 'node_modules', name);
    fs.mkdirSync(dirname(link), { recursive: true });
    fs.symlinkSync(join(PROJECT, 'node_modules', name), link);
  }
  fs.mkdirSync(join(project, 'node_modules/.bin'));
  fs.symlinkSync(join(home, manifest.bin.renrot), join(project, 'node_modules/.bin/renrot'));
}
