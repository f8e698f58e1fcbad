// The tags of a colour profile (ICC.1:2022 sections 7.2, 9.2 and 10), under ExifTool's names.
import { choice, type Form, numbersOf, precise, scalar } from './forms.js';
import { ICC_MAKERS } from './icc-makers.js';

/** `fixed` is a number with 16 bits after the point. */
export type IccRow = readonly [
  at: number,
  kind: 'letters' | 'byte' | 'short' | 'long' | 'fixed' | 'date',
  count: number,
  name: string,
  form?: Form,
];

const maker = choice(ICC_MAKERS);
const bit = (value: number, index: number, labels: [clear: string, set: string]): string =>
  labels[(value >> index) & 1] as string;
const version = scalar((value) => `${value >> 8}.${(value >> 4) & 15}.${value & 15}`);
const flags = scalar(
  (value) => `${bit(value, 0, ['Not Embedded', 'Embedded'])}, ${bit(value, 1, ['Independent', 'Not Independent'])}`,
);
const ATTRIBUTES: [string, string][] = [
  ['Reflective', 'Transparency'],
  ['Glossy', 'Matte'],
  ['Positive', 'Negative'],
  ['Color', 'B&W'],
];
const attributes: Form = {
  print: (value) => ATTRIBUTES.map((labels, index) => bit(numbersOf(value)[1] ?? 0, index, labels)).join(', '),
};
const digest: Form = {
  print: (value) => (numbersOf(value).some(Boolean) ? Buffer.from(numbersOf(value)).toString('hex') : '0'),
};
const ILLUMINANT = choice({ 1: 'D50', 2: 'D65', 3: 'D93', 4: 'F2', 5: 'D55', 6: 'A', 7: 'Equi-Power (E)', 8: 'F8' });
const GAMUT = choice({ prmg: 'Perceptual Reference Medium Gamut' });

// biome-ignore format: a table
export const ICC_HEADER: readonly IccRow[] = [
  [4, 'letters', 4, 'ProfileCMMType', maker], [8, 'short', 1, 'ProfileVersion', version],
  [12, 'letters', 4, 'ProfileClass', choice({
    abst: 'Abstract Profile', cenc: 'ColorEncodingSpace Profile', link: 'DeviceLink Profile',
    'mid ': 'MultiplexIdentification Profile', mlnk: 'MultiplexLink Profile', mntr: 'Display Device Profile',
    mvis: 'MultiplexVisualization Profile', nkpf: 'Nikon Input Device Profile (NON-STANDARD!)',
    nmcl: 'NamedColor Profile', prtr: 'Output Device Profile', scnr: 'Input Device Profile',
    spac: 'ColorSpace Conversion Profile',
  })],
  [16, 'letters', 4, 'ColorSpaceData'], [20, 'letters', 4, 'ProfileConnectionSpace'],
  [24, 'date', 6, 'ProfileDateTime'], [36, 'letters', 4, 'ProfileFileSignature'],
  [40, 'letters', 4, 'PrimaryPlatform', choice({
    APPL: 'Apple Computer Inc.', MSFT: 'Microsoft Corporation', 'SGI ': 'Silicon Graphics Inc.',
    SUNW: 'Sun Microsystems Inc.', TGNT: 'Taligent Inc.',
  })],
  [44, 'long', 1, 'CMMFlags', flags], [48, 'letters', 4, 'DeviceManufacturer', maker], [52, 'letters', 4, 'DeviceModel'],
  [56, 'long', 2, 'DeviceAttributes', attributes],
  [64, 'long', 1, 'RenderingIntent', choice({
    0: 'Perceptual', 1: 'Media-Relative Colorimetric', 2: 'Saturation', 3: 'ICC-Absolute Colorimetric',
  })],
  [68, 'fixed', 3, 'ConnectionSpaceIlluminant'], [80, 'letters', 4, 'ProfileCreator', maker],
  [84, 'byte', 16, 'ProfileID', digest],
];

