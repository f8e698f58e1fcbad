// The tags of DNG 1.7 and Canon's raw files, under ExifTool's names.

import { choice, dotted, xmpDateTime } from './forms.js';
import * as form from './shown-forms.js';
import type { ShownRow } from './tag.js';
import { LIGHT_SOURCE } from './tiff-table.js';

const { binary, binaryOver, byteText, hexadecimal } = form;

// biome-ignore format: a table
export const DNG_TAGS: readonly ShownRow[] = [
  [0xc612, 'DNGVersion', dotted], [0xc613, 'DNGBackwardVersion', dotted], [0xc614, 'UniqueCameraModel'],
  [0xc615, 'LocalizedCameraModel', byteText], [0xc616, 'CFAPlaneColor', form.each(form.CFA_COLOURS, ',')],
  [0xc617, 'CFALayout', choice({
    1: 'Rectangular', 2: 'Even columns offset down 1/2 row', 3: 'Even columns offset up 1/2 row',
    4: 'Even rows offset right 1/2 column', 5: 'Even rows offset left 1/2 column',
    6: 'Even rows offset up by 1/2 row, even columns offset left by 1/2 column',
    7: 'Even rows offset up by 1/2 row, even columns offset right by 1/2 column',
    8: 'Even rows offset down by 1/2 row, even columns offset left by 1/2 column',
    9: 'Even rows offset down by 1/2 row, even columns offset right by 1/2 column',
  })],
  [0xc618, 'LinearizationTable', binary], [0xc619, 'BlackLevelRepeatDim'], [0xc61a, 'BlackLevel'],
  [0xc61b, 'BlackLevelDeltaH', binaryOver(64)], [0xc61c, 'BlackLevelDeltaV', binaryOver(64)], [0xc61d, 'WhiteLevel'],
  [0xc61e, 'DefaultScale'], [0xc61f, 'DefaultCropOrigin'], [0xc620, 'DefaultCropSize'], [0xc621, 'ColorMatrix1'],
  [0xc622, 'ColorMatrix2'], [0xc623, 'CameraCalibration1'], [0xc624, 'CameraCalibration2'],
  [0xc625, 'ReductionMatrix1'], [0xc626, 'ReductionMatrix2'], [0xc627, 'AnalogBalance'], [0xc628, 'AsShotNeutral'],
  [0xc629, 'AsShotWhiteXY'], [0xc62a, 'BaselineExposure'], [0xc62b, 'BaselineNoise'], [0xc62c, 'BaselineSharpness'],
  [0xc62d, 'BayerGreenSplit'], [0xc62e, 'LinearResponseLimit'], [0xc62f, 'CameraSerialNumber'],
  [0xc630, 'DNGLensInfo', form.lensInfo], [0xc631, 'ChromaBlurRadius'], [0xc632, 'AntiAliasStrength'],
  [0xc633, 'ShadowScale'],
  [0xc635, 'MakerNoteSafety', choice({ 0: 'Unsafe', 1: 'Safe' })],
  [0xc640, 'RawImageSegmentation'], [0xc65a, 'CalibrationIlluminant1', LIGHT_SOURCE],
  [0xc65b, 'CalibrationIlluminant2', LIGHT_SOURCE], [0xc65c, 'BestQualityScale'],
  [0xc65d, 'RawDataUniqueID', form.upperHexadecimal], [0xc68b, 'OriginalRawFileName', byteText], [0xc68d, 'ActiveArea'],
  [0xc68e, 'MaskedAreas'], [0xc690, 'AsShotPreProfileMatrix'], [0xc692, 'CurrentPreProfileMatrix'],
  [0xc6bf, 'ColorimetricReference', choice({
    0: 'Scene-referred', 1: 'Output-referred (ICC Profile Dynamic Range)', 2: 'Output-referred (High Dyanmic Range)',
  })],
  [0xc6c5, 'SRawType'], [0xc6f3, 'CameraCalibrationSig', byteText], [0xc6f4, 'ProfileCalibrationSig', byteText],
  [0xc6f6, 'AsShotProfileName', byteText], [0xc6f7, 'NoiseReductionApplied'], [0xc6f8, 'ProfileName', byteText],
  [0xc6f9, 'ProfileHueSatMapDims'], [0xc6fa, 'ProfileHueSatMapData1', binaryOver(64)],
  [0xc6fb, 'ProfileHueSatMapData2', binaryOver(64)], [0xc6fc, 'ProfileToneCurve', binaryOver(64)],
  [0xc6fd, 'ProfileEmbedPolicy', choice({
    0: 'Allow Copying', 1: 'Embed if Used', 2: 'Never Embed', 3: 'No Restrictions',
  })],
  [0xc6fe, 'ProfileCopyright', byteText], [0xc714, 'ForwardMatrix1'], [0xc715, 'ForwardMatrix2'],
  [0xc716, 'PreviewApplicationName', byteText], [0xc717, 'PreviewApplicationVersion', byteText],
  [0xc718, 'PreviewSettingsName', byteText], [0xc719, 'PreviewSettingsDigest', hexadecimal],
  [0xc71a, 'PreviewColorSpace', choice({
    0: 'Unknown', 1: 'Gray Gamma 2.2', 2: 'sRGB', 3: 'Adobe RGB', 4: 'ProPhoto RGB',
  })],
  [0xc71b, 'PreviewDateTime', xmpDateTime], [0xc71c, 'RawImageDigest', hexadecimal],
  [0xc71d, 'OriginalRawFileDigest', hexadecimal], [0xc71e, 'SubTileBlockSize'], [0xc71f, 'RowInterleaveFactor'],
  [0xc725, 'ProfileLookTableDims'], [0xc726, 'ProfileLookTableData', binaryOver(64)], [0xc761, 'NoiseProfile'],
  [0xc789, 'ReelName'], [0xc791, 'OriginalDefaultFinalSize'], [0xc792, 'OriginalBestQualitySize'],
  [0xc793, 'OriginalDefaultCropSize'], [0xc7a1, 'CameraLabel'],
  [0xc7a3, 'ProfileHueSatMapEncoding', choice({ 0: 'Linear', 1: 'sRGB' })],
  [0xc7a4, 'ProfileLookTableEncoding', choice({ 0: 'Linear', 1: 'sRGB' })],
  [0xc7a5, 'BaselineExposureOffset'],
  [0xc7a6, 'DefaultBlackRender', choice({ 0: 'Auto', 1: 'None' })],
  [0xc7a7, 'NewRawImageDigest', hexadecimal], [0xc7a8, 'RawToPreviewGain'], [0xc7b5, 'DefaultUserCrop'],
  [0xc7e9, 'DepthFormat', choice({ 0: 'Unknown', 1: 'Linear', 2: 'Inverse' })],
  [0xc7ea, 'DepthNear'], [0xc7eb, 'DepthFar'], [0xc7ec, 'DepthUnits', choice({ 0: 'Unknown', 1: 'Meters' })],
  [0xc7ed, 'DepthMeasureType', choice({ 0: 'Unknown', 1: 'Optical Axis', 2: 'Optical Ray' })],
  [0xc7ee, 'EnhanceParams'], [0xcd2d, 'ProfileGainTableMap', binary], [0xcd2e, 'SemanticName'],
  [0xcd30, 'SemanticInstanceID'], [0xcd31, 'CalibrationIlluminant3', LIGHT_SOURCE], [0xcd32, 'CameraCalibration3'],
  [0xcd33, 'ColorMatrix3'], [0xcd34, 'ForwardMatrix3'], [0xcd38, 'MaskSubArea'],
  [0xcd39, 'ProfileHueSatMapData3', binaryOver(64)], [0xcd3a, 'ReductionMatrix3'], [0xcd3f, 'RGBTables', binary],
  [0xcd40, 'ProfileGainTableMap2', binary], [0xcd43, 'ColumnInterleaveFactor'], [0xcd46, 'ImageStats', binary],
  [0xcd48, 'ProfileGroupName'], [0xcd49, 'JXLDistance'], [0xcd4a, 'JXLEffort'], [0xcd4b, 'JXLDecodeSpeed'],
];
