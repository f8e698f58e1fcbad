// The standard EXIF and GPS tags (CIPA DC-008 tables 4 to 15), under ExifTool's names. One row a tag.
import { TYPE } from '../../containers/tiff.js';
import * as form from './forms.js';
import type { ExifRow } from './tag.js';

const { ASCII, BYTE, LONG, RATIONAL, SHORT, SRATIONAL, UNDEFINED } = TYPE;
const { choice, number, readOnly, text, trimmed } = form;

export const unknownInHex = (key: string): string =>
  `Unknown (${/^\d+$/.test(key) ? `0x${Number(key).toString(16)}` : key})`;

const UNITS = { 1: 'None', 2: 'inches', 3: 'cm' };
export const COLOUR_SPACES = {
  1: 'sRGB',
  2: 'Adobe RGB',
  65533: 'Wide Gamut RGB',
  65534: 'ICC Profile',
  65535: 'Uncalibrated',
};
export const SEA_LEVEL = { 0: 'Above Sea Level', 1: 'Below Sea Level' };
const STRENGTH = choice({ 0: 'Normal', 1: 'Low', 2: 'High' });
const NORTH = choice({ M: 'Magnetic North', T: 'True North' });
const NORTH_SOUTH = choice({ N: 'North', S: 'South' });
const EAST_WEST = choice({ E: 'East', W: 'West' });

// biome-ignore format: a table
const ORIENTATION = choice({
  1: 'Horizontal (normal)', 2: 'Mirror horizontal', 3: 'Rotate 180', 4: 'Mirror vertical',
  5: 'Mirror horizontal and rotate 270 CW', 6: 'Rotate 90 CW', 7: 'Mirror horizontal and rotate 90 CW', 8: 'Rotate 270 CW',
});

// biome-ignore format: a table
export const LIGHT_SOURCES = {
  0: 'Unknown', 1: 'Daylight', 2: 'Fluorescent', 3: 'Tungsten (Incandescent)', 4: 'Flash', 9: 'Fine Weather',
  10: 'Cloudy', 11: 'Shade', 12: 'Daylight Fluorescent', 13: 'Day White Fluorescent', 14: 'Cool White Fluorescent',
  15: 'White Fluorescent', 16: 'Warm White Fluorescent', 17: 'Standard Light A', 18: 'Standard Light B',
  19: 'Standard Light C', 20: 'D55', 21: 'D65', 22: 'D75', 23: 'D50', 24: 'ISO Studio Tungsten', 255: 'Other',
};

// biome-ignore format: a table
export const FLASH = choice({
  0: 'No Flash', 1: 'Fired', 5: 'Fired, Return not detected', 7: 'Fired, Return detected', 8: 'On, Did not fire',
  9: 'On, Fired', 13: 'On, Return not detected', 15: 'On, Return detected', 16: 'Off, Did not fire',
  20: 'Off, Did not fire, Return not detected', 24: 'Auto, Did not fire', 25: 'Auto, Fired',
  29: 'Auto, Fired, Return not detected', 31: 'Auto, Fired, Return detected', 32: 'No flash function',
  48: 'Off, No flash function', 65: 'Fired, Red-eye reduction', 69: 'Fired, Red-eye reduction, Return not detected',
  71: 'Fired, Red-eye reduction, Return detected', 73: 'On, Red-eye reduction',
  77: 'On, Red-eye reduction, Return not detected', 79: 'On, Red-eye reduction, Return detected',
  80: 'Off, Red-eye reduction', 88: 'Auto, Did not fire, Red-eye reduction', 89: 'Auto, Fired, Red-eye reduction',
  93: 'Auto, Fired, Red-eye reduction, Return not detected', 95: 'Auto, Fired, Red-eye reduction, Return detected',
}, unknownInHex);

// biome-ignore format: a table
export const IFD0_TAGS: readonly ExifRow[] = [
  [0x010d, 'DocumentName', ASCII, text],
  [0x010e, 'ImageDescription', ASCII, text],
  [0x010f, 'Make', ASCII, trimmed],
  [0x0110, 'Model', ASCII, trimmed],
  [0x0112, 'Orientation', SHORT, ORIENTATION],
  [0x011a, 'XResolution', RATIONAL, number],
  [0x011b, 'YResolution', RATIONAL, number],
  [0x0128, 'ResolutionUnit', SHORT, choice(UNITS)],
  [0x0131, 'Software', ASCII, trimmed],
  [0x0132, 'ModifyDate', ASCII, form.exifDateTime],
  [0x013b, 'Artist', ASCII, trimmed],
  [0x013c, 'HostComputer', ASCII, text],
  [0x0213, 'YCbCrPositioning', SHORT, choice({ 1: 'Centered', 2: 'Co-sited' })],
  [0x8298, 'Copyright', ASCII, trimmed],
];

