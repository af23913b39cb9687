/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The line discipline. */
#ifndef NAVTTY_LDISC_H
#define NAVTTY_LDISC_H

int nt_ldisc_register(void);
void nt_ldisc_unregister(void);

#endif /* NAVTTY_LDISC_H */
