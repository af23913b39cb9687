// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <ctype.h>
#include <ifaddrs.h>
#include <netdb.h>
#include <stdio.h>
#include <stdlib.h>

#include "address.h"
#include "error.h"

int nt_endpoint_parse(struct nt_endpoint *endpoint, const char *text)
{
	const char *comma = strchrnul(text, ',');
	const char *colon = memrchr(text, ':', comma - text);
	const char *digits = colon ? colon + 1 : text;
	size_t length = colon ? colon - text : 0;
	const char *host = text;
	unsigned long port;
	char *end;

	port = strtoul(digits, &end, 10);
	if (!isdigit((u8)*digits) || end != comma || !port || port > 65535)
		return nt_fail(EINVAL, "\"%s\" must end in a port from 1 to 65535", text);
	if (length >= 2 && host[0] == '[' && host[length - 1] == ']') {
		host++;
		length -= 2;
	} else if (memchr(host, ':', length) || memchr(host, '/', length)) {
		return nt_fail(EINVAL, "\"%s\" must be HOST:PORT, or [ADDRESS]:PORT for IPv6",
			       text);
	}
	if (length >= sizeof(endpoint->host) || strlen(comma) > sizeof(endpoint->interface))
		return nt_fail(EINVAL, "\"%s\" is too long for an address", text);
	*endpoint = (struct nt_endpoint){ .port = port };
	memcpy(endpoint->host, length ? host : "127.0.0.1", length ?: strlen("127.0.0.1"));
	if (*comma)
		memcpy(endpoint->interface, comma + 1, strlen(comma + 1));
	return 0;
}

int nt_endpoint_resolve(const struct nt_endpoint *endpoint, struct nt_address *address)
{
	const struct addrinfo hints = { .ai_socktype = SOCK_DGRAM, .ai_flags = AI_NUMERICSERV };
	struct addrinfo *list, *best;
	char service[8];
	int error;

	snprintf(service, sizeof(service), "%u", endpoint->port);
	error = getaddrinfo(endpoint->host, service, &hints, &list);
	if (error)
		return nt_fail(EHOSTUNREACH, "cannot find the host \"%s\": %s", endpoint->host,
			       gai_strerror(error));
	best = list;
	for (struct addrinfo *next = list; best->ai_family != AF_INET && next; next = next->ai_next)
		if (next->ai_family == AF_INET)
			best = next;
	address->size = min_t(size_t, best->ai_addrlen, sizeof(address->v6));
	memcpy(&address->v6, best->ai_addr, address->size);
	freeaddrinfo(list);
	return 0;
}

static bool has_address(const struct ifaddrs *interface, const char *text)
{
	char host[NI_MAXHOST];

	if (!interface->ifa_addr ||
	    getnameinfo(interface->ifa_addr, sizeof(struct sockaddr_in6), host, sizeof(host), NULL,
			0, NI_NUMERICHOST))
		return false;
	return !strcmp(host, text);
}

int nt_endpoint_find_interface(const struct nt_endpoint *endpoint)
{
	struct ifaddrs *list;
	unsigned int index;

	if (!endpoint->interface[0])
		return 0;
	index = if_nametoindex(endpoint->interface);
	if (!index && !getifaddrs(&list)) {
		for (const struct ifaddrs *next = list; next && !index; next = next->ifa_next)
			if (has_address(next, endpoint->interface))
				index = if_nametoindex(next->ifa_name);
		freeifaddrs(list);
	}
	return index ? (int)index : nt_fail(ENODEV, "there is no network interface \"%s\"",
					    endpoint->interface);
}

bool nt_address_is_multicast(const struct nt_address *address)
{
	if (address->any.sa_family == AF_INET6)
		return IN6_IS_ADDR_MULTICAST(&address->v6.sin6_addr);
	return IN_MULTICAST(ntohl(address->v4.sin_addr.s_addr));
}
