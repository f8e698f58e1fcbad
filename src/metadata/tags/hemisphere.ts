// The sign of a coordinate or an altitude, as a user types it or ExifTool prints it.

export const isNegative = (typed: string): boolean =>
  /^\s*-|[\s\d"″°'′](S|W|south|west|below sea level)\s*$/i.test(typed);

export const hasSign = (typed: string): boolean =>
  isNegative(typed) || /^\s*\+|[\s\d"″°'′](N|E|north|east|above sea level)\s*$/i.test(typed);

export const unsignedAltitude = (typed: string): string => typed.replace(/^\s*-|\s*(above|below) sea level\s*$/gi, '');

/** For a tag whose sign EXIF keeps in another, named like it with `Ref`. */
export const isSigned = (name: string): boolean => /^GPS(Dest)?(Lat|Long|Alt)itude$/i.test(name);
