// Reads what the stages need to know about one JPEG file, from its headers alone.
import { basename } from 'node:path';
import { isJpeg, type JpegHeader, readJpegHeader } from '../containers/jpeg.js';
import { attempt, type Remark, RenrotError } from '../errors.js';
import { checkEnoughData, readFrame } from '../lossless/frame.js';
import type { Orientation } from '../lossless/orientation.js';
import { fromXmp, JpegMetadata } from '../metadata/jpeg-metadata.js';
import { orientationOf } from '../metadata/orientation.js';
import { pendingEdits, type TagEdit } from '../metadata/tags/assign.js';
import { ASK_EXIFTOOL, lookUp, standardValue } from '../metadata/tags/lookup.js';
import { spellTag, type TagName } from '../metadata/tags/tag.js';
import { readOriginalName } from '../metadata/xmp/original-name.js';
import { alignExtras } from '../rewrite/alignment.js';
import { hasThumbnail } from '../rewrite/thumbnail.js';
import { type Identity, identityOf, withFile } from '../storage/read.js';
import { captureTime, embeddedDates } from '../time/capture.js';
import type { Photo } from './model.js';

/** What a run needs from each file, beyond what every run does. */
export interface Needs {
  /** For the templates. */
  tags: readonly TagName[];
  tagEdits: readonly TagEdit[];
  /** The turn for every picture, whatever its Orientation. */
  turn?: Orientation;
}

export interface Reading {
  identity: Identity;
  /** Undefined for a file that is no JPEG. */
  photo?: Photo;
  /** The tags on which only ExifTool can be sure. */
  openTags: TagName[];
}

function gridOf(header: JpegHeader): Photo['grid'] {
  return (
    header.fault ??
    attempt(() => {
      const frame = readFrame(header);
      checkEnoughData(frame, header.source.size);
      const { width, height, mcuWidth, mcuHeight } = frame;
      return { width, height, mcuWidth, mcuHeight };
    })
  );
}

function misalignmentOf(metadata: JpegMetadata, grid: Photo['grid'], turn: Orientation): string | undefined {
  if (turn === 1 || grid instanceof Error) return undefined;
  const extras = attempt(() => alignExtras(metadata, grid, turn, metadata.header.segments.at(-1)?.end ?? 0));
  return extras instanceof Error ? extras.message : undefined;
}

export function readJpegPhoto(path: string, needs: Needs): Reading {
  return withFile(path, (source, stats) => {
    const identity = identityOf(stats);
    if (source.size === 0) throw new RenrotError('empty', 'the file is empty. Copy it from the card again');
    if (!isJpeg(source)) return { identity, openTags: [] };
    const header = readJpegHeader(source);
    if (header.fault?.code === 'cut-short') throw header.fault;
    const metadata = new JpegMetadata(header);
    const originalName = fromXmp(metadata, readOriginalName);
    const orientation = orientationOf(metadata);
    const grid = gridOf(header);
    const timeRemarks: Remark[] = [];
    const photo: Photo = {
      path,
      identity,
      isJpeg: true,
      time: captureTime(
        { embedded: embeddedDates(metadata), originalName, name: basename(path), mtimeMs: stats.mtimeMs },
        timeRemarks,
      ),
      timeRemarks,
      originalName,
      orientation,
      tags: {},
      tagEdits: pendingEdits(metadata, needs.tagEdits),
      grid,
      hasThumbnail: hasThumbnail(metadata.exif),
      misalignment: misalignmentOf(metadata, grid, needs.turn ?? orientation),
      fault: header.fault ?? metadata.xmpFault,
    };
    const openTags: TagName[] = [];
    for (const tag of needs.tags) {
      const answer = lookUp(metadata, tag);
      if (answer === ASK_EXIFTOOL) openTags.push(tag);
      photo.tags[spellTag(tag)] = answer === ASK_EXIFTOOL ? standardValue(metadata, tag) : answer;
    }
    return { identity, photo, openTags };
  });
}