// biome-ignore format: a table
export const EXIF_IFD_TAGS: readonly ExifRow[] = [
  [0x829a, 'ExposureTime', RATIONAL, form.exposureTime],
  [0x829d, 'FNumber', RATIONAL, form.fNumber],
  [0x8822, 'ExposureProgram', SHORT, choice({
    0: 'Not Defined', 1: 'Manual', 2: 'Program AE', 3: 'Aperture-priority AE', 4: 'Shutter speed priority AE',
    5: 'Creative (Slow speed)', 6: 'Action (High speed)', 7: 'Portrait', 8: 'Landscape', 9: 'Bulb',
  })],
  [0x8824, 'SpectralSensitivity', ASCII, text],
  [0x8827, 'ISO', SHORT, form.list],
  [0x8831, 'StandardOutputSensitivity', LONG, number],
  [0x8832, 'RecommendedExposureIndex', LONG, number],
  [0x8833, 'ISOSpeed', LONG, number],
  [0x9000, 'ExifVersion', UNDEFINED, readOnly],
  [0x9003, 'DateTimeOriginal', ASCII, form.exifDateTime],
  [0x9004, 'CreateDate', ASCII, form.exifDateTime],
  [0x9010, 'OffsetTime', ASCII, form.offset],
  [0x9011, 'OffsetTimeOriginal', ASCII, form.offset],
  [0x9012, 'OffsetTimeDigitized', ASCII, form.offset],
  [0x9102, 'CompressedBitsPerPixel', RATIONAL, number],
  [0x9201, 'ShutterSpeedValue', SRATIONAL, form.apexShutter],
  [0x9202, 'ApertureValue', RATIONAL, form.apexAperture],
  [0x9203, 'BrightnessValue', SRATIONAL, number],
  [0x9204, 'ExposureCompensation', SRATIONAL, form.stops],
  [0x9205, 'MaxApertureValue', RATIONAL, form.apexAperture],
  [0x9206, 'SubjectDistance', RATIONAL, form.withUnit('m')],
  [0x9207, 'MeteringMode', SHORT, choice({
    0: 'Unknown', 1: 'Average', 2: 'Center-weighted average', 3: 'Spot', 4: 'Multi-spot', 5: 'Multi-segment',
    6: 'Partial', 255: 'Other',
  })],
  [0x9208, 'LightSource', SHORT, choice(LIGHT_SOURCES)],
  [0x9209, 'Flash', SHORT, FLASH],
  [0x920a, 'FocalLength', RATIONAL, form.withUnit('mm', 1)],
  [0x9211, 'ImageNumber', LONG, number],
  [0x9214, 'SubjectArea', SHORT, readOnly],
  [0x9286, 'UserComment', UNDEFINED, trimmed],
  [0x9290, 'SubSecTime', ASCII, trimmed],
  [0x9291, 'SubSecTimeOriginal', ASCII, trimmed],
  [0x9292, 'SubSecTimeDigitized', ASCII, trimmed],
  [0xa000, 'FlashpixVersion', UNDEFINED, readOnly],
  [0xa001, 'ColorSpace', SHORT, choice(COLOUR_SPACES)],
  [0xa002, 'ExifImageWidth', SHORT, number],
  [0xa003, 'ExifImageHeight', SHORT, number],
  [0xa004, 'RelatedSoundFile', ASCII, text],
  [0xa20e, 'FocalPlaneXResolution', RATIONAL, number],
  [0xa20f, 'FocalPlaneYResolution', RATIONAL, number],
  [0xa210, 'FocalPlaneResolutionUnit', SHORT, choice({ ...UNITS, 4: 'mm', 5: 'um' })],
  [0xa215, 'ExposureIndex', RATIONAL, number],
  [0xa217, 'SensingMethod', SHORT, choice({
    1: 'Not defined', 2: 'One-chip color area', 3: 'Two-chip color area', 4: 'Three-chip color area',
    5: 'Color sequential area', 7: 'Trilinear', 8: 'Color sequential linear',
  })],
  [0xa401, 'CustomRendered', SHORT, choice({
    0: 'Normal', 1: 'Custom', 2: 'HDR (no original saved)', 3: 'HDR (original saved)', 4: 'Original (for HDR)',
    6: 'Panorama', 7: 'Portrait HDR', 8: 'Portrait',
  })],
  [0xa402, 'ExposureMode', SHORT, choice({ 0: 'Auto', 1: 'Manual', 2: 'Auto bracket' })],
  [0xa403, 'WhiteBalance', SHORT, choice({ 0: 'Auto', 1: 'Manual' })],
  [0xa404, 'DigitalZoomRatio', RATIONAL, number],
  [0xa405, 'FocalLengthIn35mmFormat', SHORT, form.withUnit('mm')],
  [0xa406, 'SceneCaptureType', SHORT, choice({ 0: 'Standard', 1: 'Landscape', 2: 'Portrait', 3: 'Night', 4: 'Other' })],
  [0xa407, 'GainControl', SHORT, choice({ 0: 'None', 1: 'Low gain up', 2: 'High gain up', 3: 'Low gain down', 4: 'High gain down' })],
  [0xa408, 'Contrast', SHORT, STRENGTH],
  [0xa409, 'Saturation', SHORT, STRENGTH],
  [0xa40a, 'Sharpness', SHORT, choice({ 0: 'Normal', 1: 'Soft', 2: 'Hard' })],
  [0xa40c, 'SubjectDistanceRange', SHORT, choice({ 0: 'Unknown', 1: 'Macro', 2: 'Close', 3: 'Distant' })],
  [0xa420, 'ImageUniqueID', ASCII, text],
  [0xa430, 'OwnerName', ASCII, text],
  [0xa431, 'SerialNumber', ASCII, text],
  [0xa433, 'LensMake', ASCII, text],
  [0xa434, 'LensModel', ASCII, text],
  [0xa435, 'LensSerialNumber', ASCII, text],
  [0xa500, 'Gamma', RATIONAL, number],
];

