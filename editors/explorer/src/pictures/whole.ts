import type { Automaton } from "../automaton";
import type { State } from "../protocol";
import { graphPicture } from "./graph";
import { stateBox, type StateOptions } from "./state-box";

/** Beyond these, the layout takes too long and shows too little. */
const MOST = { states: 45, transitions: 110 };

/** All states, if they are few enough to draw. */
export async function statesIfSmall(automaton: Automaton): Promise<State[] | undefined> {
  if (automaton.count > MOST.states) return undefined;
  const states = await automaton.states([...Array(automaton.count).keys()]);
  return states.flatMap((state) => state.transitions).length <= MOST.transitions ? states : undefined;
}

export function wholePicture(automaton: Automaton, states: State[], options: StateOptions): SVGSVGElement {
  const boxes = states.map((state) => stateBox(automaton, state, options, { items: 14, item: 44, lookahead: 20 }));
  const arrows = states.flatMap(({ id, transitions }) =>
    transitions.map(([symbol, to]) => ({ from: id, to, label: automaton.grammar.name(symbol) })),
  );
  return graphPicture(boxes, arrows);
}
