import { warning } from '../../errors.js';
import type { Stage } from '../model.js';
import type { TagRequests } from '../tag-requests.js';

/** Whether a file has ExifTool's tags already shows only when ExifTool writes them. */
export function tagsStage({ own, foreign }: TagRequests): Stage {
  return (files) => {
    for (const file of own.length + foreign.length > 0 ? files : []) {
      if (!file.photo.isJpeg) {
        file.remarks.push(warning('not tagged: only JPEG files are rewritten'));
        continue;
      }
      if (file.photo.tagEdits.length > 0) file.edits.tags = file.photo.tagEdits;
      if (foreign.length > 0) file.foreignTags = foreign;
    }
  };
}
