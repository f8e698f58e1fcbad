// JSON text that is safe on a terminal, with values typed as ExifTool types them.

/** What JSON lets pass, and a terminal would act on. */
const UNSAFE = /[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;
const PLAIN = /^[ !#-[\]-~]*$/;
/** With no leading zero, and no more digits than a double holds. */
const NUMBER = /^-?(?:\d|[1-9]\d{1,14})(?:\.\d{1,16})?(?:e[-+]?\d{1,3})?$/i;
const NINE = '9'.charCodeAt(0);
const BOOLEAN = /^(?:true|false)$/i;

export const jsonText = (value: unknown): string =>
  JSON.stringify(value).replace(UNSAFE, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);

export const jsonString = (text: string): string => (PLAIN.test(text) ? `"${text}"` : jsonText(text));

/** A number keeps its spelling, such as the zero of `2.80`. */
export function jsonValue(value: string | readonly string[]): string {
  if (typeof value !== 'string') return `[${value.map(jsonValue).join(',')}]`;
  if (value.charCodeAt(0) <= NINE) return NUMBER.test(value) ? value : jsonString(value);
  return value.length <= 5 && BOOLEAN.test(value) ? value.toLowerCase() : jsonString(value);
}
