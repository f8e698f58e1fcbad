// `renrot show`.
import { checkRivals, readOwnOptions } from '../config/commands/command.js';
import { SHOW } from '../config/commands/show.js';
import { RenrotError } from '../errors.js';
import { matcherOf } from '../metadata/fields/patterns.js';
import { isOurs } from '../pipeline/viewing/doubts.js';
import type { Gathered } from '../pipeline/viewing/gather.js';
import type { FileInput } from '../pipeline/viewing/inputs.js';
import { type JsonJob, jsonRecord } from '../pipeline/viewing/json-record.js';
import { inThreads, threadsFor } from '../pipeline/viewing/json-threads.js';
import { inOrderOf, textOf } from '../pipeline/viewing/labels.js';
import { summaryOf } from '../pipeline/viewing/summary.js';
import { renderText, type TextTemplate } from '../template/text.js';
import type { Invocation } from './command.js';
import { EXIT } from './exit.js';
import { guardOf } from './records.js';
import { formOf, JsonForm, type ShowOptions } from './show-output.js';
import { Viewing } from './viewing.js';

function readOptions({ own }: Invocation): ShowOptions {
  const options = readOwnOptions(SHOW, own);
  checkRivals(options, [
    ['json', 'csv', 'format', 'binary'],
    ['tag', 'summary', 'format', 'binary'],
    ['groups', 'subgroups', 'summary', 'format', 'binary'],
  ]);
  if (options.output && !options.binary)
    throw new RenrotError('usage', '--output needs --binary TAG. To save other output, redirect it with >');
  return options;
}

/** What the threads leave is read the usual way, in its place. */
async function printInThreads(viewing: Viewing, form: JsonForm, job: JsonJob, threads: number): Promise<void> {
  const { output, command } = viewing;
  const { tags } = job;
  let done = 0;
  for await (const [inputs, records] of inThreads(job, threads)) {
    const left = inputs.filter((_, at) => !records[at]);
    for await (const { input, fields, error } of viewing.read(left, { tags }, false))
      records[inputs.indexOf(input as FileInput)] = jsonRecord(input.name, inOrderOf(tags, fields), form.style, error);
    for (const record of records) if (record) await output.print(form.addRecord(record));
    command.signal.throwIfAborted();
    if (output.isClosed) return;
    done += inputs.length;
    viewing.showProgress(done, job.inputs.length);
  }
}

async function printTags(viewing: Viewing, inputs: readonly Gathered[], options: ShowOptions): Promise<void> {
  const { output, invocation } = viewing;
  const { settings, terminal } = invocation;
  const tags = options.tag.length > 0 ? options.tag.map(({ value }) => value) : undefined;
  const form = formOf(options, terminal, viewing.isAboutSeveral);
  const threads = threadsFor(inputs.length, settings.jobs);
  let unseen = tags?.filter((tag) => !isOurs(tag)) ?? [];
  const isOursAlone = !options['all-tags'] && !settings.plugins?.hasFormats && unseen.length === 0;
  if (
    form instanceof JsonForm &&
    threads > 1 &&
    isOursAlone &&
    !options.summary &&
    inputs.every((one) => 'path' in one)
  )
    await printInThreads(viewing, form, { inputs, tags, ...form.style }, threads);
  else
    for await (const { input, fields, error } of viewing.read(inputs, { tags })) {
      await output.print(form.add(input.name, options.summary ? summaryOf(fields) : inOrderOf(tags, fields), error));
      unseen = unseen.filter((tag) => !fields.some(matcherOf(tag)));
    }
  await output.printAll(form.end());
  if (inputs.length > 0 && !output.isClosed) viewing.pointOutSlips(unseen);
}

async function printLines(
  viewing: Viewing,
  inputs: readonly Gathered[],
  template: TextTemplate,
  isNumeric: boolean,
): Promise<void> {
  const { Subjects } = await import('../pipeline/viewing/subjects.js');
  const subjects = new Subjects([template], inputs.length, viewing.command, ({ numeric, printed }) =>
    textOf(isNumeric ? numeric : printed),
  );
  const guard = guardOf(viewing.invocation.terminal);
  for await (const viewed of viewing.read(inputs, { tags: subjects.tags }))
    if (!viewed.error) await viewing.output.print(`${renderText(template, await subjects.next(viewed), guard)}\n`);
}

export function run(invocation: Invocation): Promise<number> {
  const options = readOptions(invocation);
  const { json, csv, format, binary } = options;
  const viewing = new Viewing(invocation, options);
  return viewing.conduct(EXIT.someFailed, async () => {
    const inputs = await viewing.gather(invocation.operands, !(json || csv || format));
    if (binary) await (await import('./show-binary.js')).extract(viewing, inputs, binary, options);
    else if (format) await printLines(viewing, inputs, format, options.numeric);
    else await printTags(viewing, inputs, options);
    if (inputs.length === 0 && !viewing.hasFailed && !invocation.settings.quiet && invocation.terminal.out.isTTY)
      invocation.terminal.complain('debug', 'No matching files.');
    return viewing.hasFailed ? EXIT.someFailed : EXIT.done;
  });
}
