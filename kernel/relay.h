/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The netlink group "frames", as one more reader of each port's ring. */
#ifndef NAVTTY_RELAY_H
#define NAVTTY_RELAY_H

struct nt_port;

int nt_relay_init(void);
void nt_relay_exit(void);

void nt_relay_start(struct nt_port *port);
void nt_relay_announce(struct nt_port *port);

/* Send the last records of a detached port. */
void nt_relay_finish(struct nt_port *port);

#endif /* NAVTTY_RELAY_H */
