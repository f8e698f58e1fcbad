import fc from 'fast-check';
import { expect, test } from 'vitest';
import { meets } from '../../src/where/match.js';
import { parseCondition } from '../../src/where/parse.js';

/** The printed value, and the numeric one where it differs. */
const TAGS = {
  ISO: ['2000'],
  Model: ['Canon EOS R6'],
  Artist: ['Zoe\u0308 "Z"'],
  ExposureTime: ['1/60', '0.0165'],
  FNumber: ['2.8', '2.82842712'],
  FocalLength: ['50.0 mm', '50'],
  FileSize: ['2.4 MB', '2431009'],
  Orientation: ['Rotate 90 CW', '6'],
  GPSLatitude: [`33 deg 30' 0.00" S`, '-33.5'],
  SerialNumber: ['0123'],
  Software: ['1.2.3'],
  Keywords: [['sea', 'Rome']],
  ImageDescription: ['    '],
  Rating: ['0'],
  ImageWidth: ['6000'],
  ImageHeight: ['900'],
  DateTimeOriginal: ['2024:05:01 18:15:30'],
  SubSecDateTimeOriginal: ['2024:05:01 18:15:30.25+02:00'],
  CreateDate: ['0000:00:00 00:00:00'],
  DateCreated: ['2024:05:01'],
  'XMP-dc:Title': ['and'],
  Make: ['FinePix'],
  Notes: ['x'],
  Duration: ['12.00 s', '12'],
  TrackDuration: ['0:02:29', '149.2'],
  Subject: [['1920', '50']],
  FileType: ['JPEG'],
  FileTypeExtension: ['jpg'],
};
const named = ({ name, group }) => {
  const [printed, numeric = printed] = TAGS[group ? `${group}:${name}` : name] ?? [];
  return printed === undefined ? [] : [{ printed, numeric }];
};
const holds = (text) => meets(parseCondition(text), named);

// biome-ignore format: a table
const CASES = {
  'numbers compare as numbers': [['ISO >= 1600', 'ISO>999', 'ISO == 2000', 'ISO < 10000', 'ISO > "999"', 'GPSLatitude < -33', 'Rating = 0'], ['ISO < 999', 'ISO > 2000', 'ISO != 2000', 'Model > 1', 'Model < 1']],
  'a number equals what is stored and what is shown': [['ExposureTime = 1/60', 'ExposureTime <= 1/60', 'ExposureTime > 1/250', 'FNumber = 2.8', 'FNumber <= f/2.8', 'Orientation = 6', 'Orientation = "rotate 90 cw"'], ['ExposureTime < 1/60', 'FNumber > 2.8', 'FNumber = 2.9']],
  'units': [['FocalLength >= 50mm', 'FileSize > 2MB', 'FileSize < 2.4MiB', 'FileSize = 2.4MB'], ['FileSize < 3', 'FileSize > 1GB']],
  'text ignores letter case and the form of accents': [['Model = "canon eos r6"', 'Model ~ eos', 'Model =~ "^Canon.*R\\d$"', 'Model !~ Nikon', 'Artist = "Zoë \\"Z\\""', "Artist ~ 'zoë'", 'Model ~ “EOS”', 'Model < "D"', 'Software = "1.2.3"'], ['Model = Canon', 'Model ~ "^EOS"', 'Model > "D"']],
  'a unit means what suits the tag': [['FileSize > 2M', 'FileSize < 3m', 'FileSize > 500k', 'FNumber = F2.8', 'Duration < 1m', 'Duration < 0:01:00', 'Duration > 0:10', 'Duration = 12s', 'TrackDuration > 1:30', 'TrackDuration = 0:02:29', 'TrackDuration < 2m30s', 'TrackDuration < 1h', 'Subject = 1920'], ['FileSize > 3M', 'Duration > 5m', 'Duration > 1.5min', 'Subject = 1920s', 'Subject = 50mm']],
  'empty text is no value': [['Lens = ""', 'ImageDescription = ""', 'Model != ""'], ['Lens != ""', 'ImageDescription != ""', 'Model = ""']],
  'patterns and names are those of grep': [['Model ~ "R[[:digit:]]"', 'Artist ~ "^\\p{L}{3} "', 'Model ~ "\\<EOS\\>"', 'XMP-dc.Title = "and"'], ['Make ~ "[[:digit:]]"']],
  'a type goes by its extension too': [['FileType = jpg', 'FileType = jpeg'], ['FileType != jpg', 'FileType = png']],
  'digits in quotes are text': [['SerialNumber = "0123"', 'SerialNumber = 123'], ['SerialNumber = "123"']],
  'any item of a list counts': [['Keywords = rome', 'Keywords = sea and Keywords = Rome', 'Keywords != snow'], ['Keywords != sea', 'Keywords = "sea, Rome"']],
  'presence': [['Rating', 'not Lens', '!ImageDescription', 'XMP-dc:Title', '#Model#', 'Notes', 'Lens != x'], ['Lens', 'Lens < 1', 'Lens >= 1', 'Lens ~ ""', 'Title']],
  'a date stands for its whole period': [['DateTimeOriginal = 2024', 'DateTimeOriginal = 2024-05', 'DateTimeOriginal = 2024-05-01', 'DateTimeOriginal <= 2024-05-01', 'DateTimeOriginal = 2024-05-01T18:15', 'DateTimeOriginal > "2024:05:01 18:15:00"', 'DateTimeOriginal < "2 May 2024"', 'DateTimeOriginal >= 1.5.2024', 'DateCreated < 2024-06'], ['DateTimeOriginal > 2024-05-01', 'DateTimeOriginal > 2024', 'DateTimeOriginal < 2024-05', 'CreateDate < 2024', 'CreateDate < 2024-05-01']],
  'a time of day': [['DateTimeOriginal >= 18:00', 'DateTimeOriginal = 18:15', 'DateTimeOriginal < 18:15:31'], ['DateTimeOriginal < 9:00', 'DateCreated < 9:00']],
  'offsets count if both sides have one': [['SubSecDateTimeOriginal = 2024-05-01T16:15Z', 'SubSecDateTimeOriginal = 2024-05-01T18:15', 'DateTimeOriginal = 2024-05-01T18:15Z'], ['SubSecDateTimeOriginal = 2024-05-01T18:15Z']],
  'two tags': [['ImageWidth > ImageHeight', 'ImageWidth != #ImageHeight#', 'DateTimeOriginal = DateCreated', 'ImageWidth = ImageWidth', 'Make = FinePix'], ['ImageWidth < ImageHeight', 'ImageWidth > Lens', 'Model = Model']],
  'not binds first, then and, then or': [['Model or Lens and Lens', 'not Lens and Model', 'NOT (Lens AND Model)', 'Lens||Model&&ISO', 'XMP-dc:Title = "and"'], ['(Model or Lens) and Lens', 'not Model and Lens', 'not not Lens']],
};

