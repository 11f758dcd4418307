// The heap view's page. It builds nodes, never markup, so names from the user's code stay text.

import { instance, type Viz } from "@viz-js/viz";
import type { Heap, Scene } from "../src/heap";
import { drawGraph } from "./graph";
import { element, sentence } from "./text";

/** More would be a tangle, and slow to lay out. */
const MOST_ARROWS = 60;

let showsAll = false;

const LEGEND = [
  { sign: "→", edge: "reaches", meaning: "may reach, by a path whose fields fit the formula" },
  { sign: "↻", edge: "cycle", meaning: "may reach a cycle whose fields fit the formula" },
  { sign: "- -", edge: "shares", meaning: "may both reach one object" },
  { sign: "ε", meaning: "the empty path: both are the same object" },
  { sign: "∧", meaning: "and" },
  { sign: "∨", meaning: "or" },
  { sign: "¬", meaning: "without this field" },
];

/** Explains only what the picture has. */
function legend(graph: SVGSVGElement): HTMLElement {
  const used = LEGEND.filter(({ sign, edge }) =>
    edge ? graph.querySelector(`.edge.${edge}`) : graph.textContent.includes(sign),
  );
  const rows = used.flatMap(({ sign, edge = "", meaning }) => [element("dt", edge, sign), element("dd", "", meaning)]);
  return element("dl", "legend", ...rows);
}

/** Variables of which the same is true share one sentence. */
function summaries({ nodes }: Heap): HTMLElement {
  const rows = [...new Set(nodes.map((node) => node.summary))].flatMap((summary) => {
    const names = nodes.filter((node) => node.summary === summary).flatMap((node) => node.names);
    return [
      element("dt", "", ...sentence(names.map((name) => `\`${name}\``).join(", "))),
      element("dd", "", ...sentence(summary)),
    ];
  });
  return element("dl", "summaries", ...rows);
}

function describe(viz: Viz, heap: Heap): Element[] {
  const title = element("h1", "", heap.title);
  const notes = heap.notes.map((note) => element("p", "note", ...sentence(note)));
  if (heap.nodes.length === 0) return [title, element("p", "message", "No variable holds an object here."), ...notes];
  if (heap.edges.length > MOST_ARROWS) {
    const excuse = `${String(heap.edges.length)} arrows are too many to draw. Hover over a variable to see its paths.`;
    return [title, element("p", "message", excuse), summaries(heap), ...notes];
  }
  const graph = drawGraph(viz, heap, showsAll);
  return [title, element("figure", "", graph), summaries(heap), ...notes, legend(graph)];
}

function toggle(arrows: number, redraw: () => void): HTMLElement {
  const label = showsAll ? "Show only the variable at the cursor" : `Show all ${String(arrows)} arrows`;
  const button = element("button", "", label);
  button.addEventListener("click", () => {
    showsAll = !showsAll;
    redraw();
  });
  return button;
}

function show(main: HTMLElement, viz: Viz, scene: Exclude<Scene, { kind: "waiting" }>): void {
  if (scene.kind === "message") {
    main.replaceChildren(element("p", "message", scene.text));
    return;
  }
  const { heap } = scene;
  const redraw = () => {
    show(main, viz, scene);
  };
  try {
    const parts = describe(viz, showsAll ? heap : (heap.near ?? heap));
    if (heap.near) parts.splice(2, 0, toggle(heap.edges.length, redraw));
    main.replaceChildren(...parts);
  } catch (error) {
    main.replaceChildren(element("p", "message", `The heap cannot be drawn: ${String(error)}`));
  }
}

const main = document.body.appendChild(element("main", ""));
const viz = await instance();
let shown = "";
window.addEventListener("message", ({ data: scene }: MessageEvent<Scene>) => {
  main.ariaBusy = String(scene.kind === "waiting");
  // Most moves of the cursor stay on one line, and need no new layout.
  const key = JSON.stringify(scene);
  if (scene.kind === "waiting" || key === shown) return;
  shown = key;
  show(main, viz, scene);
});
acquireVsCodeApi().postMessage("ready");