// biome-ignore format: a table
export const GPS_TAGS: readonly ExifRow[] = [
  [0x00, 'GPSVersionID', BYTE, form.dotted],
  [0x01, 'GPSLatitudeRef', ASCII, NORTH_SOUTH],
  [0x02, 'GPSLatitude', RATIONAL, form.degrees(90)],
  [0x03, 'GPSLongitudeRef', ASCII, EAST_WEST],
  [0x04, 'GPSLongitude', RATIONAL, form.degrees(180)],
  [0x05, 'GPSAltitudeRef', BYTE, choice(SEA_LEVEL)],
  [0x06, 'GPSAltitude', RATIONAL, form.withUnit('m')],
  [0x07, 'GPSTimeStamp', RATIONAL, form.gpsTime],
  [0x08, 'GPSSatellites', ASCII, text],
  [0x09, 'GPSStatus', ASCII, choice({ A: 'Measurement Active', V: 'Measurement Void' })],
  [0x0a, 'GPSMeasureMode', ASCII, choice({ 2: '2-Dimensional Measurement', 3: '3-Dimensional Measurement' })],
  [0x0b, 'GPSDOP', RATIONAL, number],
  [0x0c, 'GPSSpeedRef', ASCII, choice({ K: 'km/h', M: 'mph', N: 'knots' })],
  [0x0d, 'GPSSpeed', RATIONAL, number],
  [0x0e, 'GPSTrackRef', ASCII, NORTH],
  [0x0f, 'GPSTrack', RATIONAL, number],
  [0x10, 'GPSImgDirectionRef', ASCII, NORTH],
  [0x11, 'GPSImgDirection', RATIONAL, number],
  [0x12, 'GPSMapDatum', ASCII, text],
  [0x13, 'GPSDestLatitudeRef', ASCII, NORTH_SOUTH],
  [0x14, 'GPSDestLatitude', RATIONAL, form.degrees(90)],
  [0x15, 'GPSDestLongitudeRef', ASCII, EAST_WEST],
  [0x16, 'GPSDestLongitude', RATIONAL, form.degrees(180)],
  [0x17, 'GPSDestBearingRef', ASCII, NORTH],
  [0x18, 'GPSDestBearing', RATIONAL, number],
  [0x19, 'GPSDestDistanceRef', ASCII, choice({ K: 'Kilometers', M: 'Miles', N: 'Nautical Miles' })],
  [0x1a, 'GPSDestDistance', RATIONAL, number],
  [0x1b, 'GPSProcessingMethod', UNDEFINED, trimmed],
  [0x1c, 'GPSAreaInformation', UNDEFINED, trimmed],
  [0x1d, 'GPSDateStamp', ASCII, form.gpsDate],
  [0x1e, 'GPSDifferential', SHORT, choice({ 0: 'No Correction', 1: 'Differential Corrected' })],
  [0x1f, 'GPSHPositioningError', RATIONAL, form.withUnit('m')],
];
