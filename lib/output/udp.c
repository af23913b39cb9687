// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* UDP as a sink: plain datagrams, and the sentences of IEC 61162-450. */
#include <strings.h>

#include "sink.h"

#define ANSWERS_PER_TEND	16

#define IEC450_DATAGRAM_MAX	1472
#define IEC450_LINE_COUNT_MAX	999
#define IEC450_FIRST_PORT	60001

/* Transmission group N, from 1, is 239.192.0.N on port 60000 + N. */
static const char *const iec450_groups[] = {
	"MISC", "TGTD", "SATD", "NAVD", "VDRD", "RCOM", "TIME", "PROP", "USR1", "USR2", "USR3",
	"USR4", "USR5", "USR6", "USR7", "USR8", "BAM1", "BAM2", "CAM1", "CAM2",
};

struct iec450_sink {
	struct navtty_sink sink;
	char source_id[sizeof(NT_IEC450_SOURCE)];
	unsigned int line_count;
};

static int set_multicast(int fd, const struct nt_address *address, int interface, int ttl)
{
	struct ip_mreqn request = { .imr_ifindex = interface };

	if (address->any.sa_family == AF_INET6)
		return nt_set_socket_option(fd, IPPROTO_IPV6, IPV6_MULTICAST_HOPS, ttl) ||
		       nt_set_socket_option(fd, IPPROTO_IPV6, IPV6_MULTICAST_IF, interface);
	return nt_set_socket_option(fd, IPPROTO_IP, IP_MULTICAST_TTL, ttl) ||
	       setsockopt(fd, IPPROTO_IP, IP_MULTICAST_IF, &request, sizeof(request));
}

static int choose_route(int fd, const struct nt_address *address, int interface, int ttl)
{
	char name[IF_NAMESIZE];

	if (nt_address_is_multicast(address))
		return set_multicast(fd, address, interface, ttl);
	if (interface && (!if_indextoname(interface, name) ||
			  setsockopt(fd, SOL_SOCKET, SO_BINDTODEVICE, name, strlen(name))))
		return -1;
	return nt_set_socket_option(fd, SOL_SOCKET, SO_BROADCAST, 1);
}

/* The socket is connected, so that answers count only if they are the receiver's. */
static int udp_open(struct navtty_sink *sink, const struct nt_sink_request *request)
{
	int interface = nt_endpoint_find_interface(&request->endpoint);
	struct nt_address address;

	if (interface < 0 || nt_sink_socket(sink, &request->endpoint, SOCK_DGRAM, &address))
		return -1;
	if (choose_route(sink->fd, &address, interface, (int)request->ttl) ||
	    connect(sink->fd, &address.any, address.size))
		return nt_fail_errno("cannot send to %s", sink->name);
	return 0;
}

static bool receiver_is_away(void)
{
	return errno == ECONNREFUSED || errno == EHOSTUNREACH || errno == EHOSTDOWN;
}

static ssize_t udp_write(struct navtty_sink *sink, const u8 *bytes, size_t size)
{
	ssize_t sent = send(sink->fd, bytes, size, 0);

	/* That was news of an earlier datagram, and this one has not left. */
	if (sent < 0 && receiver_is_away())
		sent = send(sink->fd, bytes, size, 0);
	if (sent < 0 && errno == ENOBUFS)
		errno = EAGAIN;
	return sent < 0 && receiver_is_away() ? (ssize_t)size : sent;
}

static int udp_tend(struct navtty_sink *sink)
{
	for (int i = 0; i < ANSWERS_PER_TEND; i++)
		if (nt_sink_read_answers(sink, sink->fd, &sink->answer) < 0 && errno == EAGAIN)
			break;
	return 0;
}

const struct nt_sink_ops nt_udp_sink = {
	.size = sizeof(struct navtty_sink),
	.open = udp_open,
	.write = udp_write,
	.tend = udp_tend,
};

int nt_iec450_parse(struct nt_endpoint *endpoint, const char *text)
{
	char group[8], address[128];
	struct nt_nearest nearest = { .typed = group };
	size_t length = strcspn(text, ",");

	if (memchr(text, ':', length))
		return nt_endpoint_parse(endpoint, text);
	snprintf(group, sizeof(group), "%.*s", (int)length, text);
	for (size_t i = 0; i < ARRAY_SIZE(iec450_groups); i++) {
		nt_nearest_offer(&nearest, iec450_groups[i]);
		if (strcasecmp(group, iec450_groups[i]) != 0)
			continue;
		snprintf(address, sizeof(address), "239.192.0.%zu:%zu%s", i + 1,
			 IEC450_FIRST_PORT + i, text + length);
		return nt_endpoint_parse(endpoint, address);
	}
	return nt_fail(EINVAL, "\"%.*s\" is no group or HOST:PORT; did you mean \"%s\"?",
		       (int)length, text, nearest.best);
}

static int iec450_open(struct navtty_sink *sink, const struct nt_sink_request *request)
{
	struct iec450_sink *iec450 = (struct iec450_sink *)sink;

	memcpy(iec450->source_id, request->source_id, sizeof(iec450->source_id));
	return udp_open(sink, request);
}

/* The datagram is "UdPbC", a NUL, a TAG block with source and line count, and the sentence. */
static ssize_t send_sentence(struct iec450_sink *iec450, const u8 *sentence, size_t size)
{
	char datagram[IEC450_DATAGRAM_MAX + 1], tags[32];
	u8 checksum = 0;
	int length;

	iec450->line_count = iec450->line_count % IEC450_LINE_COUNT_MAX + 1;
	snprintf(tags, sizeof(tags), "s:%s,n:%u", iec450->source_id, iec450->line_count);
	for (const char *tag = tags; *tag; tag++)
		checksum ^= (u8)*tag;
	length = snprintf(datagram, sizeof(datagram), "UdPbC%c\\%s*%02X\\%.*s\r\n", '\0', tags,
			  checksum, (int)size, sentence);
	if (length > IEC450_DATAGRAM_MAX)
		return 0;
	return udp_write(&iec450->sink, (u8 *)datagram, length);
}

/* Takes one line. What is no sentence has no place on such a network, and is left out. */
static ssize_t iec450_write(struct navtty_sink *sink, const u8 *bytes, size_t size)
{
	size_t length = 0;

	while (length < size && bytes[length] >= ' ' && bytes[length] <= '~')
		length++;
	if (length == size || (bytes[length] != '\r' && bytes[length] != '\n'))
		return (ssize_t)size;
	if ((bytes[0] == '$' || bytes[0] == '!') &&
	    send_sentence((struct iec450_sink *)sink, bytes, length) < 0)
		return -1;
	return (ssize_t)length + 1;
}

const struct nt_sink_ops nt_iec450_sink = {
	.size = sizeof(struct iec450_sink),
	.open = iec450_open,
	.write = iec450_write,
	.tend = udp_tend,
};
