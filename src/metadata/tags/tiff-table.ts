// The tags of EXIF directories that exif-table.ts lacks, or has fewer labels for: TIFF 6.0, TIFF/EP, Exif 3.0, Windows'.
import { COLOUR_SPACES, LIGHT_SOURCES, SEA_LEVEL, unknownInHex } from './exif-table.js';
import { choice, dotted } from './forms.js';
import * as form from './shown-forms.js';
import type { ShownRow } from './tag.js';

const { binary, binaryOver, labelled, windowsText } = form;

const SAMPLE_FORMATS = { 1: 'Unsigned', 2: 'Signed', 3: 'Float', 4: 'Undefined', 5: 'Complex int', 6: 'Complex float' };
const FILE_SOURCE = form.byteChoice({
  1: 'Film Scanner',
  2: 'Reflection Print Scanner',
  3: 'Digital Camera',
  '3 0 0 0': 'Sigma Digital Camera',
});

// biome-ignore format: a table
const SUBFILE_TYPE = form.flags({
  0: 'Reduced resolution', 1: 'Single page', 2: 'Transparency mask', 3: 'TIFF/IT final page',
  4: 'TIFF-FX mixed raster content',
}, {
  0: 'Full-resolution image', 1: 'Reduced-resolution image', 2: 'Single page of multi-page image',
  3: 'Single page of multi-page reduced-resolution image', 4: 'Transparency mask',
  5: 'Transparency mask of reduced-resolution image', 6: 'Transparency mask of multi-page image',
  7: 'Transparency mask of reduced-resolution multi-page image', 8: 'Depth map',
  9: 'Depth map of reduced-resolution image', 16: 'Enhanced image data', 65537: 'Alternate reduced-resolution image',
  65540: 'Semantic Mask', 4294967295: 'invalid',
});

// biome-ignore format: a table
export const SUBSAMPLING = choice({
  '1 1': 'YCbCr4:4:4 (1 1)', '1 2': 'YCbCr4:4:0 (1 2)', '1 4': 'YCbCr4:4:1 (1 4)', '2 1': 'YCbCr4:2:2 (2 1)',
  '2 2': 'YCbCr4:2:0 (2 2)', '2 4': 'YCbCr4:2:1 (2 4)', '4 1': 'YCbCr4:1:1 (4 1)', '4 2': 'YCbCr4:1:0 (4 2)',
});

// biome-ignore format: a table
export const LIGHT_SOURCE = choice({
  ...LIGHT_SOURCES, 25: 'Daylight', 26: 'Day White', 27: 'Cool White', 28: 'White', 29: 'Warm White',
  30: 'Daylight LED', 31: 'Day White LED', 32: 'Cool White LED', 33: 'White LED', 34: 'Warm White LED',
});

/** With the values of Exif 3.0, which we show and do not write. */
// biome-ignore format: a table
export const NEWER_GPS_TAGS: readonly ShownRow[] = [
  [0x05, 'GPSAltitudeRef', choice({
    ...SEA_LEVEL, 2: 'Positive Sea Level (sea-level ref)', 3: 'Negative Sea Level (sea-level ref)',
  })],
];

/** As TIFF/EP and XMP have it. */
// biome-ignore format: a table
export const SENSING_METHOD = choice({
  1: 'Monochrome area', 2: 'One-chip color area', 3: 'Two-chip color area', 4: 'Three-chip color area',
  5: 'Color sequential area', 6: 'Monochrome linear', 7: 'Trilinear', 8: 'Color sequential linear',
});

