// SPDX-License-Identifier: GPL-3.0-or-later
// sqlite.policy: the text of a statement is guarded, bound values are not, and a database is public.
// { dg-options "-fplugin-arg-ifc-integrity -fplugin-arg-ifc-policy=../../../attrs/policies/sqlite.policy" }
#include "../common.h"

#include <sqlite3.h>

void statements(sqlite3 *database) {
  const char *name = getenv("NAME");
  char text[128];
  sqlite3_stmt *pasted, *bound;
  snprintf(text, sizeof text, "SELECT 1 FROM t WHERE name = '%s'", name);
  sqlite3_prepare_v2(database, text, -1, &pasted, NULL); // { dg-error "argument 2 of 'sqlite3_prepare_v2'.*ifc-integrity" }
  sqlite3_exec(database, sqlite3_mprintf("DROP TABLE %s", name), NULL, NULL, NULL); // { dg-error "'sqlite3_exec'" }
  sqlite3_mprintf(name); // { dg-error "the format of 'sqlite3_mprintf'" }

  sqlite3_prepare_v2(database, "SELECT 1 FROM t WHERE name = ?", -1, &bound, NULL);
  sqlite3_bind_text(bound, 1, name, -1, SQLITE_STATIC);
  sqlite3_step(bound);
  sqlite3_exec(database, sqlite3_mprintf("DROP TABLE %s", "t"), NULL, NULL, NULL);
  sqlite3_exec(database, IFC_ENDORSE(sqlite3_mprintf("SELECT %Q", name)), NULL, NULL, NULL);
}

static int visit(void *context, int count, char **values, char **names) {
  printf(context, count);
  return system(values[0]); // { dg-error "'sqlite3_exec' reaches the command of 'system'" }
}

void stored(sqlite3 *database, sqlite3_stmt *row) {
  char format[] = "%d\n";
  sqlite3_exec(database, "SELECT name FROM t", visit, format, NULL);
  sqlite3_exec(database, (const char *)sqlite3_column_text(row, 0), NULL, NULL, NULL); // { dg-error "'sqlite3_column_text'" }
  sqlite3_exec(database, sqlite3_mprintf("SELECT %d", sqlite3_column_int(row, 0)), NULL, NULL, NULL);
}

void secrets(sqlite3 *database, sqlite3_stmt *row) {
  char kept[16] = "", copied[16] = "";
  sqlite3_bind_text(row, 1, password, -1, SQLITE_TRANSIENT); // { dg-error "'password'.*ifc-explicit" }
  sqlite3_exec(database, sqlite3_mprintf("SELECT %Q", password), NULL, NULL, NULL); // { dg-error "ifc-explicit" }
  sqlite3_free(sqlite3_mprintf("%q", password));
  sqlite3_bind_text(row, 1, kept, -1, SQLITE_STATIC); // { dg-error "ifc-explicit" }
  strcpy(kept, password);
  sqlite3_bind_text(row, 2, "fixed", -1, SQLITE_STATIC);
  sqlite3_bind_text(row, 3, copied, -1, SQLITE_TRANSIENT);
  sqlite3_step(row);
}
