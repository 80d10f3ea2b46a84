// SPDX-License-Identifier: GPL-3.0-or-later
// The models of sockets, waiting and addresses.
#include "models.h"

#include <arpa/inet.h>
#include <netdb.h>
#include <poll.h>
#include <sys/epoll.h>
#include <sys/select.h>
#include <sys/socket.h>
#include <sys/un.h>

struct peer {
  struct sockaddr_in6 address;
  socklen_t size;
  char phrase[16];
};

void sends(int socket) {
  send(socket, password, 4, 0); // { dg-error "ifc-explicit" }
  sendto(socket, password, 4, 0, NULL, 0); // { dg-error "ifc-explicit" }
  setsockopt(socket, SOL_SOCKET, SO_MARK, &secret, sizeof secret); // { dg-error "ifc-explicit" }
  pub = send(socket, name, 4, 0) + recv(socket, password, sizeof password, 0);
}

void messages(int socket) {
  struct iovec hidden = {password, 4}, plain = {name, 4};
  sendmsg(socket, &(struct msghdr){.msg_iov = &hidden, .msg_iovlen = 1}, 0); // { dg-error "ifc-explicit" }
  sendmsg(socket, &(struct msghdr){.msg_iov = &plain, .msg_iovlen = 1}, 0);
  pub = recvmsg(socket, &(struct msghdr){.msg_iov = &hidden, .msg_iovlen = 1}, 0); // { dg-bogus "ifc-" "a model writes through all that it reaches" { xfail *-*-* } }
}

void addresses(int socket) {
  struct peer peer = {.size = sizeof peer.address}, scoped = {.address.sin6_scope_id = secret};
  strcpy(peer.phrase, password);
  accept(socket, (struct sockaddr *)&peer.address, &peer.size);
  connect(socket, (struct sockaddr *)&peer.address, sizeof peer.address);
  connect(socket, (struct sockaddr *)&scoped.address, sizeof scoped.address); // { dg-error "ifc-explicit" }
  struct sockaddr_un local = {AF_UNIX};
  strcpy(local.sun_path, password);
  bind(socket, (struct sockaddr *)&local, sizeof local); // { dg-error "ifc-explicit" }
}

void address_of_a_stored_size(int socket) {
  struct peer peer = {.size = number};
  strcpy(peer.phrase, password);
  connect(socket, (struct sockaddr *)&peer.address, peer.size);
  char text[INET6_ADDRSTRLEN];
  puts(inet_ntop(AF_INET6, &peer.address.sin6_addr, text, sizeof text));
}

void address_in_a_union(int socket) {
  union {
    struct sockaddr any;
    struct sockaddr_in6 six;
  } address = {.six.sin6_scope_id = secret};
  connect(socket, &address.any, sizeof address); // { dg-error "ifc-explicit" }
}

void texts(void) {
  struct in_addr hidden, plain;
  char text[INET_ADDRSTRLEN];
  inet_pton(AF_INET, password, &hidden);
  inet_pton(AF_INET, name, &plain);
  pub = ntohl(plain.s_addr);
  pub = ntohl(hidden.s_addr); // { dg-error "ifc-explicit" }
  inet_ntop(AF_INET, &hidden, text, sizeof text);
  puts(text); // { dg-error "ifc-explicit" }
  puts(inet_ntoa(hidden)); // { dg-error "ifc-explicit" }
  if (secret)
    kept = htons(number) + be64toh(number);
  errno = 0;
}

void look_ups(void) {
  struct addrinfo *found;
  getaddrinfo(password, "http", NULL, &found); // { dg-error "ifc-explicit" }
  gethostbyname(password); // { dg-error "ifc-explicit" }
  pub = getaddrinfo(name, "http", NULL, &found) + found->ai_family;
  freeaddrinfo(found);
}

void waits(int socket) {
  struct pollfd plain = {socket, POLLIN}, hidden = {socket, secret};
  pub = poll(&plain, 1, 100) + plain.revents;
  poll(&hidden, 1, 100); // { dg-error "ifc-explicit" }
  fd_set set, hidden_set;
  FD_ZERO(&set);
  FD_ZERO(&hidden_set);
  FD_SET(socket, &set);
  FD_SET(secret, &hidden_set);
  pub = select(socket + 1, &set, NULL, NULL, NULL) + FD_ISSET(socket, &set);
  select(socket + 1, &hidden_set, NULL, NULL, NULL); // { dg-error "ifc-explicit" }
}

void registers(int set, int socket) {
  struct peer *peer = calloc(1, sizeof *peer);
  strcpy(peer->phrase, password);
  epoll_ctl(set, EPOLL_CTL_ADD, socket, &(struct epoll_event){EPOLLIN, {.ptr = peer}});
  struct epoll_event events[4];
  pub = epoll_wait(set, events, 4, -1) + events[0].events; // { dg-bogus "ifc-explicit" "32 bits may hold the pointer" { xfail arm*-*-* i?86-*-* } }
  struct peer *ready = events[0].data.ptr;
  pub = ready->size;
  pub = ready->phrase[0]; // { dg-error "ifc-explicit" }
}