/** The code points of ITU-T H.273, which HEIF and PNG use too. */
// biome-ignore format: a table
export const CODE_POINTS = {
  ColorPrimaries: choice({
    1: 'BT.709', 2: 'Unspecified', 4: 'BT.470 System M (historical)', 5: 'BT.470 System B, G (historical)', 6: 'BT.601',
    7: 'SMPTE 240', 8: 'Generic film (color filters using illuminant C)', 9: 'BT.2020, BT.2100',
    10: 'SMPTE 428 (CIE 1931 XYZ)', 11: 'SMPTE RP 431-2', 12: 'SMPTE EG 432-1', 22: 'EBU Tech. 3213-E',
  }),
  TransferCharacteristics: choice({
    0: 'For future use (0)', 1: 'BT.709', 2: 'Unspecified', 3: 'For future use (3)', 4: 'BT.470 System M (historical)',
    5: 'BT.470 System B, G (historical)', 6: 'BT.601', 7: 'SMPTE 240 M', 8: 'Linear', 9: 'Logarithmic (100 : 1 range)',
    10: 'Logarithmic (100 * Sqrt(10) : 1 range)', 11: 'IEC 61966-2-4', 12: 'BT.1361', 13: 'sRGB or sYCC',
    14: 'BT.2020 10-bit systems', 15: 'BT.2020 12-bit systems', 16: 'SMPTE ST 2084, ITU BT.2100 PQ', 17: 'SMPTE ST 428',
    18: 'BT.2100 HLG, ARIB STD-B67',
  }),
  MatrixCoefficients: choice({
    0: 'Identity matrix', 1: 'BT.709', 2: 'Unspecified', 3: 'For future use (3)', 4: 'US FCC 73.628',
    5: 'BT.470 System B, G (historical)', 6: 'BT.601', 7: 'SMPTE 240 M', 8: 'YCgCo',
    9: 'BT.2020 non-constant luminance, BT.2100 YCbCr', 10: 'BT.2020 constant luminance', 11: 'SMPTE ST 2085 YDzDx',
    12: 'Chromaticity-derived non-constant luminance', 13: 'Chromaticity-derived constant luminance',
    14: 'BT.2100 ICtCp',
  }),
  VideoFullRangeFlag: choice({ 0: 'Limited', 1: 'Full' }),
};

/** Elements with several tags, each in the group `ICC-` and its signature. */
// biome-ignore format: a table
export const ICC_RECORDS: Record<string, readonly IccRow[]> = {
  view: [
    [8, 'fixed', 3, 'ViewingCondIlluminant'], [20, 'fixed', 3, 'ViewingCondSurround'],
    [32, 'long', 1, 'ViewingCondIlluminantType', ILLUMINANT],
  ],
  meas: [
    [8, 'long', 1, 'MeasurementObserver', choice({ 1: 'CIE 1931', 2: 'CIE 1964' })],
    [12, 'fixed', 3, 'MeasurementBacking'],
    [24, 'long', 1, 'MeasurementGeometry', choice({ 0: 'Unknown', 1: '0/45 or 45/0', 2: '0/d or d/0' })],
    [28, 'fixed', 1, 'MeasurementFlare', scalar((value) => `${precise(100 * value)}%`)],
    [32, 'long', 1, 'MeasurementIlluminant', ILLUMINANT],
  ],
  chrm: [
    [8, 'short', 1, 'ChromaticityChannels'],
    [10, 'short', 1, 'ChromaticityColorant', choice({
      0: 'Unknown', 1: 'ITU-R BT.709', 2: 'SMPTE RP145-1994', 3: 'EBU Tech.3213-E', 4: 'P22',
    })],
    ...[1, 2, 3, 4].map((channel): IccRow => [4 + 8 * channel, 'fixed', 2, `ChromaticityChannel${channel}`]),
  ],
  cicp: Object.entries(CODE_POINTS).map(([name, form], index) => [8 + index, 'byte', 1, name, form]),
};

