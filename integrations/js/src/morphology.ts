import type { Grammar } from "../dist/runtime.js";
import type {
  Description,
  Features,
  Form,
  Guess,
  Inflection,
  Listing,
  ParadigmTable,
  Part,
  Reading,
  Segmentation,
  Span,
  Suggestion,
  Tagged,
  Term,
  Token,
  Verdict,
} from "./results.js";

/** A word of the user's own. With `like`, it inflects as that word does. */
export type OwnWord = string | { word: string; like?: string };

export interface ParadigmOptions {
  /** Only the analyses that have all these tags. `*` matches any text. */
  keep?: readonly string[];
  /** Only those that have none of these. */
  exclude?: readonly string[];
  /** The most analyses, which is 10,000 by default. */
  limit?: number;
}

/** How many suggestions or completions there are at most, unless a call says otherwise. */
const DEFAULT_COUNT = 10;
/** The largest count that the module takes. */
const MAX_COUNT = 0xffff_ffff;

/** The module would read anything else as if it were a string. */
function string(value: unknown): string {
  if (typeof value !== "string") throw new TypeError(`expected a string, not ${typeof value}`);
  return value;
}

function strings(values: readonly string[] = []): string[] {
  if (!Array.isArray(values)) throw new TypeError("expected an array of strings");
  return values.map(string);
}

function count(name: string, value: unknown): number {
  if (typeof value !== "number" || !(value >= 0)) throw new RangeError(`the ${name} must be a number from 0 up`);
  return Math.min(value, MAX_COUNT);
}

/** Whether `tag` is `pattern`, in which `*` stands for any text. */
function matches(pattern: string, tag: string): boolean {
  const pieces = pattern.split("*").map((piece) => piece.replace(/[\\^$.+?()[\]{}|]/g, "\\$&"));
  return new RegExp(`^${pieces.join(".*")}$`, "s").test(tag);
}

/** A listing as the module spells it. */
interface Listed<T> {
  items: T[];
  cut: boolean;
}

function listing<T>({ items, cut }: Listed<T>): Listing<T> {
  return Object.defineProperty(items, "isCut", { value: cut }) as Listing<T>;
}

function parseListing<T>(json: string): Listing<T> {
  return listing(JSON.parse(json) as Listed<T>);
}

/** A compiled grammar, from `load`. Every call is synchronous. */
export class Morphology {
  readonly #grammar: Grammar;

  /** @internal */
  constructor(grammar: Grammar) {
    this.#grammar = grammar;
  }

