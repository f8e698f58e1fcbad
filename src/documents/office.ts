// The properties of Office Open XML (ECMA-376 part 2), OpenDocument and EPUB files, which are all ZIP archives.
import fs from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { Parser } from 'htmlparser2';
import yauzl from 'yauzl';
import { LIMITS } from '../limits.js';
import { decode, detectEncoding } from '../metadata/text.js';
import { native } from '../names/bytes.js';
import type { DocumentTag } from './fields.js';

const WITH_PROPERTIES = /^(docProps\/(core|app)\.xml|meta\.xml|.*\.opf)$/i;
const WITH_TYPE = /^(\[Content_Types\]\.xml|mimetype)$/i;
const [OPEN_XML, OPEN_DOCUMENT] = ['vnd.openxmlformats-officedocument', 'vnd.oasis.opendocument'];

const TYPES = Object.entries({
  DOCX: `application/${OPEN_XML}.wordprocessingml.document`,
  XLSX: `application/${OPEN_XML}.spreadsheetml.sheet`,
  PPTX: `application/${OPEN_XML}.presentationml.presentation`,
  DOTX: `application/${OPEN_XML}.wordprocessingml.template`,
  XLTX: `application/${OPEN_XML}.spreadsheetml.template`,
  POTX: `application/${OPEN_XML}.presentationml.template`,
  PPSX: `application/${OPEN_XML}.presentationml.slideshow`,
  XLSB: 'application/vnd.ms-excel.sheet.binary.macroEnabled',
  DOCM: 'application/vnd.ms-word.document.macroEnabled',
  XLSM: 'application/vnd.ms-excel.sheet.macroEnabled',
  PPTM: 'application/vnd.ms-powerpoint.presentation.macroEnabled',
  ODT: `application/${OPEN_DOCUMENT}.text`,
  ODS: `application/${OPEN_DOCUMENT}.spreadsheet`,
  ODP: `application/${OPEN_DOCUMENT}.presentation`,
  ODG: `application/${OPEN_DOCUMENT}.graphics`,
  EPUB: 'application/epub+zip',
});

/** By an element's name without its prefix. */
const PROPERTIES = new Map(
  [
    'title XMP-dc:Title, subject XMP-dc:Subject, creator XMP-dc:Creator, description XMP-dc:Description',
    'date XMP-dc:Date, language XMP-dc:Language, publisher XMP-dc:Publisher, rights XMP-dc:Rights',
    'keywords XML:Keywords, category XML:Category, lastModifiedBy XML:LastModifiedBy, revision XML:RevisionNumber',
    'created XML:CreateDate, modified XML:ModifyDate, Application XML:Application, Company XML:Company',
    'Pages XML:Pages, Slides XML:Slides, Words XML:Words, Characters XML:Characters',
    'initial-creator XMP-meta:Initial-creator, creation-date XMP-meta:Creation-date, keyword XMP-meta:Keyword',
    'generator XMP-meta:Generator, document-statistic XMP-meta:Document-statisticPage-count',
  ]
    .flatMap((line) => line.split(', '))
    .map((row) => row.split(' ') as [string, string]),
);

/** The texts of the wanted members, by name. Only those are unpacked. */
async function readMembers(path: string, isWanted: (name: string) => boolean): Promise<Map<string, string>> {
  const descriptor = fs.openSync(native(path), 'r');
  const open = promisify<number, yauzl.Options, yauzl.ZipFile>(yauzl.fromFd);
  const zip = await open(descriptor, { autoClose: false, decodeStrings: false }).catch((error) => {
    fs.closeSync(descriptor);
    throw error;
  });
  try {
    const entries: yauzl.Entry[] = [];
    zip.on('entry', (entry: yauzl.Entry) => {
      if (isWanted(String(entry.fileName)) && entry.uncompressedSize <= LIMITS.metadataBytes) entries.push(entry);
    });
    await new Promise((resolve, reject) => zip.on('end', resolve).on('error', reject));
    const members = new Map<string, string>();
    for (const entry of entries.slice(0, LIMITS.blocks)) {
      const bytes = await buffer(await promisify(zip.openReadStream).call(zip, entry));
      members.set(String(entry.fileName), decode(bytes, detectEncoding(bytes)));
    }
    return members;
  } finally {
    zip.close();
  }
}

function propertiesOf(xml: string): DocumentTag[] {
  const values = new Map<string, string[]>();
  let text = '';
  const handler: Partial<ConstructorParameters<typeof Parser>[0]> = {
    onopentag(_, attributes) {
      text = attributes['meta:page-count'] ?? '';
    },
    ontext(piece) {
      text += piece;
    },
    onclosetag(element) {
      const tag = PROPERTIES.get(element.replace(/.*:/, ''));
      if (!tag || text.trim() === '') return;
      if (!values.has(tag)) values.set(tag, []);
      values.get(tag)?.push(text.trim().replace(/^(\d{4})-(\d\d)-(\d\d)T(?=\d)/, '$1:$2:$3 '));
    },
  };
  new Parser(handler, { xmlMode: true }).end(xml);
  return [...values].map(([tag, items]) => {
    const [group = '', name = ''] = tag.split(':');
    return [group, name, items.length > 1 ? items : (items[0] ?? '')];
  });
}

export async function officeTags(path: string): Promise<DocumentTag[]> {
  const members = [...(await readMembers(path, (name) => WITH_PROPERTIES.test(name) || WITH_TYPE.test(name)))];
  const told = members.flatMap(([name, text]) => (WITH_TYPE.test(name) ? text.trim() : []));
  // A document may hold another, but has only one main part.
  const [type, mime] = TYPES.find(([, one]) => told.some((text) => text === one || text.includes(`${one}.main`))) ?? [];
  const properties = members.flatMap(([name, text]) => (WITH_PROPERTIES.test(name) ? propertiesOf(text) : []));
  // Rarer kinds keep their properties in the same way. A plain archive names no type, and has none.
  if (!type || !mime) return told.length > 0 ? properties : [];
  return [
    ['File', 'FileType', type],
    ['File', 'FileTypeExtension', type.toLowerCase()],
    ['File', 'MIMEType', mime.replace(/macroEnabled$/, '$&.12')],
    ...properties,
  ];
}
