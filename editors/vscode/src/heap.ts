/** The part of the answer to `cyclens/heap` that the view uses. Names in sentences stand in backticks. */
export interface Heap {
  title: string;
  nodes: { names: string[]; summary: string }[];
  edges: unknown[];
  notes: string[];
  /** The picture as Graphviz source, without colours. */
  dot: string;
  /** If the whole is a tangle: the variable at the cursor, with its own arrows. */
  near?: Heap;
}

/** What the extension tells the heap view's page to show. */
export type Scene = { kind: "heap"; heap: Heap } | { kind: "message"; text: string } | { kind: "waiting" };
