// Erases the positions in a JPEG file and in all that it carries. No byte moves, so no offset can go wrong.
import { createHash } from 'node:crypto';
import { groupBy } from '../../collections.js';
import {
  findSegments,
  type Jpeg,
  type JpegHeader,
  MARKER,
  readJpegHeader,
  type Segment,
} from '../../containers/jpeg.js';
import { readResources } from '../../containers/photoshop.js';
import { readSamsungTrailer } from '../../containers/samsung.js';
import { bufferSource } from '../../containers/source.js';
import { attempt, RenrotError } from '../../errors.js';
import { ICC_SEGMENT } from '../../metadata/icc/read.js';
import {
  EXIF_HEADER_BYTES,
  EXIF_SEGMENT,
  EXTENDED_XMP_SEGMENT,
  JpegMetadata,
  PHOTOSHOP_SEGMENT,
  XMP_SEGMENT,
} from '../../metadata/jpeg-metadata.js';
import { blankExifPositions } from './exif.js';
import { blotPositions, occurrences, type Traces, tracesOf } from './positions.js';
import { blankVideoPositions, videosIn } from './video.js';
import { blankXmpPositions } from './xmp.js';

const GUID_BYTES = 32;
/** Photoshop's copies of the EXIF block. */
const EXIF_RESOURCES = [0x0422, 0x0423];
const PICTURE_START = Buffer.of(MARKER.SOI, 0xff);

/** Views, so that a change to one is a change to the file. */
const payloads = (bytes: Buffer, segments: readonly Segment[], skip: number): Buffer[] =>
  segments.map(({ start, end }) => bytes.subarray(start + 4 + skip, end));

/** For data that is spread over several segments. */
function asOne(parts: readonly Buffer[], edit: (whole: Buffer) => void): void {
  const whole = Buffer.concat(parts);
  edit(whole);
  parts.reduce((at, part) => at + whole.copy(part, 0, at), 0);
}

export const isMetadata = ({ marker }: Segment): boolean =>
  marker === MARKER.COM || (marker >= MARKER.APP0 && marker <= MARKER.APP15);

/** Its first segment is short, or starts with a name. Chance bytes in a video are hardly ever so. */
const mayBePicture = (bytes: Buffer): boolean =>
  /^.{3}[\xc0-\xfe](\0|..[ -~]{3})/s.test(bytes.toString('latin1', 0, 9));

class Eraser {
  readonly leftovers = new Set<string>();

  constructor(private readonly traces: Traces) {}

  picture(bytes: Buffer, header: JpegHeader): void {
    for (const block of payloads(bytes, findSegments(header, EXIF_SEGMENT), EXIF_HEADER_BYTES))
      blankExifPositions(block);
    const packets = payloads(bytes, findSegments(header, XMP_SEGMENT), XMP_SEGMENT.signature.length);
    for (const packet of packets) this.xmp(packet);
    this.extendedXmp(
      payloads(bytes, findSegments(header, EXTENDED_XMP_SEGMENT), EXTENDED_XMP_SEGMENT.signature.length),
      packets,
    );
    asOne(payloads(bytes, findSegments(header, PHOTOSHOP_SEGMENT), PHOTOSHOP_SEGMENT.signature.length), (resources) => {
      for (const { id, data } of readResources(resources)) if (EXIF_RESOURCES.includes(id)) blankExifPositions(data);
    });
  }

  /** Whatever is known by its first bytes, wherever it lies. */
  strangers(part: Buffer): void {
    for (const at of occurrences(part, '<x:xmpmeta')) {
      const end = part.indexOf('</x:xmpmeta>', at);
      if (end > 0) attempt(() => blankXmpPositions(part.subarray(at, end + '</x:xmpmeta>'.length)));
    }
    if (
      !videosIn(part)
        .map((at) => blankVideoPositions(part.subarray(at)))
        .every(Boolean)
    )
      this.leftovers.add('its video has a track of positions');
    blotPositions(part, this.traces);
  }

  private xmp(packet: Buffer): void {
    const isDamaged = attempt(() => blankXmpPositions(packet)) instanceof RenrotError;
    if (isDamaged && /gps|itude/i.test(packet.toString('latin1').replaceAll('\0', '')))
      this.leftovers.add('its XMP data is damaged, and speaks of a position');
  }

  /** It is named by its digest, in each of its segments and in the main packet (XMP specification part 3, 1.1.3.1). */
  private extendedXmp(segments: readonly Buffer[], packets: readonly Buffer[]): void {
    const whole = segments.filter(({ length }) => length >= GUID_BYTES + 8);
    for (const [guid, own] of groupBy(whole, (segment) => segment.toString('latin1', 0, GUID_BYTES))) {
      own.sort((a, b) => a.readUInt32BE(GUID_BYTES + 4) - b.readUInt32BE(GUID_BYTES + 4));
      asOne(
        own.map((segment) => segment.subarray(GUID_BYTES + 8)),
        (packet) => {
          const before = Buffer.from(packet);
          this.xmp(packet);
          this.encodedPictures(packet);
          blotPositions(packet, this.traces);
          if (packet.equals(before)) return;
          const digest = createHash('md5').update(packet).digest('hex').toUpperCase();
          for (const segment of own) segment.write(digest);
          for (const main of packets) for (const at of occurrences(main, guid)) main.write(digest, at);
        },
      );
    }
  }

  /** Google's portrait and VR modes keep a second picture in base64. */
  private encodedPictures(packet: Buffer): void {
    for (const at of occurrences(packet, '/9j/').filter((one) =>
      /["'>]/.test(packet.toString('latin1', one - 1, one)),
    )) {
      const [text = ''] = packet.toString('latin1', at).match(/^[\w+/]+=*/) ?? [];
      const picture = Buffer.from(text, 'base64');
      this.picture(picture, readJpegHeader(bufferSource(picture)));
      const encoded = picture.toString('base64');
      if (encoded.length === text.length) packet.write(encoded, at);
    }
  }
}

/** Changes `jpeg.bytes`. Says what could not be erased. */
export function blankPositions(jpeg: Jpeg): string[] {
  const { bytes, segments, pictureEnd } = jpeg;
  const profile = findSegments(jpeg, ICC_SEGMENT);
  const ranges = [
    ...segments
      .filter((one) => isMetadata(one) && !profile.includes(one))
      .map(({ start, end }) => ({ start: start + 4, end })),
    { start: pictureEnd, end: bytes.length },
  ];
  // Minolta's previews have a wrong first byte.
  const inner = ranges
    .flatMap(({ start, end }) =>
      occurrences(bytes.subarray(start, end), PICTURE_START).map((at) => bytes.subarray(start + at - 1, end)),
    )
    .filter(mayBePicture)
    .map((picture) => ({ picture, header: readJpegHeader(bufferSource(picture)) }));
  const pictures = [{ picture: bytes, header: jpeg }, ...inner];
  const found = pictures.flatMap(({ header }) => {
    const traces = attempt(() => tracesOf(new JpegMetadata(header)));
    return traces instanceof RenrotError ? [] : traces;
  });
  const eraser = new Eraser({
    degrees: found.flatMap(({ degrees }) => degrees),
    stored: found.flatMap(({ stored }) => stored),
  });
  for (const { picture, header } of pictures) eraser.picture(picture, header);
  for (const { start, end } of ranges) eraser.strangers(bytes.subarray(start, end));
  // The code of the mobile network's country.
  for (const { name, dataAt, end } of readSamsungTrailer(jpeg).blocks)
    if (name === 'MCC_Data' && dataAt < end) bytes.fill('0', dataAt, end);
  return [...eraser.leftovers];
}