  /** A grammar that declares no tags spells them letter by letter, so it may have any. */
  #requireTags(wanted: string[], fits: (wanted: string, tag: string) => boolean): void {
    const tags = wanted.length > 0 ? this.tags : [];
    const unknown = wanted.find((one) => tags.length > 0 && !tags.some((tag) => fits(one, tag)));
    if (unknown !== undefined) throw new RangeError(`the grammar has no tag \`${unknown}\`; \`tags\` lists them`);
  }

  /** Every tag of the grammar. */
  get tags(): string[] {
    return JSON.parse(this.#grammar.tags()) as string[];
  }

  /** Whether the grammar was compiled with `--segments`. */
  get hasSegments(): boolean {
    return this.#grammar.has_segments();
  }

  /** Whether exactly this string has an analysis. */
  accepts(form: string): boolean {
    return this.#grammar.accepts(string(form));
  }

  /** The analyses of exactly this string, best first. `scan` reads words as people write them. */
  analyze(form: string): Listing<Reading> {
    return parseListing(this.#grammar.analyze(string(form)));
  }

  /** The forms of an analysis, best first. */
  generate(analysis: string): Listing<Form> {
    return parseListing(this.#grammar.generate(string(analysis)));
  }

  /** The lemma, the part of speech and the features of any analysis. */
  describe(analysis: string): Description {
    return JSON.parse(this.#grammar.describe(string(analysis))) as Description;
  }

  /** The text and the tags of an analysis, in order. */
  parts(analysis: string): Part[] {
    return JSON.parse(this.#grammar.parts(string(analysis))) as Part[];
  }

  /** The lemma of each member of a compound's analysis. */
  members(analysis: string): string[] {
    return JSON.parse(this.#grammar.members(string(analysis))) as string[];
  }

  /** Splits running text into words with all their readings, and what lies between them. */
  scan(text: string): Token[] {
    type Scanned = Omit<Token, "readings"> & { readings: Listed<Reading> };
    const tokens = JSON.parse(this.#grammar.scan(string(text))) as Scanned[];
    return tokens.map((token) => ({ ...token, readings: listing(token.readings) }));
  }

  /** One lemma, part of speech and set of features for each word of running text. */
  tag(text: string): Tagged[] {
    return JSON.parse(this.#grammar.tag(string(text))) as Tagged[];
  }

  /** The terms under which to index a text, or to look a query up. */
  terms(text: string): Term[] {
    return JSON.parse(this.#grammar.terms(string(text))) as Term[];
  }

  /** Whether a word is spelt right, in any case that fits it. */
  isCorrect(word: string): boolean {
    return this.#grammar.is_correct(string(word));
  }

  /** The misspelt words of running text. */
  misspellings(text: string): Span[] {
    const numbers = this.#grammar.misspellings(string(text));
    const spans: Span[] = [];
    for (let at = 0; at < numbers.length; at += 2) {
      spans.push({ start: numbers[at] ?? 0, end: numbers[at + 1] ?? 0 });
    }
    return spans;
  }

  /** Each word of running text with its verdict. Words that a hyphen joins are one, as in an editor. */
  verdicts(text: string): Verdict[] {
    const numbers = this.#grammar.verdicts(string(text));
    const words: Verdict[] = [];
    for (let at = 0; at < numbers.length; at += 3) {
      words.push({ start: numbers[at] ?? 0, end: numbers[at + 1] ?? 0, isCorrect: numbers[at + 2] === 1 });
    }
    return words;
  }

  /** The likeliest corrections: within `distance` edits, or else two and any likely slips. */
  suggest(word: string, limit = DEFAULT_COUNT, distance?: number): Listing<Suggestion> {
    const edits = distance === undefined ? undefined : count("distance", distance);
    return parseListing(this.#grammar.suggest(string(word), count("limit", limit), edits));
  }

  /** The likeliest words that begin with `prefix`. */
  complete(prefix: string, limit = DEFAULT_COUNT): Listing<Suggestion> {
    return parseListing(this.#grammar.complete(string(prefix), count("limit", limit)));
  }

  /** The forms of a lemma with the grammar's own tags. It throws if one is no tag of the grammar. */
  inflect(lemma: string, tags: readonly string[]): Listing<Form> {
    const forms = parseListing<Form>(this.#grammar.inflect(string(lemma), strings(tags)));
    // What has a form is right, even if it is several tags in one string, or the text of a clitic.
    if (forms.length === 0) this.#requireTags(strings(tags), (wanted, tag) => wanted === tag);
    return forms;
  }

  /**
   * The forms of any form of a word that have these features, best first. The features are as
   * `"NOUN|Case=Dat"` or `{ Case: "Dat" }`. It throws if one is misspelt.
   */
  reinflect(word: string, features: string | Features): Listing<Inflection> {
    const pairs = typeof features === "string" ? [features] : Object.entries(features).map((pair) => pair.join("="));
    return parseListing(this.#grammar.reinflect(string(word), pairs.join("|")));
  }

  /** Analyses by analogy, for a word that the grammar lacks. It throws unless that was compiled with `--guess`. */
  guess(word: string): Guess[] {
    return JSON.parse(this.#grammar.guess(string(word))) as Guess[];
  }

  /** Every analysis of a lemma with its forms, shortest first. It throws if `keep` or `exclude` matches no tag. */
  paradigm(lemma: string, { keep, exclude, limit }: ParadigmOptions = {}): Listing<Inflection> {
    const most = limit === undefined ? undefined : count("limit", limit);
    this.#requireTags([...strings(keep), ...strings(exclude)], matches);
    return parseListing(this.#grammar.paradigm(string(lemma), strings(keep), strings(exclude), most));
  }

  /** A word's own forms, in rows and columns by feature. `word` is a lemma, a form or an analysis. */
  paradigmTables(word: string): ParadigmTable[] {
    return JSON.parse(this.#grammar.paradigm_tables(string(word))) as ParadigmTable[];
  }

  /** Cuts exactly this string where its entries meet, for each reading. It throws unless `hasSegments`. */
  segment(word: string): Listing<Segmentation> {
    return parseListing(this.#grammar.segment(string(word)));
  }

  /** Adds the user's own words, which every later call knows. If a `like` is unknown, it throws and adds none. */
  addWords(words: Iterable<OwnWord>): void {
    if (typeof words === "string") throw new TypeError("expected a list of words");
    const lines = Array.from(words).filter((row) => row !== "");
    const rows = lines.map((row) => (typeof row === "string" ? { word: row } : row));
    this.#grammar.add_words(
      rows.map((row) => string(row.word)),
      rows.map((row) => string(row.like ?? "")),
    );
  }
}
