// SPDX-License-Identifier: GPL-3.0-or-later
// A message from a socket as the format of syslog.
#include "case.h"

void run(int peer) {
  char text[64] = "";
  if (recv(peer, text, sizeof text - 1, 0) > 0)
    EITHER(syslog(LOG_INFO, text, 0), syslog(LOG_INFO, "%s", text));
}
