import type { Size } from '../../lossless/geometry.js';
import type { Stage } from '../model.js';

export function thumbnailStage(size: Size): Stage {
  return (files) => {
    for (const file of files) if (file.photo.kind === 'jpeg' && !file.photo.hasThumbnail) file.newThumbnail = size;
  };
}
