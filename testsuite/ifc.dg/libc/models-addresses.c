// SPDX-License-Identifier: GPL-3.0-or-later
// Addresses that the library hands back, and memory that it goes on using after the call.
#include "models.h"

#include <dlfcn.h>
#include <malloc.h>
#include <sys/auxv.h>
#include <sys/epoll.h>
#include <sys/mman.h>
#include <sys/select.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <unistd.h>
#include <utmpx.h>

void through_a_pipe(int ends[2]) {
  int shown = 0, *sent = &shown, *received;
  write(ends[1], &sent, sizeof sent);
  read(ends[0], &received, sizeof received);
  *received = number;
  *received = secret; // { dg-error "ifc-explicit" }
  pub = shown;
}

void through_a_socket(int socket) {
  int *received;
  struct iovec part = {&received, sizeof received};
  recvmsg(socket, &(struct msghdr){.msg_iov = &part, .msg_iovlen = 1}, 0);
  *received = secret; // { dg-error "ifc-explicit" }
}

void through_a_stream(FILE *file) {
  int *received;
  fread(&received, sizeof received, 1, file);
  *received = secret; // { dg-error "ifc-explicit" }
}

void numbers_are_no_addresses(int descriptor) {
  struct {
    size_t size;
    char *text;
  } record;
  read(descriptor, &record, sizeof record);
  record.text = malloc(record.size);
  memcpy(record.text + record.size / 2, password, record.size / 2);
}

void from_the_kernel(void) {
  char *mapped = (char *)syscall(SYS_brk, 0), *path = (char *)getauxval(AT_EXECFN);
  pub = *mapped + *path;
  *mapped = *password; // { dg-error "ifc-explicit" }
  *path = *password; // { dg-error "ifc-explicit" }
}

void symbols(void) {
  Dl_info plain, telling;
  dladdr(name, &plain);
  dladdr(password, &telling);
  pub = *(char *)plain.dli_saddr + *telling.dli_sname;
  pub = *(char *)telling.dli_saddr; // { dg-error "ifc-explicit" }
}

void own_entry(void) {
  struct utmpx entry = {0}, *written = pututxline(&entry);
  pub = written->ut_type;
}

void own_entry_changed(void) {
  struct utmpx entry = {0}, *written = pututxline(&entry); // { dg-error "ifc-explicit" }
  entry.ut_pid = secret;
  kept = written->ut_pid;
}

void moves_a_mapping(void *target) {
  char *own = mmap(NULL, 4096, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  strcpy(own, password);
  own = mremap(own, 4096, 8192, MREMAP_MAYMOVE);
  mremap(own, 8192, 8192, MREMAP_MAYMOVE | MREMAP_FIXED, target); // { dg-error "ifc-explicit" }
}

void waits(int set) {
  struct account account = {.id = secret};
  struct epoll_event event = {.data.ptr = &account}, ready;
  epoll_ctl(set, EPOLL_CTL_ADD, 0, &event);
  epoll_pwait2(set, &ready, 1, NULL, NULL);
  pub = ((struct account *)ready.data.ptr)->user[0];
  pub = ((struct account *)ready.data.ptr)->id; // { dg-error "ifc-explicit" }
}

void large_sets(void) {
  struct {
    fd_set set;
    int pin;
  } state = {.pin = secret};
  select(1, &state.set, NULL, NULL, NULL);
  fd_mask *large = calloc(64, sizeof *large);
  large[40] = secret;
  select(4096, (fd_set *)large, NULL, NULL, NULL); // { dg-error "ifc-explicit" }
}

void measures(void) {
  char *copy = strdup(password);
  explicit_bzero(copy, malloc_usable_size(copy));
}

void written_after_the_call(void) {
  char plain[16] = "", later[16] = "";
  FILE *one = fmemopen(plain, sizeof plain, "r");
  FILE *two = fmemopen(later, sizeof later, "r"); // { dg-error "ifc-explicit" }
  strcpy(plain, name);
  strcpy(later, password);
  pub = fgetc(one) + fgetc(two);
}

void wiped_before_the_library_writes(void) {
  char buffer[BUFSIZ];
  FILE *vault IFC_LABEL("A") = tmpfile();
  setbuf(vault, buffer);
  memset(buffer, 0, sizeof buffer);
  fputs(password, vault);
  pub = *buffer; // { dg-error "ifc-explicit" }
}
