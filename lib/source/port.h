/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What the two ways of reading the module's ports share. */
#ifndef NAVTTY_LIB_SOURCE_PORT_H
#define NAVTTY_LIB_SOURCE_PORT_H

#include "module/module.h"
#include "source.h"

/* Each kind's structure starts with this one. */
struct nt_port_source {
	struct navtty_source source;
	struct navtty_module *module;	/* NULL where netlink cannot be reached */
	struct navtty_record record;
	bool line_waits;
	char name[64];
	char formats[NAVTTY_FORMATS_MAX + 1];
	u64 layout_options;		/* of the last record that needed @selection */
	struct nt_selection selection;
};

/* Fetch the port's line settings, to be the first record. Without netlink it does nothing. */
void nt_port_fetch_line(struct nt_port_source *port);
enum nt_step nt_port_deliver_line(struct nt_port_source *port, struct navtty_record **record);

/* Make the record from the module's bytes, which it borrows. */
enum nt_step nt_port_deliver(struct nt_port_source *port, struct nt_history *history,
			     const void *wire, size_t size, struct navtty_record **record);

int nt_port_select(struct navtty_source *source, const char *formats,
		   const struct nt_selection *selection);
int nt_port_set(struct navtty_source *source, int attribute, s64 value);
void nt_port_describe(struct navtty_source *source, int number, const char **name,
		      const char **formats);
void nt_port_release(struct navtty_source *source);

#endif /* NAVTTY_LIB_SOURCE_PORT_H */
