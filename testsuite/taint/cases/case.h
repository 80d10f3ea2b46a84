// SPDX-License-Identifier: GPL-3.0-or-later
// Each case is compiled twice: as it is, when input gets where it should not, and with -DSAFE, as its twin.
#include <dlfcn.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <syslog.h>
#include <unistd.h>

#ifdef SAFE
#define EITHER(unsafe, safe) safe
#else
#define EITHER(unsafe, safe) unsafe
#endif