test.each(Object.entries(CASES))('%s', (_, [yes, no]) => {
  expect([...yes, ...no].filter(holds)).toEqual(yes);
});

test.each([
  ['', 1, 'expected a tag'],
  ['ISO >', 6, 'expected a value'],
  ['ISO > 1 and', 12, 'expected a tag'],
  ['ISO > 1 and or Model', 13, 'expected a tag'],
  ['1600 < ISO', 1, 'expected a tag'],
  ['Model = Canon EOS', 15, 'needs quotes'],
  ['Model = "Canon', 9, 'quote is never closed'],
  ['(ISO > 1', 1, 'bracket is never closed'],
  ['ISO > 1)', 8, 'never opened'],
  ['FNumber > 2,8', 11, 'expected a number'],
  ['Model ~ "C++"', 9, 'no regular expression'],
  ['CreateDate > 2024-13-01', 14, 'no date'],
  ['CreateDate > "01/02/2024"', 14, 'not a clear one'],
  ['CreateDate < "last week"', 14, 'no date'],
  ['DateTimeOriginal != today', 21, 'no date'],
  ['Model != Canon*', 10, 'no wildcards'],
  ['Model !~ /Canon EOS/i', 10, 'not slashes'],
  ['FNumber != 2,8', 12, 'with a point'],
  ['$ISO > 100', 1, 'without \\$'],
  ['Make eq "Canon"', 6, 'write a comparison as ='],
  ['process.exit(1)', 13, 'expected and, or'],
  ['('.repeat(5000), 102, 'too deeply'],
])('a mistake is pointed at: %.30s', (text, column, words) => {
  expect(() => parseCondition(text)).toThrow(new RegExp(`^column ${column}: .*${words}`));
});

test('any text is a condition or a usage error', () => {
  const pieces = ['ISO', 'and', 'not', '(', ')', '"', '~', '<', '=', '1/0', '2024-', ' ', '#', '\\', '[', 'é'];
  const outcome = (text) => {
    try {
      return typeof holds(text);
    } catch (error) {
      return error.code;
    }
  };
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...pieces)), (parts) => {
      expect(['boolean', 'usage']).toContain(outcome(parts.join('')));
    }),
    { numRuns: 3000 },
  );
});
