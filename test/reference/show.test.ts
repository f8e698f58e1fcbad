// `show`, `grep` and `diff` beside ExifTool, libextractor, exifgrep and jpegtran.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { buffer } from 'node:stream/consumers';
import PDFDocument from 'pdfkit';
import { describe, expect, test } from 'vitest';
import { Folder } from '../support/folder.js';
import { sample, tool, usesReference, vendoredExiftool } from '../support/reference.js';

const [TITLE, CREATOR] = ['Römer & Straßen', 'Zoë Ann'];
const XML_TITLE = TITLE.replace('&', '&amp;');
const NAMESPACES = [
  'xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:dcterms="http://purl.org/dc/terms/"',
  'xmlns:cp="http://schemas.openxmlformats.org/package/2006/metadata/core-properties"',
  'xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0" xmlns:meta="urn:oasis:names:tc:opendocument:xmlns:meta:1.0"',
].join(' ');
const DUBLIN = `<dc:title>${XML_TITLE}</dc:title><dc:creator>${CREATOR}</dc:creator>`;
const METAS = `<meta charset="utf-8"><title>${XML_TITLE}</title><meta name="author" content="${CREATOR}"><meta name="keywords" content="old"><meta name="date" content="2020-02-03">`;
const SOUND = ['-v', 'error', '-f', 'lavfi', '-i', 'sine=duration=2'];

function zip(members) {
  const folder = new Folder(members);
  execFileSync('zip', ['-qX', '-n', 'mimetype', 'all.zip', ...Object.keys(members), '-nw'], { cwd: folder.path });
  return folder.read('all.zip');
}

function audio(extension) {
  const folder = new Folder();
  const tags = [`title=${TITLE}`, `artist=${CREATOR}`, 'date=2020', 'genre=old'].flatMap((tag) => ['-metadata', tag]);
  tool('ffmpeg', [...SOUND, ...tags, folder.at(`a.${extension}`)]);
  return folder.read(`a.${extension}`);
}

function pdf() {
  const info = { Title: TITLE, Author: CREATOR, Keywords: 'old', CreationDate: new Date('2020-02-03') };
  const document = new PDFDocument({ info }).text('a');
  document.end();
  return buffer(document);
}

/** Each with its MIME type, and whether libextractor 1.11 finds its title. */
const DOCUMENTS = [
  ['a.mp3', 'audio/mpeg', false, () => audio('mp3')],
  ['a.ogg', 'audio/ogg', true, () => audio('ogg')],
  ['a.flac', 'audio/flac', true, () => audio('flac')],
  ['a.m4a', 'audio/mp4', false, () => audio('m4a')],
  ['a.pdf', 'application/pdf', true, pdf],
  ['a.html', 'text/html', true, () => `<!DOCTYPE html>\n<html>\n<head>\n${METAS}\n</head>\n</html>\n`],
  ['minified.html', 'text/html', true, () => `<!DOCTYPE html><html>${METAS}<p>text<svg><title>Icon</title></svg>`],
  [
    'a.odt',
    'application/vnd.oasis.opendocument.text',
    true,
    () =>
      zip({
        mimetype: 'application/vnd.oasis.opendocument.text',
        'meta.xml': `<?xml version="1.0"?>\n<office:document-meta ${NAMESPACES}><office:meta>${DUBLIN}<meta:keyword>old</meta:keyword><meta:creation-date>2020-02-03T10:00:00</meta:creation-date></office:meta></office:document-meta>`,
      }),
  ],
  ...Object.entries({
    docx: 'wordprocessingml.document',
    xlsx: 'spreadsheetml.sheet',
    pptx: 'presentationml.presentation',
    ppsx: 'presentationml.slideshow',
  }).map(([extension, kind]) => {
    const type = `application/vnd.openxmlformats-officedocument.${kind}`;
    const members = {
      '[Content_Types].xml': `<?xml version="1.0"?>\n<Types><Override PartName="/main.xml" ContentType="${type}.main+xml"/></Types>`,
      'docProps/core.xml': `<?xml version="1.0"?>\n<cp:coreProperties ${NAMESPACES}>${DUBLIN}<cp:keywords>old</cp:keywords><dcterms:created>2020-02-03T10:00:00Z</dcterms:created></cp:coreProperties>`,
    };
    return [`a.${extension}`, type, false, () => zip(members)];
  }),
  [
    'a.epub',
    'application/epub+zip',
    false,
    () =>
      zip({
        mimetype: 'application/epub+zip',
        'META-INF/container.xml': '<container><rootfiles><rootfile full-path="book.opf"/></rootfiles></container>',
        'book.opf': `<package><metadata ${NAMESPACES}>${DUBLIN}<dc:subject>old</dc:subject><dc:date>2020-02-03</dc:date></metadata></package>`,
      }),
  ],
];

