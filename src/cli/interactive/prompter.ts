/** A line of a menu. Its texts are plain, and are made to fit. */
export interface Item<Value> {
  readonly label: string;
  readonly value: Value;
  /** Shown below the menu while the cursor is on it. */
  readonly details?: readonly string[];
}

/** A string is a heading. */
export type Row<Value> = Item<Value> | string;

export interface Question {
  /** Printable lines that stand above the question. */
  readonly header: readonly string[];
  readonly message: string;
}

export interface Key<Value> {
  readonly key: string;
  readonly label: string;
  readonly value: Value;
}

/** Printable lines that fit the screen's width, and what can be done about them. */
export interface Page<Value> {
  readonly title: string;
  readonly lines: readonly string[];
  readonly keys: readonly Key<Value>[];
}

/** The kinds of question that a session asks. Each gives no answer when the user goes back. */
export interface Prompter {
  /** The columns that a line may take. */
  width(): number;
  pick<Value>(question: Question, rows: readonly Row<Value>[], initial?: Value): Promise<Value | undefined>;
  search<Value>(
    question: Question,
    rowsFor: (term: string) => readonly Row<Value>[],
    initial?: Value,
  ): Promise<Value | undefined>;
  tick<Value>(
    question: Question,
    rows: readonly Row<Value>[],
    ticked: readonly Value[],
  ): Promise<Value[] | undefined>;
  enter(
    question: Question,
    initial: string,
    faultIn: (text: string) => string | undefined,
  ): Promise<string | undefined>;
  page<Value>(page: Page<Value>): Promise<Value | undefined>;
}
