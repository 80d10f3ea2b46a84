// SPDX-License-Identifier: GPL-3.0-or-later
// The models of <stdio.h>, on public and labelled streams.
#include "models.h"

#include <shadow.h>
#include <sys/stat.h>
#include <unistd.h>

void public_streams(FILE *file) {
  fputs(password, file); // { dg-error "ifc-explicit" }
  fputc(secret, file); // { dg-error "ifc-explicit" }
  putc_unlocked(secret, file); // { dg-error "ifc-explicit" }
  putchar(secret); // { dg-error "ifc-explicit" }
  fwrite(password, 1, number, file); // { dg-error "ifc-explicit" }
  fwrite(name, 1, secret, file); // { dg-error "ifc-explicit" }
  fseek(file, secret, SEEK_SET); // { dg-error "ifc-explicit" }
  ungetc(secret, file); // { dg-error "ifc-explicit" }
  fread(password, 1, secret, file); // { dg-error "ifc-explicit" }
  fputs(name, secret ? stdout : stderr); // { dg-error "ifc-implicit" }
  pub = fread(password, 1, sizeof password, file) + !fgets(password, sizeof password, file);
  pub = getc_unlocked(file) + feof(file) + ftell(file);
}

void secret_branches(FILE *file) {
  if (secret == 1)
    kept = fgetc(file); // { dg-error "ifc-call" }
  if (secret == 2)
    fflush(stdout); // { dg-error "ifc-call" }
  if (secret == 3)
    fflush(NULL); // { dg-error "ifc-call" }
  if (secret == 4)
    fclose(file); // { dg-error "ifc-call" }
}

void paths(void) {
  fopen(password, "r"); // { dg-error "ifc-explicit" }
  popen(password, "r"); // { dg-error "ifc-explicit" }
  remove(password); // { dg-error "ifc-explicit" }
  rename(name, password); // { dg-error "ifc-explicit" }
  fclose(fopen(name, "r"));
}

void writes_a_vault(void) {
  FILE *vault IFC_LABEL("A") = fopen(name, "w");
  if (!vault) {
    perror(name);
    return;
  }
  fprintf(vault, "%s\n", password);
  fwrite(password, 1, secret, vault);
  if (secret) {
    fputs("yes", vault);
    fflush(vault);
  }
  pub = ftell(vault); // { dg-error "ifc-implicit" }
  pub = fprintf(vault, "%d", number); // { dg-error "ifc-implicit" }
  fsync(fileno(vault));
  fclose(vault);
  errno = 0;
}

void reads_a_vault(void) {
  FILE *vault IFC_LABEL("A") = tmpfile();
  char a[16], b[16], *line = NULL;
  size_t size = 0;
  int value;
  struct stat status;
  fgets(a, sizeof a, vault);
  pub = a[0]; // { dg-error "ifc-explicit" }
  fread_unlocked(b, 1, 4, vault);
  pub = b[0]; // { dg-error "ifc-explicit" }
  getline(&line, &size, vault);
  pub = line[0]; // { dg-error "ifc-explicit" }
  pub = size; // { dg-error "ifc-implicit" }
  fscanf(vault, "%d", &value);
  pub = value; // { dg-error "ifc-explicit" }
  pub = feof(vault); // { dg-error "ifc-implicit" }
  pub = errno; // { dg-error "ifc-implicit" }
  fstat(fileno(vault), &status);
  pub = status.st_size; // { dg-error "ifc-explicit" }
  pread(fileno(vault), b, 4, 0); // { dg-error "ifc-explicit" }
  freopen("/dev/stdout", "w", vault); // { dg-error "ifc-explicit" }
  errno = 0;
}

void reads_into_its_own_buffer(void) {
  FILE *vault IFC_LABEL("A") = tmpfile();
  size_t size = 64, plain_size = 0;
  char *buffer = malloc(size), *line = buffer, *plain = NULL;
  getline(&line, &size, vault);
  getline(&plain, &plain_size, stdin);
  pub = buffer[0]; // { dg-error "ifc-explicit" }
  pub = plain[0];
  errno = 0;
}

void entries(void) {
  FILE *vault IFC_LABEL("A") = fopen("shadow", "r+");
  struct spwd *entry = fgetspent(vault);
  putspent(entry, vault);
  putspent(entry, stdout); // { dg-error "ifc-explicit" }
  puts(entry->sp_pwdp); // { dg-error "ifc-explicit" }
  errno = 0;
}

void buffers(void) {
  FILE *vault IFC_LABEL("A") = tmpfile();
  char buffer[BUFSIZ];
  setvbuf(vault, buffer, _IOFBF, sizeof buffer);
  pub = buffer[0]; // { dg-error "ifc-explicit" }
  fclose(vault);
  setvbuf(stdout, NULL, _IOLBF, 0);
  errno = 0;
}

void memory_streams(void) {
  char buffer[32], *text, *plain;
  size_t size, plain_size;
  FILE *fixed IFC_LABEL("A") = fmemopen(buffer, sizeof buffer, "w");
  FILE *growing IFC_LABEL("A") = open_memstream(&text, &size);
  FILE *open = open_memstream(&plain, &plain_size);
  fputs(password, fixed);
  fputs(password, growing);
  fputs(name, open);
  pub = buffer[0]; // { dg-error "ifc-explicit" }
  pub = text[0]; // { dg-error "ifc-explicit" }
  pub = size; // { dg-error "ifc-implicit" }
  pub = plain[0] + plain_size;
  pub = fgetc(fmemopen(password, sizeof password, "r")); // { dg-error "ifc-explicit" }
  errno = 0;
}
