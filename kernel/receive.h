/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* From the flip buffer through the framer into the ring. */
#ifndef NAVTTY_RECEIVE_H
#define NAVTTY_RECEIVE_H

#include "port.h"

void nt_receive_init(struct nt_port *port);

/* Returns how many bytes it took. The others must be offered again. */
size_t nt_receive(struct nt_port *port, const u8 *bytes, const u8 *flags, size_t size);

/* The rest needs the port's lock, and leaves nt_port_announce() to the caller. */

/* @selection is what nt_selection_parse() made of @formats. */
void nt_receive_select(struct nt_port *port, const char *formats,
		       const struct nt_selection *selection);

/* Returns whether @line differs from the present settings. */
bool nt_receive_set_line(struct nt_port *port, const struct navtty_line *line);

/* The stream has a hole here, or ends: deliver all that the framer holds. */
void nt_receive_cut(struct nt_port *port);

#endif /* NAVTTY_RECEIVE_H */