// biome-ignore format: a table
export const ICC_NAMES: Record<string, string> = {
  A2B0: 'AToB0', A2B1: 'AToB1', A2B2: 'AToB2', B2A0: 'BToA0', B2A1: 'BToA1', B2A2: 'BToA2', B2D0: 'BToD0',
  B2D1: 'BToD1', B2D2: 'BToD2', B2D3: 'BToD3', D2B0: 'DToB0', D2B1: 'DToB1', D2B2: 'DToB2', D2B3: 'DToB3',
  MS00: 'WCSProfiles', bTRC: 'BlueTRC', bXYZ: 'BlueMatrixColumn', 'bfd ': 'UCRBG', bkpt: 'MediaBlackPoint',
  calt: 'CalibrationDateTime', chad: 'ChromaticAdaptation', ciis: 'ColorimetricIntentImageState',
  clot: 'ColorantTableOut', clro: 'ColorantOrder', cprt: 'ProfileCopyright', crdi: 'CRDInfo',
  desc: 'ProfileDescription', devs: 'DeviceSettings', dmdd: 'DeviceModelDesc', dmnd: 'DeviceMfgDesc',
  dscm: 'ProfileDescriptionML', gTRC: 'GreenTRC', gXYZ: 'GreenMatrixColumn', gamt: 'Gamut', hdgm: 'HDGainMapInfo',
  kTRC: 'GrayTRC', lumi: 'Luminance', mmod: 'MakeAndModel', ncl2: 'NamedColor2', ncol: 'NamedColor',
  ndin: 'NativeDisplayInfo', pre0: 'Preview0', pre1: 'Preview1', pre2: 'Preview2', ps2i: 'PS2RenderingIntent',
  ps2s: 'PostScript2CSA', psd0: 'PostScript2CRD0', psd1: 'PostScript2CRD1', psd2: 'PostScript2CRD2',
  psd3: 'PostScript2CRD3', pseq: 'ProfileSequenceDesc', psid: 'ProfileSequenceIdentifier', psvm: 'PS2CRDVMSize',
  rTRC: 'RedTRC', rXYZ: 'RedMatrixColumn', resp: 'OutputResponse', rig0: 'PerceptualRenderingIntentGamut',
  rig2: 'SaturationRenderingIntentGamut', scrd: 'ScreeningDesc', scrn: 'Screening', targ: 'CharTarget',
  tech: 'Technology', vcgt: 'VideoCardGamma', vued: 'ViewingCondDesc', wtpt: 'MediaWhitePoint',
};

// biome-ignore format: a table
export const ICC_FORMS: Record<string, Form> = {
  rig0: GAMUT,
  rig2: GAMUT,
  tech: choice({
    'AMD ': 'Active Matrix Display', 'CRT ': 'Cathode Ray Tube Display', KPCD: 'Photo CD',
    'PMD ': 'Passive Matrix Display', dcam: 'Digital Camera', dcpj: 'Digital Cinema Projector',
    dmpc: 'Digital Motion Picture Camera', dsub: 'Dye Sublimation Printer', epho: 'Electrophotographic Printer',
    esta: 'Electrostatic Printer', flex: 'Flexography', fprn: 'Film Writer', fscn: 'Film Scanner', grav: 'Gravure',
    ijet: 'Ink Jet Printer', imgs: 'Photo Image Setter', mpfr: 'Motion Picture Film Recorder',
    mpfs: 'Motion Picture Film Scanner', offs: 'Offset Lithography', pjtv: 'Projection Television',
    rpho: 'Photographic Paper Printer', rscn: 'Reflective Scanner', silk: 'Silkscreen', twax: 'Thermal Wax Printer',
    vidc: 'Video Camera', vidm: 'Video Monitor',
  }),
};
