/** The closest fraction whose parts fit 31 bits, by continued fractions. */
export function toFraction(value: number): [number, number] {
  let [numerator, denominator, lastNumerator, lastDenominator] = [1, 0, 0, 1];
  for (let rest = Math.abs(value); ; rest = 1 / (rest % 1)) {
    const whole = Math.floor(rest);
    const next = [whole * numerator + lastNumerator, whole * denominator + lastDenominator] as const;
    if (!next.every((part) => part <= 0x7fffffff)) break;
    [numerator, denominator, lastNumerator, lastDenominator] = [...next, numerator, denominator];
    if (Math.abs(numerator / denominator - Math.abs(value)) < 1e-12) break;
  }
  return [Math.sign(value) * numerator, denominator];
}
