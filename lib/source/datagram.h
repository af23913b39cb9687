/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Finds the UDP in a captured packet. */
#ifndef NAVTTY_LIB_SOURCE_DATAGRAM_H
#define NAVTTY_LIB_SOURCE_DATAGRAM_H

#include "core/base.h"

struct nt_hosts {
	u8 from[16];
	u8 to[16];
	u16 family;
};

/* A datagram, or a fragment of one. Only the first fragment has the ports. */
struct nt_datagram {
	struct nt_hosts hosts;
	u16 from_port;
	u16 to_port;
	u32 id;
	u32 offset;		/* of the fragment in its IP payload */
	u32 end_offset;
	bool more;		/* fragments follow */
	bool cut;		/* the capture left out the end */
	const u8 *payload;
	size_t size;
};

bool nt_datagram_knows_link(int link_type);
bool nt_datagram_find(struct nt_datagram *datagram, int link_type, const u8 *bytes, size_t size);

#endif /* NAVTTY_LIB_SOURCE_DATAGRAM_H */
