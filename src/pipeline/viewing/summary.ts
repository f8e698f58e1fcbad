// One short list for every format, from the tags in which each keeps these facts.
import type { Field } from '../../metadata/fields/field.js';
import { parseDate } from '../../time/parse.js';
import { textOf } from './labels.js';

interface Row {
  name: string;
  /** The first of these that the file has. */
  from: string;
  accepts?: (field: Field) => boolean;
}

const isDate = ({ printed }: Field): boolean =>
  /^[12]\d{3}([:-]\d\d)?$/.test(textOf(printed)) || parseDate(textOf(printed)) !== undefined;

const ROWS: readonly Row[] = [
  { name: 'FileType', from: 'FileType' },
  { name: 'MIMEType', from: 'MIMEType' },
  { name: 'Title', from: 'Title ObjectName XPTitle Headline DisplayName BookName' },
  {
    name: 'Creator',
    from: 'Artist Author Creator Initial-creator By-line XPAuthor Performer AlbumArtist Band Composer',
    // In a PDF's own tags, the creator is a program.
    accepts: ({ family, name }) => !(family === 'PDF' && name === 'Creator'),
  },
  {
    name: 'Date',
    from: 'DateTimeOriginal CreationDate ContentCreateDate DateTimeCreated DateCreated RecordingTime Date Year CreateDate Creation-date CreationTime ModifyDate ZipModifyDate',
    accepts: isDate,
  },
  { name: 'Keywords', from: 'Keywords Keyword XPKeywords Subject Genre' },
  { name: 'Size', from: 'FileSize' },
  { name: 'Dimensions', from: 'ImageSize' },
  { name: 'Pages', from: 'PageCount Pages Slides Document-statisticPage-count' },
  { name: 'Duration', from: 'Duration PlayDuration' },
];

/** A colour profile has a creator and a date of its own. */
const tellsOfTheWork = ({ family, printed }: Field): boolean =>
  family !== 'ICC_Profile' && textOf(printed).trim() !== '';

export function summaryOf(fields: readonly Field[]): Field[] {
  const telling = fields.filter(tellsOfTheWork);
  return ROWS.flatMap(({ name, from, accepts = () => true }) => {
    const [field] = from.split(' ').flatMap((source) => telling.filter((one) => one.name === source && accepts(one)));
    if (!field) return [];
    const { printed, numeric } = field;
    return { family: 'Summary', group: 'Summary', name, printed, numeric, typed: () => field.typed() };
  });
}
