// The fields of a file as the composites ask for them.
import { precise } from '../tags/forms.js';
import { type Doubt, makerNoteDoubt } from '../tags/rivals.js';
import { COMPOSITE, type Collector, preferredByName } from './collector.js';
import type { Field } from './field.js';
import { typedNumbers } from './typed.js';

export class Ingredients {
  private readonly best: Map<string, Field>;
  private readonly all: readonly Field[];
  private readonly doubt: Doubt;

  constructor(
    readonly out: Collector,
    isIngredient: (name: string) => boolean,
  ) {
    this.all = out.fields.filter(({ name }) => isIngredient(name));
    this.best = preferredByName(this.all);
    this.doubt = makerNoteDoubt(out.exif);
  }

  hasAny(prefix: string): boolean {
    return this.all.some(({ name }) => name.startsWith(prefix));
  }

  field(name: string): Field | undefined {
    return this.best.get(name);
  }

  text(name: string): string | undefined {
    return this.best.get(name)?.numeric.toString();
  }

  /** Of several numbers, the first. */
  number(name: string): number | undefined {
    const value = Number.parseFloat(this.text(name) ?? '');
    return Number.isFinite(value) ? value : undefined;
  }

  /** `group` may be a family. */
  inGroup(group: string, name: string): string | undefined {
    const isIt = (field: Field): boolean => field.name === name && (field.family === group || field.group === group);
    const best = this.best.get(name);
    return (!best || isIt(best) ? best : this.all.findLast(isIt))?.numeric.toString();
  }

  /** Whether a maker note may have another value for it. */
  isDoubtful(name: string): boolean {
    return this.out.hasUnreadRivals || this.doubt(name, this.best.has(name));
  }

  give(name: string, value: number, print: (value: number) => string): void {
    if (Number.isFinite(value) && this.out.wants(name)) this.giveText(name, print(value), precise(value));
  }

  giveText(name: string, printed: string, numeric: string): void {
    if (this.out.wants(name)) this.out.put(COMPOSITE, name, printed, numeric, () => typedNumbers(numeric));
  }
}
