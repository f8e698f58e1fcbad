// All EXIF tags that we show, by their numbers.
import { TYPE } from '../../containers/tiff.js';
import { DNG_TAGS } from './dng-table.js';
import { EXIF_IFD_TAGS, GPS_TAGS, IFD0_TAGS } from './exif-table.js';
import { type Form, plain, readOnly, text, trimmed } from './forms.js';
import type { ExifRow, ShownRow } from './tag.js';
import { NEWER_GPS_TAGS, RARE_EXIF_TAGS, TIFF_TAGS } from './tiff-table.js';

export interface ShownTag {
  name: string;
  form: Form;
  /** The standard's, for a tag that we also write. */
  type?: number;
  /** It yields to a namesake, unless it is the main picture's. */
  isWeak: boolean;
  /** Its value is worked out from the stored numbers, as degrees are from minutes and seconds. */
  isConverted: boolean;
}

/** Each picture in a file has its own. */
const OF_A_PICTURE = new RegExp(
  '^(Image(Width|Height|Description)|BitsPerSample|Compression|PhotometricInterpretation|Orientation|SamplesPerPixel|' +
    'RowsPerStrip|[XY]Resolution|ResolutionUnit|PlanarConfiguration|YCbCr.*|ReferenceBlackWhite|PrimaryChromaticities)$',
);
const WHITE_BALANCE = 0xa403;
const FIRST_OF_CAMERA_RAW = 0xfde8;

type Oddities = Record<string, readonly [printed: string, numeric: string]>;
const ODD_APERTURE: Oddities = { undef: ['1.0', '1'], inf: ['Inf', 'Inf'] };

/** What ExifTool makes of 0/0 and 1/0, which cameras write for a manual lens. Templates keep `undef` and `inf`. */
const ODDITIES: Record<string, Oddities> = {
  ApertureValue: ODD_APERTURE,
  MaxApertureValue: ODD_APERTURE,
  ShutterSpeedValue: { undef: ['0', '0'], inf: ['0', '0'] },
  ExposureCompensation: { undef: ['0', 'undef'], inf: ['+Inf', 'inf'] },
  FocalLength: { undef: ['0.0 mm', 'undef'], inf: ['Inf mm', 'inf'] },
  GPSHPositioningError: { undef: ['undef m', 'undef'], inf: ['inf m', 'inf'] },
};

function withOddities(form: Form, odd: Oddities | undefined): Form {
  if (!odd) return form;
  const oddities = new Map(Object.entries(odd));
  const { print, numeric = plain } = form;
  return {
    ...form,
    print: (value) => oddities.get(numeric(value))?.[0] ?? print(value),
    numeric: (value) => oddities.get(numeric(value))?.[1] ?? numeric(value),
  };
}

function tableOf(written: readonly ExifRow[], shown: readonly ShownRow[] = []): Map<number, ShownTag> {
  const row = (id: number, name: string, form: Form, type?: number): [number, ShownTag] => [
    id,
    {
      name,
      form: withOddities(form, ODDITIES[name]),
      type,
      isConverted: form.numeric !== undefined,
      isWeak: OF_A_PICTURE.test(name) || id === WHITE_BALANCE || id >= FIRST_OF_CAMERA_RAW,
    },
  ];
  return new Map([
    ...written.map(([id, name, type, form]) => row(id, name, form, type)),
    ...shown.map(([id, name, form = readOnly]) => row(id, name, form)),
  ]);
}

/** Writers put tags in any directory, so all but GPS share one table. */
export const MAIN_TABLE = tableOf([...IFD0_TAGS, ...EXIF_IFD_TAGS], [...TIFF_TAGS, ...RARE_EXIF_TAGS, ...DNG_TAGS]);
export const GPS_TABLE = tableOf(GPS_TAGS, NEWER_GPS_TAGS);
/** In the first directory of Panasonic's raw files, most numbers have meanings of their own. */
export const PANASONIC_TABLE = tableOf(
  IFD0_TAGS.filter(([, name]) => /^(Make|Model|Orientation|Artist|Copyright)$/.test(name)),
  [[0x0017, 'ISO']],
);

/** For XMP's copy of a tag. */
export function exifFormNamed(wanted: string): { form: Form; isText: boolean } | undefined {
  const tag = [...MAIN_TABLE.values(), ...GPS_TABLE.values()].find(({ name }) => name === wanted);
  if (!tag || tag.form.binaryOver !== undefined) return undefined;
  const isVersion = tag.type === TYPE.UNDEFINED || /Version$/.test(wanted);
  return { form: tag.form, isText: isVersion || tag.form === text || tag.form === trimmed };
}
