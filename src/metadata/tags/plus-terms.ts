// The vocabulary of the PLUS licence data format, whose terms XMP stores as URLs.
import { choice, type Form, plain, type Value } from './forms.js';

// biome-ignore format: a table
const { print } = choice({
  'CW-AWR': 'Adult Content Warning Required', 'CW-NRQ': 'Not Required', 'CW-UNK': 'Unknown', 'CS-PRO': 'Protected',
  'CS-PUB': 'Public Domain', 'CS-UNK': 'Unknown', 'CR-CAI': 'Credit Adjacent To Image',
  'CR-CCA': 'Credit in Credits Area', 'CR-COI': 'Credit on Image', 'CR-NRQ': 'Not Required', 'DMI-ALLOWED': 'Allowed',
  'DMI-PROHIBITED': 'Prohibited', 'DMI-PROHIBITED-AIMLTRAINING': 'Prohibited for AI/ML training',
  'DMI-PROHIBITED-EXCEPTSEARCHENGINEINDEXING': 'Prohibited except for search engine indexing',
  'DMI-PROHIBITED-GENAIMLTRAINING': 'Prohibited for Generative AI/ML training',
  'DMI-PROHIBITED-SEECONSTRAINT': 'Prohibited, see plus:OtherConstraints',
  'DMI-PROHIBITED-SEEEMBEDDEDRIGHTSEXPR': 'Prohibited, see iptcExt:EmbdEncRightsExpr',
  'DMI-PROHIBITED-SEELINKEDRIGHTSEXPR': 'Prohibited, see iptcExt:LinkedEncRightsExpr',
  'DMI-UNSPECIFIED': 'Unspecified - no prohibition defined', 'AL-CLR': 'No Colorization', 'AL-CRP': 'No Cropping',
  'AL-DCL': 'No De-Colorization', 'AL-FLP': 'No Flipping', 'AL-MRG': 'No Merging', 'AL-RET': 'No Retouching',
  'DP-LIC': 'Duplication Only as Necessary Under License', 'DP-NDC': 'No Duplication Constraints',
  'DP-NOD': 'No Duplication', 'IF-MFN': 'Maintain File Name', 'IF-MFT': 'Maintain File Type',
  'IF-MID': 'Maintain ID in File Name', 'IF-MMD': 'Maintain Metadata', 'FF-BMP': 'Windows Bitmap (BMP)',
  'FF-DNG': 'Digital Negative (DNG)', 'FF-EPS': 'Encapsulated PostScript (EPS)',
  'FF-GIF': 'Graphics Interchange Format (GIF)', 'FF-JPG': 'JPEG Interchange Formats (JPG, JIF, JFIF)',
  'FF-OTR': 'Other', 'FF-PIC': 'Macintosh Picture (PICT)', 'FF-PNG': 'Portable Network Graphics (PNG)',
  'FF-PSD': 'Photoshop Document (PSD)', 'FF-RAW': 'Proprietary RAW Image Format',
  'FF-TIF': 'Tagged Image File Format (TIFF)', 'FF-WMP': 'Windows Media Photo (HD Photo)',
  'SZ-G50': 'Greater than 50 MB', 'SZ-U01': 'Up to 1 MB', 'SZ-U10': 'Up to 10 MB', 'SZ-U30': 'Up to 30 MB',
  'SZ-U50': 'Up to 50 MB', 'TY-ILL': 'Illustrated Image', 'TY-MCI': 'Multimedia or Composited Image', 'TY-OTR': 'Other',
  'TY-PHO': 'Photographic Image', 'TY-VID': 'Video', cell: 'Cell', fax: 'FAX', home: 'Home', pager: 'Pager',
  work: 'Work', 'AG-A15': 'Age 15', 'AG-A16': 'Age 16', 'AG-A17': 'Age 17', 'AG-A18': 'Age 18', 'AG-A19': 'Age 19',
  'AG-A20': 'Age 20', 'AG-A21': 'Age 21', 'AG-A22': 'Age 22', 'AG-A23': 'Age 23', 'AG-A24': 'Age 24',
  'AG-A25': 'Age 25 or Over', 'AG-U14': 'Age 14 or Under', 'AG-UNK': 'Age Unknown',
  'MR-LMR': 'Limited or Incomplete Model Releases', 'MR-NAP': 'Not Applicable', 'MR-NON': 'None',
  'MR-UMR': 'Unlimited Model Releases', 'PR-LPR': 'Limited or Incomplete Property Releases', 'PR-NAP': 'Not Applicable',
  'PR-NON': 'None', 'PR-UPR': 'Unlimited Property Releases', 'RE-NAP': 'Not Applicable', 'RE-REU': 'Repeat Use',
});

const numeric = (value: Value): string => plain(value).replace('http://ns.useplus.org/ldf/vocab/', '');

export const PLUS_TERM: Form = { print: (value) => print(numeric(value)), numeric };