// biome-ignore format: a table
export const TIFF_TAGS: readonly ShownRow[] = [
  [0x0001, 'InteropIndex', choice({
    R03: 'R03 - DCF option file (Adobe RGB)', R98: 'R98 - DCF basic file (sRGB)', THM: 'THM - DCF thumbnail file',
  })],
  [0x0002, 'InteropVersion'], [0x000b, 'ProcessingSoftware'], [0x00fe, 'SubfileType', SUBFILE_TYPE],
  [0x00ff, 'OldSubfileType', choice({
    1: 'Full-resolution image', 2: 'Reduced-resolution image', 3: 'Single page of multi-page image',
  })],
  [0x0100, 'ImageWidth'], [0x0101, 'ImageHeight'], [0x0102, 'BitsPerSample'],
  [0x0103, 'Compression', choice({
    1: 'Uncompressed', 2: 'CCITT 1D', 3: 'T4/Group 3 Fax', 4: 'T6/Group 4 Fax', 5: 'LZW', 6: 'JPEG (old-style)',
    7: 'JPEG', 8: 'Adobe Deflate', 9: 'JBIG B&W or VC-5', 10: 'JBIG Color', 99: 'JPEG', 262: 'Kodak 262',
    32766: 'NeXt or Sony ARW Compressed 2', 32767: 'Sony ARW Compressed', 32769: 'Packed RAW',
    32770: 'Samsung SRW Compressed', 32771: 'CCIRLEW', 32772: 'Samsung SRW Compressed 2', 32773: 'PackBits',
    32809: 'Thunderscan', 32867: 'Kodak KDC Compressed', 32895: 'IT8CTPAD', 32896: 'IT8LW', 32897: 'IT8MP',
    32898: 'IT8BL', 32908: 'PixarFilm', 32909: 'PixarLog', 32946: 'Deflate', 32947: 'DCS',
    33003: 'Aperio JPEG 2000 YCbCr', 33005: 'Aperio JPEG 2000 RGB', 34661: 'JBIG', 34676: 'SGILog', 34677: 'SGILog24',
    34712: 'JPEG 2000', 34713: 'Nikon NEF Compressed', 34715: 'JBIG2 TIFF FX',
    34718: 'Microsoft Document Imaging (MDI) Binary Level Codec',
    34719: 'Microsoft Document Imaging (MDI) Progressive Transform Codec',
    34720: 'Microsoft Document Imaging (MDI) Vector', 34887: 'ESRI Lerc', 34892: 'Lossy JPEG', 34925: 'LZMA2',
    34926: 'Zstd (old)', 34927: 'WebP (old)', 34933: 'PNG', 34934: 'JPEG XR', 50000: 'Zstd', 50001: 'WebP',
    50002: 'JPEG XL (old)', 52546: 'JPEG XL', 65000: 'Kodak DCR Compressed', 65535: 'Pentax PEF Compressed',
  })],
  [0x0106, 'PhotometricInterpretation', choice({
    0: 'WhiteIsZero', 1: 'BlackIsZero', 2: 'RGB', 3: 'RGB Palette', 4: 'Transparency Mask', 5: 'CMYK', 6: 'YCbCr',
    8: 'CIELab', 9: 'ICCLab', 10: 'ITULab', 32803: 'Color Filter Array', 32844: 'Pixar LogL', 32845: 'Pixar LogLuv',
    32892: 'Sequential Color Filter', 34892: 'Linear Raw', 51177: 'Depth Map', 52527: 'Semantic Mask',
  })],
  [0x0107, 'Thresholding', choice({
    1: 'No dithering or halftoning', 2: 'Ordered dither or halftone', 3: 'Randomized dither',
  })],
  [0x0108, 'CellWidth'], [0x0109, 'CellLength'], [0x010a, 'FillOrder', choice({ 1: 'Normal', 2: 'Reversed' })],
  [0x0111, 'StripOffsets', binaryOver(32)], [0x0115, 'SamplesPerPixel'], [0x0116, 'RowsPerStrip'],
  [0x0117, 'StripByteCounts', binaryOver(32)], [0x0118, 'MinSampleValue'], [0x0119, 'MaxSampleValue'],
  [0x011c, 'PlanarConfiguration', choice({ 1: 'Chunky', 2: 'Planar' })],
  [0x011d, 'PageName'], [0x011e, 'XPosition'], [0x011f, 'YPosition'],
  [0x0122, 'GrayResponseUnit', choice({ 1: '0.1', 2: '0.001', 3: '0.0001', 4: '1e-05', 5: '1e-06' })],
  [0x0123, 'GrayResponseCurve', binary], [0x0129, 'PageNumber'], [0x012d, 'TransferFunction', binary],
  [0x013d, 'Predictor', choice({
    1: 'None', 2: 'Horizontal differencing', 3: 'Floating point', 34892: 'Horizontal difference X2',
    34893: 'Horizontal difference X4', 34894: 'Floating point X2', 34895: 'Floating point X4',
  })],
  [0x013e, 'WhitePoint'], [0x013f, 'PrimaryChromaticities'], [0x0140, 'ColorMap', form.binaryBytes], [0x0141, 'HalftoneHints'],
  [0x0142, 'TileWidth'], [0x0143, 'TileLength'], [0x0144, 'TileOffsets', binaryOver(32)],
  [0x0145, 'TileByteCounts', binaryOver(32)], [0x014c, 'InkSet', choice({ 1: 'CMYK', 2: 'Not CMYK' })],
  [0x0150, 'DotRange'], [0x0151, 'TargetPrinter'],
  [0x0152, 'ExtraSamples', choice({ 0: 'Unspecified', 1: 'Associated Alpha', 2: 'Unassociated Alpha' })],
  [0x0153, 'SampleFormat', form.each(SAMPLE_FORMATS, '; ')], [0x0154, 'SMinSampleValue'], [0x0155, 'SMaxSampleValue'],
  [0x015b, 'JPEGTables', binary],
  [0x0200, 'JPEGProc', choice({ 1: 'Baseline', 14: 'Lossless' })],
  [0x0203, 'JPEGRestartInterval'], [0x0211, 'YCbCrCoefficients'], [0x0212, 'YCbCrSubSampling', SUBSAMPLING],
  [0x0214, 'ReferenceBlackWhite'],
  [0x0303, 'RenderingIntent', form.byteChoice({
    0: 'Perceptual', 1: 'Relative Colorimetric', 2: 'Saturation', 3: 'Absolute colorimetric',
  })],
  [0x1000, 'RelatedImageFileFormat'], [0x1001, 'RelatedImageWidth'], [0x1002, 'RelatedImageHeight'], [0x4746, 'Rating'],
  [0x4749, 'RatingPercent'], [0x5110, 'PixelUnits'], [0x5111, 'PixelsPerUnitX'], [0x5112, 'PixelsPerUnitY'],
  [0x7000, 'SonyRawFileType', choice({
    0: 'Sony Uncompressed 14-bit RAW', 1: 'Sony Uncompressed 12-bit RAW', 2: 'Sony Compressed RAW',
    3: 'Sony Lossless Compressed RAW', 4: 'Sony Lossless Compressed RAW 2', 6: 'Sony Compressed RAW 2',
  })],
  [0x7010, 'SonyToneCurve'],
  [0x7031, 'VignettingCorrection', choice({
    256: 'Off', 257: 'Auto', 272: 'Auto (ILCE-1)', 511: 'No correction params available',
  })],
  [0x7032, 'VignettingCorrParams'],
  [0x7034, 'ChromaticAberrationCorrection', choice({ 0: 'Off', 1: 'Auto', 255: 'No correction params available' })],
  [0x7035, 'ChromaticAberrationCorrParams'],
  [0x7036, 'DistortionCorrection', choice({
    0: 'Off', 1: 'Auto', 17: 'Auto fixed by lens', 255: 'No correction params available',
  })],
  [0x7037, 'DistortionCorrParams'], [0x7038, 'SonyRawImageSize'], [0x7310, 'BlackLevel'], [0x7313, 'WB_RGGBLevels'],
  [0x74c7, 'SonyCropTopLeft'], [0x74c8, 'SonyCropSize'], [0x800d, 'ImageID'], [0x828d, 'CFARepeatPatternDim'],
  [0x828e, 'CFAPattern2'], [0x828f, 'BatteryLevel'], [0x830e, 'PixelScale'], [0x8480, 'IntergraphMatrix'],
  [0x8482, 'ModelTiePoint'], [0x8546, 'SEMInfo'], [0x85d8, 'ModelTransform'],
];

