// Applies a plan's edits to an XMP sidecar.
import type { Grid } from '../lossless/geometry.js';
import { geometryOf } from '../lossless/geometry.js';
import { combined, inverseOf, isOrientation, type Orientation } from '../lossless/orientation.js';
import { tagOf } from '../metadata/tags/assign.js';
import type { XmpTag } from '../metadata/tags/tag.js';
import { XmpEditor } from '../metadata/xmp/edit.js';
import { reverseDelta } from './delta.js';
import { markXmpSize } from './orientation.js';
import { turnRegions } from './regions.js';
import type { EditAction, Edits, Rewritten } from './rewrite.js';
import { writeXmpTag } from './tags.js';

/** How the photo's pixels are turned. */
export interface OwnersTurn {
  turn: Orientation;
  /** The photo's own Orientation before. */
  stored: Orientation;
  grid: Grid;
}

function followTurn(editor: XmpEditor, { turn, stored, grid }: OwnersTurn): void {
  const stated = Number(editor.xmp.text('tiff:Orientation'));
  // An editor may have turned the photo further, in the sidecar alone. That part stays, unless the user gave the angle.
  const rest = isOrientation(stated) && turn === stored ? combined(inverseOf(turn), stated) : 1;
  editor.setTexts(turnRegions(editor.xmp, grid, stored, turn));
  editor.update('tiff:Orientation', String(rest));
  markXmpSize(editor, geometryOf(grid, turn).size);
}

/** No bytes stand for a sidecar that is yet to be made. */
export function rewriteSidecar(before: Buffer, { ownersTurn, orientation, tags = [] }: Edits): Rewritten {
  const editor = new XmpEditor(before.length > 0 ? before : undefined);
  if (ownersTurn) followTurn(editor, ownersTurn);
  if (orientation) editor.set('tiff:Orientation', String(orientation));
  for (const edit of tags)
    writeXmpTag(
      { xmpEditors: [editor], xmp: () => editor },
      tagOf(edit) as XmpTag,
      edit.values.map(String),
      edit.language,
    );
  const bytes = editor.build();
  if (bytes.equals(before)) return { actions: [], remarks: [] };
  const actions: EditAction[] = [
    ...(tags.length > 0 ? (['tags'] as const) : []),
    ...((ownersTurn ?? orientation) ? (['orientation'] as const) : []),
  ];
  return {
    actions,
    remarks: [],
    pieces: [bytes],
    reversal: { delta: reverseDelta(before, [{ start: 0, end: before.length, bytes }]) },
  };
}
