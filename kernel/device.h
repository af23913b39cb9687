/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* /dev/navttyN */
#ifndef NAVTTY_DEVICE_H
#define NAVTTY_DEVICE_H

struct nt_port;

int nt_device_init(void);
void nt_device_exit(void);

int nt_device_add(struct nt_port *port);
void nt_device_remove(struct nt_port *port);

#endif /* NAVTTY_DEVICE_H */
