// The same command lines and configuration files through renrot 1.2.0 and through ours.
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { iptcSegment, photo } from '../support/photo.js';
import { sampleJpegs, usesReference } from '../support/reference.js';
import { uncommented } from '../support/text.js';
import { cardOf, describeFolder, runPerl, words } from '../support/twins.js';

const WALK = ['gps/DSCN0010.jpg', 'gps/DSCN0012.jpg', 'gps/DSCN0021.jpg', 'gps/DSCN0038.jpg'];
const MIXED = ['gps/DSCN0010.jpg', 'small/canon-40d.jpg', 'small/pentax-k10d.jpg'];
const SAME_SECOND = [...MIXED, ['small/canon-40d.jpg', 'copy.jpg'], ['small/canon-40d.jpg', 'zebra.jpg']];
const SIDEWAYS = [2, 3, 4, 5, 6, 7, 8].map((orientation) => `orientation/landscape-${orientation}.jpg`);
const CAMERAS = sampleJpegs().filter((name) => name.startsWith('camera/'));
const DATED = sampleJpegs().filter(
  (name) =>
    /^small\//.test(name) && !/long-description|painttool|photoshop-import|samsung|sony-hdr|olympus-c8080/.test(name),
);
const KEYWORDS = {
  '.keywords': 'sea\n  two words  \n\nboat\n',
  'other.txt': 'hill\n',
  'had.jpg': photo({ segments: [iptcSegment([[0x0219, 'old']])] }),
};
const CONTACT = 'XMP-iptcCore:all';

const config = (...lines) => ({ files: { 'my.conf': `${lines.join('\n')}\n` } });

/** A command line, and what it runs on: `samples`, other `files`, and the `tags` to compare. */
// biome-ignore format: a table
const CASES = [
  ['-e jpg', { samples: CAMERAS }],
  ['-e .jpg', { samples: SAME_SECOND }],
  ['--extension=*.jpg -n x%c --counter-start 8 --counter-step 2'],
  ['-e jpg -n %c --counter-start 9 --nocounter-fixed-field'],
  ['-e jpg -n n%c --counter-start 1 --counter-step -1'],
  ['-e jpg -n n%c --counter-start 10 --counter-step -1'],
  ['-e [jJ]p* -t "all [GPS]:" --aggr-mode template -a /%Y/', { tags: ['GPS:all'] }],
  ['-e jpg -c my.conf', config('trim =', "keywords file = ''")],
  ['-e thm canon-40d.jpg DSCN0010.jpg'],
  ['-e jpg --exclude canon-40d.jpg --exclude DSCN0010.jpg'],
  ['--sub-fileset list', { files: { list: 'canon-40d.jpg\npentax-k10d.jpg\n' } }],
  ['-d sub -e jpg', { samples: [['gps/DSCN0010.jpg', 'sub/a.jpg'], 'small/canon-40d.jpg'] }],
  ['-e jpg --dry-run -r 90 --aggr-mode template'],
  ['-ext jpg -NAME %y-%m-%d_%H.%M.%S --use-ipc --use-color -v -v'],
  ['-e jpg -q -n %n_%e_%o_%O_%C_%%_%#'],
  ['-e jpg -n %c_%E_%F_%I_%W_%i_%a', { samples: [...CAMERAS, ...DATED] }],
  ['-e jpg -n %c_#Make#_#Model#_#FocalLength#_#Flash#_#MeteringMode#_#ExposureProgram#_#ExposureCompensation#', { samples: DATED }],
  ['-e jpg -n %c_#LensID#_#ShutterCount#_#Quality#_#Sharpness#_#ImageSize#_#FocusMode#_#SerialNumber#', { samples: CAMERAS }],
  ['-e jpg -n #CreateDate#_#GPSLatitude#_#GPSAltitude#_#GPSDateStamp#_#Artist#_#ImageWidth#', { samples: WALK }],
  ['-e jpg -n %c_%a', { samples: SIDEWAYS }],
  ['-e jpg -n x%c --nobackup', { samples: SIDEWAYS.slice(3, 5) }],
  ['-e jpg --no-rotate', { samples: SIDEWAYS.slice(3, 5) }],
  ['-e jpg -r 90'],
  ['-e jpg --rotate-angle 180 --no-rename --no-backup'],
  ['-e jpg --rotate-a 270 --notrim', { samples: WALK }],
  ['-e jpg -r 90 --only-orientation'],
  ['-e jpg -r 270 --only-or', { samples: ['orientation/landscape-3.jpg', 'orientation/landscape-6.jpg'] }],
  ['-e jpg --rotate-thumb 90', { samples: WALK }],
  ['-e jpg --rotate-thumb 180 -r 90', { samples: WALK }],
  [`-e jpg -t "Artist: 'Some One'" -t "Copyright [EXIF]: 'All mine'"`, { tags: ['Artist', 'Copyright'] }],
  [`-e jpg -t "Artist: first" -t "Artist: second" -t "Make:"`, { tags: ['Artist', 'Make'] }],
  [`-e jpg -t "City [IPTC]: 'Kyiv'" -t "Caption-Abstract: 'A walk'" -t "Title [XMP]: 'Walk'" -t "Rating [XMP]: 4"`, { tags: ['City', 'Caption-Abstract', 'Title', 'Rating'] }],
  [`-e jpg -t "ISO: 400" -t "ExposureTime: 1/250" -t "FNumber: 2.8" -t "MeteringMode [EXIF]: 'Spot'"`, { tags: ['EXIF:ISO', 'EXIF:ExposureTime', 'EXIF:FNumber', 'EXIF:MeteringMode'] }],
  [`-e jpg -t "Event: 'Regatta'" -t "XPTitle: 'Boats'" -t "Artist: 'Me'" -r 90`, { tags: ['Event', 'XPTitle', 'Artist'] }],
  ['-e jpg --comment-file note --user-comment "A fine day"', { files: { note: 'Two\nlines\n' }, tags: ['Comment', 'UserComment'] }],
  [`-e jpg --no-tags -t "Artist: 'Me'" --keywords`, { files: KEYWORDS, tags: ['Artist', 'IPTC:Keywords'] }],
  ['-e jpg --keywords', { files: KEYWORDS, tags: ['IPTC:Keywords'] }],
  ['-e jpg --keywords -k other.txt --keywords-replace -n x%c', { files: KEYWORDS, tags: ['IPTC:Keywords'] }],
  ['-e jpg -k other.txt', { files: KEYWORDS, tags: ['IPTC:Keywords'] }],
  ['-e jpg --kw-opts file=other.txt', { files: KEYWORDS, tags: ['IPTC:Keywords'] }],
  ['-e jpg --aggr-mode template'],
  ['-e jpg --aggr-mode template -a %Y/%m/%d --aggr-directory Sorted', { samples: SAME_SECOND }],
  ['-e jpg --aggr-mode template --aggr-virtual'],
  ['-e jpg --nochg --aggr-mode template -a %Y'],
  ['-e jpg --no-renrot --aggr-mode delta --aggr-delta 300', { samples: WALK }],
  ['-e jpg --aggr-mode delta', { samples: WALK }],
  ['-e jpg --aggr-mode delta --aggr-delta 60 --aggr-virtual', { samples: WALK }],
  ['-e jpg --aggr-opts mode=delta:delta=100:directory=Walk', { samples: WALK }],
  ['-e jpg -c my.conf', config("Name Template = '%Y-%m-%d_%c'", 'MTIME = On', 'trim = Enable', 'use IPC = 0')],
  ['-e jpg -c my.conf -n cli%c', config('name template = file%c', 'aggregation mode = template', 'aggregation template = "%Y"  # by year')],
  ['-e jpg --config my.conf', { ...config('aggregation mode = delta', 'aggregation delta = 200', "aggregation directory = 'Series'", 'aggregation virtual = Yes'), samples: WALK }],
  ['-e jpg -c my.conf', { files: { 'my.conf': "include = 'more.conf'\nkeywords = Yes\n", 'more.conf': "keywords file = 'other.txt'\n", ...KEYWORDS }, tags: ['IPTC:Keywords'] }],
  ['-e jpg -c my.conf', { files: { 'my.conf': "TagFile = Copyright [EXIF]: notice\nTag = UserComment: 'Hello there'\n", notice: 'Mine alone' }, tags: ['Copyright', 'UserComment'] }],
  ['-e jpg -c my.conf', { ...config("Tag = GPSLatitudeRef [GPS]: 'N'\t# north", "Tag = GPSLatitude [GPS]: '48 00 00'", "Tag = GPSLongitudeRef [GPS]: 'W'", "Tag = GPSLongitude [GPS]: '37 45 00'", "Tag = GPSAltitudeRef [GPS]: 'above'", "Tag = GPSAltitude [GPS]: '225'"), tags: ['GPS:all'] }],
  ['-e jpg -c my.conf', { ...config("Tag = CreatorCity [XMP]: 'Kyiv'", "Tag = CreatorWorkEmail [XMP]: 'me@example.com'"), tags: [CONTACT] }],
];

