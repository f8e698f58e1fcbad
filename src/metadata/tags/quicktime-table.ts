// The names that ExifTool gives to the brands, tracks and notes of QuickTime, MP4 and HEIF files.
import { choice } from './forms.js';

// biome-ignore format: a table
export const BRAND = choice({
  '3g2a': '3GPP2 Media (.3G2) compliant with 3GPP2 C.S0050-0 V1.0',
  '3g2b': '3GPP2 Media (.3G2) compliant with 3GPP2 C.S0050-A V1.0.0',
  '3g2c': '3GPP2 Media (.3G2) compliant with 3GPP2 C.S0050-B v1.0',
  '3ge6': '3GPP (.3GP) Release 6 MBMS Extended Presentations',
  '3ge7': '3GPP (.3GP) Release 7 MBMS Extended Presentations', '3gg6': '3GPP Release 6 General Profile',
  '3gp1': '3GPP Media (.3GP) Release 1 (probably non-existent)',
  '3gp2': '3GPP Media (.3GP) Release 2 (probably non-existent)',
  '3gp3': '3GPP Media (.3GP) Release 3 (probably non-existent)', '3gp4': '3GPP Media (.3GP) Release 4',
  '3gp5': '3GPP Media (.3GP) Release 5', '3gp6': '3GPP Media (.3GP) Release 6 Streaming Servers',
  '3gs7': '3GPP Media (.3GP) Release 7 Streaming Servers', CAEP: 'Canon Digital Camera',
  'F4V ': 'Video for Adobe Flash Player 9+ (.F4V)', KDDI: '3GPP2 EZmovie for KDDI 3G cellphones',
  'M4V ': 'Apple iTunes Video (.M4V) Video', M4VH: 'Apple TV (.M4V)', M4VP: 'Apple iPhone (.M4V)',
  MSNV: 'MPEG-4 (.MP4) for SonyPSP', XAVC: 'Sony XAVC', avc1: 'MP4 Base w/ AVC ext [ISO 14496-12:2005]',
  avif: 'AV1 Image File Format (.AVIF)', avio: 'AV1 Intra-Only Image (.AVIF)', avis: 'AV1 Image Sequence (.AVIF)',
  caqv: 'Casio Digital Camera', 'crx ': 'Canon Raw (.CRX)',
  heic: 'High Efficiency Image Format HEVC still image (.HEIC)',
  heix: 'High Efficiency Image Format still image (.HEIF)', hevc: 'High Efficiency Image Format HEVC sequence (.HEICS)',
  iso2: 'MP4 Base Media v2 [ISO 14496-12:2005]', iso3: 'MP4 Base Media v3', iso4: 'MP4 Base Media v4',
  iso5: 'MP4 Base Media v5', iso6: 'MP4 Base Media v6', iso7: 'MP4 Base Media v7', iso8: 'MP4 Base Media v8',
  iso9: 'MP4 Base Media v9', isom: 'MP4 Base Media v1 [IS0 14496-12:2003]',
  miaf: 'Multi-Image Application Format (.AVIF)', mif1: 'High Efficiency Image Format still image (.HEIF)',
  mmp4: 'MPEG-4/3GPP Mobile Profile (.MP4/3GP) (for NTT)', mp41: 'MP4 v1 [ISO 14496-1:ch13]',
  mp42: 'MP4 v2 [ISO 14496-14]', 'mqt ': 'Sony / Mobile QuickTime (.MQV) US Patent 7,477,830 (Sony Corp)',
  msf1: 'High Efficiency Image Format sequence (.HEIFS)', pana: 'Panasonic Digital Camera',
  'qt  ': 'Apple QuickTime (.MOV/QT)',
});

// biome-ignore format: a table
export const HANDLER = choice({
  alis: 'Alias Data', camm: 'Camera Metadata', crsm: 'Clock Reference', data: 'Data', hint: 'Hint Track', ipsm: 'IPMP',
  m7sm: 'MPEG-7 Stream', mdir: 'Metadata', mdta: 'Metadata Tags', meta: 'NRT Metadata', mjsm: 'MPEG-J',
  nrtm: 'Non-Real Time Metadata', ocsm: 'Object Content', odsm: 'Object Descriptor', pict: 'Picture', priv: 'Private',
  psmd: 'Panasonic Static Metadata', sbtl: 'Subtitle', sdsm: 'Scene Description', soun: 'Audio Track',
  subp: 'Subpicture', text: 'Text', tmcd: 'Time Code', 'url ': 'URL', vide: 'Video Track',
});

/** Without `com.apple.quicktime.` */
// biome-ignore format: a table
export const KEYS: Record<string, string> = {
  album: 'Album', artist: 'Artist', author: 'Author', 'com.android.manufacturer': 'AndroidMake',
  'com.android.model': 'AndroidModel', 'com.android.version': 'AndroidVersion', comment: 'Comment',
  'content.identifier': 'ContentIdentifier', copyright: 'Copyright', creationdate: 'CreationDate',
  description: 'Description', displayname: 'DisplayName', encoder: 'Encoder', keywords: 'Keywords',
  'location.ISO6709': 'GPSCoordinates', 'location.accuracy.horizontal': 'LocationAccuracyHorizontal',
  'location.name': 'LocationName', make: 'Make', model: 'Model', 'samsung.android.utc_offset': 'AndroidTimeZone',
  software: 'Software', title: 'Title',
};

/** In a `udta` box, or in the item list within it. */
// biome-ignore format: a table
export const NOTES: Record<string, string> = {
  '©ART': 'Artist', '©alb': 'Album', '©cmt': 'Comment', '©day': 'ContentCreateDate', '©mak': 'Make', '©mod': 'Model',
  '©nam': 'Title', '©too': 'Encoder', '©xyz': 'GPSCoordinates', cprt: 'Copyright', desc: 'Description',
};
