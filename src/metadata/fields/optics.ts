// The composites of exposure and lens. Lengths are in millimetres, and distances in metres.
import { TAG } from '../exif/read.js';
import { fixed, fNumber, precise, seconds } from '../tags/forms.js';
import type { Ingredients } from './ingredients.js';

const FULL_FRAME = { width: 36, diagonal: Math.sqrt(36 ** 2 + 24 ** 2) };
/** The customary circle of confusion is this part of the diagonal. */
const CIRCLES_A_DIAGONAL = 1440;
const INCH = 25.4;
const MILLIMETRES_A_UNIT: Record<number, number> = { 3: 10, 4: 1, 5: 0.001 };
/** ExifTool's field of view rests on this value. */
// biome-ignore lint/suspicious/noApproximativeNumericConstant: see above
const ROUGH_PI = 3.14159;

/** ExifTool works on with a composite's 15 digits. */
const asPrinted = (value: number): number => Number(value.toPrecision(15));
const isCanon = (from: Ingredients): boolean => from.text('Make') === 'Canon';

/** The first of these tags that the file has, unless a maker note may know better. */
function sure(from: Ingredients, ...names: string[]): number | undefined {
  for (const name of names) {
    if (from.isDoubtful(name)) return undefined;
    const text = from.text(name);
    if (text !== undefined)
      return !text.includes(',') && (name === 'ISO' || !text.includes(' ')) ? from.number(name) : undefined;
  }
  return undefined;
}

/** Canon writes the sensor's size, in thousandths of an inch, as the denominators of its resolution. */
function canonDiagonal(from: Ingredients): number | undefined {
  const [across, down] = ['X', 'Y'].map((axis) => from.field(`FocalPlane${axis}Resolution`)?.typed());
  if (across?.type !== 'rational' || down?.type !== 'rational' || across.denominator === down.denominator)
    return undefined;
  const isSide = ({ numerator, denominator }: typeof across, leastPixels: number, longest: number): boolean =>
    numerator % 1000 === 0 &&
    numerator >= 1000 * leastPixels &&
    numerator < 1e7 &&
    denominator > 60 &&
    denominator < longest;
  if (!isSide(across, 640, 1500) || !isSide(down, 480, 1000)) return undefined;
  return Math.sqrt(across.denominator ** 2 + down.denominator ** 2) * 0.0254;
}

function diagonalByResolution(from: Ingredients): number | undefined {
  const across = from.number('FocalPlaneXResolution');
  if (!across) return undefined;
  const unit = MILLIMETRES_A_UNIT[from.number('FocalPlaneResolutionUnit') ?? 0] ?? INCH;
  const [width, height] = ['ExifImage', 'Image']
    .map((prefix) => [from.number(`${prefix}Width`) ?? 0, from.number(`${prefix}Height`) ?? 0] as const)
    .find(([wide, high]) => wide / high > 0.5 && wide / high < 2) ?? [0, 0];
  const down = from.number('FocalPlaneYResolution') || across;
  const diagonal = Math.sqrt((width * (unit / across)) ** 2 + (height * (unit / down)) ** 2);
  return diagonal > 1 && diagonal < 100 ? diagonal : undefined;
}

/** How much smaller than 36 by 24 the sensor is. 0 if the file does not say, and undefined if its maker note may. */
function cropFactor(from: Ingredients, focalLength: number): number | undefined {
  if (from.isDoubtful('FocalLengthIn35mmFormat')) return undefined;
  const equivalent = from.number('FocalLengthIn35mmFormat');
  if (focalLength && equivalent) return equivalent / focalLength;
  if (isCanon(from)) {
    const diagonal = canonDiagonal(from);
    const hasNote = from.out.exif?.entry('ExifIFD', TAG.MakerNote) !== undefined;
    if (hasNote && (!diagonal || (from.number('DigitalZoomRatio') ?? 1) > 1)) return undefined;
    if (diagonal) return FULL_FRAME.diagonal / diagonal;
  }
  if (from.isDoubtful('FocalPlaneDiagonal') || from.isDoubtful('SensorSize')) return undefined;
  return FULL_FRAME.diagonal / (diagonalByResolution(from) ?? Number.POSITIVE_INFINITY);
}

function addDepthOfField(from: Ingredients, focalLength: number, aperture: number, circle: number): void {
  const distance = from.number('SubjectDistance') || from.number('ApproximateFocusDistance');
  if (!distance) return;
  const blur = (aperture * circle * (distance * 1000 - focalLength)) / (focalLength * focalLength);
  const [near, far] = [distance / (1 + blur), Math.max(0, distance / (1 - blur))];
  if (!Number.isFinite(near + far)) return;
  const digits = far > near && far - near < 0.02 ? 3 : 2;
  const printed = far
    ? `${fixed(far - near, digits)} m (${fixed(near, digits)} - ${fixed(far, digits)} m)`
    : `inf (${fixed(near, 2)} m - inf)`;
  from.giveText('DOF', printed, `${precise(near)} ${precise(far)}`);
}

function addLens(from: Ingredients, aperture: number | undefined): void {
  const focalLength = sure(from, 'FocalLength');
  const exactFactor = focalLength === undefined ? undefined : cropFactor(from, focalLength);
  if (focalLength === undefined || exactFactor === undefined) return;
  const factor = asPrinted(exactFactor);
  const actual = `${fixed(focalLength, 1)} mm`;
  if (!factor) {
    from.give('FocalLength35efl', focalLength, () => actual);
    return;
  }
  const circle = asPrinted(FULL_FRAME.diagonal / (exactFactor * CIRCLES_A_DIAGONAL));
  from.give('ScaleFactor35efl', factor, (value) => fixed(value, 1));
  from.give('CircleOfConfusion', circle, (value) => `${fixed(value, 3)} mm`);
  from.give('FocalLength35efl', focalLength * factor, (value) => `${actual} (35 mm equivalent: ${fixed(value, 1)} mm)`);
  if (!focalLength) return;
  if (aperture)
    from.give(
      'HyperfocalDistance',
      (focalLength * focalLength) / (aperture * circle * 1000),
      (value) => `${fixed(value, 2)} m`,
    );
  if (from.isDoubtful('FocusDistance') || from.field('FocusDistance')) return;
  const halfAngle = Math.atan2(FULL_FRAME.width, 2 * focalLength * factor);
  from.give('FOV', (halfAngle * 360) / ROUGH_PI, (value) => `${fixed(value, 1)} deg`);
  if (aperture) addDepthOfField(from, focalLength, aperture, circle);
}

/** With a manual lens, cameras write 0 in both tags, which as an APEX value means f/1. */
function apertureOf(from: Ingredients): number | undefined {
  if (from.isDoubtful('FNumber')) return undefined;
  if ((from.text('FNumber') ?? '0') !== '0') return sure(from, 'FNumber');
  const value = sure(from, 'ApertureValue');
  return value === 1 ? undefined : value;
}

export function addOptics(from: Ingredients): void {
  const aperture = apertureOf(from);
  const [time, iso] = [sure(from, 'ExposureTime', 'ShutterSpeedValue'), sure(from, 'ISO')];
  if (aperture !== undefined) from.give('Aperture', aperture, (value) => fNumber.print(precise(value)));
  if (time !== undefined) from.give('ShutterSpeed', time, seconds);
  if (aperture && time && iso)
    from.give('LightValue', Math.log((aperture * aperture * 100) / (time * iso)) / Math.log(2), (value) =>
      fixed(value, 1),
    );
  addLens(from, aperture);
}
