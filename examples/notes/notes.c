// SPDX-License-Identifier: GPL-3.0-or-later
// A notebook in SQLite. Everything that the user types is untrusted, and so is what the database gives back.
#include <ifc.h>
#include <sqlite3.h>

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static _Noreturn void fail(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  (void)fputs("notes: ", stderr);
  (void)vfprintf(stderr, format, arguments);
  (void)fputc('\n', stderr);
  va_end(arguments);
  exit(EXIT_FAILURE);
}

// `value` takes the place of the statement's `?`, if it has one.
static void run(sqlite3 *database, const char *text, const char *value) {
  sqlite3_stmt *statement = NULL;
  int status = sqlite3_prepare_v2(database, text, -1, &statement, NULL);
  if (status == SQLITE_OK && value)
    status = sqlite3_bind_text(statement, 1, value, -1, SQLITE_STATIC);
  while (status == SQLITE_OK && (status = sqlite3_step(statement)) == SQLITE_ROW) {
    const char *note = (const char *)sqlite3_column_text(statement, 1);
    printf("%d ", sqlite3_column_int(statement, 0));
    puts(note);
    status = SQLITE_OK;
  }
  if (status != SQLITE_DONE)
    fail("%s", sqlite3_errmsg(database));
  sqlite3_finalize(statement);
}

// A column's name cannot be bound, so it is checked, and then endorsed.
static const char *checked_column(const char *name) {
  if (strcmp(name, "id") != 0 && strcmp(name, "note") != 0)
    fail("notes are sorted by 'id' or by 'note', and not by '%s'", name);
  return IFC_ENDORSE(name);
}

static void list(sqlite3 *database, const char *column) {
  char text[80];
  (void)snprintf(text, sizeof text, "SELECT id, note FROM notes ORDER BY %s", checked_column(column));
  run(database, text, NULL);
}

int main(int count, char **words) {
  if (count != 4)
    fail("usage: notes FILE add TEXT | find TEXT | list COLUMN");
  sqlite3 *database = NULL;
  if (sqlite3_open(words[1], &database) != SQLITE_OK)
    fail("cannot open %s", words[1]);
  run(database, "CREATE TABLE IF NOT EXISTS notes (id INTEGER PRIMARY KEY, note TEXT NOT NULL)", NULL);
  if (!strcmp(words[2], "add"))
    run(database, "INSERT INTO notes (note) VALUES (?)", words[3]);
  else if (!strcmp(words[2], "find"))
    run(database, "SELECT id, note FROM notes WHERE instr(note, ?)", words[3]);
  else if (!strcmp(words[2], "list"))
    list(database, words[3]);
  else
    fail("there is no command '%s'", words[2]);
  sqlite3_close(database);
  return EXIT_SUCCESS;
}
