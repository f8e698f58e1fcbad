import { basename } from 'node:path';
import type { Stage } from '../model.js';
import { needsRewrite } from '../model.js';

/**
 * Runs once names are settled. A file that keeps its name and its bytes has nothing to remember, unless the tag is
 * to mark it as done for `--only-new`.
 */
export function originalNameStage(marksAll: boolean): Stage {
  return (files) => {
    for (const file of files) {
      const { path, originalName, kind } = file.photo;
      const isChanged = basename(file.target) !== basename(path) || needsRewrite(file);
      if (kind === 'jpeg' && !originalName && (isChanged || marksAll)) file.edits.originalName = basename(path);
    }
  };
}