const extracted = (path, kind) =>
  [
    ...tool('extract', [path])
      .toString()
      .matchAll(new RegExp(`^(?:${kind}) - (.*)`, 'gm')),
  ].map(([, value]) => value);
const copyOf = (name) => new Folder({ 'a.jpg': fs.readFileSync(sample(name)) });

describe.runIf(usesReference)('--summary', () => {
  test.each(DOCUMENTS)('of %s has what was put in, and what extract finds', async (name, MIMEType, isKnown, make) => {
    const folder = new Folder({ [name]: await make() });
    const { stdout, stderr } = folder.run(`show --summary --json --numeric ${name}`);
    const [summary] = JSON.parse(stdout);
    expect(stderr).toBe('');
    expect(summary).toMatchObject({
      MIMEType,
      Title: TITLE,
      Creator: CREATOR,
      Keywords: 'old',
      Size: folder.read(name).length,
    });
    const [piped] = JSON.parse(folder.run('show --summary --json -', { input: folder.read(name) }).stdout);
    expect(piped).toMatchObject({ MIMEType, Title: TITLE });
    expect(String(summary.Date)).toMatch(/^2020/);
    if (MIMEType.startsWith('audio')) expect(Math.abs(summary.Duration - 2)).toBeLessThan(1.5);
    if (isKnown)
      expect(extracted(folder.at(name), 'title').map((title) => title.replace('&amp;', '&'))).toContain(summary.Title);
  });

  test('of an office file that is cut short names the damage', () => {
    const folder = new Folder({ 'a.xlsx': zip({ '[Content_Types].xml': '<Types/>' }).subarray(0, -30) });
    expect(folder.run('show --summary a.xlsx').stderr).toMatch(/^a.xlsx: (its archive is damaged|Format error)/);
  });

  test("of an archive has extract's type, and its members are tags", () => {
    const folder = new Folder({ 'a.zip': zip({ 'one.txt': 'one', 'd/two.txt': 'two' }) });
    const [{ MIMEType }] = JSON.parse(folder.run('show --summary --json a.zip').stdout);
    expect(extracted(folder.at('a.zip'), 'mimetype')).toContain(MIMEType);
    const members = folder.run('grep ZipFileName a.zip').stdout.match(/(?<= = ).*/g);
    expect(new Set(members)).toEqual(new Set(extracted(folder.at('a.zip'), 'embedded filename')));
  });
});

