/** Seeded random numbers (sfc32, seeded through cyrb128): the same seed gives the same stream everywhere. */
export class Random {
  private readonly state = Int32Array.of(1779033703, 3144134277, 1013904242, 2773480762);

  constructor(seed: string | number) {
    const s = this.state;
    const multipliers = [597399067, 2869860233, 951274213, 2716044179];
    for (const character of String(seed)) {
      const code = character.codePointAt(0) ?? 0;
      for (let i = 0; i < 4; i++) s[i] = s[(i + 1) % 4] ^ Math.imul(s[i] ^ code, multipliers[i]);
    }
    for (let i = 0; i < 20; i++) this.nextWord();
  }

  private nextWord(): number {
    const s = this.state;
    const word = (s[0] + s[1] + s[3]++) | 0;
    s[0] = s[1] ^ (s[1] >>> 9);
    s[1] = s[2] + (s[2] << 3);
    s[2] = ((s[2] << 21) | (s[2] >>> 11)) + word;
    return word >>> 0;
  }

  /** Uniform on the open interval (low, high). */
  uniform(low = 0, high = 1): number {
    return low + ((high - low) * (this.nextWord() + 0.5)) / 2 ** 32;
  }

  normal(): number {
    return Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  /** Student-t with variance nu / (nu - 2), by Bailey's (1994) polar method. */
  studentT(nu: number): number {
    return Math.sqrt(nu * (this.uniform() ** (-2 / nu) - 1)) * Math.cos(2 * Math.PI * this.uniform());
  }

  /** An index drawn with the given probabilities. */
  pick(probabilities: ArrayLike<number>): number {
    let remaining = this.uniform();
    for (let i = 0; i < probabilities.length - 1; i++) {
      remaining -= probabilities[i];
      if (remaining < 0) return i;
    }
    return probabilities.length - 1;
  }
}
