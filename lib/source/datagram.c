// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <net/ethernet.h>
#include <netinet/in.h>
#include <netinet/ip.h>
#include <pcap/dlt.h>

#include "core/bytes.h"
#include "datagram.h"

#define ETHERTYPE_QINQ		0x88a8
#define VLAN_TAG_SIZE		4
#define IPV4_HEADER_SIZE	20
#define IPV6_HEADER_SIZE	40
#define FRAGMENT_HEADER_SIZE	8
#define UDP_HEADER_SIZE		8

static const struct link {
	int type;
	u8 header_size;
	s8 protocol_at;		/* of the Ethernet type, or -1 if the IP version has to tell */
} links[] = {
	{ DLT_EN10MB, 14, 12 },
	{ DLT_LINUX_SLL, 16, 14 },
	{ DLT_LINUX_SLL2, 20, 0 },
	{ DLT_NULL, 4, -1 },
	{ DLT_LOOP, 4, -1 },
	{ DLT_RAW, 0, -1 },
	{ DLT_IPV4, 0, -1 },
	{ DLT_IPV6, 0, -1 },
};

static const struct link *find_link(int type)
{
	for (size_t i = 0; i < ARRAY_SIZE(links); i++)
		if (links[i].type == type)
			return &links[i];
	return NULL;
}

bool nt_datagram_knows_link(int link_type)
{
	return find_link(link_type);
}

static u16 be16_at(const u8 *bytes)
{
	return nt_load(bytes, 2, true);
}

static bool skip(struct nt_datagram *datagram, size_t size)
{
	if (datagram->size < size)
		return false;
	datagram->payload += size;
	datagram->size -= size;
	return true;
}

/* A link may pad a packet, and a capture may cut it. */
static void limit(struct nt_datagram *datagram, size_t length)
{
	datagram->cut = datagram->size < length;
	datagram->size = min(datagram->size, length);
}

static bool skip_link(struct nt_datagram *datagram, const struct link *link)
{
	const u8 *header = datagram->payload;
	u16 protocol;

	if (!skip(datagram, link->header_size))
		return false;
	if (link->protocol_at < 0)
		return true;
	protocol = be16_at(header + link->protocol_at);
	while ((protocol == ETHERTYPE_VLAN || protocol == ETHERTYPE_QINQ) &&
	       skip(datagram, VLAN_TAG_SIZE))
		protocol = be16_at(datagram->payload - 2);
	return protocol == ETHERTYPE_IP || protocol == ETHERTYPE_IPV6;
}

static bool skip_ipv4(struct nt_datagram *datagram)
{
	const u8 *header = datagram->payload;
	size_t header_size = (size_t)4 * (header[0] & 15);

	if (header_size < IPV4_HEADER_SIZE || header[9] != IPPROTO_UDP)
		return false;
	datagram->hosts.family = AF_INET;
	memcpy(datagram->hosts.from, header + 12, 4);
	memcpy(datagram->hosts.to, header + 16, 4);
	datagram->id = be16_at(header + 4);
	datagram->offset = 8 * (be16_at(header + 6) & IP_OFFMASK);
	datagram->more = be16_at(header + 6) & IP_MF;
	limit(datagram, be16_at(header + 2));
	return skip(datagram, header_size);
}

static bool skip_ipv6(struct nt_datagram *datagram)
{
	const u8 *header = datagram->payload;
	const u8 *fragment;

	if (!skip(datagram, IPV6_HEADER_SIZE))
		return false;
	datagram->hosts.family = AF_INET6;
	memcpy(datagram->hosts.from, header + 8, 16);
	memcpy(datagram->hosts.to, header + 24, 16);
	limit(datagram, be16_at(header + 4));
	fragment = datagram->payload;
	if (header[6] != IPPROTO_FRAGMENT || !skip(datagram, FRAGMENT_HEADER_SIZE))
		return header[6] == IPPROTO_UDP;
	datagram->offset = be16_at(fragment + 2) & ~7;
	datagram->more = fragment[3] & 1;
	datagram->id = (u32)be16_at(fragment + 4) << 16 | be16_at(fragment + 6);
	return fragment[0] == IPPROTO_UDP;
}

static bool skip_ip(struct nt_datagram *datagram)
{
	if (datagram->size < IPV4_HEADER_SIZE)
		return false;
	if (datagram->payload[0] >> 4 == 4)
		return skip_ipv4(datagram);
	return datagram->payload[0] >> 4 == 6 && skip_ipv6(datagram);
}

bool nt_datagram_find(struct nt_datagram *datagram, int link_type, const u8 *bytes, size_t size)
{
	const struct link *link = find_link(link_type);
	const u8 *header;

	*datagram = (struct nt_datagram){ .payload = bytes, .size = size };
	if (!link || !skip_link(datagram, link) || !skip_ip(datagram))
		return false;
	datagram->end_offset = datagram->offset + datagram->size;
	if (datagram->offset)
		return true;
	header = datagram->payload;
	if (!skip(datagram, UDP_HEADER_SIZE))
		return false;
	datagram->from_port = be16_at(header);
	datagram->to_port = be16_at(header + 2);
	return true;
}