describe.runIf(usesReference).each(['camera/nikon-d60.jpg', 'gps/DSCN0010.jpg', 'odd/xmp-iptc.jpg'])('%s', (name) => {
  test.each([
    ['', []],
    ['--groups --numeric', ['-G', '-n']],
    ['--subgroups', ['-G1', '-a']],
  ])('--json --all-tags %s is what ExifTool prints', (args, flags) => {
    const folder = copyOf(name);
    const steady = ([tags]) =>
      Object.fromEntries(Object.entries(tags).filter(([key]) => !/ExifTool|Warning|FileAccessDate/.test(key)));
    const ours = JSON.parse(
      folder.run(`show --json --all-tags ${args} ${folder.at('a.jpg')}`, { env: { TZ: process.env.TZ } }).stdout,
    );
    expect(steady(ours)).toEqual(steady(JSON.parse(vendoredExiftool('-j', ...flags, folder.at('a.jpg')))));
  });

  test('--binary gives the bytes that ExifTool gives', () => {
    const folder = copyOf(name);
    for (const tag of ['ThumbnailImage', 'PreviewImage', 'XMP', 'ICC_Profile']) {
      folder.run(`show -b ${tag} -o ${tag} a.jpg`);
      const ours = fs.existsSync(folder.at(tag)) ? folder.read(tag) : Buffer.alloc(0);
      expect(ours.equals(vendoredExiftool('-b', `-${tag}`, folder.at('a.jpg'))), tag).toBe(true);
    }
  });

  test('grep finds the tags, numbers and values that exifgrep finds', () => {
    const folder = copyOf(name);
    const pattern = '\\.(Make|Model|Software|Orientation|ResolutionUnit|DateTimeOriginal|MeteringMode) ';
    const theirs = (flag) => tool('exifgrep', [flag, pattern, 'NOT', 'MakerNote', folder.at('a.jpg')]).toString();
    const ours = (flag) => folder.run(['grep', flag, pattern, '--not', '^(JFIF|XMP)', 'a.jpg']).stdout;
    const found = (text, parts) =>
      [...text.matchAll(parts)].map(([, one, other]) => `${one} ${other.trim()}`.toLowerCase()).sort();
    const [numbers, values] = [/^<(0x\w+)=.*?\.(\w+) +=/gm, /\.(\w+) *= *'?([^'\n]*)/g];
    expect(found(theirs('-t'), numbers).length).toBeGreaterThan(3);
    expect(found(ours('-t'), numbers)).toEqual(found(theirs('-t'), numbers));
    expect(found(ours('--numeric'), values)).toEqual(found(theirs('-num'), values));
  });

  test.each([
    ['same', ['-progressive']],
    ['turned', ['-rotate', '90', '-trim']],
    ['different', ['-grayscale']],
  ])('diff calls the picture %s after jpegtran %s', (picture, flags) => {
    const input = tool('jpegtran', [...flags, sample(name)]);
    expect(JSON.parse(copyOf(name).run('diff --json a.jpg -', { input }).stdout).picture).toBe(picture);
  });
});

describe.runIf(usesReference)('named tags are what ExifTool gives', () => {
  const compare = (files, names) => {
    const folder = new Folder(Object.fromEntries(files.map(([name, from]) => [name, fs.readFileSync(sample(from))])));
    const paths = files.map(([name]) => folder.at(name));
    const ours = folder.run(['show', '--json', ...names.flatMap((name) => ['--tag', name]), ...paths]).stdout;
    expect(JSON.parse(ours)).toEqual(
      JSON.parse(vendoredExiftool('-j', '-q', ...names.map((name) => `-${name}`), ...paths)),
    );
  };

  test('for types that only their extension tells apart', () => {
    const variants = {
      'small/canon-40d.jpg': 'mpo MPO jps thm insp nef',
      'formats/panasonic.rw2': 'rwl raw',
      'formats/dng.dng': 'gpr',
      'formats/epson-perfectionv800.tiff': 'nrw sr2 srf dcr kdc mos iiq arw pef',
    };
    compare(
      Object.entries(variants).flatMap(([from, list]) => list.split(' ').map((one, at) => [`${at}.${one}`, from])),
      ['FileType', 'FileTypeExtension', 'MIMEType'],
    );
  });

  test('wherever a raw format keeps its maker note', () => {
    const raws = ['dng.dng', 'canonraw.cr2', 'canonraw.cr3', 'nikon.nef', 'panasonic.rw2', 'fujifilm.raf'];
    compare(
      raws.map((name) => [name, `formats/${name}`]),
      `MeteringMode WhiteBalance Contrast Saturation Sharpness ColorSpace FocalLength SerialNumber LensModel OwnerName
      LightSource ExposureMode FNumber ExposureTime`.split(/\s+/),
    );
  });
});
