// Tags that are worked out from others. One that a maker note could change is left out.
import type { Size } from '../../lossless/geometry.js';
import { FLASH } from '../tags/exif-table.js';
import { exifDateTime, fixed, numbersOf, precise } from '../tags/forms.js';
import { cfaPattern, dimensions, printCoordinate } from '../tags/shown-forms.js';
import { COMPOSITE, type Collector } from './collector.js';
import { Ingredients } from './ingredients.js';
import { addOptics } from './optics.js';
import { remembering } from './patterns.js';

const SUBSECOND_DATES = [
  ['CreateDate', 'Digitized'],
  ['DateTimeOriginal', 'Original'],
  ['ModifyDate', ''],
] as const;
const SIDES = { Latitude: ['NS', 'North', 'South'], Longitude: ['EW', 'East', 'West'] } as const;

const words = (text: string): Set<string> => new Set(text.split(/\s+/));

export const COMPOSITE_NAMES = words(`Aperture CFAPattern CircleOfConfusion DOF DateTimeCreated DateTimeOriginal
  DigitalCreationDateTime FOV Flash FocalLength35efl GPSAltitude GPSAltitudeRef GPSDateTime GPSDestLatitude
  GPSDestLatitudeRef GPSDestLongitude GPSDestLongitudeRef GPSLatitude GPSLatitudeRef GPSLongitude GPSLongitudeRef
  GPSPosition HyperfocalDistance ImageSize LightValue Megapixels Rotation ScaleFactor35efl ShutterSpeed SubSecCreateDate
  SubSecDateTimeOriginal SubSecModifyDate`);

/** What they are made of. */
const INGREDIENT = new RegExp(
  '^(CFA|GPS|SubSec|OffsetTime|Flash|Focal|DigitalCreation|(Exif)?Image(Width|Height)$|(Date|Time)Created$|(Create|Modify)Date$|' +
    '(DateTimeOriginal|FNumber|ApertureValue|ExposureTime|ShutterSpeedValue|ISO|Make|DigitalZoomRatio)$|\\w+Distance$)',
);

export const isIngredient = remembering((name) => INGREDIENT.test(name));

function addSize(from: Ingredients, size: Size | undefined): void {
  const { width = from.number('ImageWidth'), height = from.number('ImageHeight') } = size ?? {};
  if (width === undefined || height === undefined) return;
  from.out.add(COMPOSITE, 'ImageSize', [width, height], dimensions);
  from.give('Megapixels', (width * height) / 1e6, (value) => fixed(value, value >= 1 ? 1 : value >= 0.001 ? 3 : 6));
}

function addDates(from: Ingredients): void {
  const add = (name: string, text: string): unknown => from.out.add(COMPOSITE, name, text, exifDateTime);
  for (const [name, suffix] of SUBSECOND_DATES) {
    const date = from.inGroup('EXIF', name);
    const fraction = from.inGroup('EXIF', `SubSecTime${suffix}`)?.match(/^\d+/)?.[0];
    const [, sign, hours = '', minutes] =
      from.inGroup('EXIF', `OffsetTime${suffix}`)?.match(/^([+-])(\d\d?):(\d\d)/) ?? [];
    if (date === undefined) continue;
    const exact = fraction ? date.replace(/ \d\d:\d\d:\d\d(?!\.\d)/, `$&.${fraction}`) : date;
    const offset = sign && !/[+-]/.test(date) ? `${sign}${hours.padStart(2, '0')}:${minutes}` : '';
    if (exact + offset !== date) add(`SubSec${name}`, exact + offset);
  }
  const join = (family: string, name: string, dayName: string, timeName: string, zone = ''): void => {
    const [day, time] = [from.inGroup(family, dayName), from.inGroup(family, timeName)];
    if (day !== undefined && time !== undefined && ((day && time) || name !== 'DateTimeOriginal'))
      add(name, `${day} ${time}${zone}`);
  };
  join('EXIF', 'GPSDateTime', 'GPSDateStamp', 'GPSTimeStamp', 'Z');
  join('IPTC', 'DateTimeCreated', 'DateCreated', 'TimeCreated');
  join('IPTC', 'DigitalCreationDateTime', 'DigitalCreationDate', 'DigitalCreationTime');
  if (from.text('DateTimeOriginal') === undefined && !from.isDoubtful('DateTimeOriginal'))
    join('IPTC', 'DateTimeOriginal', 'DateCreated', 'TimeCreated');
}

