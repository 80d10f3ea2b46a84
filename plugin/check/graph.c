// SPDX-License-Identifier: GPL-3.0-or-later
// The steps of paths are left out: many paths share helpers, and drawing those joins everything to
// everything.
#include "graph.h"

#include "report/path.h"
#include "report/text.h"

#include <string.h>

enum { MOST_FUNCTIONS = 20, MOST_SINKS = 20, LONGEST_TITLE = 60 };
enum { SOURCE, FUNCTION, SINK, COLUMNS };

static const char *const styles[COLUMNS] = {"shape=ellipse, fillcolor=\"#fff2c2\"",
                                            "shape=box, fillcolor=\"#eef1f6\"",
                                            "shape=box, peripheries=2, fillcolor=\"#ffd6d6\""};

typedef struct drawing {
  const ifc_outcome *outcome;
  FILE *stream;
  ifc_names nodes; // by their attributes, so that equal ones are one
  ifc_map drawn, edges;
  uint32_t room[COLUMNS];
  ifc_arena storage;
} drawing;

// In a quoted label, Graphviz reads escapes after '\' and entities after '&'.
static const char *quoted(drawing *graph, const char *text) {
  static const char *const escapes[] = {"\\\\", "\\\"", "&amp;"};
  if (strlen(text) > LONGEST_TITLE)
    text = ifc_arena_format(&graph->storage, "%.*s...", LONGEST_TITLE, text);
  return ifc_text_replace(&graph->storage, ifc_text_printable(&graph->storage, text), "\\\"&", escapes);
}

static ifc_name node(drawing *graph, int column, const char *title, const char *detail) {
  return ifc_name_of(&graph->nodes, ifc_arena_format(&graph->storage, "%s, label=\"%s\\n%s\"", styles[column],
                                                     quoted(graph, title), quoted(graph, detail)));
}

static void draw_edge(drawing *graph, ifc_name from, ifc_name to, ifc_rule rule) {
  bool dashed = rule != IFC_RULE_EXPLICIT;
  if (from && to && !(*ifc_map_at(&graph->edges, ifc_pair(from, to * 2 + dashed)))++)
    (void)fprintf(graph->stream, "  n%u -> n%u%s;\n", (unsigned)from, (unsigned)to,
                  dashed ? " [style=dashed]" : "");
}

// Returns whether there was room for it.
static bool draw_flow(drawing *graph, const ifc_finding *flow, const char *sink, const char *detail) {
  const ifc_results *results = graph->outcome->results;
  const char *function = ifc_results_function(results, flow->function);
  ifc_name nodes[COLUMNS] = {
      *flow->source ? node(graph, SOURCE, flow->source, flow->label) : 0,
      node(graph, FUNCTION, *function ? ifc_arena_format(&graph->storage, "%s()", function) : "top level",
           ifc_path_name(ifc_name_text(&results->program.names, flow->position.file))),
      node(graph, SINK, *sink ? sink : ifc_rule_name(flow->rule), detail)};
  for (int column = 0; column < COLUMNS && !graph->outcome->arguments->all; column++)
    if (!ifc_map_get(&graph->drawn, nodes[column]) && !graph->room[column])
      return false;
  for (int column = 0; column < COLUMNS; column++)
    if (nodes[column] && !(*ifc_map_at(&graph->drawn, nodes[column]))++) {
      (void)fprintf(graph->stream, "  n%u [%s];\n", (unsigned)nodes[column],
                    ifc_name_text(&graph->nodes, nodes[column]));
      graph->room[column]--;
    }
  draw_edge(graph, nodes[SOURCE], nodes[FUNCTION], flow->rule);
  draw_edge(graph, nodes[FUNCTION], nodes[SINK], flow->rule);
  return true;
}

// Returns how many of its findings there was no room for.
static uint32_t draw_error(drawing *graph, uint32_t index) {
  const ifc_arrangement *arrangement = &graph->outcome->arrangement;
  const ifc_members *members = &arrangement->members.items[index];
  const ifc_finding *error = &arrangement->errors.items[index];
  uint32_t left_out = 0;
  for (uint32_t i = 0; i < members->own_count; i++)
    left_out +=
        !draw_flow(graph, members->findings[i], members->findings[i]->sink, members->findings[i]->bound);
  uint32_t folded = members->count - members->own_count;
  const char *title =
      ifc_arena_format(&graph->storage, "%u folded finding%s", folded, ifc_text_plural(folded));
  const char *place = ifc_arena_format(
      &graph->storage, "%s:%u",
      ifc_path_name(ifc_name_text(&graph->outcome->results->program.names, error->position.file)),
      error->position.line);
  return left_out + (folded && !draw_flow(graph, error, title, place) ? folded : 0);
}

void ifc_graph_write(const ifc_outcome *outcome, FILE *stream) {
  drawing graph = {outcome, stream, .room = {UINT32_MAX, MOST_FUNCTIONS, MOST_SINKS}};
  (void)fputs("digraph flows {\n  rankdir=LR; ranksep=1.5; nodesep=0.15; fontname=\"Helvetica\";\n"
              "  node [style=filled, fontname=\"Helvetica\", fontsize=11];\n  edge [color=\"#667085\", "
              "tailport=e, headport=w];\n",
              stream);
  uint32_t left_out = 0;
  for (uint32_t i = 0; i < outcome->arrangement.errors.count; i++)
    left_out += draw_error(&graph, i);
  if (left_out)
    (void)fprintf(stream, "  label=\"%u more finding%s, ranked lower; '--all' draws them\";\n", left_out,
                  ifc_text_plural(left_out));
  if (!outcome->arrangement.errors.count)
    (void)fputs("  none [shape=plain, style=solid, label=\"no findings\"];\n", stream);
  (void)fputs("}\n", stream);
  ifc_names_free(&graph.nodes);
  ifc_map_free(&graph.drawn);
  ifc_map_free(&graph.edges);
  ifc_arena_free(&graph.storage);
}
