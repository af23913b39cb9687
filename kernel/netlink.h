/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The generic netlink family, which the uAPI header describes. All of these may sleep. */
#ifndef NAVTTY_NETLINK_H
#define NAVTTY_NETLINK_H

#include "core/clock.h"

struct nt_port;

int nt_netlink_register(void);
void nt_netlink_unregister(void);

/* Takes the port's lock. */
void nt_netlink_notify_port(struct nt_port *port, enum navtty_command command);
void nt_netlink_notify_clock(const struct nt_clock_settings *settings,
			     const struct navtty_clock_status *status);

bool nt_netlink_wants_records(void);
void nt_netlink_notify_record(const struct navtty_record_header *header);

#endif /* NAVTTY_NETLINK_H */