/** Gives the signed angle, from whichever tag has it. */
function addCoordinate(
  from: Ingredients,
  name: string,
  axis: keyof typeof SIDES,
  ofMovie?: number,
): number | undefined {
  const [sides, positive, negative] = SIDES[axis];
  const inXmp = from.inGroup('XMP-exif', name);
  if (inXmp) {
    const isNegative = inXmp.startsWith('-');
    from.giveText(`${name}Ref`, isNegative ? negative : positive, sides.charAt(Number(isNegative)));
  }
  const [unsigned, side] = [from.inGroup('EXIF', name), from.inGroup('EXIF', `${name}Ref`)];
  const sign = side?.toUpperCase().startsWith(sides.charAt(1)) ? -1 : 1;
  const angle = ofMovie ?? (unsigned && side !== undefined ? sign * Number(unsigned) : undefined);
  if (angle !== undefined) from.give(name, angle, () => printCoordinate(angle, sides));
  return angle;
}

function addAltitude(from: Ingredients, ofMovie: number | undefined): void {
  const level = (isBelow: boolean): string => `${isBelow ? 'Below' : 'Above'} Sea Level`;
  if (ofMovie !== undefined) {
    from.give('GPSAltitude', Math.abs(ofMovie), (metres) => `${precise(metres)} m`);
    from.give('GPSAltitudeRef', Number(ofMovie < 0), () => level(ofMovie < 0));
  }
  for (const family of ['EXIF', 'XMP']) {
    const [metres, side] = [
      Number(from.inGroup(family, 'GPSAltitude') || Number.NaN),
      from.inGroup(family, 'GPSAltitudeRef'),
    ];
    if (!Number.isFinite(metres) || !/^[01]$/.test(side ?? '')) continue;
    const printed = `${precise(Math.trunc(metres * 10) / 10)} m ${level(side === '1')}`;
    from.give('GPSAltitude', side === '1' ? -Math.abs(metres) : metres, () => printed);
    return;
  }
}

function addPlace(from: Ingredients): void {
  const ofMovie = from.text('GPSCoordinates')?.split(' ').map(Number) ?? [];
  addAltitude(from, ofMovie[2]);
  addCoordinate(from, 'GPSDestLatitude', 'Latitude');
  addCoordinate(from, 'GPSDestLongitude', 'Longitude');
  const [latitude, longitude] = (['Latitude', 'Longitude'] as const).map((axis, index) => {
    const angle = addCoordinate(from, `GPS${axis}`, axis, ofMovie[index]);
    return angle === undefined
      ? from.field(`GPS${axis}`)
      : { numeric: precise(angle), printed: printCoordinate(angle, SIDES[axis][0]) };
  });
  if (!latitude?.numeric || !longitude?.numeric) return;
  from.giveText('GPSPosition', `${latitude.printed}, ${longitude.printed}`, `${latitude.numeric} ${longitude.numeric}`);
}

/** XMP has a structure for what EXIF packs into one number. */
function addFlash(from: Ingredients): void {
  const parts = ['Fired', 'Return', 'Mode', 'Function', 'RedEyeMode'].map((part) =>
    from.inGroup('XMP', `Flash${part}`),
  );
  if (parts.every((part) => part === undefined)) return;
  const shifts = [0, 1, 3, 5, 6];
  const bits = parts.map(
    (part, at) => (at === 1 || at === 2 ? Number(part) : Number(/^true$/i.test(part ?? ''))) << (shifts[at] as number),
  );
  from.out.add(
    COMPOSITE,
    'Flash',
    bits.reduce((all, one) => all | one),
    FLASH,
  );
}

function addPattern(from: Ingredients): void {
  const [size = [], cells = []] = ['CFARepeatPatternDim', 'CFAPattern2'].map((name) =>
    numbersOf(from.text(name) ?? ''),
  );
  if (size.length === 2 && cells.length === size.reduce((a, b) => a * b))
    from.out.add(COMPOSITE, 'CFAPattern', [...size, ...cells], cfaPattern);
}

/** `size` is that of the main picture, where the first ImageWidth may be a preview's. */
export function addComposites(out: Collector, size: Size | undefined): void {
  const from = new Ingredients(out, isIngredient);
  addSize(from, size);
  addOptics(from);
  addDates(from);
  if (from.hasAny('GPS')) addPlace(from);
  if (from.out.fields.some(({ group }) => group === 'XMP-exif')) addFlash(from);
  if (from.hasAny('CFARepeat')) addPattern(from);
}
