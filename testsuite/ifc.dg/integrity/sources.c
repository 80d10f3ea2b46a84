// SPDX-License-Identifier: GPL-3.0-or-later
// What the C library reads from outside is untrusted. Its counts, and what it only looks up, are not.
// { dg-options "-fplugin-arg-ifc-integrity -D_GNU_SOURCE -Wno-unused-result" }
#include "../common.h"

#include <dirent.h>
#include <pwd.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/uio.h>
#include <unistd.h>

int main(int argc, char **argv, char **envp) {
  char command[64];
  snprintf(command, sizeof command, "sleep %d", argc);
  system(command);
  system(argv[1]); // { dg-error "untrusted data from parameter 'argv' reaches the command of 'system' .ifc-integrity" }
  system(envp[0]); // { dg-error "'envp'.*ifc-integrity" }
  if (getopt(argc, argv, "c:") == 'c')
    system(optarg); // { dg-error "'optarg'.*ifc-integrity" }
  return 0;
}

void environment(void) {
  system(getenv("EDITOR")); // { dg-error "untrusted input from 'getenv' reaches the command of 'system' .ifc-integrity" }
  // { dg-message "'getenv' gives data from outside" "" { target *-*-* } .-1 }
  system(secure_getenv("PAGER")); // { dg-error "ifc-integrity" }
  system(environ[1]); // { dg-error "environ'.*ifc-integrity" }
  system(getenv("VISUAL") ? "vi" : "ed");
}

void streams(FILE *file) {
  char line[64], block[64], word[64], typed[64], letters[2] = "", lower[2] = "", fixed[64] = "true";
  char *grown = NULL;
  size_t size = 0;
  system(fgets(line, sizeof line, file)); // { dg-error "'fgets'.*ifc-integrity" }
  size_t count = fread(block, 1, sizeof block, file);
  system(block); // { dg-error "'fread'.*ifc-integrity" }
  getline(&grown, &size, stdin);
  system(grown); // { dg-error "'getline'.*ifc-integrity" }
  fscanf(file, "%63s", word);
  system(word); // { dg-error "'fscanf'.*ifc-integrity" }
  scanf("%63s", typed);
  system(typed); // { dg-error "'scanf'.*ifc-integrity" }
  letters[0] = getchar();
  system(letters); // { dg-error "'getchar'.*ifc-integrity" }
  lower[0] = getc_unlocked(file);
  system(lower); // { dg-error "'getc_unlocked'.*ifc-integrity" }
  snprintf(fixed, sizeof fixed, "head -c %zu", count + size + ftell(file));
  system(fixed);
}

void descriptors(int fd) {
  char bytes[64], at[64], part[64], fixed[64];
  ssize_t count = read(fd, bytes, sizeof bytes);
  system(bytes); // { dg-error "'read'.*ifc-integrity" }
  pread(fd, at, sizeof at, 0);
  system(at); // { dg-error "'pread'.*ifc-integrity" }
  readv(fd, &(struct iovec){part, sizeof part}, 1);
  system(part); // { dg-error "'readv'.*ifc-integrity" }
  system(mmap(NULL, 64, PROT_READ, MAP_PRIVATE, fd, 0)); // { dg-error "'mmap'.*ifc-integrity" }
  system(strcpy(mmap(NULL, 64, PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0), "true"));
  snprintf(fixed, sizeof fixed, "head -c %zd", count);
  system(fixed);
}

void sockets(int fd) {
  char stream[64], datagram[64], part[64], sent[64] = "true";
  recv(fd, stream, sizeof stream, 0);
  system(stream); // { dg-error "'recv'.*ifc-integrity" }
  recvfrom(fd, datagram, sizeof datagram, 0, NULL, NULL);
  system(datagram); // { dg-error "'recvfrom'.*ifc-integrity" }
  struct iovec parts = {part, sizeof part};
  recvmsg(fd, &(struct msghdr){.msg_iov = &parts, .msg_iovlen = 1}, 0);
  system(part); // { dg-error "'recvmsg'.*ifc-integrity" }
  send(fd, sent, sizeof sent, 0);
  system(sent);
}

void names(DIR *folder) {
  system(readdir(folder)->d_name); // { dg-error "'readdir'.*ifc-integrity" }
  system(getpwnam(getenv("USER"))->pw_shell);
}
