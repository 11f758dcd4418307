import type { Viz } from "@viz-js/viz";
import type { Heap } from "../src/heap";

/** Below this scale the formulas are hard to read, so a wide picture that the user has asked for scrolls instead. */
const LEAST_SCALE = 0.8;
const FULL_SCALE = 1.25;
const MARGIN = 4;

/** Lays the picture out with Graphviz. The style sheet colours it. */
export function drawGraph(viz: Viz, heap: Heap, mayScroll: boolean): SVGSVGElement {
  const svg = viz.renderSVGElement(heap.dot, {
    graphAttributes: { nodesep: 0.4, ranksep: 0.35 },
    nodeAttributes: { margin: "0.18,0.06" },
    // Larger than the text is drawn, which leaves room for a wide font.
    edgeAttributes: { arrowsize: 0.8, fontsize: 16 },
  });
  // The page has its own heading and background, and Graphviz's identifiers make poor tooltips.
  for (const part of svg.querySelectorAll(".graph > text, .graph > polygon, title")) part.remove();
  svg.role = "img";
  svg.ariaLabel = `The heap in ${heap.title}`;
  crop(svg, mayScroll);
  return svg;
}

/** Fits the frame to what the browser draws, since Graphviz only estimates the width of text. */
function crop(svg: SVGSVGElement, mayScroll: boolean): void {
  document.body.append(svg);
  const box = svg.getBBox();
  svg.remove();
  const [width, height] = [box.width + 2 * MARGIN, box.height + 2 * MARGIN];
  svg.setAttribute("viewBox", [box.x - MARGIN, box.y - MARGIN, width, height].join(" "));
  svg.setAttribute("width", String(width * FULL_SCALE));
  svg.removeAttribute("height");
  if (mayScroll) svg.style.minWidth = `${String(width * LEAST_SCALE)}px`;
}