describe.runIf(usesReference)('renrot 1.2.0 and ours leave the same folder', () => {
  test.each(CASES.map(([line, input = {}]) => [line, input]))('%s', (line, { samples = MIXED, files, tags }) => {
    const [theirs, ours] = [cardOf(samples, files), cardOf(samples, files)];
    const options = { env: { TZ: 'Europe/Kyiv' } };
    expect(runPerl(theirs, words(line), options).status).toBe(0);
    expect(ours.run(words(line), options)).toMatchObject({ status: 0 });
    expect(describeFolder(ours, tags)).toEqual(describeFolder(theirs, tags));
  });
});

test.runIf(usesReference)('%o gives the first name in a folder that renrot 1.2.0 has renamed twice', () => {
  const folder = cardOf([...MIXED, ['gps/DSCN0012.jpg', 'été & co.jpg']]);
  const before = folder.names();
  runPerl(folder, ['-e', 'jpg']);
  runPerl(folder, ['-e', 'jpg', '-n', 'again%c']);
  expect(folder.names()).toEqual([1, 2, 3, 4].map((counter) => `again${counter}.jpg`));
  folder.run('-e jpg -n %o');
  expect(folder.names()).toEqual(before.map((name) => `${name}.jpg`));
});

test.runIf(usesReference)("Debian's configuration files work with every setting uncommented", () => {
  const folder = cardOf(MIXED);
  fs.mkdirSync(`${folder.home}/.renrot`);
  for (const name of fs.readdirSync('/etc/renrot')) {
    const text = uncommented(fs.readFileSync(`/etc/renrot/${name}`, 'utf8'));
    fs.writeFileSync(`${folder.home}/.renrot/${name}`, text);
  }
  expect(folder.run('--print-config').stdout).toMatch(/^Tag = Artist \[EXIF\]: 'Here Is Artist' +# .*tags\.conf:\d+$/m);
  expect(folder.run('-e jpg').status).toBe(0);
  expect(describeFolder(folder, ['Artist', 'CreatorCity', 'GPSLatitude'])['20080530155601.jpg']).toMatchObject({
    'IFD0:Artist': 'Here Is Artist',
    'XMP-iptcCore:CreatorCity': 'Here Is Your City',
    'GPS:GPSLatitude': `48 deg 0' 0.00"`,
  });
});
