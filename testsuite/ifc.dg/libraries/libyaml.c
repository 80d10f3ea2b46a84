// SPDX-License-Identifier: GPL-3.0-or-later
// libyaml.policy: labels pass from a parser's input to its results, and from an emitter's input to its output.
// { dg-options "-fplugin-arg-ifc-policy=../../../attrs/policies/libyaml.policy" }
#include "../common.h"

#include <yaml.h>

static const char *first_scalar(yaml_parser_t *parser) {
  yaml_event_t event;
  yaml_parser_parse(parser, &event);
  return (const char *)event.data.scalar.value;
}

static void emit(yaml_emitter_t *emitter, const char *text) {
  yaml_event_t event;
  yaml_scalar_event_initialize(&event, NULL, NULL, (const yaml_char_t *)text, -1, 1, 1, YAML_ANY_SCALAR_STYLE);
  yaml_emitter_emit(emitter, &event);
}

static int supply(void *context, unsigned char *bytes, size_t size, size_t *count) { *bytes = secret; return 1; }
static int print(void *context, unsigned char *bytes, size_t size) { return fwrite(bytes, 1, size, stdout); } // { dg-error "ifc-explicit" }

void parsers_are_apart(void) {
  yaml_parser_t open, hidden, called;
  yaml_parser_initialize(&open);
  yaml_parser_initialize(&hidden);
  yaml_parser_initialize(&called);
  yaml_parser_set_input_file(&open, stdin);
  yaml_parser_set_input_string(&hidden, (const unsigned char *)password, sizeof password);
  yaml_parser_set_input(&called, supply, NULL);
  puts(first_scalar(&open));
  puts(first_scalar(&hidden)); // { dg-error "ifc-explicit" }
  puts(hidden.problem);        // { dg-error "ifc-explicit" }
  puts(first_scalar(&called)); // { dg-error "ifc-explicit" }
}

void document_from_a_labelled_file(void) {
  FILE *file IFC_LABEL("A") = tmpfile();
  yaml_parser_t parser;
  yaml_document_t document;
  yaml_parser_initialize(&parser);
  yaml_parser_set_input_file(&parser, file);
  yaml_parser_load(&parser, &document);
  puts((const char *)yaml_document_get_node(&document, 2)->data.scalar.value); // { dg-error "ifc-explicit" }
}

void public_file_read_under_a_secret(void) {
  yaml_parser_t parser;
  yaml_event_t event;
  yaml_parser_initialize(&parser);
  yaml_parser_set_input_file(&parser, stdin); // { dg-error "ifc-implicit" }
  if (secret)
    yaml_parser_parse(&parser, &event);
}

void emitted_to_files(void) {
  FILE *file IFC_LABEL("A") = tmpfile();
  yaml_emitter_t open, hidden, leaking;
  yaml_emitter_initialize(&open);
  yaml_emitter_initialize(&hidden);
  yaml_emitter_initialize(&leaking);
  yaml_emitter_set_output_file(&open, stdout);
  yaml_emitter_set_output_file(&hidden, file);
  yaml_emitter_set_output_file(&leaking, stdout); // { dg-error "ifc-explicit" }
  emit(&open, "text");
  emit(&hidden, password);
  emit(&leaking, password);
}

void emitted_to_a_string(void) {
  yaml_emitter_t emitter;
  unsigned char text[64];
  size_t size;
  yaml_emitter_initialize(&emitter);
  yaml_emitter_set_output_string(&emitter, text, sizeof text, &size);
  emit(&emitter, password);
  pub = text[0]; // { dg-error "ifc-explicit" }
  log_int(size); // { dg-error "ifc-implicit" }
}

void emitted_to_a_callback(void) {
  yaml_emitter_t emitter;
  yaml_emitter_initialize(&emitter);
  yaml_emitter_set_output(&emitter, print, NULL); // { dg-error "ifc-call" }
  emit(&emitter, password);
}
