// The datasets that iptc-table.ts lacks (IIM 4.2 chapters 5 and 6), by record and number.
import { choice, type Form, iptcDate, iptcTime, plain, text } from './forms.js';
import { bigEndian, binary, URGENCY } from './shown-forms.js';

type Row = readonly [id: number, name: string, form?: Form, shape?: 'list'];

const number = bigEndian();

// biome-ignore format: a table
const FILE_FORMAT = bigEndian(choice({
  0: 'No ObjectData', 1: 'IPTC-NAA Digital Newsphoto Parameter Record', 2: 'IPTC7901 Recommended Message Format',
  3: 'Tagged Image File Format (Adobe/Aldus Image data)', 4: 'Illustrator (Adobe Graphics data)',
  5: 'AppleSingle (Apple Computer Inc)', 6: 'NAA 89-3 (ANPA 1312)', 7: 'MacBinary II',
  8: 'IPTC Unstructured Character Oriented File Format (UCOFF)', 9: 'United Press International ANPA 1312 variant',
  10: 'United Press International Down-Load Message', 11: 'JPEG File Interchange (JFIF)',
  12: 'Photo-CD Image-Pac (Eastman Kodak)', 13: 'Bit Mapped Graphics File [.BMP] (Microsoft)',
  14: 'Digital Audio File [.WAV] (Microsoft & Creative Labs)', 15: 'Audio plus Moving Video [.AVI] (Microsoft)',
  16: 'PC DOS/Windows Executable Files [.COM][.EXE]', 17: 'Compressed Binary File [.ZIP] (PKWare Inc)',
  18: 'Audio Interchange File Format AIFF (Apple Computer Inc)', 19: 'RIFF Wave (Microsoft Corporation)',
  20: 'Freehand (Macromedia/Aldus)', 21: 'Hypertext Markup Language [.HTML] (The Internet Society)',
  22: 'MPEG 2 Audio Layer 2 (Musicom), ISO/IEC', 23: 'MPEG 2 Audio Layer 3, ISO/IEC',
  24: 'Portable Document File [.PDF] Adobe', 25: 'News Industry Text Format (NITF)', 26: 'Tape Archive [.TAR]',
  27: 'Tidningarnas Telegrambyra NITF version (TTNITF DTD)', 28: 'Ritzaus Bureau NITF version (RBNITF DTD)',
  29: 'Corel Draw [.CDR]',
}));

const AUDIO_CONTENT = {
  A: 'Actuality',
  C: 'Question and Answer Session',
  M: 'Music',
  Q: 'Response to a Question',
  R: 'Raw Sound',
  S: 'Scener',
  V: 'Voicer',
  W: 'Wrap',
};
const AUDIO_TYPE = choice(
  Object.fromEntries([
    ['0T', 'Text Only'],
    ...Object.entries(AUDIO_CONTENT).flatMap(([letter, label]) => [
      [`1${letter}`, `Mono ${label}`],
      [`2${letter}`, `Stereo ${label}`],
    ]),
  ]),
);

/** Escape sequences of ISO 2022. */
const CHARACTER_SET: Form = {
  print(value) {
    const spelled = [...plain(value)].map((char) => (char === '\x1b' ? ', ESC' : ` ${char}`)).join('');
    return spelled === ', ESC % G' ? 'UTF8' : spelled.replace(/^,? /, '');
  },
};

/** Photo Mechanic's. */
export const PREFERENCES: Form = {
  print: (value) =>
    plain(value).replace(/\s*(\d+):\s*(\d+):\s*(\d+):\s*(\S*)/, 'Tagged:$1, ColorClass:$2, Rating:$3, FrameNum:$4'),
};

// biome-ignore format: a table
export const RARE_IPTC_TAGS: readonly Row[] = [
  [0x0100, 'EnvelopeRecordVersion', number], [0x0105, 'Destination', text, 'list'], [0x0114, 'FileFormat', FILE_FORMAT],
  [0x0116, 'FileVersion', number], [0x011e, 'ServiceIdentifier'], [0x0128, 'EnvelopeNumber'],
  [0x0132, 'ProductID', text, 'list'], [0x013c, 'EnvelopePriority', URGENCY], [0x0146, 'DateSent', iptcDate],
  [0x0150, 'TimeSent', iptcTime], [0x015a, 'CodedCharacterSet', CHARACTER_SET], [0x0164, 'UniqueObjectName'],
  [0x0178, 'ARMIdentifier', number], [0x017a, 'ARMVersion', number], [0x0200, 'ApplicationRecordVersion', number],
  [0x0203, 'ObjectTypeReference'], [0x0204, 'ObjectAttributeReference', text, 'list'],
  [0x0208, 'EditorialUpdate', choice({ '01': 'Additional language' })], [0x020a, 'Urgency', URGENCY],
  [0x020c, 'SubjectReference', text, 'list'], [0x021a, 'ContentLocationCode', text, 'list'],
  [0x021b, 'ContentLocationName', text, 'list'], [0x021e, 'ReleaseDate', iptcDate], [0x0223, 'ReleaseTime', iptcTime],
  [0x0225, 'ExpirationDate', iptcDate], [0x0226, 'ExpirationTime', iptcTime],
  [0x022a, 'ActionAdvised', choice({ '01': 'Object Kill', '02': 'Object Replace', '03': 'Object Append', '04': 'Object Reference', '': '' })],
  [0x022d, 'ReferenceService', text, 'list'], [0x022f, 'ReferenceDate', iptcDate, 'list'],
  [0x0232, 'ReferenceNumber', text, 'list'],
  [0x024b, 'ObjectCycle', choice({ a: 'Morning', b: 'Both Morning and Evening', p: 'Evening' })],
  [0x0279, 'LocalCaption'], [0x027d, 'RasterizedCaption', binary], [0x0282, 'ImageType'],
  [0x0283, 'ImageOrientation', choice({ L: 'Landscape', P: 'Portrait', S: 'Square' })], [0x0287, 'LanguageIdentifier'],
  [0x0296, 'AudioType', AUDIO_TYPE], [0x0297, 'AudioSamplingRate'], [0x0298, 'AudioSamplingResolution'],
  [0x0299, 'AudioDuration'], [0x029a, 'AudioOutcue'], [0x02b8, 'JobID'], [0x02b9, 'MasterDocumentID'],
  [0x02ba, 'ShortDocumentID'], [0x02bb, 'UniqueDocumentID'], [0x02bc, 'OwnerID'],
  [0x02c8, 'ObjectPreviewFileFormat', FILE_FORMAT], [0x02c9, 'ObjectPreviewFileVersion', number],
  [0x02ca, 'ObjectPreviewData', binary], [0x02dd, 'Prefs', PREFERENCES], [0x02e1, 'ClassifyState'],
  [0x02e4, 'SimilarityIndex'], [0x02e6, 'DocumentNotes'], [0x02e7, 'DocumentHistory'], [0x02e8, 'ExifCameraInfo'],
  [0x02ff, 'CatalogSets', text, 'list'],
];
