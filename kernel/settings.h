/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The netlink requests that change a port or the clock. The netlink core serialises them. */
#ifndef NAVTTY_SETTINGS_H
#define NAVTTY_SETTINGS_H

#include <net/genetlink.h>

/* A reference to the port that the request names, or an error pointer */
struct nt_port *nt_settings_find_port(struct genl_info *info);

int nt_settings_set_port(struct sk_buff *request, struct genl_info *info);
int nt_settings_set_clock(struct sk_buff *request, struct genl_info *info);
int nt_settings_add_pulse(struct sk_buff *request, struct genl_info *info);

#endif /* NAVTTY_SETTINGS_H */
