// Our reader of fields against the ExifTool that we ship.
import fs from 'node:fs';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { ExifToolBridge } from '../../src/exiftool/bridge.js';
import { XMP_SCHEMAS } from '../../src/metadata/tags/xmp-schemas.js';
import { compositeFiles, exifFiles, iccFiles, iptcFiles, mistypedFiles, xmpSpellings } from '../support/every-tag.js';
import { Folder } from '../support/folder.js';
import { compare, compareBytes, listTags, writeEveryProperty } from '../support/parity.js';
import { photo } from '../support/photo.js';
import { SAMPLES, sample, usesReference } from '../support/reference.js';
import { TAGGED_FILES } from '../support/tagged.js';

const exiftool = new ExifToolBridge(1);
afterAll(() => exiftool.close());

/** Every line must have a reason, and every reason a line. */
function expectReasons(lines, reasons) {
  const patterns = Object.values(reasons);
  expect(lines.filter((line) => !patterns.some((pattern) => pattern.test(line)))).toEqual([]);
  expect(Object.keys(reasons).filter((reason) => !lines.some((line) => reasons[reason].test(line)))).toEqual([]);
}

/** The same printed value, and a numeric one that differs in the last of its 15 digits. */
const LAST_DIGIT = /(\["[^"]*","\d+\.\d{11,})\d*"\] is not \1\d+"\]$/;

describe.runIf(usesReference)('on every sample', () => {
  const paths = () =>
    fs
      .readdirSync(SAMPLES, { recursive: true, encoding: 'utf8' })
      .map(sample)
      .filter((path) => fs.statSync(path).isFile());
  const result = { compared: 0, wrong: [], missing: [], misranked: [] };
  beforeAll(async () => {
    Object.assign(result, await compare(exiftool, paths()));
  }, 120_000);

  test("every field has ExifTool's group, printed value and numeric value", () => {
    expect(result.compared).toBeGreaterThan(6500);
    expectReasons(result.wrong, {
      "Perl's and Node's arc tangents round differently": new RegExp(`:FOV ${LAST_DIGIT.source}`),
      'ExifTool skips an EXIF item that starts as this one does':
        /^motion-photo.heic (EXIF:|File:File:ExifByteOrder).* is not there$/,
    });
  });

  test('of namesakes we prefer the one that ExifTool prefers', () => {
    expect(result.misranked).toEqual([]);
  });

  test('we miss no standard tag', () => {
    expectReasons(result.missing, {
      "the makers' own blocks are ExifTool's":
        / (MakerNotes|FlashPix|Meta|PrintIM|RAF|PanasonicRaw|CanonVRD):|:MakerNote\w+ |:CR2CFAPattern |^samsung-digimax\S+ File:File:PreviewImage/,
      "the first directory of Panasonic's raw files is the maker's own, and its frame a preview's":
        /^panasonic.rw2 (EXIF:IFD0|File:File|Composite:Composite:Image)/,
      'this file has a block of every rare kind, and lacks the preview that it lists':
        /^many-segments.jpg (?!EXIF|XMP|ICC|JFIF|File|IPTC:IPTC:)/,
      "the second IPTC block is in Nikon's note": /^nikon.nef IPTC:IPTC2/,
      'composites of maker notes, or of a list of lenses':
        / Composite:Composite:(Lens\w*|\w+Balance|WB_\w+|\w+Mode|AutoFocus|FileNumber|ISO|PreviewImageSize|RunTimeSincePowerUp|ConditionalFEC|FlashType|RedEyeReduction|ShutterCurtainHack) /,
      'a maker note may change what they are made of':
        /^(canon|dng|DSCN|issue-|kodak|konica|leica|minolta|nikon|olympus|panasonic|pentax|progressive-444|ricoh|sony)\S* Composite:Composite:(Aperture|ShutterSpeed|LightValue|ScaleFactor35efl|CircleOfConfusion|FocalLength35efl|HyperfocalDistance|FOV|DOF) /,
      'ExifTool gives an empty position for one of 0/0': /^leica\S+ Composite:Composite:GPS\w+ \["",""\]/,
      'ExifTool builds a TIFF file from the strips': /:ThumbnailTIFF /,
      "the state of Photoshop's dialogs":
        / Photoshop:Photoshop:(Print|Global|URL_List|Slices|NumSlices|PixelAspect|HasReal|\w+Name|ProgressiveScans)/,
      'of videos we read the basic tags, and ask ExifTool for the rest':
        /^\S+\.(mov|mp4|3gp|avi|cr3) (QuickTime|RIFF|File:Track|Composite:Composite:(Duration|AvgBitrate))|^canonraw.cr3 Composite:Composite:Rotation|^\S+\.avi File/,
      "the codecs' settings":
        /^\S+\.(heic|avif|webp) (QuickTime|RIFF):\w+:(HEVC|AV1|Gen|Constraint|MinSpatial|Parallel|Chroma|BitDepth|\w+FrameRate|\w*Temporal|MetaImageSize|VP8|\w+Scale)| PNG:PNG:(Palette|BackgroundColor)/,
    });
  });

  test("binary fields have ExifTool's bytes", { timeout: 120_000 }, async () => {
    const results = await compareBytes(exiftool, paths());
    const names = new Set(results.map(({ line }) => line.split(':').at(-1)));
    const kinds = 'ThumbnailImage PreviewImage JpgFromRaw ICC_Profile XMP EXIF IPTC MotionPhotoVideo GainMapImage';
    expect(kinds.split(' ').filter((name) => !names.has(name))).toEqual([]);
    expectReasons(
      results.filter(({ isSame }) => !isSame).map(({ line }) => line),
      {
        'ExifTool skips this EXIF item': /^motion-photo.heic EXIF:EXIF:EXIF$/,
      },
    );
  });
});

