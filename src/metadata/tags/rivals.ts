// Maker notes have tags named like standard ones, and ExifTool often prefers them. This table says when that can
// happen, so that only those files go to ExifTool. It holds no meanings.
import { MARKER } from '../../containers/jpeg.js';
import type { Entry } from '../../containers/tiff.js';
import { readMakerNote } from '../exif/maker-note.js';
import { type Exif, TAG } from '../exif/read.js';
import { remembering } from '../fields/patterns.js';

interface Maker {
  /** Tested on the Make tag and on the start of the note. */
  pattern: RegExp;
  /** Tags that win over EXIF's. After `@`, the note's entries that can hold one, in hexadecimal. */
  overrides: string;
  /** Tags that count only if EXIF lacks them. */
  supplies?: string;
}

/** Segments in which old cameras keep tags with the standard names: CIFF, PictureInfo and GoPro's. */
export const OLD_METADATA = [
  { marker: MARKER.APP0, signature: 'II' },
  { marker: MARKER.APP0, signature: 'MM' },
  { marker: MARKER.APP0 + 12, signature: '' },
  { marker: MARKER.APP0 + 6, signature: 'GoPro' },
];

const LOOK = 'Contrast Saturation Sharpness';
const EXPOSURE = 'ExposureTime FNumber ISO FocalLength ApertureValue ShutterSpeedValue BrightnessValue';
const LENS = 'LensModel LensSerialNumber SerialNumber';
const PLACE = 'City Country CountryCode Location State Title';
const RESOLUTION = 'XResolution YResolution ResolutionUnit YCbCrPositioning';

// biome-ignore format: a table
const MAKERS: readonly Maker[] = [
  { pattern: /^apple/im, overrides: 'ImageUniqueID' },
  { pattern: /^canon/im, overrides: `${LOOK} ${LENS} ColorSpace ExposureCompensation FileNumber FocalLength@4059 ImageUniqueID MeteringMode OwnerName WhiteBalance`, supplies: EXPOSURE },
  { pattern: /^casio|^QVC/im, overrides: `${LOOK} FocalLength@1d WhiteBalance`, supplies: 'ISO' },
  { pattern: /^fujifilm|^general imaging|^GE\0/im, overrides: `${LOOK} WhiteBalance`, supplies: 'Rating' },
  { pattern: /^hewlett|^hp|^vivitar/im, overrides: 'ExposureTime FNumber ISO SerialNumber' },
  { pattern: /kodak/im, overrides: `${LENS} DateTimeOriginal ExposureCompensation ExposureTime FNumber Flash ISO MeteringMode Sharpness TimeCreated WhiteBalance`, supplies: 'FocalLength' },
  { pattern: /^leica|^panasonic/im, overrides: `${LOOK} ${LENS} ${PLACE} FNumber@35a FocalLengthIn35mmFormat ISO@d1 Orientation@5ff WhiteBalance`, supplies: `${EXPOSURE} ExposureMode FocusDistance@304,40a` },
  { pattern: /^motorola/im, overrides: 'CustomRendered SerialNumber' },
  { pattern: /^nikon/im, overrides: `${LOOK} ${LENS} ${PLACE} ${RESOLUTION} ColorSpace FileNumber LightSource WhiteBalance`, supplies: `${EXPOSURE} FocusDistance@98` },
  { pattern: /minolta|^olymp|^om |^(seiko )?epson|^agfa|^sony|^hasselblad|^CAMER/im, overrides: `${LOOK} ${LENS} ColorSpace ExposureCompensation@1006,4000 ExposureMode ExposureProgram ExposureTime@9416 FocalLength@9416 LightSource MeteringMode Rating WhiteBalance`, supplies: `${EXPOSURE} DigitalZoomRatio ExposureCompensation Flash FocalPlaneDiagonal@205,2010 FocusDistance@1,3,20,114,2050 ImageNumber` },
  { pattern: /^pentax|^asahi|^ricoh|^AOC\0/im, overrides: `${LOOK} ${LENS} Artist@22e ColorSpace Copyright@22f ExposureCompensation ExposureProgram FocalLength ISO@14 MeteringMode Model@23f WhiteBalance`, supplies: `${EXPOSURE} SensorSize@35` },
  { pattern: /^phase one|^leaf|^mamiya/im, overrides: `${EXPOSURE} ${LENS} ExposureCompensation ImageNumber MaxApertureValue Software` },
  { pattern: /^reconyx/im, overrides: `${LOOK} FileNumber Flash SerialNumber`, supplies: 'DateTimeOriginal' },
  { pattern: /^samsung/im, overrides: `${RESOLUTION} ColorSpace ExposureCompensation@a013 ExposureTime@a018 ISO@a014 SerialNumber`, supplies: 'FNumber@a019 FocalLengthIn35mmFormat@a01a' },
  { pattern: /^sigma|^foveon/im, overrides: `${LOOK} ColorSpace ExposureCompensation ExposureMode ISO@86 MeteringMode Model@84 SerialNumber WhiteBalance`, supplies: `${EXPOSURE} Software` },
];

/** For each name, the entries that can hold it; none if any can. */
type Rivals = Map<string, readonly number[]>;

function rivalsOf(list: string): Rivals {
  const pairs = list.split(' ').map((one) => one.split('@'));
  // Of two mentions, the first counts.
  return new Map(
    pairs
      .reverse()
      .map(([name = '', holders]) => [name, holders?.split(',').map((id) => Number.parseInt(id, 16)) ?? []]),
  );
}

const parsed = new Map<Maker, { ifPresent: Rivals; ifMissing: Rivals }>();

function parse(maker: Maker): { ifPresent: Rivals; ifMissing: Rivals } {
  const { overrides, supplies = '' } = maker;
  const rivals = parsed.get(maker) ?? {
    ifPresent: rivalsOf(overrides),
    ifMissing: rivalsOf(`${supplies} ${overrides}`),
  };
  parsed.set(maker, rivals);
  return rivals;
}

const makersOf = remembering((marks) => MAKERS.filter(({ pattern }) => pattern.test(marks)).map(parse));

export type Doubt = (name: string, hasStandardValue: boolean) => boolean;

/** Tells whether the maker note could decide what ExifTool gives for a tag. */
export function makerNoteDoubt(exif: Exif | undefined): Doubt {
  const note = exif?.entry('ExifIFD', TAG.MakerNote);
  if (!exif || !note) return () => false;
  const marks = `${exif.text('IFD0', TAG.Make)}\n${exif.tiff.source.read(note.valueAt, 10).toString('latin1')}`;
  const makers = makersOf(marks);
  let entries: readonly Entry[] | undefined;
  return (name, hasStandardValue) =>
    makers.some(({ ifPresent, ifMissing }) => {
      const holders = (hasStandardValue ? ifPresent : ifMissing).get(name);
      if (!holders?.length) return holders !== undefined;
      entries ??= readMakerNote(exif)?.entries ?? [];
      return entries.some(({ tag }) => holders.includes(tag));
    });
}

/** For a file that keeps its note outside the Exif directory, where we cannot see which entries it has. */
export const makerMayOverride = (make: string, name: string): boolean =>
  makersOf(make).some(({ ifPresent }) => ifPresent.has(name));

export const makerNoteMayDecide = (exif: Exif | undefined, name: string, hasStandardValue: boolean): boolean =>
  makerNoteDoubt(exif)(name, hasStandardValue);
