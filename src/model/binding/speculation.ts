import type { Node } from "../../syntax/types.js";
import { cached, memoize } from "../collections.js";
import type { Model } from "../model.js";
import { contains } from "../nodes.js";
import type { Type } from "../symbols.js";
import { typeKey } from "../types.js";

/**
 * Choosing an overload means binding a lambda's body once for each guess at its parameters. What is found under a
 * guess holds only under it, so each guess keeps its own answers.
 */
interface Guess {
  readonly lambda: Node | undefined;
  readonly parameters: readonly Type[];
  readonly answers: Map<unknown, Map<Node, unknown>>;
  readonly inner: Map<Node, Map<string, Guess>>;
}

/** Nested lambdas multiply their guesses. Deeper than this, a body is left unknown. */
const DEEPEST_GUESS = 6;

function newGuess(lambda: Node | undefined, parameters: readonly Type[]): Guess {
  return { lambda, parameters, answers: new Map(), inner: new Map() };
}

const stateOf = memoize<Model, { readonly facts: Guess; readonly guesses: Guess[] }>(() => ({
  facts: newGuess(undefined, []),
  guesses: [],
}));

function guessAround(model: Model, node: Node): Guess {
  const { facts, guesses } = stateOf(model);
  return guesses.findLast(({ lambda }) => lambda && lambda !== node && contains(lambda, node)) ?? facts;
}

/** Remembers the answer for each node. A question that leads back to itself gets `circular`. */
export function memoizeByNode<V>(
  circular: V,
  compute: (model: Model, node: Node) => V,
): (model: Model, node: Node) => V {
  return (model, node) => {
    const answers = cached(guessAround(model, node).answers, compute, () => new Map()) as Map<Node, V>;
    return cached(answers, node, () => {
      answers.set(node, circular);
      return compute(model, node);
    });
  };
}

/** Answers a question about a lambda's body as if its parameters had these types. */
export function supposing<V>(
  model: Model,
  lambda: Node,
  parameters: readonly Type[],
  ask: () => V,
): V | undefined {
  const { guesses } = stateOf(model);
  if (guesses.length >= DEEPEST_GUESS) return undefined;
  const tried = cached(guessAround(model, lambda).inner, lambda, () => new Map<string, Guess>());
  guesses.push(cached(tried, parameters.map(typeKey).join(), () => newGuess(lambda, parameters)));
  try {
    return ask();
  } finally {
    guesses.pop();
  }
}

export function supposedParameters(model: Model, lambda: Node): readonly Type[] | undefined {
  return stateOf(model).guesses.findLast((guess) => guess.lambda === lambda)?.parameters;
}
