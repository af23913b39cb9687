/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Network addresses as the user writes them. */
#ifndef NAVTTY_LIB_SOURCE_ADDRESS_H
#define NAVTTY_LIB_SOURCE_ADDRESS_H

#include <net/if.h>
#include <netinet/in.h>
#include <sys/socket.h>

#include "core/base.h"

struct nt_endpoint {
	char host[256];		/* 127.0.0.1 if none was given */
	char interface[INET6_ADDRSTRLEN];	/* a name or an address, or empty */
	u16 port;
};

struct nt_address {
	union {
		struct sockaddr any;
		struct sockaddr_in v4;
		struct sockaddr_in6 v6;
	};
	socklen_t size;
};

/* "[HOST:]PORT[,INTERFACE]", with an IPv6 address in brackets. It asks no name server. */
int nt_endpoint_parse(struct nt_endpoint *endpoint, const char *text);

/* May block. IPv4 comes first, since that is what instruments speak. */
int nt_endpoint_resolve(const struct nt_endpoint *endpoint, struct nt_address *address);

/* The index of the endpoint's interface, 0 if it names none, or -1 */
int nt_endpoint_find_interface(const struct nt_endpoint *endpoint);

bool nt_address_is_multicast(const struct nt_address *address);

#endif /* NAVTTY_LIB_SOURCE_ADDRESS_H */
