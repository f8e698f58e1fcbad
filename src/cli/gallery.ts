import { RenrotError } from '../errors.js';
import type { Invocation } from './command.js';

export function run(_: Invocation): Promise<number> {
  throw new RenrotError('usage', 'renrot gallery is not there yet');
}
