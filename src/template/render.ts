import { CODES, type Subject } from './codes.js';
import type { Template } from './parse.js';

/** Stands for the unknown first name. No file name has this character. */
const ANY_NAME = '\udfff';

export function render(template: Template, subject: Subject): string {
  const text = template
    .map((token) => ('text' in token ? token.text : CODES[token.code](subject).replace(/[/\0]/g, '_')))
    .join('');
  return text.replace(/^\.|^$/, '_');
}

/** Whether the template, given some first name, could have made this stem. */
export function couldHaveMade(template: Template, subject: Subject, stem: string): boolean {
  const fixedParts = render(template, { ...subject, originalName: ANY_NAME }).split(ANY_NAME);
  const pattern = fixedParts.map((part) => part.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')).join('.+');
  return fixedParts.length > 1 && new RegExp(`^${pattern}(\\.-?\\d+)?$`, 's').test(stem);
}
