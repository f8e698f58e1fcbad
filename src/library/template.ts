import { blaming, RenrotError } from '../errors.js';
import { firstNames } from '../journal/first-names.js';
import { fitName } from '../names/parts.js';
import { readCatalogue } from '../pipeline/catalogue.js';
import { numberedPlans } from '../pipeline/counters.js';
import { within } from '../pipeline/folders.js';
import type { FilePlan } from '../pipeline/model.js';
import { folderSubject, subjectOf } from '../pipeline/stages/name.js';
import { demand } from '../plugins/shape.js';
import { realPath, withFile } from '../storage/read.js';
import { parseTemplate, tagsOf } from '../template/parse.js';
import { renderFolders, renderStem } from '../template/render.js';
import { parseText, renderText } from '../template/text.js';
import { checkOptions, publicError } from './boundary.js';
import { Call } from './call.js';
import { CALL_KEYS, configureWithPlugins } from './settings.js';
import type { TemplateOptions } from './types.js';

export async function renderTemplate(source: string, path: string, options: TemplateOptions = {}): Promise<string> {
  checkOptions(options, [...CALL_KEYS, 'as']);
  const { as = 'name', signal } = options;
  demand(typeof source === 'string', 'template', 'text', source);
  demand(typeof path === 'string', 'path', 'a path', path);
  demand(as === 'name' || as === 'text', 'as', '"name" or "text"', as);
  const template = blaming('template', () => (as === 'name' ? parseTemplate(source) : [parseText(source)]));
  const { settings } = (await configureWithPlugins(options)).configuration;
  const call = new Call(settings, options);
  const { folder, exiftool } = call;

  const read = async (): Promise<FilePlan> => {
    const file = realPath(within(folder, path));
    // A folder fails here, before it is searched.
    withFile(file, (bytes) => bytes.read(0, 1));
    const store = call.peekAtStore();
    const job = { paths: [file], folder, settings, exiftool, firstNameOf: store && firstNames(store) };
    const { photos, rejected } = await readCatalogue(job, tagsOf(template), call.watcher());
    const [plan] = numberedPlans(
      photos.filter((photo) => photo.path === file),
      settings,
    );
    if (plan) return plan;
    throw rejected[0]?.error ?? new RenrotError('not-an-image', rejected[0]?.remarks[0]?.message ?? 'it is left out');
  };
  let text = '';
  const render = (file: FilePlan): void => {
    const folders = renderFolders(template.slice(0, -1), folderSubject(file, settings));
    text =
      as === 'text'
        ? renderText(template.flat(), subjectOf(file))
        : [...folders, fitName(renderStem(template, subjectOf(file)), '')].join('/');
  };
  await call.perform(() => read().then(render)).catch((error) => Promise.reject(publicError(error, signal, path)));
  signal?.throwIfAborted();
  return text;
}
