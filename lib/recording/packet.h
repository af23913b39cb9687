/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The packets of a recording. Documentation/recording.md gives their layout. */
#ifndef NAVTTY_LIB_RECORDING_PACKET_H
#define NAVTTY_LIB_RECORDING_PACKET_H

#include "record.h"

#define NT_RECORDING_LINK_TYPE	147	/* LINKTYPE_USER0 */
#define NT_PACKET_MAX		65535
#define NT_PORT_TEXT_MAX	16383

#define NT_PCAP_FILE_HEADER_SIZE	24
#define NT_PCAP_PACKET_HEADER_SIZE	16

/* Below it, a packet's kind is its record's type. */
#define NT_PACKET_PORT		128

struct nt_packet {
	u8 kind;
	u16 port;
	const u8 *body;
	size_t size;
};

/* These two append a packet to @out. */
void nt_packet_put_record(struct nt_buffer *out, u16 port, const struct navtty_record *record);
void nt_packet_put_port(struct nt_buffer *out, u16 port, const char *name, const char *formats);

/* Fails with EBADMSG if it is no packet of ours, and with ENOTSUP for a later version. */
int nt_packet_open(struct nt_packet *packet, const u8 *bytes, size_t size);

/* Fails with EBADMSG. The record borrows its raw bytes from @wire. */
int nt_packet_get_record(const struct nt_packet *packet, struct navtty_record *record,
			 struct nt_buffer *wire);

/*
 * Decoders trust a frame to have its format's shape, and a file can hold anything.
 * A record whose bytes are no such frame becomes a rejected one, and this returns false.
 */
bool nt_packet_check_frame(struct navtty_record *record);

/* For NT_PACKET_PORT. Fails with EBADMSG. */
int nt_packet_get_port(const struct nt_packet *packet, const char **name, const char **formats);

#endif /* NAVTTY_LIB_RECORDING_PACKET_H */