describe.runIf(usesReference)('on generated files', { timeout: 120_000 }, () => {
  function pathsOf(files) {
    const folder = new Folder(files);
    return Object.keys(files).map((name) => folder.at(name));
  }

  async function expectParity(paths, { least, wrong = {}, missing = {} }) {
    const result = await compare(exiftool, paths);
    expect(result.compared).toBeGreaterThan(least);
    expectReasons(result.wrong, wrong);
    expectReasons(result.missing, missing);
    expect(result.misranked).toEqual([]);
  }

  test('every EXIF tag, with usual and odd values', async () => {
    const listed = await listTags(exiftool, 'EXIF');
    const typeOf = (table, id, name) =>
      listed.find((tag) => tag.table === table && Number(tag.id) === id && tag.name === name).type;
    await expectParity(pathsOf(exifFiles(typeOf)), {
      least: 7000,
      wrong: {
        'ExifTool prints the stored bytes as a number': /:FileSource \["Sigma/,
        'ExifTool prints a dot for each byte beyond ASCII': /:LocalizedCameraModel .* is not \["\w+\./,
        'Perl spells out all 186 digits': /ApertureValue \["6\.\d+e\+185"/,
      },
      missing: { 'composites of values that make no sense': / Composite:|:ThumbnailTIFF / },
    });
  });

  test('entries of the wrong type', () =>
    expectParity(pathsOf(mistypedFiles()), {
      least: 300,
      wrong: {
        'ExifTool reads a fraction whatever the type is': /:ExposureCompensation \["-2"/,
        'ExifTool takes the byte for a letter': /:SceneType \["Directly/,
      },
    }));

  test('every IPTC dataset', () => expectParity(pathsOf(iptcFiles()), { least: 1100 }));

  test('every tag of a colour profile, and every maker', () => expectParity(pathsOf(iccFiles()), { least: 4000 }));

  test('XMP in every spelling', () =>
    expectParity(pathsOf(xmpSpellings()), {
      least: 250,
      missing: { 'ExifTool gives half a position': /:GPSPosition .*S, "/ },
    }));

  test('every XMP property of the namespaces that we have rules for', async () => {
    const listed = await listTags(exiftool, 'XMP');
    const groups = [...XMP_SCHEMAS.keys()].filter((group) => group !== 'RenRot');
    const paths = pathsOf(
      Object.fromEntries(groups.flatMap((group) => [0, 1].map((at) => [`${group}-${at}.jpg`, photo()]))),
    );
    for (const [at, path] of paths.entries())
      await writeEveryProperty(
        exiftool,
        path,
        listed.filter(({ g1 }) => g1 === `XMP-${groups[at >> 1]}`),
        at % 2,
      );
    await expectParity(paths, {
      least: 7500,
      wrong: {
        'powers of two round differently':
          /:ShutterSpeedValue \["0.4","0.4000000008938\d+"\] is not \["0.4","0.4000000008938\d+"\]/,
        "PLUS's matrix of some 2,000 media is not ours to spell out": /:MediaSummaryCode /,
      },
    });
  });

  test('composites of present, odd and missing tags', () =>
    expectParity(pathsOf(compositeFiles()), {
      least: 10_000,
      missing: {
        'ExifTool takes 0/0 for 0, and works on with a focal length or an aperture of 0':
          / Composite:Composite:(Aperture|ShutterSpeed|ScaleFactor35efl|CircleOfConfusion|FocalLength35efl|HyperfocalDistance|DOF) /,
        'ExifTool takes an angle of 0/0 for 0, or gives half a position':
          / Composite:Composite:GPS(\w*L\w+itude|Position) .*"(0?|0? [^"]*|[^"]* 0?)"\]$/,
        "ExifTool's sign is wrong for the references of Exif 3.0, and 0/0 is no height":
          / Composite:Composite:GPSAltitude .*(sea-level ref|undef|"0 m)/,
      },
    }));

  test('a file of each format', async () => {
    const paths = pathsOf(TAGGED_FILES);
    await expectParity(paths, {
      least: 550,
      missing: {
        "Samsung's video comes only by name": /:EmbeddedVideo(Type|File) /,
        'of videos we read the basic tags': /^\S+\.mp4 (QuickTime:|Composite:Composite:AvgBitrate)/,
      },
    });
    const results = await compareBytes(exiftool, paths);
    expect(results.length).toBeGreaterThan(20);
    expect(results.filter(({ isSame }) => !isSame)).toEqual([]);
  });
});