// biome-ignore format: a table
export const RARE_EXIF_TAGS: readonly ShownRow[] = [
  [0x8828, 'Opto-ElectricConvFactor', binary], [0x8829, 'Interlace'], [0x882a, 'TimeZoneOffset'],
  [0x882b, 'SelfTimerMode'],
  [0x8830, 'SensitivityType', choice({
    0: 'Unknown', 1: 'Standard Output Sensitivity', 2: 'Recommended Exposure Index', 3: 'ISO Speed',
    4: 'Standard Output Sensitivity and Recommended Exposure Index', 5: 'Standard Output Sensitivity and ISO Speed',
    6: 'Recommended Exposure Index and ISO Speed',
    7: 'Standard Output Sensitivity, Recommended Exposure Index and ISO Speed',
  })],
  [0x9208, 'LightSource', LIGHT_SOURCE], [0xa001, 'ColorSpace', choice(COLOUR_SPACES, unknownInHex)],
  [0x8834, 'ISOSpeedLatitudeyyy'], [0x8835, 'ISOSpeedLatitudezzz'],
  [0x9101, 'ComponentsConfiguration', form.components], [0x920b, 'FlashEnergy'], [0x920e, 'FocalPlaneXResolution'],
  [0x920f, 'FocalPlaneYResolution'],
  [0x9210, 'FocalPlaneResolutionUnit', choice({ 1: 'None', 2: 'inches', 3: 'cm', 4: 'mm', 5: 'um' })],
  [0x9212, 'SecurityClassification', choice({
    C: 'Confidential', R: 'Restricted', S: 'Secret', T: 'Top Secret', U: 'Unclassified',
  })],
  [0x9213, 'ImageHistory'], [0x9215, 'ExposureIndex'], [0x9216, 'TIFF-EPStandardID', dotted],
  [0x9217, 'SensingMethod', SENSING_METHOD],
  [0x9400, 'AmbientTemperature', form.suffixed('C')], [0x9401, 'Humidity'],
  [0x9402, 'Pressure'], [0x9403, 'WaterDepth'], [0x9404, 'Acceleration'], [0x9405, 'CameraElevationAngle'],
  [0x9a00, 'XiaomiModel'], [0x9c9b, 'XPTitle', windowsText],
  [0x9c9c, 'XPComment', windowsText], [0x9c9d, 'XPAuthor', windowsText], [0x9c9e, 'XPKeywords', windowsText],
  [0x9c9f, 'XPSubject', windowsText], [0xa20b, 'FlashEnergy'], [0xa20c, 'SpatialFrequencyResponse'],
  [0xa214, 'SubjectLocation'], [0xa300, 'FileSource', FILE_SOURCE],
  [0xa301, 'SceneType', form.byteChoice({ 1: 'Directly photographed' })],
  [0xa302, 'CFAPattern', form.cfaPattern], [0xa40b, 'DeviceSettingDescription', binary],
  [0xa40e, 'DevelopmentTypeDescription'],
  [0xa40f, 'DistortionCorrection', choice({ 0: 'No', 1: 'Yes' })],
  [0xa410, 'ChromaticAberrationCorrection', choice({ 0: 'No', 1: 'Yes' })],
  [0xa411, 'ShadingCorrection', choice({ 0: 'No', 1: 'Yes' })],
  [0xa412, 'NoiseReduction', choice({ 0: 'No', 1: 'Yes' })], [0xa432, 'LensInfo', form.lensInfo],
  [0xa436, 'ImageTitle'], [0xa437, 'Photographer'], [0xa438, 'ImageEditor'], [0xa439, 'CameraFirmware'],
  [0xa43a, 'RAWDevelopingSoftware'], [0xa43b, 'ImageEditingSoftware'], [0xa43c, 'MetadataEditingSoftware'],
  [0xa460, 'CompositeImage', choice({
    0: 'Unknown', 1: 'Not a Composite Image', 2: 'General Composite Image',
    3: 'Composite Image Captured While Shooting',
  })],
  [0xa461, 'CompositeImageCount'], [0xa462, 'CompositeImageExposureTimes', form.compositeTimes],
  [0xa480, 'GDALMetadata'], [0xa481, 'GDALNoData'], [0xc6d2, 'PanasonicTitle', form.unlessEmpty],
  [0xc6d3, 'PanasonicTitle2', form.unlessEmpty], [0xea1c, 'Padding', binary], [0xea1d, 'OffsetSchema'],
  [0xfde8, 'OwnerName', labelled], [0xfde9, 'SerialNumber', labelled], [0xfdea, 'Lens', labelled],
  [0xfe4c, 'RawFile', labelled], [0xfe4d, 'Converter', labelled], [0xfe4e, 'WhiteBalance', labelled],
  [0xfe51, 'Exposure', labelled], [0xfe52, 'Shadows', labelled], [0xfe53, 'Brightness', labelled],
  [0xfe54, 'Contrast', labelled], [0xfe55, 'Saturation', labelled], [0xfe56, 'Sharpness', labelled],
  [0xfe57, 'Smoothness', labelled], [0xfe58, 'MoireFilter', labelled],
];
