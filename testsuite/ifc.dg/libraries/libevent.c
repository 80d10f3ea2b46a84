// SPDX-License-Identifier: GPL-3.0-or-later
// libevent.policy: contexts reach their callbacks, buffers stay apart, and connections are sinks.
// { dg-options "-fplugin-arg-ifc-policy=../../../attrs/policies/libevent.policy" }
#include "../common.h"

#include <event2/buffer.h>
#include <event2/bufferevent.h>
#include <event2/event.h>

struct client {
  int id, pin;
};

static void shows_id(evutil_socket_t descriptor, short kinds, void *client) { pub = ((struct client *)client)->id; }
static void shows_pin(evutil_socket_t descriptor, short kinds, void *client) { pub = ((struct client *)client)->pin; } // { dg-error "ifc-explicit" }

void waits(struct event_base *base) {
  struct client client = {1, secret};
  event_add(event_new(base, 0, EV_READ, shows_id, &client), NULL);
  event_add(event_new(base, 0, EV_READ, shows_pin, &client), NULL);
  event_base_dispatch(base);
}

void buffers(struct bufferevent *peer) {
  struct evbuffer *hidden = evbuffer_new(), *open = evbuffer_new();
  evbuffer_add_printf(hidden, "PASS %s", password);
  evbuffer_add(open, "QUIT", 4);
  bufferevent_write_buffer(peer, open);
  bufferevent_write_buffer(peer, hidden); // { dg-error "ifc-explicit" }
  evbuffer_write(hidden, 1); // { dg-error "ifc-explicit" }
}

void connections(struct event_base *base) {
  struct bufferevent *trusted IFC_LABEL("A") = bufferevent_socket_new(base, 3, 0);
  struct bufferevent *plain = bufferevent_socket_new(base, 4, 0);
  evbuffer_add(bufferevent_get_output(trusted), password, 4);
  evbuffer_add(bufferevent_get_output(plain), password, 4); // { dg-error "ifc-explicit" }
}
