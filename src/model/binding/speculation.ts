import type { Node } from "../../syntax/tree/types.js";
import type { Model } from "../model.js";
import { contains } from "../../syntax/tree/queries.js";
import type { Type } from "../symbols/symbols.js";
import { typeKey } from "../symbols/types.js";
import { cached, memoize } from "../../base/memoize.js";

/**
 * Choosing an overload means binding a lambda's body once for each guess at its parameters. What is found under a
 * guess holds only under it, so each guess keeps its own answers. The outermost guess supposes nothing.
 */
interface Guess {
  readonly lambda: Node | undefined;
  readonly parameters: readonly Type[];
  readonly outer: Guess | undefined;
  readonly nesting: number;
  readonly inner: Map<Node, Map<string, Guess>>;
  /** For each kind of question, by its number. */
  readonly answers: (Map<Node, unknown> | undefined)[];
}

interface Question {
  readonly node: Node;
  readonly guess: Guess;
  readonly answers: Map<Node, unknown>;
  readonly circular: unknown;
  readonly compute: (model: Model, node: Node) => unknown;
}

interface State {
  readonly model: Model;
  guess: Guess;
  /** How many questions wait on the call stack. */
  depth: number;
  postponed: Question | undefined;
}

/** Nested lambdas multiply their guesses. Deeper than this, a body is left unknown. */
const DEEPEST_GUESS = 6;

/** A long chain of operators, calls or `var` locals would overflow the call stack, so it is worked out in pieces. */
const DEEPEST_QUESTION = 160;
const TOO_DEEP = new Error("Too many questions wait on each other.");

const stateOf = memoize((model: Model): State => {
  const guess = {
    lambda: undefined,
    parameters: [],
    outer: undefined,
    nesting: 0,
    inner: new Map(),
    answers: [],
  };
  return { model, guess, depth: 0, postponed: undefined };
});

function guessAround(innermost: Guess, node: Node): Guess {
  let guess = innermost;
  while (guess.lambda && guess.outer && (guess.lambda === node || !contains(guess.lambda, node))) {
    guess = guess.outer;
  }
  return guess;
}

let kindsOfQuestion = 0;

/** Remembers the answer for each node. A question that leads back to itself gets `circular`. */
export function memoizeByNode<V extends object>(
  circular: V,
  compute: (model: Model, node: Node) => V,
): (model: Model, node: Node) => V {
  const kind = kindsOfQuestion++;
  return (model, node) => {
    const state = stateOf(model);
    const guess = guessAround(state.guess, node);
    const answers = (guess.answers[kind] ??= new Map()) as Map<Node, V>;
    const known = answers.get(node);
    if (known) return known;
    const question = { node, guess, answers, circular, compute };
    if (state.depth === 0) answerInPieces(state, question);
    else answer(state, question);
    return answers.get(node) ?? circular;
  };
}

function answer(state: State, question: Question): void {
  if (state.depth >= DEEPEST_QUESTION) throw TOO_DEEP;
  const { node, answers } = question;
  const { guess } = state;
  state.guess = question.guess;
  state.depth++;
  answers.set(node, question.circular);
  try {
    answers.set(node, question.compute(state.model, node));
  } catch (error) {
    answers.delete(node);
    if (state.depth === DEEPEST_QUESTION / 2) state.postponed = question;
    throw error;
  } finally {
    state.depth--;
    state.guess = guess;
  }
}

/** When the stack gets too deep, answers the question from its middle first, and then tries again. */
function answerInPieces(state: State, first: Question): void {
  const pending = [first];
  for (let question = pending.at(-1); question; question = pending.at(-1)) {
    try {
      answer(state, question);
      pending.pop();
    } catch (error) {
      if (error !== TOO_DEEP || !state.postponed) throw error;
      question.answers.set(question.node, question.circular);
      pending.push(state.postponed);
    }
  }
}

/** Answers a question about a lambda's body as if its parameters had these types. */
export function supposing<V>(
  model: Model,
  lambda: Node,
  parameters: readonly Type[],
  ask: () => V,
): V | undefined {
  const state = stateOf(model);
  const before = state.guess;
  const outer = guessAround(before, lambda);
  if (outer.nesting >= DEEPEST_GUESS) return undefined;
  const tried = cached(outer.inner, lambda, () => new Map<string, Guess>());
  const newGuess = (): Guess => ({
    lambda,
    parameters,
    outer,
    nesting: outer.nesting + 1,
    inner: new Map(),
    answers: [],
  });
  state.guess = cached(tried, parameters.map(typeKey).join(), newGuess);
  try {
    return ask();
  } finally {
    state.guess = before;
  }
}

export function supposedParameters(model: Model, lambda: Node): readonly Type[] | undefined {
  let guess: Guess | undefined = stateOf(model).guess;
  while (guess && guess.lambda !== lambda) guess = guess.outer;
  return guess?.parameters;
}
