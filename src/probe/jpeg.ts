// A JPEG file: segments, scans, and what follows the picture (T.81 annex B).
import { isFrame, isRestart, MARKER, type Segment, startsSegment } from '../containers/jpeg.js';
import { addStray } from './coverage.js';
import { type Dissection, damage, describe, type Part, plural, resize } from './dissection.js';
import { announcedExtras } from './jpeg-extras.js';
import { stretchToMarker } from './jpeg-markers.js';
import { describeSegment, joinSegments, markerName } from './jpeg-segments.js';
import { addTrailer } from './trailer.js';
import { hex } from './values.js';

function addScanData(file: Dissection, jpeg: Part, offset: number): number {
  const { end, restarts, fault } = stretchToMarker(file, { offset, end: jpeg.end });
  const part = file.add(jpeg, 'scan data', offset, end - offset);
  describe(part, restarts > 0 && plural(restarts, 'restart marker'));
  if (fault) {
    const what = isRestart(fault.marker)
      ? 'a restart marker out of turn'
      : `the false marker ${hex(0xff00 | fault.marker, 4)}`;
    damage(part, 'malformed', `it has ${what} at ${fault.offset}`);
  }
  return end;
}

/** Up to the end marker, or to the start of another picture. */
function addSegments(file: Dissection, jpeg: Part): { segments: Segment[]; end: number } {
  const segments: Segment[] = [];
  let hasScan = false;
  let offset = file.add(jpeg, 'SOI', jpeg.offset, 2).end;
  while (offset < jpeg.end) {
    const head = file.fields({ offset, end: jpeg.end }, 4);
    const marker = head[0] === 0xff ? head.readUInt8(1) : 0;
    const length = offset + 4 > jpeg.end ? 2 : head.readUInt16BE(2);
    if (marker === MARKER.EOI) return { segments, end: file.add(jpeg, 'EOI', offset, 2).end };
    // After a scan, it is the next picture of a file whose first has lost its end.
    if (marker === MARKER.SOI && hasScan) break;
    if (!startsSegment(marker) || length < 2) {
      offset = skipStray(file, jpeg, offset, hasScan);
      continue;
    }
    const part = file.add(jpeg, markerName(marker), offset, 2 + length);
    segments.push({ marker, start: offset - jpeg.offset, end: part.end - jpeg.offset });
    describeSegment(file, part, marker);
    hasScan ||= marker === MARKER.SOS;
    offset = marker === MARKER.SOS && part.end < jpeg.end ? addScanData(file, jpeg, part.end) : part.end;
  }
  const last = jpeg.parts.at(-1) as Part;
  if (!last.findings.some(({ code }) => code === 'cut-short'))
    damage(last, 'cut-short', 'the picture stops here, without an end marker');
  return { segments, end: offset };
}

/** If a segment's length is too small, the rest of it is stray, and may hold a whole thumbnail. That is not the picture. */
function skipStray(file: Dissection, jpeg: Part, offset: number, hasScan: boolean): number {
  const { end } = stretchToMarker(file, { offset, end: jpeg.end });
  const isPicture = file.text(end, 2) === '\xff\xd8' && !hasScan;
  addStray(file, jpeg, { offset, end }, 'segment');
  if (!isPicture) return end;
  const picture = file.add(jpeg, 'picture', end, jpeg.end - end);
  damage(picture, 'stray-bytes', 'a picture starts inside the header of another');
  picture.isOpenEnded = true;
  file.open(picture, 'JPEG');
  return picture.end;
}

export function dissectJpeg(file: Dissection, jpeg: Part): void {
  const known = file.outliers.length;
  const { segments, end } = addSegments(file, jpeg);
  joinSegments(file, jpeg.parts);
  const frame = jpeg.parts.find(({ name }) => name.startsWith('SOF'));
  if (jpeg.depth > 0) describe(jpeg, jpeg.value, `JPEG ${frame?.value.split(',')[0] ?? ''}`.trimEnd());
  if (jpeg.parts.at(-1)?.name === 'EOI') {
    if (!segments.some(({ marker }) => isFrame(marker))) damage(jpeg, 'missing', 'the picture has no frame header');
    else if (!segments.some(({ marker }) => marker === MARKER.SOS)) damage(jpeg, 'missing', 'the picture has no scan');
    // A picture inside a TIFF file may share its tables with others.
    else if (
      jpeg.depth === 0 &&
      !frame?.value.includes('lossless') &&
      !segments.some(({ marker }) => marker === MARKER.DQT)
    )
      damage(jpeg, 'missing', 'the picture has no quantisation table');
  }
  const previews = file.outliers.splice(known);
  if (jpeg.isOpenEnded) resize(jpeg, end);
  else addTrailer(file, jpeg, end, announcedExtras(file, jpeg, segments, previews));
}
