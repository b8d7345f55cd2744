/** An array of results. They are plain data, so they can be posted to another thread. */
export type Listing<T> = T[] & {
  /** Whether the search stopped at a limit, so that some may be missing. It is not enumerable. */
  readonly isCut: boolean;
};

/** A stretch of a string, as `String.slice` takes it. */
export interface Span {
  start: number;
  end: number;
}

/** Features in the terms of Universal Dependencies, as in `{ Case: "Ine", Number: "Plur" }`. */
export type Features = Record<string, string>;

/** What an analysis says of its word. */
export interface Description {
  /** The analysis as the grammar spells it: `katu<n><pl><ine>`. */
  text: string;
  /** The whole dictionary form. */
  lemma: string;
  /** The part of speech, such as `NOUN`. */
  pos: string | null;
  features: Features;
}

/** One analysis of a word. */
export interface Reading extends Description {
  weight: number;
}

/** One form of an analysis. */
export interface Form {
  text: string;
  weight: number;
}

/** A tag of an analysis, or a stretch of its text. */
export interface Part {
  text: string;
  isTag: boolean;
}

/** A word of running text with all its readings, or what lies between words. */
export interface Token extends Span {
  text: string;
  kind: "known" | "unknown" | "between";
  /** Whether its readings are only guesses. */
  isGuessed: boolean;
  readings: Listing<Reading>;
}

/** A word or a mark of punctuation, with its one lemma. */
export interface Tagged extends Span {
  /** The token as the text has it. */
  text: string;
  /** The word itself, which is `text` unless that is a contraction. */
  form: string;
  lemma: string;
  pos: string | null;
  features: Features;
  /** The analysis that was chosen, if the grammar has any. */
  reading: string | null;
  /** Whether the grammar lacks the word. */
  isGuessed: boolean;
  startsSentence: boolean;
  /** Whether it is a later word of a contraction, and so has the span of the word before. */
  continuesToken: boolean;
  /** Whether tagging stopped at a limit here. */
  isCut: boolean;
}

/** What a search index should hold for a word. */
export interface Term extends Span {
  text: string;
  /** The number of words before its word. */
  position: number;
}

/** A word of running text, and whether it is spelt right. */
export interface Verdict extends Span {
  isCorrect: boolean;
}

/** A word that may have been meant. */
export interface Suggestion {
  text: string;
  /** It is 0 for the input itself, and about 1 for each ordinary edit. */
  cost: number;
}

/** A form of a word, with its analysis. */
export interface Inflection {
  form: string;
  analysis: string;
  weight: number;
  /** Whether it was made by analogy, for a word that the grammar lacks. */
  isGuessed: boolean;
}

/** An analysis by analogy with the known word `like`. */
export interface Guess {
  analysis: string;
  lemma: string;
  like: string;
  cost: number;
}

/** A word's forms in rows and columns. Its title and headings are features, as in `NOUN|Gender=Fem`. */
export interface ParadigmTable {
  lemma: string;
  title: string;
  columns: string[];
  /** `cells` has the forms under each column. */
  rows: { label: string; cells: string[][] }[];
  isGuessed: boolean;
  isCut: boolean;
}

/** What one entry of the lexicon became in a word. */
export interface Segment extends Span {
  text: string;
  analysis: string;
}

/** A word cut into segments, for one of its readings. */
export interface Segmentation {
  analysis: string;
  weight: number;
  segments: Segment[];
}
