import type { Stage } from '../model.js';
import type { TagRequests } from '../tag-requests.js';

/** Whether a file has ExifTool's tags already shows only when ExifTool writes them. */
export function tagsStage({ foreign, forMedia }: TagRequests, usesSidecars: boolean): Stage {
  return (files) => {
    for (const file of files) {
      const isJpeg = file.photo.kind === 'jpeg';
      const tags = [...(isJpeg ? foreign : usesSidecars ? [] : forMedia), ...(file.foreignTags ?? [])];
      if (file.photo.tagEdits.length > 0) file.edits.tags = file.photo.tagEdits;
      if (tags.length > 0) file.foreignTags = tags;
    }
  };
}
