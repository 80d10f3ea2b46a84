// SPDX-License-Identifier: GPL-3.0-or-later
// The models of descriptors, paths, processes, signals and accounts.
#include "models.h"

#include <assert.h>
#include <crypt.h>
#include <dirent.h>
#include <fcntl.h>
#include <getopt.h>
#include <pwd.h>
#include <setjmp.h>
#include <signal.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

void descriptors(int file) {
  write(file, password, 4); // { dg-error "ifc-explicit" }
  write(file, name, secret); // { dg-error "ifc-explicit" }
  write(secret, name, 4); // { dg-error "ifc-explicit" }
  pwrite(file, name, 4, secret); // { dg-error "ifc-explicit" }
  read(file, password, secret); // { dg-error "ifc-explicit" }
  lseek(file, secret, SEEK_SET); // { dg-error "ifc-explicit" }
  fcntl(file, F_SETFL, secret); // { dg-error "ifc-explicit" }
  ioctl(file, TIOCSTI, password); // { dg-error "ifc-explicit" }
  pub = read(file, password, sizeof password) + write(file, name, 4) + fcntl(file, F_SETFL, O_NONBLOCK);
  if (secret)
    close(file); // { dg-error "ifc-call" }
}

void writes_one_field(int file) {
  struct account account = {"ann"};
  strcpy(account.phrase, password);
  write(file, account.user, strlen(account.user));
  write(file, &account.id, sizeof account.id);
  write(file, &account, sizeof account); // { dg-error "ifc-explicit" }
}

void writes_an_address(int pipe) {
  char *hidden = password, *plain = name;
  write(pipe, &hidden, sizeof hidden); // { dg-error "ifc-explicit" }
  write(pipe, &plain, sizeof plain);
}

void vectors(int file) {
  struct iovec hidden[2] = {{name, 4}, {password, 4}}, plain[1] = {{name, 4}}, cut[1] = {{name, secret}};
  writev(file, hidden, 2); // { dg-error "ifc-explicit" }
  writev(file, cut, 1); // { dg-error "ifc-explicit" }
  writev(file, plain, 1);
  readv(file, hidden, 2);
}

void paths(void) {
  struct stat status;
  open(password, O_RDONLY); // { dg-error "ifc-explicit" }
  open(name, O_CREAT | O_WRONLY, secret); // { dg-error "ifc-explicit" }
  stat(password, &status); // { dg-error "ifc-explicit" }
  symlink(password, name); // { dg-error "ifc-explicit" }
  opendir(password); // { dg-error "ifc-explicit" }
  realpath(password, NULL); // { dg-error "ifc-explicit" }
  pub = open(name, O_RDONLY) + stat(name, &status) + status.st_size + readdir(opendir(name))->d_name[0];
  pub = readlink(name, password, sizeof password) + *realpath(name, NULL);
}

void mappings(int file) {
  char *shared = mmap(NULL, 16, PROT_WRITE, MAP_SHARED, file, 0);
  *shared = number;
  *shared = secret; // { dg-error "ifc-explicit" }
  char *huge = mmap(NULL, 16, PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS | 30 << MAP_HUGE_SHIFT, -1, 0);
  *huge = secret; // { dg-error "ifc-explicit" }
  char *vast = mmap(NULL, 16, PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS | 34U << MAP_HUGE_SHIFT, -1, 0);
  *vast = secret; // { dg-error "ifc-explicit" }
  char *private = mmap(NULL, 16, PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  *private = secret;
  pub = *private; // { dg-error "ifc-explicit" }
  if (mlock(password, sizeof password) != 0)
    perror("mlock");
}

void processes(void) {
  char *hidden[] = {"login", password, NULL}, *plain[] = {"login", name, NULL};
  int status;
  system(password); // { dg-error "ifc-explicit" }
  execv("/bin/login", hidden); // { dg-error "ifc-explicit" }
  execve("/bin/login", plain, hidden); // { dg-error "ifc-explicit" }
  execlp("login", "login", password, NULL); // { dg-error "ifc-explicit" }
  execle("/bin/login", "login", NULL, hidden); // { dg-error "ifc-explicit" }
  execvp("login", plain);
  execl("/bin/login", "login", name, NULL);
  pub = waitpid(fork(), &status, 0) + status;
  if (secret)
    kept = fork(); // { dg-error "ifc-call" }
  if (secret)
    kept = getpid();
  _exit(secret); // { dg-error "ifc-explicit" }
}

void environment(int count, char **arguments) {
  setenv("PASSWORD", password, 1); // { dg-error "ifc-explicit" }
  putenv(password); // { dg-error "ifc-explicit" }
  pub = getenv(password) != NULL; // { dg-error "ifc-implicit" }
  *getenv("HOME") = secret; // { dg-error "ifc-explicit" }
  strcpy(password, getenv("PASSWORD"));
  pub = getopt(count, arguments, "p:");
  char *hidden[] = {"login", password, NULL};
  getopt(2, hidden, "p:"); // { dg-error "ifc-explicit" }
}

void accounts(void) {
  struct termios settings;
  tcgetattr(0, &settings);
  settings.c_lflag &= ~ECHO;
  tcsetattr(0, TCSANOW, &settings);
  char *typed = getpass("Password: ");
  strcpy(password, typed);
  getpwnam(password); // { dg-error "ifc-explicit" }
  pub = getpwnam(name)->pw_uid;

  char *hash = crypt(password, "$6$salt");
  pub = !hash;
  puts(hash); // { dg-error "ifc-explicit" }
  static struct crypt_data work IFC_LABEL("A");
  puts(crypt_r(password, "$6$salt", &work)); // { dg-error "ifc-explicit" }
  errno = 0;
}

static void goodbye(int status, void *text) { puts(text); }

void handlers(void) {
  on_exit(goodbye, name);
  on_exit(goodbye, password); // { dg-error "ifc-explicit" }
  raise(secret); // { dg-error "ifc-explicit" }
  struct sigaction action = {.sa_handler = SIG_IGN};
  sigemptyset(&action.sa_mask);
  sigaction(SIGPIPE, &action, NULL);
  if (secret)
    signal(SIGINT, SIG_IGN); // { dg-error "ifc-call" }
}

void jumps(void) {
  sigjmp_buf target;
  if (sigsetjmp(target, 1))
    return;
  if (number)
    siglongjmp(target, 1);
  siglongjmp(target, secret); // { dg-error "ifc-explicit" }
}

void crashes(void) {
  assert(secret != 1);
  if (secret == 2)
    abort();
  if (number)
    __assert_fail(password, __FILE__, __LINE__, __func__); // { dg-error "ifc-explicit" }
  pub = 1;
}
