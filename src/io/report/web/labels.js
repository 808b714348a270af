// Names cut to fit, so that they can still be told apart.

/** @typedef {Map<string, Trie>} Trie */

export class Labels {
  /** @param {string[]} names */
  constructor(names) {
    this.names = names;
    /** @type {Trie | undefined} */
    this.trie = undefined;
    /** @type {Map<number, {needed: number, order: number[]}>} */
    this.ranked = new Map();
    const forms = [/^.*/s, /^\S+/, /\d\S*/].map((part) => names.map((name) => name.match(part)?.[0] ?? name));
    /** Ever shorter forms that tell all names apart: "PO-17 frame", "PO-17" and "17". */
    this.forms = forms.filter((form, index) => index === 0 || new Set(form).size === names.length);
  }

  /** The places in a name at which another name parts from it.
   * @type {(letters: string[]) => number[]} */
  forks(letters) {
    if (!this.trie) {
      this.trie = new Map();
      for (const name of this.names) {
        let node = this.trie;
        for (const letter of [...name, ""]) node = node.get(letter) ?? node.set(letter, new Map()).get(letter) ?? node;
      }
    }
    let node = this.trie;
    return [...letters.keys()].filter((at) => {
      // Where a word ends and another name's goes on, that one shows the difference.
      const isFork = letters[at] === " " ? node.has("") : node.size > 1;
      node = node.get(letters[at]) ?? node;
      return isFork;
    });
  }

  /** A name's letters, the most telling first: those that are `needed` to tell it from the others, with whole
   * numbers; then the rest of their words, the last first; then the others from the left.
   * @param {number} index */
  rank(index) {
    let ranked = this.ranked.get(index);
    if (!ranked) {
      const letters = [...this.names[index]];
      /** @type {(at: number, kind: RegExp) => number[]} The run of such letters around a place, or just the place. */
      const run = (at, kind) => {
        let first = at;
        let last = at;
        while (kind.test(letters[at]) && kind.test(letters[first - 1] ?? "")) first--;
        while (kind.test(letters[at]) && kind.test(letters[last + 1] ?? "")) last++;
        return Array.from({ length: last - first + 1 }, (_, step) => first + step);
      };
      const forks = this.forks(letters).map((at) => (letters[at] === " " && letters[at + 1] ? at + 1 : at));
      const needed = new Set(forks.flatMap((at) => run(at, /\d/)));
      const order = new Set([...needed, ...forks.reverse().flatMap((at) => run(at, /\S/)), ...letters.keys()]);
      ranked = { needed: needed.size, order: [...order] };
      this.ranked.set(index, ranked);
    }
    return ranked;
  }

  /** As much of a name as fits, with … for what is left out; null if what fits could be another name.
   * @type {(index: number, fits: (text: string) => boolean) => string | null} */
  cut(index, fits) {
    if (fits(this.names[index])) return this.names[index];
    const letters = [...this.names[index]];
    const { needed, order } = this.rank(index);
    /** @param {number} count */
    const spelled = (count) => {
      const kept = new Set(order.slice(0, count));
      /** @type {(at: number) => boolean} */
      const shows = (at) => kept.has(at) || (letters[at] === " " && kept.has(at - 1) && kept.has(at + 1));
      const parts = letters.map((letter, at) => (shows(at) ? letter : at === 0 || shows(at - 1) ? "…" : ""));
      return parts.join("").replaceAll(" …", "…");
    };
    let least = Math.max(1, needed);
    if (!fits(spelled(least))) return null;
    for (let most = letters.length - 1; least < most; ) {
      const middle = (least + most + 1) >> 1;
      if (fits(spelled(middle))) least = middle;
      else most = middle - 1;
    }
    return spelled(least);
  }

  /** Every name cut to fit. One that cannot be told apart by its letters gets its number in the list.
   * @type {(fits: (text: string, index: number) => boolean) => string[]} */
  all(fits) {
    const cuts = this.names.map((_, index) => this.cut(index, (text) => fits(text, index)));
    /** @type {Map<string | null, number>} */
    const uses = new Map();
    for (const cut of cuts) uses.set(cut, (uses.get(cut) ?? 0) + 1);
    return cuts.map((cut, index) =>
      cut === this.names[index] || (cut && uses.get(cut) === 1) ? cut : `#${index + 1}`,
    );
  }
}
