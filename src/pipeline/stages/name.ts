import { basename, dirname, join } from 'node:path';
import { fitName, splitName } from '../../names/parts.js';
import type { Template } from '../../template/parse.js';
import { couldHaveMade, render } from '../../template/render.js';
import type { Stage } from '../model.js';

/** Gives each file the name it wants. Collisions are settled later. */
export function nameStage(template: Template, storesOriginalName: boolean): Stage {
  return (files) => {
    for (const file of files) {
      const { path, time, originalName, fault } = file.photo;
      const name = basename(path);
      const { stem, extension } = splitName(name);
      const subject = { time, name, originalName: originalName ?? name, counter: file.counter };
      if (!originalName && couldHaveMade(template, subject, stem)) {
        if (!storesOriginalName || fault) continue;
        file.renameNeedsOriginalName = true;
      }
      file.target = join(dirname(path), fitName(render(template, subject), extension));
    }
  };
}
