// The sign of a coordinate or an altitude, as a user types it or ExifTool prints it.
import { expected } from '../../errors.js';

/** Before or after the number. A dash between numbers is no sign. */
const SIGNS = /^\s*[-+]|[-+]\s*$|(?<![a-z])(?:[NSEW]|north|south|east|west|(?:above|below) sea level)(?![a-z])/gi;

/** Word processors and spreadsheets have a minus sign and digits of their own. */
export const plainDigits = (typed: string): string =>
  typed.replace(/[−–]/g, '-').replace(/[！-～]/g, (wide) => wide.normalize('NFKC'));

const signsOf = (typed: string): string[] =>
  plainDigits(typed)
    .match(SIGNS)
    ?.map((sign) => sign.trim().charAt(0).toUpperCase()) ?? [];

export const isNegative = (typed: string): boolean => signsOf(typed).some((sign) => '-SWB'.includes(sign));
export const hasSign = (typed: string): boolean => signsOf(typed).length > 0;

/** For a tag whose sign EXIF keeps in another, named like it with `Ref`. */
export const isSigned = (name: string): boolean => /^GPS(Dest)?(Lat|Long|Alt)itude$/i.test(name);

/** A coordinate or the altitude of the camera, or the sign of one. */
export const isOfPosition = (name: string): boolean => /^GPS(Lat|Long|Alt)itude(Ref)?$/i.test(name);

/** Throws for signs that disagree, and for east or west in a latitude. */
export function checkSign(name: string, typed: string): void {
  const [plus, minus] = name.endsWith('Latitude') ? 'NS' : name.endsWith('Longitude') ? 'EW' : 'AB';
  const allowed = isNegative(typed) ? `-${minus}` : `+${plus}`;
  if (!signsOf(typed).every((sign) => allowed.includes(sign)))
    throw expected(plus === 'A' ? 'one sign' : `one sign, or ${plus} or ${minus}`, typed);
}

export const unsigned = (typed: string): string => plainDigits(typed).replace(SIGNS, '');
