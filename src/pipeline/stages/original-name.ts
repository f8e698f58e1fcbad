import { basename } from 'node:path';
import { needsRewrite, type Stage } from '../model.js';

/** Runs once names are settled. A file that keeps its name and its bytes has nothing to remember. */
export const originalNameStage: Stage = (files) => {
  for (const file of files) {
    const name = basename(file.photo.path);
    if (!file.photo.originalName && (basename(file.target) !== name || needsRewrite(file)))
      file.edits.originalName = name;
  }
};
