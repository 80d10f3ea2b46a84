// SPDX-License-Identifier: GPL-3.0-or-later
// The part of the C library that generated programs use. The real headers take longer to read than a program.
#include <stdarg.h>

typedef __SIZE_TYPE__ size_t;
typedef __UINTPTR_TYPE__ uintptr_t;
typedef __UINT32_TYPE__ uint32_t;
typedef __UINT64_TYPE__ uint64_t;
#define offsetof(type, member) __builtin_offsetof(type, member)

int *__errno_location(void) __attribute__((const));
#define errno (*__errno_location())

typedef unsigned pthread_key_t;
typedef struct _IO_FILE FILE;
extern FILE *stdout;
struct iovec {
  void *iov_base;
  size_t iov_len;
};

int toupper(int);
int printf(const char *, ...);
int puts(const char *);
int snprintf(char *, size_t, const char *, ...);
int vsnprintf(char *, size_t, const char *, va_list);
int vprintf(const char *, va_list);
size_t fwrite(const void *, size_t, size_t, FILE *);
long writev(int, const struct iovec *, int);
int close(int);
int dup(int);
int pthread_key_create(pthread_key_t *, void (*)(void *));
int pthread_key_delete(pthread_key_t);
void *pthread_getspecific(pthread_key_t);
int pthread_setspecific(pthread_key_t, const void *);
int abs(int);
uint32_t arc4random(void);
uint32_t arc4random_uniform(uint32_t);
void *bsearch(const void *, const void *, size_t, size_t, int (*)(const void *, const void *));
void abort(void);
void exit(int);
void *calloc(size_t, size_t);
void *malloc(size_t);
void *realloc(void *, size_t);
void free(void *);
void qsort(void *, size_t, size_t, int (*)(const void *, const void *));
int rand(void);
void srand(unsigned);
long strtol(const char *, char **, int);
void *memcpy(void *, const void *, size_t);
void *memmove(void *, const void *, size_t);
void *memset(void *, int, size_t);
void explicit_bzero(void *, size_t);
void *memchr(const void *, int, size_t);
char *strcat(char *, const char *);
char *strdup(const char *);
char *strncpy(char *, const char *, size_t);
char *strchr(const char *, int);
int strcmp(const char *, const char *);
char *strcpy(char *, const char *);
size_t strlen(const char *);
char *strncat(char *, const char *, size_t);
char *strtok(char *, const char *);
