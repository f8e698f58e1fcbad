// `--print-config` and `--list-presets`.
import { Configuration } from '../config/load.js';
import { keyOf, OPTION_LIST, type OptionName, specOf } from '../config/options.js';
import { presetFiles } from '../config/places.js';
import { readText } from '../storage/text-file.js';
import type { Subject } from '../template/codes.js';
import { renderFolders, renderStem } from '../template/render.js';

const EXAMPLE: Subject = {
  time: { year: 2024, month: 5, day: 1, hour: 10, minute: 15, second: 42, fraction: '25', source: 'DateTimeOriginal' },
  name: 'IMG_0042.JPG',
  originalName: 'IMG_0042.JPG',
  counter: '007',
  dayCounter: '03',
  orientation: 1,
  tags: { Make: 'Canon', Model: 'Canon EOS R6', ExposureTime: '1/160', FNumber: '7.1', ISO: '200' },
};

function asLine(name: OptionName, text: string): string {
  const isBare = !specOf(name).argument || specOf(name).argument === 'TAG' || name === 'color' || /^\d+$/.test(text);
  return `${keyOf(name)} = ${isBare ? text : text.includes("'") ? `"${text}"` : `'${text}'`}`;
}

/** In the form of a configuration file. What is not set, or has done its work, is a comment. */
export function describeSettings({ given, settings }: Configuration): string[] {
  return OPTION_LIST.flatMap(([name, { shown, bundles }]) => {
    const hasDoneItsWork = bundles !== undefined || name === 'config-file' || name === 'preset';
    const rows = given
      .get(name)
      ?.map(({ value, origin }) => [
        `${hasDoneItsWork ? '# ' : ''}${asLine(name, value)}`,
        origin.file ? origin.place : 'command line',
      ]);
    const initial = name === 'jobs' ? String(settings.jobs) : shown;
    const unset = initial === undefined ? [`# ${keyOf(name)}`, 'not set'] : [asLine(name, initial), 'default'];
    return (rows ?? (hasDoneItsWork ? [] : [unset])).map(([line = '', source]) => `${line.padEnd(44)}  # ${source}`);
  });
}

export function describePresets(): string[] {
  return [...presetFiles()].flatMap(([name, file]) => {
    const preset = new Configuration();
    preset.set('preset', name, { place: '--list-presets' });
    const { 'name-template': template, ...settings } = preset.settings;
    const folders = {
      none: [],
      delta: [`${settings['aggr-directory']}.1`],
      template: [settings['aggr-directory'], ...renderFolders(settings['aggr-template'], EXAMPLE)],
    }[settings['aggr-mode']];
    const stem = settings.rename ? renderStem(template, EXAMPLE) : 'IMG_0042';
    const path = [
      ...folders,
      ...renderFolders(template.slice(0, -1), EXAMPLE),
      `${stem}.${settings['lowercase-extension'] ? 'jpg' : 'JPG'}`,
    ];
    return [
      `${name.padEnd(12)} ${readText(file).match(/^#\s*(.*)/)?.[1] ?? ''}`,
      `${' '.repeat(12)} ${EXAMPLE.name} -> ${path.join('/')}`,
    ];
  });
}
