// Which tags our reader can give.
import { ICC_HEADER, ICC_NAMES, ICC_RECORDS } from '../tags/icc-table.js';
import { GPS_TABLE, MAIN_TABLE } from '../tags/shown-table.js';
import { findTags, type TagName } from '../tags/tag.js';
import type { LayoutRow } from './collector.js';
import { COMPOSITE_NAMES } from './composite.js';
import { PICTURE_NAMES } from './exif-pictures.js';
import { IPTC_TABLE } from './iptc.js';
import { JPEG_LAYOUTS } from './jpeg.js';
import { PHOTOSHOP_LAYOUTS } from './photoshop.js';
import { PNG_LAYOUTS } from './png.js';
import { CONTAINED } from './trailers.js';

const words = (text: string): string[] => text.split(/\s+/);
const inLayouts = (...layouts: (readonly LayoutRow[])[]): string[] => layouts.flat().map(([, , name]) => name);
const inTables = (...tables: Map<number, { name: string }>[]): string[] =>
  tables.flatMap((table) => [...table.values()].map(({ name }) => name));

/** Each with the families and groups that may have it. */
function ownNames(): [groups: RegExp, names: Iterable<string>][] {
  const iccRows = [...ICC_HEADER, ...Object.values(ICC_RECORDS).flat()];
  return [
    [
      /^(EXIF|IFD\d+|SubIFD\d*|ExifIFD|InteropIFD)$/i,
      [...inTables(MAIN_TABLE), ...Object.entries(PICTURE_NAMES).flat(2), 'EXIF'],
    ],
    [/^(EXIF|GPS)$/i, inTables(GPS_TABLE)],
    [/^IPTC2?$/i, [...inTables(IPTC_TABLE), 'IPTC']],
    [/^XMP$/i, ['XMP']],
    [/^ICC(_Profile|-\w+)$/i, [...iccRows.map((row) => row[3]), ...Object.values(ICC_NAMES), 'ICC_Profile']],
    [/^Composite$/i, COMPOSITE_NAMES],
    [
      /^File$/i,
      words(`FileType FileTypeExtension MIMEType ExifByteOrder CurrentIPTCDigest ImageWidth ImageHeight
      EncodingProcess BitsPerSample ColorComponents YCbCrSubSampling`),
    ],
    [/^JFIF$/i, [...inLayouts(JPEG_LAYOUTS.jfif), 'JFIFVersion']],
    [/^(APP14|Adobe)$/i, inLayouts(JPEG_LAYOUTS.adobe)],
    [/^Photoshop$/i, [...inLayouts(...Object.values(PHOTOSHOP_LAYOUTS)), ...words('IPTCDigest PhotoshopThumbnail')]],
    [
      /^MP(F0?|Image\d+)$/i,
      words(`MPFVersion NumberOfImages MPImageFlags MPImageFormat MPImageType MPImageLength
      MPImageStart MPImage2 MPImage3 PreviewImage`),
    ],
    [/^(Trailer|Google)$/i, CONTAINED.values()],
    [/^(MakerNotes|Samsung)$/i, ['EmbeddedVideoFile']],
    [/^PNG(-pHYs)?$/i, inLayouts(...Object.values(PNG_LAYOUTS))],
    [
      /^(QuickTime|Keys|UserData)$/i,
      words('MajorBrand CreateDate ModifyDate CreationDate Duration GPSCoordinates MotionPhotoVideo'),
    ],
  ];
}

let groupsByName: Map<string, RegExp[]> | undefined;

/** Whether our reader can give a tag of this name at all. It reads any property of XMP, but knows only the usual ones by a bare name. */
export function isOwnField(tag: TagName): boolean {
  if (findTags(tag).length > 0 || /^XMP(-|$)/i.test(tag.group ?? '')) return true;
  if (!groupsByName) {
    groupsByName = new Map();
    for (const [groups, names] of ownNames())
      for (const name of names)
        groupsByName.set(name.toLowerCase(), [...(groupsByName.get(name.toLowerCase()) ?? []), groups]);
  }
  return groupsByName.get(tag.name.toLowerCase())?.some((groups) => !tag.group || groups.test(tag.group)) ?? false;
}
