// Node ends in silence when all that is left is a promise that nothing will settle. A plugin's gets an error instead.

const waiting = new Set<(error: Error) => void>();

function giveUp(): void {
  for (const reject of waiting) reject(new Error('it gave a promise that never settles'));
}

/** One listener serves all, since Node prints a warning at the eleventh. */
export function answerOf<T>(answer: T | Promise<T>): Promise<T> {
  if (!(answer instanceof Promise)) return Promise.resolve(answer);
  let refuse: (error: Error) => void;
  return new Promise<T>((resolve, reject) => {
    refuse = reject;
    if (waiting.add(reject).size === 1) process.on('beforeExit', giveUp);
    answer.then(resolve, reject);
  }).finally(() => {
    waiting.delete(refuse);
    if (waiting.size === 0) process.off('beforeExit', giveUp);
  });
}
