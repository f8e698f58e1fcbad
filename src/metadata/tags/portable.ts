// Which tags tell of the shot and can go to another file, and which only describe the file that has them.
import type { Field } from '../fields/field.js';

/** Sizes, offsets, versions and digests, and what the file system says. */
const OF_THE_FILE = new RegExp(
  `^(${[
    'SourceFile|Directory|File(?!Source|Number)\\w+|MIMEType|Warning|Error|Megapixels|ImageSize|ExifByteOrder',
    '(Exif|Related)?Image(Width|Height|Length)|BitsPerSample|Compression|PhotometricInterpretation|SamplesPerPixel',
    'RowsPerStrip|PlanarConfiguration|YCbCr\\w+|ComponentsConfiguration|CompressedBitsPerPixel|SubfileType|Predictor',
    '(Thumbnail|Preview|OtherImage|JpgFromRaw|MPImage|Strip|Tile)\\w*|OffsetSchema|Padding|Interop\\w+|PrintIM\\w*',
    '(Exif|Flashpix|JFIF|ApplicationRecord|EnvelopeRecord)Version|CodedCharacterSet|XMPToolkit|HasExtendedXMP|\\w*Digest',
  ].join('|')})$`,
  'i',
);
/** They say how this file's pixels are to be shown. */
const OF_THE_PIXELS =
  /^(Orientation|[XY]Resolution|ResolutionUnit|ColorSpace|ColorMode|ICCProfileName|Gamma|WhitePoint|PrimaryChromaticities|ReferenceBlackWhite|TransferFunction|FocalPlane\w+|Subject(Area|Location)|ImageUniqueID|Format|ImageRegion\w*|DocumentAncestors)$/i;
/** Not edit histories, develop settings, faces or the directory of a motion photo. */
const OF_THE_SHOT =
  /^(ExifIFD|GPS|IPTC|XMP-(dc|xmp|xmpRights|photoshop|iptcCore|iptcExt|lr|plus|cc|aux|exif|exifEX|tiff|digiKam|microsoft|mediapro|acdsee))$/;
/** In a raw file, the first directory also describes the sensor's data. */
const OF_THE_SHOT_IN_IFD0 =
  /^(DocumentName|ImageDescription|Make|Model|Software|ModifyDate|Artist|HostComputer|Copyright|Rating\w*|XP\w+)$/;

export const describesFile = (name: string): boolean => OF_THE_FILE.test(name);

/** What is printed for binary data, for a division by zero and for a clock that was never set. */
export const isNoValue = (text: string): boolean =>
  /^(\(Binary data \d+ bytes.*|undef( undef)*|inf|Unknown \(\)|0000:00:00.*|[\s:]*)$/s.test(text);

export function isPortable({ family, group, name }: Pick<Field, 'family' | 'group' | 'name'>): boolean {
  if (describesFile(name) || OF_THE_PIXELS.test(name)) return false;
  if (family === 'File') return name === 'Comment';
  return group === 'IFD0' ? OF_THE_SHOT_IN_IFD0.test(name) : OF_THE_SHOT.test(group);
}
